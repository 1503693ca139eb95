//! The cascade from coarse meshes to fine ones, for one kind of needle.

use base::watch::Cancelled;

use super::observer::Observer;
use super::warm::{CHECK_LEVEL, COARSEST, Level, Levels};
use super::{ErrorEstimate, Method, Solution, Solved, Status, start};
use crate::model::{Design, Parameters};

/// The meshes, factors and answers that are kept from one solve to the next.
#[derive(Default)]
pub(super) struct Cascade {
    levels: Levels<Parameters>,
}

impl Cascade {
    pub fn run(
        &mut self,
        parameters: &Parameters,
        method: Method,
        observer: &mut Observer<'_>,
    ) -> Result<Solved, Cancelled> {
        let own = usize::from(parameters.level - COARSEST);
        match method {
            Method::Checked => self.check(parameters, observer),
            Method::Quick => match self.level(parameters).continue_drag(observer)? {
                Some(solved) => Ok(solved),
                None => Ok(self.cascade(parameters, parameters.level, None, observer)?.remove(own)),
            },
            Method::FromWedge => {
                *self = Self::default();
                let wedge = Some(start::wedge(parameters));
                let mut solved =
                    self.cascade(parameters, parameters.level, wedge, observer)?.remove(own);
                self.confirm_minimum(&mut solved.solution, observer)?;
                Ok(solved)
            }
            Method::FromShape(design) => {
                self.level(parameters).optimise(start::fit(parameters, design), observer)
            }
        }
    }

    /// The whole cascade, with an estimate of the error.
    fn check(
        &mut self,
        parameters: &Parameters,
        observer: &mut Observer<'_>,
    ) -> Result<Solved, Cancelled> {
        let finest = parameters.level.max(CHECK_LEVEL);
        self.levels.free_beyond(parameters.level);
        let levels = self.cascade(parameters, finest, None, observer)?;
        let mut solved = levels[usize::from(parameters.level - COARSEST)].clone();
        self.confirm_minimum(&mut solved.solution, observer)?;
        if solved.is_converged()
            && let Some(finest) = levels.last_chunk()
        {
            let finest = finest.each_ref().map(|level| &level.solution);
            solved.solution.error = ErrorEstimate::new(&solved, finest);
            if solved.error.is_none() {
                solved.solution.status = Status::Unconfirmed;
            }
        }
        Ok(solved)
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
        let mut coarser = Vec::new();
        for number in COARSEST..=finest {
            let level = self.level(&parameters.at_level(number));
            let solved = match (from.take(), number > parameters.level) {
                (Some(design), _) => level.optimise(design, observer)?,
                (None, false) => level.solve(&coarser, observer)?,
                (None, true) => level.solve(&coarser, &mut Observer::hidden(observer.watch))?,
            };
            match level.answers.latest.clone().filter(|_| solved.is_converged()) {
                Some(seed) => coarser.push(seed),
                None => coarser.clear(),
            }
            solutions.push(solved);
        }
        Ok(solutions)
    }

    pub fn level(&mut self, parameters: &Parameters) -> &mut Level {
        Level::kept_in(self.levels.slot(parameters.level), parameters, None)
    }
}
