//! The paper's optimiser: nonlinear conjugate gradients on the shape.
//!
//! Along a direction q, with f(t) = J(z + tq), the parabola through f(0), f′(0) and one trial
//! value f(λ) has its minimum at
//!
//! ```text
//! λ* = −f′(0) λ² / (2 (f(λ) − f′(0) λ − f(0)))
//! ```
//!
//! and Armijo's rule starts from there. Directions follow Polak and Ribière.

use nalgebra::DVector;

use super::Observer;
use super::descent::{Accepted, Bounds, Minimum, Outcome, gains_enough, relax};
use super::problem::{FreeModes, Halt, Optimised, Problem, State, attempt};
use crate::model::Parameters;

/// The stopping rule, on |J′|/J. The paper has the same number, but on |J′| alone.
const GRADIENT_TOLERANCE: f64 = 1e-5;

/// The shortest trial step in the design. Below it, the parabola would be fitted to noise.
const MIN_TRIAL_STEP: f64 = 1e-3;
/// The trial step of the first line search. Later ones start from the last step that was taken.
const FIRST_TRIAL_STEP: f64 = 0.05;
/// The longest step in the design.
const MAX_STEP_SIZE: f64 = 0.25;

const MAX_STEPS: usize = 400;
const MAX_HALVINGS: i32 = 12;

pub(super) fn optimise(
    problem: &mut Problem,
    state: &mut State,
    free: FreeModes,
    observer: &mut Observer<'_>,
) -> Result<Outcome, Halt> {
    let bounds = Bounds::of(problem, free);
    let mut here = relax(problem, state, problem.tolerance, observer)?;
    let mut previous: Option<(DVector<f64>, DVector<f64>)> = None;
    let mut trial_length = FIRST_TRIAL_STEP;

    for _ in 0..MAX_STEPS {
        let gradient = problem.shape_gradient(&here.gradient, free)?;
        Parameters::report(problem, state, here.energy, gradient.norm(), observer);
        if gradient.norm() < GRADIENT_TOLERANCE * here.energy {
            return Ok(Outcome::Minimum);
        }
        let mut direction = -&gradient;
        if let Some((old_gradient, old_direction)) = previous.take() {
            let beta = gradient.dot(&(&gradient - &old_gradient)) / old_gradient.norm_squared();
            let conjugate = old_direction * beta.max(0.0) - &gradient;
            if conjugate.dot(&gradient) < 0.0 {
                direction = conjugate;
            }
        }
        let unit = direction.normalize();
        if let Some(outcome) = bounds.blocked(&state.design, &unit) {
            return Ok(outcome);
        }

        let longest = bounds.reach(&state.design, &unit).min(MAX_STEP_SIZE);
        let line = Line { from: state, here: &here, slope: gradient.dot(&unit), unit };
        let accepted = line.search(problem, trial_length, longest, observer)?;
        *state = accepted.state;
        here = accepted.value;
        trial_length = accepted.scale.max(MIN_TRIAL_STEP);
        previous = Some((gradient, direction));
    }
    Err(Halt::Stuck)
}

/// J along one direction.
struct Line<'a> {
    from: &'a State,
    here: &'a Minimum,
    unit: DVector<f64>,
    /// f′(0).
    slope: f64,
}

impl Line<'_> {
    fn search(
        &self,
        problem: &mut Problem,
        trial: f64,
        longest: f64,
        observer: &mut Observer<'_>,
    ) -> Result<Accepted<Minimum>, Halt> {
        let step = problem.joint_step(self.unit.clone())?;
        let mut at = |length: f64| {
            let mut state = self.from.moved(length, &step);
            let minimum = attempt(relax(problem, &mut state, problem.tolerance, observer))?;
            Ok::<_, Halt>(minimum.map(|minimum| (state, minimum)))
        };
        let trial = trial.min(longest);
        let first = match at(trial)? {
            None => trial / 2.0,
            Some((_, there)) => {
                let bend = there.energy - self.slope * trial - self.here.energy;
                if bend > 0.0 { -self.slope * trial * trial / (2.0 * bend) } else { longest }
            }
        };
        for length in (0..MAX_HALVINGS).map(|n| first.min(longest) * 0.5_f64.powi(n)) {
            if let Some((state, there)) = at(length)?
                && gains_enough(self.here.energy, there.energy, -self.slope * length)
            {
                return Ok(Accepted { scale: length, state, value: there });
            }
        }
        Err(Halt::Stuck)
    }
}
