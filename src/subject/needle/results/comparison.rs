//! Needles that are measured against each other: those that stand side by side, and the user's own.

use std::sync::Arc;

use base::watch::{Cancelled, Watch};
use physics::model::{Design, Parabolas, Parameters, Units};
use physics::solve::Solver;
use physics::study::Balance;
use serde::{Deserialize, Serialize};

use crate::subject::needle::SampledNeedle;

/// The finest mesh whose solves keep up with a handle or a slider.
const MAX_QUICK_LEVEL: u8 = 4;
/// The narrowest open tip that can be meshed, as a share of the layer's thickness.
const MIN_OPENING: f64 = 0.01;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) enum ComparedNeedle {
    Optimum(Parameters),
    /// Layers that meet the block with this share of their thickness.
    Narrowed(Parameters, f64),
}

impl ComparedNeedle {
    pub fn solve(self, watch: &dyn Watch) -> Result<Arc<SampledNeedle>, Cancelled> {
        let mut solver = Solver::default();
        let solved = match self {
            Self::Optimum(parameters) => solver.solve_quickly(&parameters, watch),
            Self::Narrowed(parameters, width) => match parameters.with(|p| p.has_open_tip = true) {
                Ok(open) if width > MIN_OPENING => {
                    solver.hold(&open, Design::narrowed(&open, width), watch)
                }
                // A narrower opening could not be meshed, and has the energy of a closed tip.
                Ok(_) | Err(_) => solver.hold(&parameters, Design::usual(&parameters), watch),
            },
        };
        solved.map(SampledNeedle::finished)
    }
}

/// Solved needles, in the order in which their view asked for them. The others are measured against the first.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Comparison(pub Vec<(ComparedNeedle, Arc<SampledNeedle>)>);

impl Comparison {
    pub fn needles(&self) -> Vec<&SampledNeedle> {
        self.0.iter().map(|(_, needle)| &**needle).collect()
    }

    pub fn shares(&self, units: &Units) -> Vec<EnergyShares> {
        let needles = self.needles();
        let Some(first) = needles.first() else { return Vec::new() };
        let balance = Balance::new([], units);
        let shares = |needle: &&SampledNeedle| {
            let surface = needle.solution.map_or(0.0, |solution| balance.surface(&solution));
            EnergyShares { elastic: needle.energy / first.energy, surface: surface / first.energy }
        };
        needles.iter().map(shares).collect()
    }
}

/// The energies of a needle, as shares of the elastic energy of the first in its comparison.
pub(crate) struct EnergyShares {
    pub elastic: f64,
    pub surface: f64,
}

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
        let optimum = SampledNeedle::finished(solver.solve_quickly(parameters, watch)?);
        let sampled = SampledNeedle::finished(solver.hold(parameters, faces.design(), watch)?);
        Ok(Self { sampled, optimum })
    }

    /// The same problem on a mesh coarse enough to follow a handle.
    pub fn quick(parameters: &Parameters) -> Parameters {
        parameters.at_level(parameters.level.min(MAX_QUICK_LEVEL))
    }

    /// The energy above the optimum, as a share of it, if both are known.
    pub fn excess(&self) -> Option<f64> {
        let is_known = self.optimum.converged().is_some() && self.sampled.caveat().is_none();
        is_known.then(|| self.sampled.energy / self.optimum.energy - 1.0)
    }
}
