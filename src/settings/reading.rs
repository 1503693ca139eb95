//! From flags, or the entries of a file, a link or a lesson, to settings.

use std::path::Path;

use base::notation::{Choice, ValueError, format};
use physics::alloy::CorrespondenceChoice;

use super::file::{KEPT, PINNED, pin_keys, read_link};
use super::keys::{self, KEYS};
use super::{
    Conflict, Draft, Entry, FormatVersion, Given, InputError, InputFault, Kept, Key, Line,
    Settings, TWIN_KEYS, read_lines,
};
use crate::subject::alloy::Lattice;
use crate::subject::micrograph::views::{overlay, trace};
use crate::subject::{PinKind, View};

/// Entries that have been applied to the defaults. A lesson adds those of a step to those of its head.
#[derive(Clone)]
pub(crate) struct Reading {
    version: FormatVersion,
    draft: Draft,
    /// The needle that the keys after `pinned.` describe.
    pinned: Option<Draft>,
    /// Within how many kept states these entries stand.
    depth: u8,
    entries: Vec<Entry>,
}

/// Settings that have been read, with any warning about them.
type Read = (Settings, Option<String>);

/// What could be read of some entries.
pub(crate) struct Salvaged {
    pub settings: Settings,
    pub warning: Option<String>,
    /// What is wrong with each entry that was left out.
    pub faults: Vec<InputError>,
}

impl Reading {
    pub fn new(version: FormatVersion) -> Self {
        Self { version, draft: Draft::default(), pinned: None, depth: 0, entries: Vec::new() }
    }

    /// A copy with further entries, which override the earlier ones.
    pub fn with(&self, entries: &[Entry]) -> Result<Self, InputError> {
        let mut next = self.clone();
        for entry in entries {
            next.apply(entry)?;
        }
        let given = given_in(entries, "");
        if self.version.has_alloy_needles() {
            next.draft.share_constants(&given);
            if let Some(pinned) = &mut next.pinned {
                pinned.share_constants(&given_in(entries, PINNED));
            }
        } else {
            next.draft.share_constants_as_in_format_5(&given);
        }
        next.entries.extend_from_slice(entries);
        Ok(next)
    }

    /// Pins the needle of `settings`, unless another is pinned.
    pub fn or_pinned(mut self, settings: &Settings) -> Self {
        if self.draft.tray.pin_count(PinKind::Needle) == 0 {
            self.pinned.get_or_insert_with(|| settings.draft().needle_alone());
        }
        self
    }

    /// The settings with all that their keys imply.
    pub fn finish(&self) -> Result<Read, InputError> {
        let (settings, warning) =
            with_twin_or_warning(&self.without_pins()?, &given_in(&self.entries, ""));
        let pin = self
            .pinned_needle()?
            .map(|pin| with_twin_or_warning(&pin, &given_in(&self.entries, PINNED)));
        let (pin, pin_warning) = pin.unzip();
        Ok((self.with_pins(settings, pin)?, warning.or(pin_warning.flatten())))
    }

    /// Like [`Self::finish`], but δ and θ stay as they were given.
    pub fn finish_without_twin(&self) -> Result<Settings, InputError> {
        self.with_pins(self.without_pins()?, self.pinned_needle()?)
    }

    fn upgraded(&self) -> Draft {
        let mut draft = self.draft.clone();
        if self.version.has_alloy_needles() {
            draft.imply_material(&given_in(&self.entries, ""));
        } else {
            draft.upgrade_from_format_5();
        }
        draft
    }

    fn without_pins(&self) -> Result<Settings, InputError> {
        let draft = Draft { given_runs: Default::default(), ..self.upgraded() };
        draft.finish().map_err(|conflict| self.blame(&conflict))
    }

    fn pinned_needle(&self) -> Result<Option<Settings>, InputError> {
        let Some(mut pinned) = self.pinned.clone() else { return Ok(None) };
        if self.version.has_alloy_needles() {
            pinned.imply_material(&given_in(&self.entries, PINNED));
        } else {
            pinned.leave_papers_constants_automatic();
        }
        pinned.needle_alone().finish().map(Some).map_err(|conflict| self.blame(&conflict))
    }

    /// Keeps the pins last, since a run may take its δ from the figure's twin.
    fn with_pins(
        &self,
        settings: Settings,
        needle: Option<Settings>,
    ) -> Result<Settings, InputError> {
        if needle.is_none() && self.draft.given_runs.0.is_empty() {
            return Ok(settings);
        }
        let mut draft = Draft { given_runs: self.upgraded().given_runs, ..settings.draft() };
        if let Some(needle) = needle {
            draft.tray.add(Kept::given_pin(&needle));
        }
        draft.finish().map_err(|conflict| self.blame(&conflict))
    }

    /// The state that the value of an entry holds, in the form of a link.
    pub fn kept_state(&self, entry: &Entry) -> Result<Kept, InputError> {
        let read = || {
            let mut state = Kept::default();
            let mut entries = Vec::new();
            for entry in read_link(&entry.value) {
                if !state.take(&entry)? {
                    entries.push(entry);
                }
            }
            let reading = Self { depth: self.depth + 1, ..Self::new(self.version) };
            (state.settings, _) = reading.with(&entries)?.finish()?;
            Ok(state)
        };
        read().map_err(|error| InputError { line: Some(entry.line), ..error })
    }

