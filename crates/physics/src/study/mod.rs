//! Sweeps over δ, θ, lengths, kinds and the mesh level, and solving them on several threads.

mod balance;
mod findings;
pub mod fit;
pub mod paper;
mod plan;

use std::num::NonZero;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{LazyLock, Mutex, PoisonError};
use std::thread;

pub use balance::{Balance, ForkTrials};
use base::watch::{Cancelled, Quiet, Watch, guarded};
pub use findings::{Finding, Findings, StudyError};
use plan::unknowns;
pub use plan::{MAX_POINTS, Plan, Study, Sweep, SweepError, SweepField, UsualSweep};

use crate::model::Parameters;
use crate::solve::{Solution, Solver};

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

/// The most unknowns that all threads may solve at once, which take about 2 GB. Each thread keeps
/// its own factors, so fine meshes get few threads.
const MAX_UNKNOWNS_AT_ONCE: usize = 1_000_000;

pub fn all_cores() -> usize {
    // Asking the system reads several files, and the window asks in every frame.
    static COUNT: LazyLock<usize> =
        LazyLock::new(|| thread::available_parallelism().map_or(1, NonZero::get));
    *COUNT
}

impl Plan {
    /// Passes each answer to `found`. The points of one chain arrive in order.
    pub fn run(
        &self,
        threads: usize,
        watch: &dyn Watch,
        found: &(dyn Fn(Finding) + Sync),
    ) -> Result<(), Cancelled> {
        let next_turn = AtomicUsize::new(0);
        let work = || -> Result<(), Cancelled> {
            loop {
                // The showcase has the first turn.
                let chain = next_turn.fetch_add(1, Ordering::Relaxed).checked_sub(1);
                let cases = match chain {
                    None => &self.showcase,
                    Some(chain) if chain < self.chains.len() => &self.chains[chain],
                    Some(_) => return Ok(()),
                };
                solve_in_turn(cases, chain, watch, found)?;
            }
        };
        let largest = self.cases().map(unknowns).max().unwrap_or(1);
        thread::scope(|scope| {
            for _ in 1..threads.min(MAX_UNKNOWNS_AT_ONCE / largest) {
                scope.spawn(work);
            }
            work()
        })?;
        watch.stop_if_cancelled()
    }

    /// Solves on all cores. If it is cancelled, the findings are incomplete.
    pub fn solve_all(&self, watch: &dyn Watch) -> Findings {
        let findings = Mutex::new(Findings::new(self.clone()));
        let size = self.size();
        let add = |finding| {
            let mut findings = findings.lock().unwrap_or_else(PoisonError::into_inner);
            findings.add(finding);
            let done = findings.count();
            watch.progress(done as f32 / size as f32, format_args!("point {done} of {size}"));
        };
        // A cancelled run leaves the findings so far.
        _ = self.run(all_cores(), watch, &add);
        findings.into_inner().unwrap_or_else(PoisonError::into_inner)
    }
}

/// Solves the cases of one `chain`, or else those of the showcase.
fn solve_in_turn(
    cases: &[Parameters],
    chain: Option<usize>,
    watch: &dyn Watch,
    found: &(dyn Fn(Finding) + Sync),
) -> Result<(), Cancelled> {
    // A new solver for each chain makes the digits independent of the scheduling.
    let mut solver = Solver::default();
    for case in cases {
        let outcome = guarded(|| solver.solve(case, &Quiet(watch)));
        let finding = match (outcome, chain) {
            (Ok(solved), Some(chain)) => Finding::InChain(chain, solved?.solution),
            (Ok(solved), None) => Finding::InShowcase(solved?),
            (Err(message), chain) => {
                solver = Solver::default();
                Finding::Panic { chain, message }
            }
        };
        found(finding);
    }
    Ok(())
}
