//! Settings as TOML, and as the part of a link after `#`, such as `delta=0.05&theta=0.3`.

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};

use super::implied::CONSTANT_KEYS;
use super::keys::{self, KEYS};
use super::{Carrier, Entry, FormatVersion, Key, Settings, spelled_out};
use crate::subject::KeyGroup;

pub(super) const PINNED: &str = "pinned.";

impl Settings {
    /// Whether a key such as `alloy-c11` must be written, because the `carried` keys alone would give
    /// the alloy another constant. It is `None` for any other kind of key.
    fn needs_own_constant(&self, key: &Key, carried: &[&Key]) -> Option<bool> {
        let (common, _) = CONSTANT_KEYS.into_iter().find(|(_, of_alloy)| *of_alloy == key)?;
        let implied = if common.is_among(carried) { self.number(common) } else { None };
        Some(self.number(key) != implied)
    }

    /// The keys that describe these settings as a pin.
    fn keys_as_pin(&self) -> impl Iterator<Item = &'static Key> {
        pin_keys().filter(|key| key.group == KeyGroup::Problem || self.options.has_alloy_needle())
    }

    /// All of the user's work, as a settings file.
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
            self.needs_own_constant(*key, &carried).unwrap_or_else(|| {
                self.is_in_topic(*key) || self.written(*key) != defaults.written(*key)
            })
        };
        let keys: Vec<_> = carried.iter().copied().filter(matters).collect();
        for group in keys.chunk_by(|a, b| a.group.title() == b.group.title()) {
            lines.push(format!("\n# {}", group[0].group.title()));
            lines.extend(group.iter().map(|key| {
                format!("{:<26} # {} ({})", assignment(*key, self), key.help, key.allowed())
            }));
        }
        if let Some(pin) = self.carried_pin(carrier) {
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

const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'.').remove(b'-').remove(b'_').remove(b' ');

/// The most entries that are read from a link, which is more than there are keys.
const MAX_ENTRIES: usize = 200;
const MAX_KEY_LENGTH: usize = 40;

/// The entries of a link. A key with no value is a switch that is on. An entry's line is its place in
/// the link.
pub(crate) fn read_link(fragment: &str) -> Vec<Entry> {
    let plain =
        |text: &str| percent_decode_str(&text.replace('+', " ")).decode_utf8_lossy().into_owned();
    let entry = |(line, pair): (usize, &str)| {
        let (key, value) = pair.split_once('=').unwrap_or((pair, "true"));
        let typed_key: String =
            plain(key).chars().filter(|c| !c.is_control()).take(MAX_KEY_LENGTH).collect();
        let key = typed_key.split('.').map(spelled_out).collect::<Vec<_>>().join(".");
        Entry { line, typed_key, key, value: plain(value), items: None }
    };
    let pairs = fragment.split('&').filter(|pair| !pair.is_empty());
    pairs.take(MAX_ENTRIES).enumerate().map(entry).collect()
}

impl Settings {
    /// Whatever the view uses and is not at its default. A file's name comes without its folder.
    pub fn to_link(&self) -> String {
        self.for_others(None).to_link_in(Carrier::Link)
    }

    /// The keys of this carrier as a link. δ, θ and the material stand even at their defaults, since
    /// other keys would otherwise set them.
    pub fn to_link_in(&self, carrier: Carrier) -> String {
        let defaults = Self::default();
        let pair = |prefix: &str, key: &Key, settings: &Self, carried: &[&Key]| {
            let text = settings.text(key);
            let always_stands = key.is_among(&[&keys::DELTA, &keys::THETA, &keys::MATERIAL]);
            let is_written = settings
                .needs_own_constant(key, carried)
                .unwrap_or_else(|| always_stands || text != defaults.text(key));
            is_written
                .then(|| format!("{prefix}{}={}", key.name, utf8_percent_encode(&text, ESCAPED)))
        };
        let mut carried = self.carried_keys(carrier);
        // A link that starts with δ and θ and has no material would pass for one of version 0.4.
        carried.sort_by_key(|key| !key.is(&keys::VIEW));
        let mut pairs: Vec<_> =
            carried.iter().filter_map(|&key| pair("", key, self, &carried)).collect();
        if let Some(pin) = self.carried_pin(carrier) {
            pairs.extend(pin.keys_as_pin().filter_map(|key| pair(PINNED, key, pin, &KEYS)));
        }
        pairs.join("&").replace(' ', "+")
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::settings::Salvaged;

    fn follow(link: &str) -> (Settings, Vec<String>) {
        let mut entries = read_link(link);
        let Salvaged { settings, faults, .. } =
            Settings::salvaged(FormatVersion::of_link(&entries), &mut entries);
        (settings, faults.into_iter().map(|error| error.fault.to_string()).collect())
    }

    #[test]
    fn a_link_brings_back_the_very_settings() {
        let text = r#"
            delta = 0.123456789
            needle = "forked"
            period = "2 µm"
            x_range = "-3 to 12; auto"
            panels = "1; 2"
            title = "a & b = c + 100% <b>#1</b>\nθ"
            pinned.level = 5
        "#;
        for settings in [Settings::from_toml(text).unwrap(), Settings::default()] {
            assert_eq!(follow(&settings.to_link()), (settings, Vec::new()));
        }
        assert_eq!(Settings::default().to_link(), "delta=0.1&theta=0.25&material=paper");
    }

    #[test]
    fn a_bad_entry_is_named_and_the_good_ones_count() {
        let (settings, faults) =
            follow("%CE%B4=5%25&theta=7&colur=stress&mesh&needle=free&element=triangles&%ff=");
        let expected = "delta = 0.05\nmesh = true\nneedle = free";
        assert_eq!(settings, Settings::from_toml(expected).unwrap());
        let named = ["theta: “7”", "the nearest is “colour”", "not a known key", "with triangles"];
        assert_eq!(faults.len(), named.len());
        assert!(faults.iter().zip(named).all(|(fault, word)| fault.contains(word)), "{faults:?}");
    }
}
