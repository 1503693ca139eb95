//! Runs that the user has pinned, so that their curves stay in the charts.

use serde::{Deserialize, Serialize};

use super::Experiment;
use crate::model::{Inputs, Parameters};
use crate::subject::alloy::AlloyOptions;
use crate::transform::Specimen;

/// With the current run, these use up the colours that can be told apart.
pub(crate) const MOST_PINS: usize = 3;

/// All that decides one run.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct PinnedRun {
    pub inputs: Inputs,
    pub experiment: Experiment,
    pub alloy: AlloyOptions,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct PinnedRuns(pub Vec<PinnedRun>);

impl PinnedRun {
    /// The run up to the step that is shown. It keeps only what its specimen uses.
    pub fn new(experiment: &Experiment, inputs: &Inputs, alloy: &AlloyOptions) -> Self {
        let mut run = Self { experiment: experiment.clone(), ..Self::default() };
        run.experiment.keep_full_programme();
        run.experiment.step.take_if(|step| *step >= run.experiment.programme.steps());
        if experiment.specimen == Specimen::Plate {
            let AlloyOptions { lattice, ref name, twin, habit, .. } = *alloy;
            run.alloy = AlloyOptions { lattice, name: name.clone(), twin, habit, ..run.alloy };
        } else {
            (run.inputs.delta, run.inputs.theta) = (inputs.delta, inputs.theta);
        }
        run
    }

    pub fn parameters(&self) -> Parameters {
        Parameters::new(self.inputs).expect("only δ and θ are set, and each is within its range")
    }
}

impl PinnedRuns {
    /// Those that belong in the charts of this specimen.
    pub fn of(&self, specimen: Specimen) -> impl Iterator<Item = &PinnedRun> {
        self.0.iter().filter(move |run| run.experiment.specimen == specimen)
    }
}