    fn apply(&mut self, entry: &Entry) -> Result<(), InputError> {
        // A kept state may have pins, but those have none.
        if entry.key.starts_with(KEPT) && self.depth < 2 {
            let state = self.kept_state(entry)?;
            self.draft.tray.push(state);
            return Ok(());
        }
        let set = |key: &Key, draft: &mut Draft| match &entry.items {
            Some(items) if key.is_list() => entry.parse(|_| key.set(draft, &items.join(";"))),
            _ => entry.parse(|text| key.set(draft, text)),
        };
        let unknown = || {
            let pinned: Vec<_> = pin_keys().map(|key| format!("{PINNED}{}", key.name)).collect();
            let known = KEYS.iter().copied().map(|key| key.name).chain(["format-version"]);
            entry.unknown(known.chain(pinned.iter().map(String::as_str)))
        };
        match entry.key.strip_prefix(PINNED) {
            None => set(keys::find(&entry.key).ok_or_else(unknown)?, &mut self.draft),
            Some(name) => {
                let key = pin_keys().find(|key| key.name == name).ok_or_else(unknown)?;
                set(key, self.pinned.get_or_insert_default())
            }
        }
    }

    /// The conflict, at the last line that takes part in it.
    fn blame(&self, conflict: &Conflict) -> InputError {
        let blamed = conflict.keys();
        let last_line = |takes_part: &dyn Fn(&str) -> bool| {
            let entries = self.entries.iter();
            let found = entries.filter(|entry| takes_part(entry.key.trim_start_matches(PINNED)));
            found.map(|entry| entry.line).max()
        };
        let is_blamed = |name: &str| {
            let name = if name.starts_with(KEPT) { "kept" } else { name };
            blamed.contains(&name.trim_start_matches("alloy-"))
        };
        let implies_material = |name: &str| {
            blamed.contains(&"material") && TWIN_KEYS.iter().any(|key| key.name == name)
        };
        let line = last_line(&is_blamed).or_else(|| last_line(&implies_material));
        InputError { line, ..InputError::new(InputFault::Conflict(conflict.clone())) }
    }
}

impl Settings {
    pub fn from_toml(text: &str) -> Result<Self, InputError> {
        Self::read(text).map(|(settings, _warning)| settings)
    }

    /// The settings of a file, and any warning about them.
    pub fn read(text: &str) -> Result<Read, InputError> {
        let (version, lines) = read_lines(text)?;
        let entries: Vec<_> = lines.into_iter().filter_map(Line::into_entry).collect();
        Reading::new(version).with(&entries)?.finish()
    }

    /// The defaults with every entry that is good, and what is wrong with each of the others.
    /// Only the good ones stay in the list.
    pub fn salvaged(version: FormatVersion, entries: &mut Vec<Entry>) -> Salvaged {
        let mut faults = Vec::new();
        loop {
            match Reading::new(version).with(entries).and_then(|reading| reading.finish()) {
                Ok((settings, warning)) => return Salvaged { settings, warning, faults },
                Err(error) => {
                    entries.retain(|entry| error.line.is_some_and(|line| line != entry.line));
                    faults.push(error);
                }
            }
        }
    }
}

/// The settings with their twin's δ and θ. If the twin has no δ to give, they open with a warning.
fn with_twin_or_warning(settings: &Settings, given: &Given) -> Read {
    if given.has_delta_and_theta() {
        return (settings.clone(), None);
    }
    settings.with_twin(given).unwrap_or_else(|why| (settings.clone(), Some(format::sentence(why))))
}

/// The keys that stand after this prefix.
fn given_in(entries: &[Entry], prefix: &str) -> Given {
    let names = entries.iter().filter_map(|entry| entry.key.strip_prefix(prefix));
    Given(names.filter_map(keys::find).collect())
}

#[derive(Debug, thiserror::Error)]
pub(crate) enum FlagError {
    #[error("--{0}: {1}")]
    Value(&'static str, ValueError),
    #[error("--{flags}: {0}", flags = .0.keys().join(", --"))]
    Conflict(#[from] Conflict),
}

impl Settings {
    /// A copy with each key set from its text. A later flag overrides an earlier one.
    pub fn with_flags(&self, flags: &[(&'static Key, String)]) -> Result<Self, FlagError> {
        let mut draft = self.draft();
        let given = |wanted: &Key| flags.iter().rfind(|(key, _)| *key == wanted);
        // The view comes first, since changing it drops the ranges of the old one.
        if let Some((key, text)) = given(&keys::VIEW) {
            draft.show(View::parse(text).map_err(|error| FlagError::Value(key.name, error))?);
        } else if given(&keys::LINES).is_some() {
            draft.show(trace::VIEW);
        } else if given(&keys::PICTURE).is_some() {
            draft.show(overlay::VIEW);
        }

        let set_all = |draft: &mut Draft| -> Result<(), FlagError> {
            for (key, text) in flags {
                key.set(draft, text).map_err(|error| FlagError::Value(key.name, error))?;
            }
            Ok(())
        };
        // A new alloy starts with its own values, and the other flags then apply to it.
        let mut trial = draft.clone();
        set_all(&mut trial)?;
        if given(&keys::ALLOY).is_some() {
            draft.options.alloy.replace_alloy(Lattice::default(), "");
        } else if !trial.options.alloy.lattice.is_nudge_of(&self.options.alloy.lattice) {
            let correspondence = CorrespondenceChoice::LeastStrain;
            draft
                .options
                .alloy
                .replace_alloy(Lattice { correspondence, ..self.options.alloy.lattice }, "");
        }
        set_all(&mut draft)?;
        let given = Given(flags.iter().map(|(key, _)| *key).collect());
        draft.share_constants(&given);
        draft.imply_material(&given);
        Ok(draft.finish()?.anchored_in(Path::new("")))
    }
}
