//! A key of any subject, which finds its value in the whole of the settings.

use std::collections::HashMap;
use std::fmt;
use std::ops::Deref;
use std::sync::LazyLock;

use base::notation::{Limits, ValueError};
use figure::RangeLocks;
use physics::model::{Inputs, Units};

use super::given_runs::GivenRuns;
use super::page::Page;
use super::{Draft, KEYS};
use crate::subject::alloy::keys::{CELL, PARENT};
use crate::subject::alloy::{AlloyOptions, LoadOptions};
use crate::subject::micrograph::MicrographOptions;
use crate::subject::needle::{MaterialOptions, NeedleOptions};
use crate::subject::transform::Experiment;
use crate::subject::{Colouring, KeyInfo, KeyOf, Slot, Staging, View};

pub(crate) type Key = dyn AnyKey;

pub(crate) trait AnyKey: Sync {
    fn info(&self) -> &KeyInfo;
    fn slot<'a>(&self, draft: &'a mut Draft) -> Slot<'a>;
}

/// A part of the settings for which keys are declared.
pub(crate) trait Section: 'static {
    fn of(draft: &mut Draft) -> &mut Self;
}

macro_rules! sections {
    ($($section:ty => $($field:ident).+,)+) => {$(
        impl Section for $section {
            fn of(draft: &mut Draft) -> &mut Self {
                &mut draft.$($field).+
            }
        }
    )+};
}

sections! {
    Inputs => inputs,
    View => view,
    MaterialOptions => options.material,
    NeedleOptions => options.needle,
    Experiment => options.experiment,
    GivenRuns => given_runs,
    AlloyOptions => options.alloy,
    LoadOptions => options.alloy.load,
    MicrographOptions => options.micrograph,
    Colouring => options.colouring,
    Units => options.units,
    RangeLocks => options.locks,
    Staging => options.staging,
    Page => page,
}

impl<T: Section> AnyKey for KeyOf<T> {
    fn info(&self) -> &KeyInfo {
        &self.info
    }

    fn slot<'a>(&self, draft: &'a mut Draft) -> Slot<'a> {
        let view = draft.view;
        (self.slot)(T::of(draft), view)
    }
}

impl Deref for Key {
    type Target = KeyInfo;

    fn deref(&self) -> &KeyInfo {
        self.info()
    }
}

impl PartialEq for Key {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name
    }
}

impl fmt::Debug for Key {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name)
    }
}

/// The kind of value that a key takes.
#[derive(Clone, Copy)]
enum Kind {
    Number(Limits),
    List,
    Text,
    Switch,
    Other,
}

/// Each key's kind, by its name. The window asks in every frame, and finding out takes a whole draft.
static KINDS: LazyLock<HashMap<&str, Kind>> = LazyLock::new(|| {
    let mut draft = Draft::default();
    let kind = |slot: Slot<'_>| match slot {
        Slot::List(_) => Kind::List,
        Slot::Text(_) => Kind::Text,
        Slot::Switch(_) => Kind::Switch,
        other => other.limits().map_or(Kind::Other, Kind::Number),
    };
    KEYS.iter().map(|key| (key.name, kind(key.slot(&mut draft)))).collect()
});

impl Key {
    /// Like `==`, but it also takes a key as it is declared, with the type of its section.
    pub fn is(&self, other: &Self) -> bool {
        self == other
    }

    pub fn is_among(&self, keys: &[&Self]) -> bool {
        keys.contains(&self)
    }

    pub fn set(&self, draft: &mut Draft, text: &str) -> Result<(), ValueError> {
        self.slot(draft).set(text)?;
        // What was set last wins, and a stretch would hide the lattice parameters.
        let lattice = &mut draft.options.alloy.lattice;
        let sets_parent = self.is(&PARENT) && lattice.parent.is_some();
        let sets_cell = self.is(&CELL) && lattice.cell.is_some();
        if sets_parent || sets_cell {
            lattice.stretch = None;
        }
        Ok(())
    }

    pub fn limits(&self) -> Option<Limits> {
        if let Kind::Number(limits) = KINDS[self.name] { Some(limits) } else { None }
    }

    pub fn allowed(&self) -> String {
        self.slot(&mut Draft::default()).allowed()
    }

    /// The words that the key takes, if it is a choice.
    pub fn words(&self) -> Vec<&'static str> {
        match self.slot(&mut Draft::default()) {
            Slot::Word(value) => value.all(),
            Slot::Other(value) => value.words(),
            _ => Vec::new(),
        }
    }

    pub fn is_list(&self) -> bool {
        matches!(KINDS[self.name], Kind::List)
    }

    pub fn is_text(&self) -> bool {
        matches!(KINDS[self.name], Kind::Text)
    }

    pub fn is_switch(&self) -> bool {
        matches!(KINDS[self.name], Kind::Switch)
    }
}
