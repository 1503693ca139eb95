//! The needles that some views set side by side.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::specimen::Specimen;
use crate::figure::description::kind::ViewKind;
use crate::figure::description::view::View;
use crate::model::{Design, Element, Needle, Parameters, Units};
use crate::solve::{Cancelled, Observer, Solver};
use crate::study::Balance;

/// They follow a slider, so they take no finer mesh than this.
const QUICK_LEVEL: u8 = 4;

/// Finer triangles would take seconds, and coarser ones are far from their rate.
const LADDER: std::ops::RangeInclusive<u8> = 3..=6;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) enum Exhibit {
    Optimum(Parameters),
    /// Layers that meet the block with this share of their thickness.
    Narrowed(Parameters, f64),
}

impl Exhibit {
    /// Those of a view. The others are measured against the first.
    pub fn all(view: &View, parameters: &Parameters) -> Vec<Self> {
        let quick =
            |needle| parameters.with_needle(needle).at_level(parameters.level.min(QUICK_LEVEL));
        let optima = |needles: [Needle; 2]| needles.map(quick).map(Self::Optimum).to_vec();
        let on = |element, level| parameters.with(|p| (p.element, p.level) = (element, level));
        match view.kind {
            ViewKind::Narrowing => [1.0, view.tip_width]
                .map(|width| Self::Narrowed(quick(Needle::Free), width))
                .to_vec(),
            ViewKind::Variants => optima([Needle::Free, Needle::Reverse]),
            ViewKind::Branching => optima([Needle::Free, Needle::Forked]),
            ViewKind::Ladder => {
                let rungs = LADDER.filter(|&level| level <= parameters.level.max(*LADDER.start()));
                let meshes = [on(Element::Cubic, 6)]
                    .into_iter()
                    .chain(rungs.map(|level| on(Element::Triangles, level)));
                meshes.flatten().map(Self::Optimum).collect()
            }
            _ => Vec::new(),
        }
    }

    fn solve(self, observer: &mut dyn Observer) -> Result<Arc<Specimen>, Cancelled> {
        let mut solver = Solver::default();
        let solved = match self {
            Self::Optimum(parameters) => solver.follow(&parameters, observer),
            Self::Narrowed(parameters, width) => match parameters.with(|p| p.has_open_tip = true) {
                // So narrow a layer in the block could not be meshed, and would change nothing.
                Ok(open) if width > 0.01 => {
                    solver.hold(&open, Design::narrowed(&open, width), observer)
                }
                _ => solver.hold(&parameters, Design::usual(&parameters), observer),
            },
        };
        solved.map(Specimen::finished)
    }
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Exhibits {
    kind: Option<ViewKind>,
    solved: Vec<(Exhibit, Arc<Specimen>)>,
}

impl Exhibits {
    /// Those that are `wanted` for a view. Only what is not here already is solved.
    pub fn renewed(
        &self,
        kind: ViewKind,
        wanted: &[Exhibit],
        observer: &mut dyn Observer,
    ) -> Result<Self, Cancelled> {
        let solved = wanted.iter().map(|&exhibit| {
            match self.solved.iter().find(|known| known.0 == exhibit) {
                Some(known) => Ok(known.clone()),
                None => Ok((exhibit, exhibit.solve(observer)?)),
            }
        });
        Ok(Self { kind: Some(kind), solved: solved.collect::<Result<_, _>>()? })
    }

    /// None, if they were solved for another view.
    pub fn of(&self, kind: ViewKind) -> Vec<&Specimen> {
        self.solved
            .iter()
            .filter(|_| self.kind == Some(kind))
            .map(|(_, specimen)| &**specimen)
            .collect()
    }

    /// The elastic and the surface energy of each, as shares of the first one's elastic energy.
    pub fn shares(&self, kind: ViewKind, units: &Units) -> Vec<(f64, f64)> {
        let (specimens, balance) = (self.of(kind), Balance::new([], units));
        let surface = |specimen: &Specimen| {
            specimen.solution.map_or(0.0, |solution| balance.surface(&solution))
        };
        let unit = specimens.first().map_or(f64::NAN, |first| first.energy);
        specimens
            .iter()
            .map(|specimen| (specimen.energy / unit, surface(specimen) / unit))
            .collect()
    }
}
