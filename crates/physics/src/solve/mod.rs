//! The equilibrium, the two optimisers of the shape, the cascade of meshes that drives them, and
//! the iterates that they show.
//!
//! With K the stiffness matrix and z the scaled shape, Newton's method uses the exact derivatives
//! J′ = E_z and J″ = E_zz − E_zφ K⁻¹ E_φz. Near the optimum, φ and z move in the same step. Conjugate
//! gradients take Polak–Ribière directions, quadratic interpolation and then Armijo's rule. A step is
//! shortened if it would invert an element or make the faces cross. Where K is indefinite, the direction
//! comes from a convex substitute, and no answer is accepted there.
//!
//! A factor of K serves as long as it converges fast, with BFGS updates for its age. So K and J″ are
//! computed afresh at the answer, and both must be positive definite. If rounding has spoilt J″, the
//! energy must rise on both sides of the answer instead.
//!
//! Good starts save most steps. Most of the displacement follows from the shape by geometry, and only the
//! remainder is carried from a coarser level or extrapolated along a drag.

mod cascade;
mod conjugate;
mod descent;
mod front;
mod level;
mod newton;
mod problem;
mod rival;
mod solution;
mod solver;
mod start;
#[cfg(test)]
mod tests;
mod warm;

use base::notation::format;
use base::watch::{Watch, uncancelled};
pub use front::{Effort, Front, FrontProblem, FrontSolver, FrontStatus, SolvedFront, solve_front};
pub use rival::Rival;
use serde::{Deserialize, Serialize};
pub use solution::{ErrorEstimate, Face, Solution, Solved, Status};
pub use solver::{Method, Solver};
pub(crate) use warm::CHECK_LEVEL;

use crate::fem::Deformation;
use crate::model::{Design, Measures, Parameters, Shape};

/// Finds the needle of least energy among those of the chosen kind.
///
/// ```
/// use needles_physics::{Parameters, Status, solve};
///
/// let solution = solve(&Parameters::default().with(|p| p.delta = 0.2)?);
/// assert_eq!(solution.status, Status::Converged);
/// assert!((solution.shape.needle_length - 3.247).abs() < 0.001);
/// # Ok::<(), needles_physics::ParameterError>(())
/// ```
pub fn solve(parameters: &Parameters) -> Solved {
    uncancelled(Solver::default().solve(parameters, &()))
}

/// The times of some factorisations of the stiffness matrix.
pub fn time_factorisations(parameters: &Parameters, count: usize) -> Vec<f64> {
    let mut problem = problem::Problem::new(parameters);
    let state = start::from_design(&problem, Design::usual(parameters));
    if let Err(halt) = problem.linearise(&state, &()) {
        log::warn!("there is no stiffness matrix whose factorisation could be timed: {halt:?}");
        return Vec::new();
    }
    let mut times = Vec::new();
    for _ in 0..count {
        let began = web_time::Instant::now();
        problem.stiffness.factorise();
        times.push(began.elapsed().as_secs_f64());
    }
    times
}

/// A function that is called with each iterate.
pub type ShowIterate<'a> = &'a mut dyn FnMut(&Iterate<'_>);

/// What every part of a solve is given: the watch, and the place to send its iterates.
struct Observer<'a> {
    pub watch: &'a dyn Watch,
    /// Where the iterates go, or `None` if they stay hidden.
    pub audience: Option<Audience<'a>>,
}

/// Whoever is shown the iterates of a solve.
struct Audience<'a> {
    show: ShowIterate<'a>,
    /// The mesh level on which the solve will end.
    final_level: u8,
}

impl<'a> Observer<'a> {
    /// The observer of a solve that is only a check. It shows no iterates, and reports no progress.
    pub fn hidden(watch: &'a dyn Watch) -> Self {
        Self { watch, audience: None }
    }

    pub fn show(&mut self, iterate: &Iterate<'_>) {
        let Some(Audience { show, final_level }) = &mut self.audience else { return };
        show(iterate);
        let IterateSummary { level, energy, gradient, .. } = iterate.step;
        let [energy, gradient] = [format::significant(energy, 7), format::significant(gradient, 2)];
        let activity =
            format_args!("level {level} of {final_level}: E = {energy}, |J′|/J = {gradient}");
        self.watch.progress(iterate.step.share_done(*final_level), activity);
    }
}

/// The numbers of one iterate.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct IterateSummary {
    pub level: u8,
    pub shape: Shape,
    pub measures: Measures,
    pub energy: f64,
    /// |J′|/J, with the gradient taken in the design z. A blunt end has no design, and gives the
    /// root of its relative Newton decrement instead.
    pub gradient: f64,
}

impl IterateSummary {
    /// A guess of how far a cascade up to `finest` has come. Each level takes about four times as
    /// long as the one before, and within a level the gradient falls by some six digits.
    pub fn share_done(&self, finest: u8) -> f32 {
        let within = (-self.gradient.log10() as f32 / 6.0).clamp(0.0, 1.0);
        4_f32.powi(i32::from(self.level) - i32::from(finest)) * (0.25 + 0.75 * within)
    }
}

/// One iterate of the optimiser.
pub struct Iterate<'a> {
    pub step: IterateSummary,
    snapshot: &'a dyn Fn() -> Deformation,
}

impl Iterate<'_> {
    /// A copy of the deformed mesh.
    pub fn deformation(&self) -> Deformation {
        (self.snapshot)()
    }
}
