//! All controls: those of the keys, and those that have none.

use base::notation::{ValueError, either, fold};
use serde::{Deserialize, Deserializer, de};

use super::{KEYS, Key};
use crate::subject::{Control, Widget};

impl Control {
    fn with_widgets() -> impl Iterator<Item = (Self, &'static Widget)> {
        let of_keys = KEYS.iter().filter_map(|key| Some((Self(key.name), key.widget.as_ref()?)));
        of_keys.chain(Self::KEYLESS.iter().map(|(control, widget)| (*control, widget)))
    }

    pub fn parse(text: &str) -> Result<Self, ValueError> {
        let name = fold(text);
        let all = || Self::with_widgets().map(|(control, _)| control);
        all().find(|control| control.0 == name).ok_or_else(|| {
            ValueError::new(text, "is not a known choice", either(all().map(|control| control.0)))
        })
    }

    pub fn key(self) -> Option<&'static Key> {
        KEYS.iter().copied().find(|key| key.name == self.0)
    }

    fn widget(self) -> Option<&'static Widget> {
        Self::with_widgets().find(|(control, _)| *control == self).map(|(_, widget)| widget)
    }

    pub fn label(self) -> &'static str {
        self.widget().map_or(self.0, |widget| widget.label)
    }

    pub fn tip(self) -> &'static str {
        self.widget().map_or("", |widget| widget.tip)
    }
}

impl<'de> Deserialize<'de> for Control {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Self::parse(&String::deserialize(deserializer)?).map_err(de::Error::custom)
    }
}

#[cfg(test)]
mod tests {
    use base::notation::Choice;

    use super::*;
    use crate::subject::View;

    #[test]
    fn every_control_that_a_view_or_the_manual_names_has_a_widget() {
        let of_views = View::ALL.iter().flat_map(|view| view.controls.iter().chain(view.tools));
        let manual = include_str!("../../docs/lessons.md");
        let (_, table) = manual.split_once("| controls for |").unwrap();
        let (table, _) = table.split_once("\n\n").unwrap();
        let of_manual: Vec<_> = table.split('`').skip(1).step_by(2).collect();
        assert!(of_manual.len() > 60);
        for name in of_views.map(|control| control.0).chain(of_manual) {
            assert!(Control::parse(name).is_ok(), "{name}");
        }
    }
}
