//! Pinned runs as text.

use percent_encoding::{AsciiSet, CONTROLS, percent_decode_str, utf8_percent_encode};

use super::keys::TRANSFORM_KEYS;
use super::{MOST_PINS, PinnedRun, PinnedRuns};
use crate::notation::{ValueError, fold};
use crate::subject::alloy::keys::{
    ALLOY, ALLOY_NAME, CELL, CORRESPONDENCE, HABIT, PARENT, STRETCH, TWIN,
};
use crate::subject::needle::keys::{DELTA, THETA};
use crate::subject::{Slot, Typed, View, declare_keys};

declare_keys! {
    PIN_KEYS: PinnedRuns;
    PINNED_RUNS = (Transform, "pinned-runs", "Other runs whose curves stand in the same charts", |d| Slot::Other(d)),
}

/// Within a value, these would end it.
const ESCAPED: &AsciiSet = &CONTROLS.add(b'&').add(b'|').add(b'%');

impl PinnedRun {
    /// The value of the key with this number among those that a pinned run has, with the key's name.
    fn slot(&mut self, index: usize) -> Option<(&'static str, Slot<'_>)> {
        let (inputs, alloy) = (
            [DELTA, THETA],
            [ALLOY, ALLOY_NAME, PARENT, CELL, STRETCH, CORRESPONDENCE, TWIN, HABIT],
        );
        // The range of none of these keys depends on the view.
        let view = View::PLAIN;
        if let Some(key) = TRANSFORM_KEYS.get(index) {
            return Some((key.info.name, (key.slot)(&mut self.experiment, view)));
        }
        match inputs.get(index - TRANSFORM_KEYS.len()) {
            Some(key) => Some((key.info.name, (key.slot)(&mut self.inputs, view))),
            None => {
                let key = alloy.get(index - TRANSFORM_KEYS.len() - inputs.len())?;
                Some((key.info.name, (key.slot)(&mut self.alloy, view)))
            }
        }
    }

    fn entries(mut self) -> impl Iterator<Item = (&'static str, String)> {
        (0..).map_while(move |index| self.slot(index).map(|(name, slot)| (name, slot.text())))
    }

    /// The specimen, and whatever is not at its default.
    fn text(&self) -> String {
        let pairs = self.clone().entries().zip(Self::default().entries()).enumerate();
        let changed = pairs.filter(|(index, (own, usual))| *index == 0 || own != usual);
        let pair = |(name, text): (&str, String)| {
            let escape = |letter: char| match letter.is_ascii() {
                true => utf8_percent_encode(&letter.to_string(), ESCAPED).to_string(),
                false => letter.to_string(),
            };
            format!("{name}={}", String::from_iter(text.chars().map(escape)))
        };
        Vec::from_iter(changed.map(|(_, (own, _))| pair(own))).join(" & ")
    }

    fn parse(text: &str) -> Result<Self, ValueError> {
        let (mut run, names) =
            (Self::default(), Vec::from_iter(Self::default().entries().map(|(name, _)| name)));
        for pair in text.split('&').map(str::trim).filter(|pair| !pair.is_empty()) {
            let refuse = || {
                ValueError::new(
                    pair,
                    "is not a setting of a run",
                    format!("NAME=VALUE, with one of {}", names.join(", ")),
                )
            };
            let (name, value) = pair.split_once('=').ok_or_else(refuse)?;
            let index = names.iter().position(|known| *known == fold(name)).ok_or_else(refuse)?;
            let (name, slot) = run.slot(index).ok_or_else(refuse)?;
            slot.set(&percent_decode_str(value.trim()).decode_utf8_lossy())
                .map_err(|error| error.within(name))?;
        }
        let (experiment, programme) = (&run.experiment, run.experiment.full_programme());
        let checked = experiment
            .plain_setup(&run.parameters())
            .check()
            .and_then(|()| programme.check(experiment.specimen));
        checked.map_err(|error| {
            ValueError::new(text, &format!("cannot run, since {error}"), "a run that can")
        })?;
        Ok(run)
    }
}

impl Typed for PinnedRuns {
    fn text(&self) -> String {
        if self.0.is_empty() {
            "none".to_owned()
        } else {
            Vec::from_iter(self.0.iter().map(PinnedRun::text)).join(" | ")
        }
    }

    fn allowed(&self) -> String {
        "runs such as “delta=0.2 & programme=tensile-test”, with | between them; or none".to_owned()
    }

    fn set(&mut self, text: &str) -> Result<(), ValueError> {
        let runs =
            text.split('|').map(str::trim).filter(|run| !run.is_empty() && fold(run) != "none");
        if runs.clone().count() > MOST_PINS {
            return Err(ValueError::too_long(text, MOST_PINS, "runs"));
        }
        self.0 = runs.map(PinnedRun::parse).collect::<Result<_, _>>()?;
        Ok(())
    }
}
