//! Runs that the user has pinned, so that their curves stay in the charts.

use std::collections::BTreeSet;

use physics::model::{Inputs, Parameters};
use serde::{Deserialize, Serialize};

use super::Experiment;
use crate::subject::alloy::AlloyOptions;

/// With the current run, these use up the colours that can be told apart.
pub(crate) const MOST_PINS: usize = 3;

/// All that decides one run.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct PinnedRun {
    pub inputs: Inputs,
    pub experiment: Experiment,
    pub alloy: AlloyOptions,
    /// The keys that it has values of its own for. It takes the others from the figure.
    pub named: BTreeSet<String>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct PinnedRuns(pub Vec<PinnedRun>);

impl PinnedRun {
    pub fn parameters(&self) -> Parameters {
        Parameters::new(self.inputs).expect("only δ and θ are set, and each is within its range")
    }
}
