//! What the user can set for the crystal that transforms by itself.

use base::notation::{Choice, ValueError, format};
use physics::alloy::AlloyError;
use physics::model::Parameters;
use physics::transform::{Conditions, Demonstration, Programme, Setup, Specimen, TransformError};
use serde::{Deserialize, Serialize};

use crate::subject::alloy::{AlloyOptions, SelectionError};

/// The steps for which a crystal is left alone, once it has reached the sliders' values.
const SETTLING_STEPS: u32 = 4000;
/// The steps by which Play lengthens a run that has ended.
const ADDED_STEPS: u32 = 1000;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Experiment {
    pub specimen: Specimen,
    pub left_periods: u8,
    pub seed: f64,
    pub friction: Option<f64>,
    pub fineness: f64,
    pub programme: Programme,
    /// Where the crystal is taken after the programme, if anywhere.
    pub temperature: Option<f64>,
    pub load: Option<f64>,
    /// Where the grip is moved after the programme. If it is set, `load` is not used.
    pub grip: Option<f64>,
    /// The step that is shown, if it is not the last.
    pub step: Option<u32>,
}

/// Why a run cannot start.
#[derive(Debug, thiserror::Error)]
pub(crate) enum RunError {
    #[error("no two variants of this alloy form a twin")]
    NoTwin,
    #[error("a pinned run cannot start, because {0}")]
    Pinned(Box<RunError>),
    #[error(transparent)]
    Alloy(#[from] AlloyError),
    #[error(transparent)]
    Selection(#[from] SelectionError),
    #[error(transparent)]
    Crystal(#[from] TransformError),
    #[error(transparent)]
    Value(#[from] ValueError),
}

impl Default for Experiment {
    fn default() -> Self {
        let Setup { specimen, left_periods, seed, friction, fineness, .. } =
            Setup::new(Specimen::Bar);
        Self {
            specimen,
            left_periods,
            seed: seed.into(),
            friction,
            fineness,
            programme: Programme::default(),
            temperature: None,
            load: None,
            grip: None,
            step: None,
        }
    }
}

impl Experiment {
    /// The crystal to make. For a plate it has the library's default twin, and not the user's alloy.
    pub fn plain_setup(&self, parameters: &Parameters) -> Setup {
        let Self { specimen, friction, fineness, .. } = *self;
        let usual = Setup::new(specimen);
        // A change of a number that the specimen does not use must not start it again.
        let theta = if specimen.starts_with_layers() { parameters.theta } else { usual.theta };
        let delta = if specimen == Specimen::Plate { usual.delta } else { parameters.delta };
        let left_periods =
            if specimen == Specimen::Macrotwin { self.left_periods } else { usual.left_periods };
        Setup { delta, theta, left_periods, seed: self.seed as u32, friction, fineness, ..usual }
    }

    /// The crystal to make, with the alloy's own plate, or why that alloy has none.
    pub fn setup(&self, parameters: &Parameters, alloy: &AlloyOptions) -> Result<Setup, RunError> {
        let plain = self.plain_setup(parameters);
        if self.specimen != Specimen::Plate {
            return Ok(plain);
        }
        let analysed = alloy.lattice.analyse()?;
        let (_, twin) = alloy.twin(&analysed).ok_or(RunError::NoTwin)?;
        let plate = Setup::plate(twin, alloy.habit_index(twin))?;
        Ok(Setup { section: plate.section, ..plain })
    }

    /// The temperature and the load with which the specimen starts.
    pub fn first(&self) -> Conditions {
        Conditions::first(self.specimen)
    }

    /// The programme, and then the way to the temperature and the load.
    pub fn full_programme(&self) -> Programme {
        match self.specimen {
            Specimen::Interface if self.programme.0.is_empty() => {
                return Demonstration::Needle.programme();
            }
            Specimen::Macrotwin if self.programme.0.is_empty() => {
                return Demonstration::Macrotwin.programme();
            }
            _ => {}
        }
        let mut programme = self.programme.clone();
        let end = self.programme.end(self.first());
        let temperature = if self.specimen.takes_temperature() { self.temperature } else { None };
        let load = if self.specimen.takes_load() { self.load } else { None };
        let grip = if self.specimen.takes_load() { self.grip } else { None };
        if temperature.is_some() || load.is_some() || grip.is_some() {
            let temperature = temperature.unwrap_or(end.temperature);
            let target = match (grip, load) {
                (Some(grip), _) => Conditions::gripped(temperature, grip),
                (None, Some(load)) => Conditions::loaded(temperature, load),
                (None, None) => Conditions { temperature, ..end },
            };
            programme.approach(self.first(), target);
            programme.wait(self.first(), SETTLING_STEPS);
        }
        programme
    }

    /// A sentence on a temperature or a load that the specimen cannot take.
    pub fn remark(&self) -> Option<String> {
        let first = self.first();
        let mut sentences = Vec::new();
        if let Some(given) = self.temperature
            && !self.specimen.takes_temperature()
            && given != first.temperature
        {
            let name = self.specimen.word();
            sentences.push(format!(
                "The {name} always stays cold, so the temperature {given} is not used."
            ));
        }
        if self.specimen.takes_load() {
            if let Some(given) = self.load
                && self.grip.is_some()
            {
                sentences.push(format!("The grip is moved, so the load {given} is not used."));
            }
        } else {
            if let Some(given) = self.load
                && given != first.load
            {
                sentences
                    .push(format!("Only the bar can be loaded, so the load {given} is not used."));
            }
            if let Some(given) = self.grip {
                sentences
                    .push(format!("Only the bar has a grip, so the grip {given} is not used."));
            }
        }
        format::paragraph(sentences)
    }

    /// The step of the full programme that is shown.
    pub fn position(&self) -> u32 {
        let last = self.full_programme().steps();
        self.step.map_or(last, |step| step.min(last))
    }

    /// The temperature and the load at that step.
    pub fn conditions(&self) -> Conditions {
        self.full_programme().at(self.first(), self.position())
    }

    /// Writes the way to the temperature and the load into the programme. The sliders then follow it.
    pub fn keep_full_programme(&mut self) {
        *self = Self { programme: self.full_programme(), ..self.without_targets() };
    }

    /// Whether it is the run of `earlier`, taken on to another temperature or load.
    pub fn continues(&self, earlier: &Self) -> bool {
        self != earlier && self.without_targets() == *earlier
    }

    fn without_targets(&self) -> Self {
        Self { temperature: None, load: None, grip: None, ..self.clone() }
    }

    /// Ends the programme at the step that is shown, so that a slider can take over from there.
    pub fn drop_future(&mut self) {
        self.step = Some(self.position());
        self.programme = self.full_programme();
        self.programme.cut_after(self.first(), self.position());
    }

    /// Lets the run go on for a while past its end.
    pub fn add_time(&mut self) {
        self.step = Some(self.position());
        self.keep_full_programme();
        self.programme.wait(self.first(), ADDED_STEPS);
    }

    /// What Play does at the end of a run: a demonstration starts again, and any other run goes on.
    pub fn go_on(&mut self) {
        if self.demonstration().is_some() {
            self.step = Some(0);
        } else {
            self.add_time();
        }
    }

    /// The same crystal or another specimen, with nothing done to it yet.
    pub fn fresh(&self, specimen: Specimen) -> Self {
        let programme = Programme::default();
        Self { specimen, programme, step: Some(0), ..self.without_targets() }
    }

    pub fn demonstration(&self) -> Option<Demonstration> {
        let programme = self.full_programme();
        Demonstration::ALL
            .iter()
            .copied()
            .find(|known| known.specimen() == self.specimen && known.programme() == programme)
    }
}
