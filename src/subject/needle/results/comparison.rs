//! The needles that some views set side by side.

use std::sync::Arc;

use base::watch::{Cancelled, Watch};
use physics::model::{Design, Parameters, Units};
use physics::solve::Solver;
use physics::study::Balance;
use serde::{Deserialize, Serialize};

use crate::subject::needle::SampledNeedle;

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
            Self::Optimum(parameters) => solver.follow(&parameters, watch),
            Self::Narrowed(parameters, width) => match parameters.with(|p| p.has_open_tip = true) {
                Ok(open) if width > 0.01 => {
                    solver.hold(&open, Design::narrowed(&open, width), watch)
                }
                // A narrower opening could not be meshed, and has the energy of a closed tip.
                Ok(_) | Err(_) => solver.hold(&parameters, Design::usual(&parameters), watch),
            },
        };
        solved.map(SampledNeedle::finished)
    }
}

/// In the order in which their view asked for them. The others are measured against the first.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Comparison(pub Vec<(ComparedNeedle, Arc<SampledNeedle>)>);

impl Comparison {
    pub fn needles(&self) -> Vec<&SampledNeedle> {
        self.0.iter().map(|(_, needle)| &**needle).collect()
    }

    /// The elastic and the surface energy of each, as shares of the first one's elastic energy.
    pub fn shares(&self, units: &Units) -> Vec<(f64, f64)> {
        let (needles, balance) = (self.needles(), Balance::new([], units));
        let surface = |needle: &SampledNeedle| {
            needle.solution.map_or(0.0, |solution| balance.surface(&solution))
        };
        let unit = needles.first().map_or(f64::NAN, |first| first.energy);
        needles.iter().map(|needle| (needle.energy / unit, surface(needle) / unit)).collect()
    }
}
