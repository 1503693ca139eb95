//! One level of the cascade: its mesh and factor, its last answers, and the order in which
//! starts are tried.

use base::watch::Cancelled;

use super::bounds::Outcome;
use super::descent::{descend, is_minimum, relax};
use super::observer::Observer;
use super::problem::{FreeModes, Halt, Problem, State, attempt};
use super::start::{self, Corrections, Seed};
use super::{Solved, Status, conjugate, newton};
use crate::model::{Design, Optimizer, Parameters};

pub(super) enum Origin {
    /// A shape with no displacement to go with it.
    Design(Design),
    /// A state that is probably close to the optimum.
    Near(State),
}

pub(super) struct Level {
    problem: Problem,
    /// The last converged answer, and the one before it.
    latest: Option<Seed>,
    earlier: Option<Seed>,
    corrections: Corrections,
}

impl Level {
    pub fn new(parameters: &Parameters) -> Self {
        let problem = Problem::new(parameters);
        Self { problem, latest: None, earlier: None, corrections: Corrections::default() }
    }

    /// This level set up for other parameters, if they have the same topology.
    pub fn retuned(mut self, parameters: &Parameters) -> Option<Self> {
        self.problem.mesh.topology.fits(parameters).then(|| {
            self.problem.retune(parameters);
            self
        })
    }

    pub fn seed(&self) -> Option<&Seed> {
        self.latest.as_ref()
    }

    /// Tries to start from earlier answers, and then from the blueprint's first guess. Only that
    /// last attempt may report a failure, so that a failure never depends on what was solved before.
    pub fn solve(
        &mut self,
        coarser: &[Seed],
        observer: &mut Observer<'_>,
    ) -> Result<Solved, Cancelled> {
        // Setting up a fine level has just taken about as long as a factorisation.
        observer.watch.stop_if_cancelled()?;
        let parameters = self.problem.parameters;
        // This level's own last answer is the better start only if the sliders have hardly moved.
        // The distance affects the time, and not the answer.
        let is_beside = |seed: &Seed| seed.distance(&parameters) < 0.02;
        if (coarser.is_empty() || self.latest.as_ref().is_some_and(is_beside))
            && let Some(solved) = self.continue_drag(observer)?
        {
            return Ok(solved);
        }
        let warm = match (coarser.split_last(), &self.latest) {
            (Some((last, before)), _) => {
                self.improve(&last.refined(before.last(), &self.problem), observer)?
            }
            (None, Some(latest)) if parameters.level == 2 => {
                let design = start::fit(&parameters, latest.design_for(&parameters));
                self.converge(Origin::Design(design), observer)?
            }
            (None, _) => None,
        };
        match warm {
            Some(solved) => Ok(solved),
            None => self.optimise(Origin::Design(Design::usual(&parameters)), observer),
        }
    }

