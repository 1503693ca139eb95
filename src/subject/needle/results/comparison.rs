//! Needles that are measured against each other, side by side.

use std::sync::Arc;

use base::notation::format;
use base::watch::{Cancelled, Watch};
use physics::model::{Design, Model, Parameters, Units};
use physics::solve::Solver;
use physics::study::{Balance, Study};
use serde::{Deserialize, Serialize};

use crate::subject::Options;
use crate::subject::needle::{OwnNeedle, SampledNeedle};

/// The narrowest open tip that can be meshed, as a share of the layer's thickness.
const MIN_OPENING: f64 = 0.01;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) enum ComparedNeedle {
    Optimum(Parameters),
    /// Layers that meet the block with this share of their thickness.
    Narrowed(Parameters, f64),
}

impl ComparedNeedle {
    /// The needles at both ends of the range of the study of δ, and in its middle.
    pub fn showcase(options: &Options, parameters: &Parameters) -> Vec<Self> {
        let Ok(ranges) = options.needle.sweep.resolve(Study::Delta, parameters) else {
            return Vec::new();
        };
        let [from, to] = ranges.main;
        let at = |delta| {
            let free = parameters
                .with(|p| (p.delta, p.model, p.needle_length) = (delta, Model::Finite, None));
            Some(Self::Optimum(OwnNeedle::quick(&free.ok()?)))
        };
        let middle = format::rounded((from * to).sqrt(), 2).clamp(from, to);
        [from, middle, to].into_iter().filter_map(at).collect()
    }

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
