//! Settings as TOML.

use super::implied::CONSTANT_KEYS;
use super::keys::KEYS;
use super::{Carrier, FormatVersion, Key, Settings};
use crate::subject::{Control, KeyGroup, Need};

pub(super) const PINNED: &str = "pinned.";

impl Settings {
    /// For a key that sets a constant of the alloy alone: whether it must be written, because the
    /// `carried` keys would give the alloy another. For any other key it is `None`.
    pub(super) fn needs_own_constant(&self, key: &Key, carried: &[&Key]) -> Option<bool> {
        let (common, _) = CONSTANT_KEYS.into_iter().find(|(_, of_alloy)| *of_alloy == key)?;
        Some(self.number(key) != self.number(common).filter(|_| common.is_among(carried)))
    }

    /// The keys that describe these settings as a pin.
    pub(super) fn keys_as_pin(&self) -> impl Iterator<Item = &'static Key> {
        pin_keys().filter(|key| key.group == KeyGroup::Problem || self.options.has_alloy_needle())
    }

    /// All of the user's work.
    pub fn to_toml(&self) -> String {
        self.to_toml_in(Carrier::File)
    }

    /// Every key that this carrier holds and that matters, with a comment on each.
    ///
    /// Defaults are written out too, so that a stored figure stays the same if they ever change.
    pub fn to_toml_in(&self, carrier: Carrier) -> String {
        let carried = self.carried_keys(carrier);
        let mut lines = vec![
            "# Settings for needles. Missing keys take their defaults.".to_owned(),
            format!("format_version = {}", FormatVersion::CURRENT.0),
        ];
        let defaults = Self::default();
        let matters = |key: &&Key| {
            let is_in_use = match key.group {
                KeyGroup::Detail => self.view.names(key.name),
                KeyGroup::Micrograph => self.view.needs(Need::Micrograph),
                KeyGroup::Transform => self.view.needs(Need::Crystal),
                KeyGroup::Alloy => self.options.depends_on_alloy(self.view.needs),
                KeyGroup::Front => self.view.needs(Need::Front),
                KeyGroup::Load | KeyGroup::Measured => {
                    self.view.controls.contains(&Control::DIRECTION)
                }
                KeyGroup::Staging => false,
                KeyGroup::Study => self.view.study().is_some(),
                KeyGroup::Problem | KeyGroup::Units | KeyGroup::Drawing | KeyGroup::Page => true,
            };
            self.needs_own_constant(*key, &carried)
                .unwrap_or_else(|| is_in_use || self.written(*key) != defaults.written(*key))
        };
        let keys: Vec<_> = carried.iter().copied().filter(matters).collect();
        for group in keys.chunk_by(|a, b| a.group.title() == b.group.title()) {
            lines.push(format!("\n# {}", group[0].group.title()));
            lines.extend(group.iter().map(|key| {
                format!("{:<26} # {} ({})", assignment(*key, self), key.help, key.allowed())
            }));
        }
        if let Some(pin) = self.pin.as_ref().filter(|_| self.carries_pin(carrier)) {
            lines.push("\n# The pinned needle".to_owned());
            lines.extend(pin.keys_as_pin().map(|key| format!("{PINNED}{}", assignment(key, pin))));
        }
        lines.join("\n") + "\n"
    }
}

fn assignment(key: &Key, settings: &Settings) -> String {
    format!("{} = {}", key.name.replace('-', "_"), settings.written(key))
}

/// The keys that a pinned needle can have.
pub(super) fn pin_keys() -> impl Iterator<Item = &'static Key> {
    KEYS.iter().copied().filter(|key| key.describes_needle())
}