    /// The converged answer from that of the level below, if it leads to one.
    fn improve(
        &mut self,
        refined: &Seed,
        observer: &mut Observer<'_>,
    ) -> Result<Option<Solved>, Cancelled> {
        let corrected = self.corrections.apply(refined, &self.problem);
        for start in corrected.into_iter().chain([refined.state(&self.problem)]) {
            self.problem.drop_factor();
            let solved = self.converge(Origin::Near(start), observer)?;
            if let (Some(_), Some(answer)) = (&solved, &self.latest) {
                self.corrections.remember(refined, answer);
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
        let Some(latest) =
            self.latest.as_ref().filter(|seed| seed.is_near(&self.problem.parameters))
        else {
            return Ok(None);
        };
        let start = latest.predict(self.earlier.as_ref(), &self.problem);
        self.converge(Origin::Near(start), observer)
    }

    fn converge(
        &mut self,
        origin: Origin,
        observer: &mut Observer<'_>,
    ) -> Result<Option<Solved>, Cancelled> {
        let solved = self.optimise(origin, observer)?;
        Ok(solved.solution.is_converged().then_some(solved))
    }

    pub fn optimise(
        &mut self,
        origin: Origin,
        observer: &mut Observer<'_>,
    ) -> Result<Solved, Cancelled> {
        let problem = &mut self.problem;
        let (mut state, is_near) = match origin {
            Origin::Near(state) => (state, true),
            Origin::Design(design) => {
                problem.drop_factor();
                (start::from_design(problem, design), false)
            }
        };
        let free = problem.free();
        if is_near && problem.parameters.optimizer == Optimizer::Newton {
            let mut near = state.clone();
            if let Some(minimum) =
                attempt(descend(problem, &mut near, free, problem.tolerance, observer))?
            {
                return Ok(self.conclude(Status::Converged, minimum.energy, &near));
            }
        }
        let status = match attempt(minimise(problem, &mut state, free, observer))? {
            Some(Outcome::Minimum) => Status::Converged,
            Some(Outcome::AtShortest) => Status::Collapsed,
            Some(Outcome::AtLongest) => Status::CellTooShort,
            Some(Outcome::FacesMeet) => Status::FacesMeet,
            None if is_squeezed(problem, &state) => Status::FacesMeet,
            None => Status::Stalled,
        };
        let energy = problem.value(&state).map_or(f64::NAN, |value| value.energy);
        Ok(self.conclude(status, energy, &state))
    }

    /// Whether the last answer is a minimum and not a saddle point. That takes a new factorisation,
    /// because the descent may have finished with the factor of an earlier state.
    pub fn ends_in_minimum(&mut self, observer: &mut Observer<'_>) -> Result<bool, Cancelled> {
        let Some(answer) = self.latest.as_ref().map(|seed| seed.state(&self.problem)) else {
            return Ok(false);
        };
        Ok(attempt(is_minimum(&mut self.problem, &answer, observer))? == Some(true))
    }

    pub fn equilibrium(
        &mut self,
        design: Design,
        observer: &mut Observer<'_>,
    ) -> Result<Solved, Cancelled> {
        let problem = &mut self.problem;
        let mut state = match self.latest.as_ref().filter(|seed| seed.is_near(&problem.parameters))
        {
            Some(seed) => seed.reshape(problem, design),
            None => start::from_design(problem, design),
        };
        let minimum = attempt(relax(problem, &mut state, problem.tolerance, observer))?;
        let status = if minimum.is_some() { Status::Converged } else { Status::Stalled };
        let energy = problem.value(&state).map_or(f64::NAN, |value| value.energy);
        Ok(Solved::new(status, energy, problem.deformation(&state)))
    }

    fn conclude(&mut self, status: Status, energy: f64, state: &State) -> Solved {
        if status == Status::Converged {
            let replaced = self.latest.replace(Seed::new(&self.problem, state));
            // Solving the same problem again says nothing about the direction of a drag.
            if replaced.as_ref().is_some_and(|seed| seed.distance(&self.problem.parameters) > 0.0) {
                self.earlier = replaced;
            }
        }
        Solved::new(status, energy, self.problem.deformation(state))
    }
}

/// Whether free faces have all but closed a layer, which is then why the optimiser is stuck.
fn is_squeezed(problem: &Problem, state: &State) -> bool {
    problem.parameters.blueprint().has_free_faces()
        && problem.opening(&state.design) < newton::NEARLY_SHUT
}

/// Runs the chosen optimiser. A needle with poor faces may grow to the cell's end although its
/// optimum would fit. So in that case the faces are optimised at that length, and then all again.
fn minimise(
    problem: &mut Problem,
    state: &mut State,
    free: FreeModes,
    observer: &mut Observer<'_>,
) -> Result<Outcome, Halt> {
    if state.design.0.is_empty() {
        return descend(problem, state, free, problem.tolerance, observer)
            .map(|_| Outcome::Minimum);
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
