//! A needle on one level of the cascade: the order in which starts are tried.

use std::sync::Arc;

use base::watch::Cancelled;

use super::descent::{Outcome, descend, is_minimum, relax};
use super::problem::{FreeModes, Halt, Optimised, Problem, State, attempt};
use super::warm::{Level, Seed, WarmStart, with_remainder};
use super::{Observer, Solved, Status, conjugate, newton, start};
use crate::model::limits::COARSEST_LEVEL;
use crate::model::{Design, Narrowest, Optimizer};

/// Within this distance, a level's own last answer is a better start than that of the level below.
/// The choice affects the time, and not the answer.
const BESIDE: f64 = 0.02;

impl Level {
    /// Tries to start from earlier answers, and then from the blueprint's first guess. Only that
    /// last attempt may report a failure, so that a failure never depends on what was solved before.
    pub fn solve(
        &mut self,
        coarser: &[Arc<Seed>],
        observer: &mut Observer<'_>,
    ) -> Result<Solved, Cancelled> {
        // Setting up a fine level has just taken about as long as a factorisation.
        observer.watch.stop_if_cancelled()?;
        let parameters = self.problem.parameters;
        let is_beside = |seed: &Seed| seed.parameters.distance(&parameters) < BESIDE;
        let is_drag = coarser.is_empty() || self.answers.latest.as_deref().is_some_and(is_beside);
        if is_drag && let Some(solved) = self.continue_drag(observer)? {
            return Ok(solved);
        }
        let warm = match (coarser.split_last(), &self.answers.latest) {
            (Some((last, before)), _) => {
                let refined = last.refined(before.last().map(Arc::as_ref), &self.problem);
                self.improve(&refined, observer)?
            }
            (None, Some(latest)) if parameters.level == COARSEST_LEVEL => {
                let design = parameters.predicted_design(latest, None);
                let solved = self.optimise(design, observer)?;
                solved.is_converged().then_some(solved)
            }
            (None, _) => None,
        };
        match warm {
            Some(solved) => Ok(solved),
            None => self.optimise(Design::usual(&parameters), observer),
        }
    }

    /// The converged answer from that of the level below, if it leads to one.
    fn improve(
        &mut self,
        refined: &Seed,
        observer: &mut Observer<'_>,
    ) -> Result<Option<Solved>, Cancelled> {
        for start in self.corrected(refined).into_iter().chain([refined.state(&self.problem)]) {
            self.problem.drop_factor();
            let solved = self.converge(start, observer)?;
            if solved.is_some() {
                self.remember_correction(refined);
                return Ok(solved);
            }
        }
        Ok(None)
    }

    /// The converged answer from this level's last ones, if they are near and lead to one.
    pub fn continue_drag(
        &mut self,
        observer: &mut Observer<'_>,
    ) -> Result<Option<Solved>, Cancelled> {
        let Some(start) = self.predict() else { return Ok(None) };
        self.converge(start, observer)
    }

    /// The converged answer from a start that is probably close to it.
    fn converge(
        &mut self,
        start: State,
        observer: &mut Observer<'_>,
    ) -> Result<Option<Solved>, Cancelled> {
        if self.problem.parameters.optimizer == Optimizer::Newton
            && let Some(answer) = self.finish(start.clone(), observer)?
        {
            let deformation = self.problem.deformation(&answer.state);
            return Ok(Some(Solved::new(Status::Converged, answer.energy, deformation)));
        }
        let solved = self.search(start, observer)?;
        Ok(solved.is_converged().then_some(solved))
    }

    /// Starts from a shape that has no displacement to go with it.
    pub fn optimise(
        &mut self,
        design: Design,
        observer: &mut Observer<'_>,
    ) -> Result<Solved, Cancelled> {
        self.problem.drop_factor();
        self.search(start::from_design(&self.problem, design), observer)
    }

    fn search(
        &mut self,
        mut state: State,
        observer: &mut Observer<'_>,
    ) -> Result<Solved, Cancelled> {
        let outcome = attempt(minimise(&mut self.problem, &mut state, observer))?;
        let cell = self.problem.parameters.cell(&state.design);
        let Narrowest { layer, opening } = cell.narrowest();
        // If free faces have all but closed a layer, that is why the optimiser is stuck.
        let is_squeezed = cell.blueprint.has_free_faces() && opening < newton::NEARLY_SHUT;
        let status = match outcome {
            Some(Outcome::Minimum) => Status::Converged,
            Some(Outcome::AtShortest) => Status::Collapsed,
            Some(Outcome::AtLongest) => Status::CellTooShort { sufficient_length: None },
            Some(Outcome::FacesMeet) => Status::FacesMeet { layer },
            None if is_squeezed => Status::FacesMeet { layer },
            None => Status::Stalled,
        };
        let solved = self.evaluate(status, &state);
        if solved.is_converged() {
            self.remember(solved.energy, state);
        }
        Ok(solved)
    }

    /// Whether the last answer is a minimum and not a saddle point. That takes a new factorisation,
    /// because the descent may have finished with the factor of an earlier state.
    pub fn ends_in_minimum(&mut self, observer: &mut Observer<'_>) -> Result<bool, Cancelled> {
        let Some(seed) = &self.answers.latest else { return Ok(false) };
        let answer = seed.state(&self.problem);
        Ok(attempt(is_minimum(&mut self.problem, &answer, observer))? == Some(true))
    }

    /// The equilibrium of one shape, which stays as it is.
    pub fn find_equilibrium(
        &mut self,
        design: Design,
        observer: &mut Observer<'_>,
    ) -> Result<Solved, Cancelled> {
        let problem = &mut self.problem;
        let mut state = match self.answers.near(&problem.parameters) {
            Some(seed) => with_remainder(problem, design, &seed.remainder),
            None => start::from_design(problem, design),
        };
        let minimum = attempt(relax(problem, &mut state, problem.tolerance, observer))?;
        let status = if minimum.is_some() { Status::Converged } else { Status::Stalled };
        Ok(self.evaluate(status, &state))
    }

    fn evaluate(&self, status: Status, state: &State) -> Solved {
        let energy = self.problem.value(state).map_or(f64::NAN, |value| value.energy);
        Solved::new(status, energy, self.problem.deformation(state))
    }
}

/// Runs the chosen optimiser. A needle with poor faces may grow to the cell's end although its
/// optimum would fit. So in that case the faces are optimised at that length, and then all again.
fn minimise(
    problem: &mut Problem,
    state: &mut State,
    observer: &mut Observer<'_>,
) -> Result<Outcome, Halt> {
    let free = problem.parameters.free();
    if state.design.0.is_empty() {
        descend(problem, state, free, problem.tolerance, observer)?;
        return Ok(Outcome::Minimum);
    }
    let optimise = match problem.parameters.optimizer {
        Optimizer::Newton => newton::optimise,
        Optimizer::ConjugateGradients => conjugate::optimise,
    };
    let outcome = optimise(problem, state, free, observer)?;
    if outcome != Outcome::AtLongest {
        return Ok(outcome);
    }
    optimise(problem, state, FreeModes::AllButLength, observer)?;
    optimise(problem, state, free, observer)
}
