//! Settings to and from TOML.

use super::entries::FORMAT_VERSION;
use super::implied::is_given;
use super::keys::{self, KEYS};
use super::{Draft, Entry, InputError, Key, Settings, read_entries};

use crate::subject::{Control, KeyGroup, Need};

pub(super) const PINNED: &str = "pinned.";

impl Settings {
    pub fn from_toml(text: &str) -> Result<Self, InputError> {
        Ok(Self::read(text)?.0)
    }

    /// The settings of a file, and any warning about them.
    pub fn read(text: &str) -> Result<(Self, Option<String>), InputError> {
        let entries = read_entries(text)?;
        Ok(Self::default().with_entries(&entries)?.with_twin_of(&entries))
    }

    /// The defaults with every entry that is good, and what is wrong with each of the others.
    /// Only the good ones stay in the list.
    pub fn salvaged(entries: &mut Vec<Entry>) -> (Self, Vec<InputError>) {
        let mut faults = Vec::new();
        loop {
            match Self::default().with_entries(entries) {
                Ok(settings) => return (settings, faults),
                Err(error) => {
                    entries.retain(|entry| error.line.is_some_and(|line| line != entry.line));
                    faults.push(error);
                }
            }
        }
    }

    /// A copy with the entries of a file applied.
    pub fn with_entries(&self, entries: &[Entry]) -> Result<Self, InputError> {
        let mut draft = self.draft();
        entries.iter().try_for_each(|entry| apply(&mut draft, entry))?;
        // Whatever the program writes has both δ and θ, and keeps the two sets of constants apart.
        if !(is_given(entries, &keys::DELTA) && is_given(entries, &keys::THETA)) {
            draft.give_constants_to_front(|key| is_given(entries, key));
        }
        draft.finish().map_err(|conflict| {
            let keys = conflict.keys();
            let takes_part = |entry: &&Entry| keys.contains(&entry.key.trim_start_matches(PINNED));
            let line = entries.iter().filter(takes_part).map(|entry| entry.line).max();
            InputError { line, ..InputError::new(conflict) }
        })
    }

    /// The default settings, with the pinned problem as their own.
    pub(super) fn of_pin(&self) -> Option<Self> {
        let inputs = *self.pinned?;
        let draft = Draft { inputs, ..Draft::default() };
        Some(draft.finish().expect("the first view takes any problem"))
    }

    /// Every key that matters to this state, with a comment on each.
    ///
    /// Defaults are written out too, so that a stored figure stays the same if they ever change.
    pub fn to_toml(&self) -> String {
        let mut lines = vec![
            "# Settings for needles. Missing keys take their defaults.".to_owned(),
            format!("format_version = {FORMAT_VERSION}"),
        ];
        let defaults = Self::default();
        let matters = |key: &&Key| {
            let is_in_use = match key.group {
                KeyGroup::Detail(views) => views.contains(&self.view),
                KeyGroup::Micrograph => self.view.needs(Need::Micrograph),
                KeyGroup::Transform => self.view.needs(Need::Crystal),
                KeyGroup::Alloy => self.options.uses_alloy_for(self.view.needs),
                KeyGroup::Front => self.view.needs(Need::Front),
                KeyGroup::Load => self.view.controls.contains(&Control::Direction),
                KeyGroup::Staging => false,
                KeyGroup::Study => self.view.study().is_some(),
                KeyGroup::Problem | KeyGroup::Units | KeyGroup::Drawing | KeyGroup::Page => true,
            };
            is_in_use || self.written(*key) != defaults.written(*key)
        };
        let keys: Vec<_> = KEYS.iter().copied().filter(matters).collect();
        for group in keys.chunk_by(|a, b| a.group.title() == b.group.title()) {
            lines.push(format!("\n# {}", group[0].group.title()));
            lines.extend(group.iter().map(|key| {
                format!("{:<26} # {} ({})", assignment(*key, self), key.help, key.allowed())
            }));
        }
        if let Some(pinned) = self.of_pin() {
            lines.push("\n# The pinned needle".to_owned());
            lines.extend(problem_keys().map(|key| format!("{PINNED}{}", assignment(key, &pinned))));
        }
        lines.join("\n") + "\n"
    }
}

fn assignment(key: &Key, settings: &Settings) -> String {
    format!("{} = {}", key.name.replace('-', "_"), settings.written(key))
}

pub(super) fn problem_keys() -> impl Iterator<Item = &'static Key> {
    KEYS.iter().copied().filter(|key| key.group == KeyGroup::Problem)
}

fn apply(draft: &mut Draft, entry: &Entry) -> Result<(), InputError> {
    let set = |key: &Key, draft: &mut Draft| {
        let list = entry.items.as_ref().filter(|_| key.is_list()).map(|items| items.join(";"));
        entry.parse(|text| key.set(draft, list.as_deref().unwrap_or(text)))
    };
    let unknown = || {
        let pinned: Vec<_> = problem_keys().map(|key| format!("{PINNED}{}", key.name)).collect();
        let known = KEYS.iter().copied().map(|key| key.name).chain(["format-version"]);
        entry.unknown(known.chain(pinned.iter().map(String::as_str)))
    };
    let Some(name) = entry.key.strip_prefix(PINNED) else {
        return set(keys::find(&entry.key).ok_or_else(unknown)?, draft);
    };
    let mut pinned = Draft { inputs: draft.pinned.unwrap_or_default(), ..draft.clone() };
    set(problem_keys().find(|key| key.name == name).ok_or_else(unknown)?, &mut pinned)?;
    draft.pinned = Some(pinned.inputs);
    Ok(())
}
