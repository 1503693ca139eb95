//! The numbers of each iterate of one solve.

use serde::{Deserialize, Serialize};

use crate::model::Parameters;
use crate::solve::{Cancelled, Iterate, IterateSummary, Observer, Solver, Tap};

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct History {
    pub parameters: Parameters,
    pub steps: Vec<IterateSummary>,
}

impl History {
    /// Whether this solve took no step on any level, because `earlier` had found the answer.
    pub fn only_confirms(&self, earlier: &Self) -> bool {
        self.parameters == earlier.parameters
            && self.steps.windows(2).all(|pair| pair[0].level != pair[1].level)
    }

    /// The cascade from a straight wedge.
    pub fn from_wedge(
        parameters: &Parameters,
        observer: &mut dyn Observer,
    ) -> Result<Self, Cancelled> {
        let mut steps = Vec::new();
        Solver::replay(
            parameters,
            &mut Tap(observer, |iterate: &Iterate<'_>| steps.push(iterate.step)),
        )?;
        Ok(Self { parameters: *parameters, steps })
    }
}
