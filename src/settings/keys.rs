//! Every key and every control, and the names by which they are found.

use std::sync::LazyLock;

use base::notation::{ValueError, either, fold};
use serde::{Deserialize, Deserializer, de};

use super::Key;
use super::given_runs::GivenRuns;
use super::key::Section;
use super::page::Page;
pub(crate) use crate::subject::alloy::keys::*;
pub(crate) use crate::subject::alloy::loading::keys::*;
pub(crate) use crate::subject::keys::*;
pub(crate) use crate::subject::micrograph::keys::*;
pub(crate) use crate::subject::needle::keys::*;
pub(crate) use crate::subject::transform::keys::*;
use crate::subject::{Control, KeyOf, View, Widget, declare_keys};

declare_keys! {
    VIEW_KEYS: View;
    VIEW = (Drawing, "view", "What is shown", |d| Slot::Word(d)),
}

declare_keys! {
    PIN_KEYS: GivenRuns;
    PINNED_RUNS = (Transform, "pinned-runs", "Other runs to keep and pin, so that their curves stand in the same charts", |d| Slot::Other(d)),
}

declare_keys! {
    PAGE_KEYS: Page;
    SIZE = (Page, "size", "The page: 85 mm, 175 mm, 16:9 or any width", |d| Slot::Other(&mut d.size))
        => Widget::new("Width", "Any other width of the page.").wide(8.0),
    DPI = (Page, "dpi", "The resolution of a PNG or TIFF", |d| Slot::Number(&mut d.dpi, Page::DPI))
        => Widget::new("Resolution / dpi", "The pixels per inch."),
    FONT_SIZE = (Page, "font-size", "The font size in points", |d| Slot::Optional(&mut d.font_size, Page::FONT_SIZE))
        => Widget::new("Font size / pt", "The size of the text on the page."),
    BACKGROUND = (Page, "background", "The background", |d| Slot::Word(&mut d.background)),
    MARKERS = (Page, "markers", "Marks the current settings, cursors and handles", |d| Slot::Switch(&mut d.shows_markers)),
    FOOTER = (Page, "footer", "Lists the parameters under the figure", |d| Slot::Switch(&mut d.has_footer)),
    JOURNAL = (Page, "journal", "Letters the panels, takes a plain colour scale, and leaves out the footer, markers and remarks", |d| Slot::Switch(&mut d.is_for_journal)),
    DURATION = (Page, "duration", "The length of a GIF in seconds", |d| Slot::Optional(&mut d.duration, Page::DURATION))
        => Widget::new("Duration / s", "How long one loop takes."),
    FIGURE_COLUMNS = (Page, "figure-columns", "The columns of a composed figure", |d| Slot::Count(&mut d.columns, Page::COLUMNS))
        => Widget::new("Columns", "How many states stand side by side."),
    SHARED_SCALES = (Page, "shared-scales", "Gives the like panels of a composed figure the same axes and one colour bar", |d| Slot::Switch(&mut d.shares_scales)),
    TITLE = (Page, "title", "A title above the figure", |d| Slot::Text(&mut d.title))
        => Widget::new("Title", "Your own words above the figure. Shift+Enter starts a new line.").wide(15.0),
}

/// Every key, in the order in which files and the help list them.
pub(crate) static KEYS: LazyLock<Vec<&Key>> = LazyLock::new(|| {
    fn joined<T: Section>(keys: &'static [KeyOf<T>]) -> Vec<&'static Key> {
        keys.iter().map(|key| key as &Key).collect()
    }
    [
        joined(PROBLEM_KEYS),
        joined(MATERIAL_KEYS),
        joined(UNIT_KEYS),
        joined(VIEW_KEYS),
        joined(COLOUR_KEYS),
        joined(DRAWING_KEYS),
        joined(LOCK_KEYS),
        joined(DETAIL_KEYS),
        joined(TRANSFORM_KEYS),
        joined(PIN_KEYS),
        joined(ALLOY_KEYS),
        joined(LOAD_KEYS),
        joined(MICROGRAPH_KEYS),
        joined(STAGING_KEYS),
        joined(TURN_AND_STUDY_KEYS),
        joined(PAGE_KEYS),
    ]
    .concat()
});

pub(crate) fn find(typed: &str) -> Option<&'static Key> {
    let name = fold(typed);
    KEYS.iter().copied().find(|key| key.name == name)
}

/// The symbols that may be typed for a key. Case matters: Δ is the tip's offset, and not δ.
#[rustfmt::skip]
pub(crate) const SYMBOLS: [(&str, &str); 14] = [
    ("δ", "delta"), ("θ", "theta"), ("ϑ", "theta"), ("Θ", "theta"),
    ("c₁₁", "c11"), ("c₁₂", "c12"), ("c₄₄", "c44"),
    ("L", "cell-length"), ("Lˡ", "left-length"), ("Lⁿ", "needle-length"), ("Lᶠ", "fork-length"),
    ("H", "period"), ("σ", "twin-energy"), ("𝛿", "delta"),
];

/// A typed name in the spelling of the table of keys.
pub(crate) fn spelled_out(typed: &str) -> String {
    let typed = typed.trim().replace("C₁", "c₁").replace("C₄", "c₄");
    let known = SYMBOLS.iter().find(|(symbol, _)| *symbol == typed);
    known.map_or_else(|| fold(&typed), |(_, name)| (*name).to_owned())
}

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

    /// Whether it fits into a bar under the picture.
    pub fn is_small(self) -> bool {
        Self::SMALL.contains(&self) || self.widget().is_some_and(|widget| widget.travel.is_some())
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
