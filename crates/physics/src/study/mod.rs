//! Sweeps over δ, θ, lengths, kinds and the mesh level.

mod balance;
mod findings;
pub mod fit;
mod fork_trials;
pub mod paper;
mod plan;
mod run;

pub use balance::Balance;
pub use findings::{Finding, Findings, StudyError};
pub use fork_trials::ForkTrials;
pub use plan::{MOST_POINTS, Plan, SHOWCASE_DELTAS, Study, Sweep, SweepError, SweepField};
pub use run::all_cores;

use crate::model::Parameters;
use crate::solve::Solution;

/// Solves every point of a study, on all cores, each with its error estimate. A point that fails keeps its place, with a
/// status that says so.
///
/// ```
/// use needles_physics::{Parameters, Study, Sweep, study};
///
/// let mut sweep = Sweep::default();
/// sweep.points = Some(3);
/// let points = study(Study::Delta, &Parameters::default(), &sweep)?;
/// assert!(points[0].shape.needle_length > points[2].shape.needle_length);
/// # Ok::<(), needles_physics::SweepError>(())
/// ```
///
/// # Errors
/// If the sweep leaves the range of its parameter, or has too few or too many points.
pub fn study(study: Study, base: &Parameters, sweep: &Sweep) -> Result<Vec<Solution>, SweepError> {
    let plan = Plan::new(study, base, sweep)?;
    Ok(plan.solve_all(&()).solutions().copied().collect())
}
