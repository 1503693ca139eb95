//! The key `pinned-runs`, a short way to type runs that are then kept and pinned. Each takes from
//! the figure whatever it does not name.

use std::collections::BTreeSet;

use base::notation::{ValueError, fold};
use percent_encoding::{AsciiSet, CONTROLS, percent_decode_str, utf8_percent_encode};
use physics::model::{Inputs, Parameters};
use physics::transform::Specimen;

use super::keys::{
    ALLOY, ALLOY_NAME, CELL, CORRESPONDENCE, DELTA, FINENESS, FRICTION, GRIP, HABIT, LOAD, PARENT,
    PROGRAMME, SEED, SPECIMEN, STRETCH, THETA, TRANSFORM_KEYS, TWIN,
};
use super::{Conflict, Draft, Kept, MAX_PINS};
use crate::subject::alloy::{AlloyOptions, TwinValues};
use crate::subject::transform::{Experiment, RunError};
use crate::subject::{KeyInfo, PinKind, Slot, Typed, View};

impl Draft {
    /// Puts the runs that have been typed into the tray, in place of the runs that were pinned.
    pub(super) fn keep_given_runs(&mut self) -> Result<(), Conflict> {
        let GivenRuns(runs) = std::mem::take(&mut self.given_runs);
        if !runs.is_empty() {
            self.tray.unpin(PinKind::Run);
        }
        let refuse = |error: &dyn std::error::Error| Conflict::PinnedRun(error.to_string());
        for given in runs {
            let run = given.within(&self.options.experiment, &self.inputs, &self.options.alloy);
            let GivenRun { inputs, experiment, alloy, .. } = run.map_err(|error| refuse(&error))?;
            let mut draft = Self { inputs, ..Self::default() };
            draft.options.experiment = experiment;
            draft.options.alloy = alloy;
            self.tray
                .add(Kept::given_pin(&draft.run_alone().finish().map_err(|error| refuse(&error))?));
        }
        Ok(())
    }
}

/// All that decides one run.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct GivenRun {
    pub inputs: Inputs,
    pub experiment: Experiment,
    pub alloy: AlloyOptions,
    /// The keys that it has values of its own for. It takes the others from the figure.
    pub named: BTreeSet<String>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct GivenRuns(pub Vec<GivenRun>);

/// The characters that would end a value.
const ESCAPED: &AsciiSet = &CONTROLS.add(b'&').add(b'|').add(b'%');

impl GivenRun {
    fn parameters(&self) -> Parameters {
        Parameters::new(self.inputs).expect("only δ and θ are set, and each is within its range")
    }

    /// Makes the run take nothing from the figure. A programme brings its own targets, and an alloy
    /// its own twin.
    pub fn name_everything(&mut self) {
        let of_specimen = if self.experiment.specimen == Specimen::Plate {
            vec![ALLOY.info]
        } else {
            vec![DELTA.info, THETA.info]
        };
        let always = [SPECIMEN.info, SEED.info, FRICTION.info, FINENESS.info, PROGRAMME.info];
        let pairs = self.clone().entries().zip(Self::default().entries());
        let changed = pairs.filter(|(own, usual)| own != usual).map(|((name, _), _)| name);
        let names = always.into_iter().chain(of_specimen).map(|key| key.name).chain(changed);
        self.named.extend(names.map(String::from));
    }

    /// The whole run, in a figure with these settings. It fails if its alloy has no twin to give δ.
    fn within(
        &self,
        experiment: &Experiment,
        inputs: &Inputs,
        alloy: &AlloyOptions,
    ) -> Result<Self, RunError> {
        let mut run =
            Self { experiment: experiment.clone(), alloy: alloy.clone(), ..Self::default() };
        run.inputs.delta = inputs.delta;
        run.inputs.theta = inputs.theta;
        if self.has(&PROGRAMME.info) {
            run.experiment = Experiment { step: None, ..experiment.fresh(experiment.specimen) };
        } else if self.has(&LOAD.info) || self.has(&GRIP.info) {
            (run.experiment.load, run.experiment.grip) = (None, None);
        }
        let has_alloy = self.has_own_alloy();
        if has_alloy {
            run.alloy = AlloyOptions::default();
        }
        for (index, (name, text)) in self.clone().entries().enumerate() {
            if self.named.contains(name)
                && let Some((_, slot)) = run.slot(index)
            {
                slot.set(&text)?;
            }
        }
        // As for the figure itself, a twin gives its δ to a specimen that is no plate.
        let names_twin = has_alloy || self.has(&TWIN.info);
        if names_twin && run.experiment.specimen != Specimen::Plate && !self.has(&DELTA.info) {
            let (number, twin) = run.alloy.chosen_twin()?;
            if let Some(refusal) = run.alloy.refusal_of_twin(number, &twin) {
                return Err(refusal.into());
            }
            run.inputs.delta = TwinValues::for_paper(&twin).delta;
        }
        Ok(run)
    }

