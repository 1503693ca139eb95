//! The needle that the user shapes.

use std::sync::Arc;

use base::watch::{Cancelled, Watch};
use physics::model::{Parabolas, Parameters};
use physics::solve::Solver;
use serde::{Deserialize, Serialize};

use crate::subject::needle::SampledNeedle;

/// A needle of the user's making, and the optimum on the same mesh.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct OwnNeedle {
    pub sampled: Arc<SampledNeedle>,
    pub optimum: Arc<SampledNeedle>,
}

impl OwnNeedle {
    pub fn solve(
        solver: &mut Solver,
        parameters: &Parameters,
        faces: Parabolas,
        watch: &dyn Watch,
    ) -> Result<Self, Cancelled> {
        let optimum = SampledNeedle::finished(solver.follow(parameters, watch)?);
        let sampled = SampledNeedle::finished(solver.hold(parameters, faces.design(), watch)?);
        Ok(Self { sampled, optimum })
    }

    /// The same problem on a mesh coarse enough to follow a handle.
    pub fn quick(parameters: &Parameters) -> Parameters {
        parameters.at_level(parameters.level.min(4))
    }

    /// The energy above the optimum, as a share of it, if both are known.
    pub fn excess(&self) -> Option<f64> {
        let is_known = self.optimum.converged().is_some() && self.sampled.caveat().is_none();
        is_known.then(|| self.sampled.energy / self.optimum.energy - 1.0)
    }
}
