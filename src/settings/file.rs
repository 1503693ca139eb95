//! Settings as TOML, and as the part of a link after `#`, such as `delta=0.05&theta=0.3`.

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};

use super::implied::CONSTANT_KEYS;
use super::keys::{self, KEYS};
use super::{Carrier, Draft, Entry, FormatVersion, Kept, Key, Settings, Tray, spelled_out};
use crate::subject::{KeyGroup, quote};

/// The prefix of the keys of one needle that is to be kept and pinned.
pub(super) const PINNED: &str = "pinned.";
/// The prefix of the kept states that come with some settings.
pub(crate) const KEPT: &str = "kept-";
/// The prefix of the states in a link to a whole tray.
pub(crate) const TRAY: &str = "state-";

impl Settings {
    /// Whether a key such as `alloy-c11` must be written, because the `carried` keys alone would give
    /// the alloy another constant. It is `None` for any other kind of key.
    fn needs_own_constant(&self, key: &Key, carried: &[&Key]) -> Option<bool> {
        let (common, _) = CONSTANT_KEYS.into_iter().find(|(_, of_alloy)| *of_alloy == key)?;
        let implied = if common.is_among(carried) { self.number(common) } else { None };
        Some(self.number(key) != implied)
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
        let kept = self.kept_lines(carrier);
        if !kept.is_empty() {
            lines.push("\n# The kept states, each in the form of a link".to_owned());
            lines.extend(kept);
        }
        lines.join("\n") + "\n"
    }

    fn kept_lines(&self, carrier: Carrier) -> Vec<String> {
        let line = |(number, state): (usize, &Kept)| {
            format!("kept_{number} = {}", quote(&state.to_link()))
        };
        (1..).zip(self.carried_tray(carrier).iter()).map(line).collect()
    }

    /// The lines of a lesson's step that opens on these settings.
    pub fn state_lines(&self, carrier: Carrier) -> Vec<String> {
        let keys = self.stated_keys(carrier).into_iter().filter(|key| key.group != KeyGroup::Page);
        keys.map(|key| assignment(key, self)).chain(self.kept_lines(carrier)).collect()
    }

    /// The lines for those keys of the page that are not at their defaults.
    pub fn page_lines(&self) -> Vec<String> {
        let is_set = |key: &&Key| {
            key.group == KeyGroup::Page && self.text(*key) != Self::default().text(*key)
        };
        KEYS.iter().copied().filter(is_set).map(|key| assignment(key, self)).collect()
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

    /// The keys of this carrier that are not at their defaults. δ, θ and the material stand even so,
    /// since other keys would otherwise set them.
    fn stated_keys(&self, carrier: Carrier) -> Vec<&'static Key> {
        let [mut own, mut defaults] = [self.draft(), Draft::default()];
        let carried = self.carried_keys(carrier);
        let mut stated = carried.clone();
        stated.retain(|&key| {
            let always_stands = key.is_among(&[&keys::DELTA, &keys::THETA, &keys::MATERIAL]);
            let is_set =
                always_stands || key.slot(&mut own).text() != key.slot(&mut defaults).text();
            self.needs_own_constant(key, &carried).unwrap_or(is_set)
        });
        // A link that starts with δ and θ and has no material would pass for one of version 0.4.
        stated.sort_by_key(|key| !key.is(&keys::VIEW));
        stated
    }

    /// The keys of this carrier as a link.
    pub fn to_link_in(&self, carrier: Carrier) -> String {
        let stated = self.stated_keys(carrier).into_iter();
        let pairs = stated.map(|key| (key.name.to_owned(), self.text(key)));
        link(pairs.chain(numbered(KEPT, &self.carried_tray(carrier))))
    }

    /// The same without the page, which belongs to no single state.
    pub(super) fn to_state_link(&self) -> String {
        self.clone().with_page(Default::default()).to_link_in(Carrier::Link)
    }

    /// The whole tray as a link, with no folder's name.
    pub fn tray_link(&self) -> String {
        link(numbered(TRAY, &self.for_others(None).tray))
    }
}

impl Kept {
    fn to_link(&self) -> String {
        let parts = [self.settings.to_state_link(), link(self.entries())];
        parts.into_iter().filter(|part| !part.is_empty()).collect::<Vec<_>>().join("&")
    }
}

/// An entry for each state, whose key is the prefix and a number.
fn numbered(prefix: &str, tray: &Tray) -> Vec<(String, String)> {
    (1..)
        .zip(tray.iter())
        .map(|(number, state): (usize, _)| (format!("{prefix}{number}"), state.to_link()))
        .collect()
}

fn link(pairs: impl IntoIterator<Item = (String, String)>) -> String {
    let pair =
        |(key, value): (String, String)| format!("{key}={}", utf8_percent_encode(&value, ESCAPED));
    pairs.into_iter().map(pair).collect::<Vec<_>>().join("&").replace(' ', "+")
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
