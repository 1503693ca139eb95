//! The equilibrium, the two optimisers of the shape, and the cascade of meshes that drives them.

mod bounds;
mod cascade;
mod conjugate;
mod descent;
mod estimate;
mod face;
mod front;
mod guess;
mod level;
mod newton;
mod observer;
mod problem;
mod rival;
mod room;
mod solution;
mod solver;
mod start;
#[cfg(test)]
mod tests;
mod warm;

use base::watch::uncancelled;
pub use face::Face;
pub use front::{Effort, Front, FrontProblem, FrontSolver, FrontStatus, SolvedFront, solve_front};
pub use observer::{Iterate, IterateSummary};
pub use rival::Rival;
pub use solution::{ErrorEstimate, Solution, Solved, Status};
pub use solver::{Method, Solver};
pub(crate) use warm::CHECK_LEVEL;

use crate::model::{Design, Parameters};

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
    let time = |_| {
        let began = web_time::Instant::now();
        problem.stiffness.factorise();
        began.elapsed().as_secs_f64()
    };
    (0..count).map(time).collect()
}
