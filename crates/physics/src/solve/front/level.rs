//! A flat or a shaped front on one mesh: its factor, its last answers, and the starts that it tries.

use std::sync::Arc;

use base::watch::{Cancelled, Watch};

use super::seed::Seed;
use crate::fem::{FrontField, Meshed};
use crate::model::{Cell, Design, FrontCase, Phases};
use crate::solve::bounds::Outcome;
use crate::solve::descent::{descend, relax};
use crate::solve::newton;
use crate::solve::observer::Observer;
use crate::solve::problem::{FreeModes, Optimised, Problem, State, attempt};

impl Optimised for FrontCase {
    /// That is a thousandth of the error that the finest mesh leaves.
    const TOLERANCE: f64 = 5e-7;

    fn cell(&self, design: &Design) -> Cell {
        self.cell(design)
    }

    fn phases(&self) -> Phases {
        self.phases()
    }

    fn theta(&self) -> f64 {
        self.section.fraction
    }
}

/// An equilibrium, with its Γ in MJ/m³.
#[derive(Clone)]
pub(super) struct Answer {
    pub energy: f64,
    pub seed: Seed,
    state: State,
}

pub(super) struct Level {
    pub problem: Problem<FrontCase>,
    /// The last answer, and the one before it.
    latest: Option<Seed>,
    earlier: Option<Seed>,
}

impl Level {
    /// The level in `slot` if it has the topology of `case`, and else a new one in its place. If the
    /// `neighbour` has the same nodes and elements, the pattern of its matrix is not analysed again.
    pub fn of<'a>(
        slot: &'a mut Option<Self>,
        case: &FrontCase,
        neighbour: Option<&Self>,
    ) -> &'a mut Self {
        slot.take_if(|level| !level.problem.mesh.topology.fits(case));
        let level = slot.get_or_insert_with(|| {
            let like = neighbour.map(|neighbour| &neighbour.problem);
            let like = like.filter(|like| like.parameters.grid().counts == case.grid().counts);
            let problem = Problem::with_pattern(case, like.map(|like| &like.stiffness));
            Self { problem, latest: None, earlier: None }
        });
        if level.problem.parameters != *case {
            level.problem.retune(case);
        }
        level
    }

    /// The answer from this level's last ones, if they are near and lead to one.
    pub fn continue_drag(&mut self, watch: &dyn Watch) -> Result<Option<Answer>, Cancelled> {
        let Some(latest) =
            self.latest.as_ref().filter(|seed| seed.is_near(&self.problem.parameters))
        else {
            return Ok(None);
        };
        let start = latest.predict(self.earlier.as_ref(), &self.problem);
        self.finish(start, watch)
    }

    /// The answer from that of another level, or from that of the flat front.
    pub fn solve(
        &mut self,
        seed: Option<&Seed>,
        watch: &dyn Watch,
    ) -> Result<Option<Answer>, Cancelled> {
        self.problem.drop_factor();
        let mut state =
            seed.map_or_else(|| Seed::guess(&self.problem), |seed| seed.start(&self.problem));
        let is_flat = state.design.0.iter().all(|part| *part == 0.0);
        if (self.problem.parameters.is_flat || !is_flat)
            && let Some(answer) = self.finish(state.clone(), watch)?
        {
            return Ok(Some(answer));
        }
        if self.problem.parameters.is_flat {
            return Ok(None);
        }
        let (problem, observer) = (&mut self.problem, &mut Observer::hidden(watch));
        let outcome = attempt(newton::optimise(problem, &mut state, FreeModes::All, observer))?;

        let energy = problem.value(&state).filter(|_| outcome == Some(Outcome::Minimum));
        Ok(energy.map(|value| self.conclude(value.energy, state)))
    }

    /// The equilibrium of the shape that lies `share` of the way from the flat front to the shaped one.
    pub fn between(
        &mut self,
        [flat, shaped]: [&Answer; 2],
        share: f64,
        watch: &dyn Watch,
    ) -> Result<Option<Answer>, Cancelled> {
        let mut state = shaped.seed.toward(&flat.seed, 1.0 - share, &self.problem);
        let (problem, observer) = (&mut self.problem, &mut Observer::hidden(watch));
        let minimum = attempt(relax(problem, &mut state, FrontCase::TOLERANCE, observer))?;
        Ok(minimum.map(|minimum| self.conclude(minimum.energy, state)))
    }

    /// Moves the shape and the displacement together, which is quick from a start near the answer.
    fn finish(&mut self, mut state: State, watch: &dyn Watch) -> Result<Option<Answer>, Cancelled> {
        let (problem, observer) = (&mut self.problem, &mut Observer::hidden(watch));
        let free = if problem.parameters.is_flat { FreeModes::Nothing } else { FreeModes::All };
        let minimum = attempt(descend(problem, &mut state, free, problem.tolerance, observer))?;
        Ok(minimum.map(|minimum| self.conclude(minimum.energy, state)))
    }

    fn conclude(&mut self, energy: f64, state: State) -> Answer {
        let (case, seed) = (self.problem.parameters, Seed::new(&self.problem, &state));
        let replaced = self.latest.replace(seed.clone());
        // Solving the same case again says nothing about the direction of a drag.
        if replaced.as_ref().is_some_and(|replaced| replaced.distance(&case) > 0.0) {
            self.earlier = replaced;
        }
        Answer { energy: case.per_area(energy), seed, state }
    }

    pub fn field(&self, answer: Answer) -> FrontField {
        let (State { design, displacement }, mesh) = (answer.state, Arc::clone(&self.problem.mesh));
        FrontField::new(self.problem.parameters, Some(mesh), design, displacement)
    }
}
