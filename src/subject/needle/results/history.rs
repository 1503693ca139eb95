//! The iterates of one solve.

use std::sync::Arc;

use base::watch::{Cancelled, Watch};
use physics::model::Parameters;
use physics::solve::{Iterate, IterateSummary, Method, Solver};
use serde::{Deserialize, Serialize};

use crate::subject::needle::SampledNeedle;

/// The numbers of each iterate.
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
}

/// The iterates of one optimisation, kept to be played back.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Recording {
    pub parameters: Parameters,
    /// Never empty. The last needle is the finished solve.
    pub iterates: Vec<(IterateSummary, Arc<SampledNeedle>)>,
}

/// The displacements that a recording may hold, which take 8 bytes each.
const MOST_UNKNOWNS: usize = 20_000_000;

impl Recording {
    /// Keeps every iterate of a solve. `None` if it ended before its first.
    pub fn of(
        solver: &mut Solver,
        parameters: &Parameters,
        method: Method,
        watch: &dyn Watch,
    ) -> Result<Option<Self>, Cancelled> {
        let (mut iterates, mut unknowns) = (Vec::new(), 0);
        let mut keep = |iterate: &Iterate<'_>| {
            let sampled = SampledNeedle::passing(iterate);
            unknowns += sampled.deformation.displacement.len();
            // Late iterates on the finest meshes look alike, so past the limit each replaces the last.
            if unknowns > MOST_UNKNOWNS {
                iterates.pop();
            }
            iterates.push((iterate.step, sampled));
        };
        let solved = solver.run(parameters, method, watch, &mut keep)?;
        let parameters = solved.solution.parameters;
        let Some((_, last)) = iterates.last_mut() else { return Ok(None) };
        *last = SampledNeedle::finished(solved);
        Ok(Some(Self { parameters, iterates }))
    }
}
