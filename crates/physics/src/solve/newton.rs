//! Newton's method on the shape.
//!
//! Far from the optimum each trial shape is brought to equilibrium before it is judged. Near it,
//! [`descend`] takes over.

use nalgebra::{DMatrix, DVector};

use super::Observer;
use super::descent::{Bounds, MAX_JOINT_STEP_SIZE, Outcome, descend, gains_enough, relax};
use super::problem::{FreeModes, Halt, Optimised, Problem, State, attempt};

// The limits below are empirical. `tests/references/kinds.rs` checks that the optimiser
// converges with them over the range of the sliders.

/// The longest step in any part of the design, whose parts are all of order one.
const MAX_STEP_SIZE: f64 = 0.5;

/// The longest step down in ln Lⁿ. The slender needle may be a shallow local minimum, and a longer
/// step could jump over it toward the blunt end.
const MAX_SHORTENING: f64 = 0.25;

/// The tolerance, as a share of the energy, of an equilibrium that only serves as a start.
const ROUGH: f64 = 1e-4;

/// A layer this thin, as a share of its thickness in a wedge, has as good as closed.
pub(super) const NEARLY_SHUT: f64 = 0.05;

const MAX_STEPS: usize = 60;
const MAX_HALVINGS: i32 = 8;

pub(super) fn optimise<P: Optimised>(
    problem: &mut Problem<P>,
    state: &mut State,
    free: FreeModes,
    observer: &mut Observer<'_>,
) -> Result<Outcome, Halt> {
    let bounds = Bounds::of(problem, free);
    let has_free_faces = problem.blueprint().has_free_faces();
    let mut here = relax(problem, state, ROUGH, observer)?;
    for _ in 0..MAX_STEPS {
        problem.linearise(state, observer.watch)?;
        let gradient = problem.shape_gradient(&here.gradient, free)?;
        let (step, is_convex) = downhill(problem.shape_hessian(free)?, &gradient);

        let is_near = is_convex && step.amax() < MAX_JOINT_STEP_SIZE / 2.0;
        if is_near && bounds.allows(&state.design, &step) {
            let mut near = state.clone();
            if attempt(descend(problem, &mut near, free, problem.tolerance, observer))?.is_some() {
                *state = near;
                return Ok(Outcome::Minimum);
            }
            problem.linearise(state, observer.watch)?;
        }
        P::report(problem, state, here.energy, gradient.norm(), observer);
        if let Some(outcome) = bounds.blocked(&state.design, &step) {
            return Ok(outcome);
        }

        let shortening = bounds.lengthening(&step).min(0.0).abs();
        let limit = (MAX_STEP_SIZE / step.amax()).min(MAX_SHORTENING / shortening);
        let step =
            problem.joint_step(limit.min(bounds.reach(&state.design, &step)).min(1.0) * step)?;
        let opening = |scale| problem.opening(&state.moved(scale, &step).design);
        if has_free_faces
            && opening(0.0) < NEARLY_SHUT
            && opening(0.5_f64.powi(MAX_HALVINGS - 3)) <= 0.0
        {
            return Ok(Outcome::FacesMeet);
        }
        let promised = -gradient.dot(&step.design);
        let mut accepted = None;
        for scale in (0..MAX_HALVINGS).map(|n| 0.5_f64.powi(n)) {
            let mut trial = state.moved(scale, &step);
            let tolerance = (0.01 * scale * promised / here.energy).clamp(P::TOLERANCE, ROUGH);
            if let Some(there) = attempt(relax(problem, &mut trial, tolerance, observer))?
                && gains_enough(here.energy, there.energy, scale * promised)
            {
                accepted = Some((trial, there));
                break;
            }
        }
        (*state, here) = accepted.ok_or(Halt::Stuck)?;
    }
    Err(Halt::Stuck)
}

/// The Newton step with every curvature made positive, and whether they all were.
fn downhill(hessian: DMatrix<f64>, gradient: &DVector<f64>) -> (DVector<f64>, bool) {
    if let Some(factor) = hessian.clone().cholesky() {
        return (-factor.solve(gradient), true);
    }
    let eigen = hessian.symmetric_eigen();
    let least = 1e-8 * eigen.eigenvalues.amax();
    let along = eigen.eigenvectors.tr_mul(gradient);
    let scaled =
        along.zip_map(&eigen.eigenvalues, |slope, curvature| slope / curvature.abs().max(least));
    (-eigen.eigenvectors * scaled, false)
}
