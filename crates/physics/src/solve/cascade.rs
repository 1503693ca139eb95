//! The cascade from coarse meshes to fine ones, for one kind of needle.

use base::watch::Cancelled;

use super::level::{Level, Origin};
use super::observer::Observer;
use super::start::{self, Seed};
use super::{ErrorEstimate, Solution, Solved, Status};
use crate::model::{Design, Parameters};

pub(super) const COARSEST: u8 = 2;

/// An error estimate needs three levels, so coarser answers are checked against this one.
pub(crate) const CHECK_LEVEL: u8 = 4;

/// The meshes, factors and answers that are kept from one solve to the next.
#[derive(Default)]
pub(super) struct Cascade {
    /// By level, from the coarsest.
    levels: [Option<Level>; 6],
}

impl Cascade {
    /// The whole cascade, with an estimate of the error.
    pub fn solve(
        &mut self,
        parameters: &Parameters,
        observer: &mut Observer<'_>,
    ) -> Result<Solved, Cancelled> {
        let finest = parameters.level.max(CHECK_LEVEL);
        // The factors of fine levels are large, so free those that are no longer wanted.
        self.levels[usize::from(finest - COARSEST) + 1..].fill_with(|| None);
        let levels = self.cascade(parameters, finest, None, observer)?;
        let mut solved = levels[usize::from(parameters.level - COARSEST)].clone();
        self.confirm_minimum(&mut solved.solution, observer)?;
        if let (true, Some(finest)) = (solved.solution.is_converged(), levels.last_chunk()) {
            let finest = finest.each_ref().map(|level| &level.solution);
            solved.solution.error = ErrorEstimate::new(&solved.solution, finest);
            solved.solution.is_unconfirmed = solved.solution.error.is_none();
        }
        Ok(solved)
    }

    /// The same answer without the estimate. After a short move of the sliders it skips the coarser
    /// levels, and starts from this level's last answer.
    pub fn follow(
        &mut self,
        parameters: &Parameters,
        observer: &mut Observer<'_>,
    ) -> Result<Solved, Cancelled> {
        match self.level(parameters).continue_drag(observer)? {
            Some(solved) => Ok(solved),
            None => self.up_to_level(parameters, None, observer),
        }
    }

    /// The cascade from a straight wedge.
    pub fn replay(
        &mut self,
        parameters: &Parameters,
        observer: &mut Observer<'_>,
    ) -> Result<Solved, Cancelled> {
        let mut solved = self.up_to_level(parameters, Some(start::wedge(parameters)), observer)?;
        self.confirm_minimum(&mut solved.solution, observer).map(|()| solved)
    }

    /// Optimises on the chosen level alone, starting from a shape that the user has made.
    pub fn release(
        &mut self,
        parameters: &Parameters,
        design: Design,
        observer: &mut Observer<'_>,
    ) -> Result<Solved, Cancelled> {
        self.level(parameters).optimise(Origin::Design(start::fit(parameters, design)), observer)
    }

    /// The equilibrium of one shape. Its status says whether the equilibrium was found.
    pub fn hold(
        &mut self,
        parameters: &Parameters,
        design: Design,
        observer: &mut Observer<'_>,
    ) -> Result<Solved, Cancelled> {
        self.level(parameters).equilibrium(design, observer)
    }

    /// The optimiser stops wherever the gradient vanishes, which may be at a saddle point. This
    /// changes the status from converged to stalled unless the answer is a true minimum.
    fn confirm_minimum(
        &mut self,
        solution: &mut Solution,
        observer: &mut Observer<'_>,
    ) -> Result<(), Cancelled> {
        if solution.is_converged() && !self.level(&solution.parameters).ends_in_minimum(observer)? {
            solution.status = Status::Stalled;
        }
        solution.is_checked = true;
        Ok(())
    }

    fn up_to_level(
        &mut self,
        parameters: &Parameters,
        from: Option<Design>,
        observer: &mut Observer<'_>,
    ) -> Result<Solved, Cancelled> {
        let mut levels = self.cascade(parameters, parameters.level, from, observer)?;
        Ok(levels.swap_remove(levels.len() - 1))
    }

    /// The answer of each level up to `finest`.
    fn cascade(
        &mut self,
        parameters: &Parameters,
        finest: u8,
        mut from: Option<Design>,
        observer: &mut Observer<'_>,
    ) -> Result<Vec<Solved>, Cancelled> {
        let mut solutions = Vec::new();
        // The answers of the levels just below, as long as they converged.
        let mut coarser: Vec<Seed> = Vec::new();
        for number in COARSEST..=finest {
            let level = self.level(&parameters.at_level(number));
            let solved = match (from.take(), number > parameters.level) {
                (Some(design), _) => level.optimise(Origin::Design(design), observer)?,
                (None, false) => level.solve(&coarser, observer)?,
                (None, true) => level.solve(&coarser, &mut Observer::hidden(observer.watch))?,
            };
            match level.seed().filter(|_| solved.solution.is_converged()) {
                Some(seed) => coarser.push(seed.clone()),
                None => coarser.clear(),
            }
            solutions.push(solved);
        }
        Ok(solutions)
    }

    fn level(&mut self, parameters: &Parameters) -> &mut Level {
        let slot = &mut self.levels[usize::from(parameters.level - COARSEST)];
        let kept = slot.take().and_then(|level| level.retuned(parameters));
        slot.insert(kept.unwrap_or_else(|| Level::new(parameters)))
    }
}