    fn has(&self, key: &KeyInfo) -> bool {
        self.named.contains(key.name)
    }

    fn has_own_alloy(&self) -> bool {
        [ALLOY, PARENT, CELL, STRETCH].iter().any(|key| self.has(&key.info))
    }

    /// The name and the value of a key. `index` counts through all the keys that a pinned run has.
    fn slot(&mut self, index: usize) -> Option<(&'static str, Slot<'_>)> {
        let inputs = [DELTA, THETA];
        let alloy = [ALLOY, ALLOY_NAME, PARENT, CELL, STRETCH, CORRESPONDENCE, TWIN, HABIT];
        // The range of none of these keys depends on the view.
        let view = View::PLAIN;
        if let Some(key) = TRANSFORM_KEYS.get(index) {
            return Some((key.info.name, (key.slot)(&mut self.experiment, view)));
        }
        if let Some(key) = inputs.get(index - TRANSFORM_KEYS.len()) {
            return Some((key.info.name, (key.slot)(&mut self.inputs, view)));
        }
        let key = alloy.get(index - TRANSFORM_KEYS.len() - inputs.len())?;
        Some((key.info.name, (key.slot)(&mut self.alloy, view)))
    }

    fn entries(mut self) -> impl Iterator<Item = (&'static str, String)> {
        (0..).map_while(move |index| self.slot(index).map(|(name, slot)| (name, slot.text())))
    }

    fn text(&self) -> String {
        let named = self.clone().entries().filter(|(name, _)| self.named.contains(*name));
        let pairs: Vec<_> = named.map(|(name, text)| format!("{name}={}", escape(&text))).collect();
        pairs.join(" & ")
    }

    fn parse(text: &str) -> Result<Self, ValueError> {
        let mut run = Self::default();
        let names: Vec<_> = Self::default().entries().map(|(name, _)| name).collect();
        let allowed = format!("NAME=VALUE, with one of {}", names.join(", "));
        for pair in text.split('&').map(str::trim).filter(|pair| !pair.is_empty()) {
            let refuse = || ValueError::new(pair, "is not a setting of a run", allowed.clone());
            let (name, value) = pair.split_once('=').ok_or_else(refuse)?;
            let index = names.iter().position(|known| *known == fold(name)).ok_or_else(refuse)?;
            let (name, slot) = run.slot(index).ok_or_else(refuse)?;
            slot.set(&percent_decode_str(value.trim()).decode_utf8_lossy())
                .map_err(|error| error.within(name))?;
            run.named.insert(name.to_owned());
        }
        // Without a specimen of its own, it can be checked only once the figure is known.
        if !run.has(&SPECIMEN.info) {
            return Ok(run);
        }
        let experiment = &run.experiment;
        let programme = run.experiment.full_programme();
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

/// Percent-encodes the characters that would end a value. Only ASCII is escaped, so that any other
/// letter stays readable.
fn escape(value: &str) -> String {
    let mut escaped = String::new();
    for letter in value.chars() {
        if letter.is_ascii() {
            escaped.extend(utf8_percent_encode(&letter.to_string(), ESCAPED));
        } else {
            escaped.push(letter);
        }
    }
    escaped
}

impl Typed for GivenRuns {
    fn text(&self) -> String {
        if self.0.is_empty() {
            "none".to_owned()
        } else {
            self.0.iter().map(GivenRun::text).collect::<Vec<_>>().join(" | ")
        }
    }

    fn allowed(&self) -> String {
        "runs such as “delta=0.2 & programme=tensile-test”, with | between them; or none".to_owned()
    }

    fn set(&mut self, text: &str) -> Result<(), ValueError> {
        let runs = text
            .split('|')
            .map(str::trim)
            .filter(|run| run.contains(|c| c != '&' && c != ' ') && fold(run) != "none");
        if runs.clone().count() > MAX_PINS {
            return Err(ValueError::too_long(text, MAX_PINS, "runs"));
        }
        self.0 = runs.map(GivenRun::parse).collect::<Result<_, _>>()?;
        Ok(())
    }
}
