//! Solving a plan on several threads.

use std::num::NonZero;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Mutex, PoisonError};
use std::thread;

use super::findings::{Finding, Findings};
use super::plan::{Plan, unknowns};
use crate::model::Parameters;
use crate::platform::guarded;
use crate::solve::{Cancelled, Solved, Solver, Until};

/// Each thread keeps its own factors, so fine meshes get few threads. This is about 2 GB.
const MOST_UNKNOWNS_AT_ONCE: usize = 1_000_000;

pub(crate) fn all_cores() -> usize {
    thread::available_parallelism().map_or(1, NonZero::get)
}

impl Plan {
    /// Passes each answer to `found`. The points of one chain arrive in order.
    pub fn run(
        &self,
        threads: usize,
        is_cancelled: &(dyn Fn() -> bool + Sync),
        found: &(dyn Fn(Finding) + Sync),
    ) -> Result<(), Cancelled> {
        let next_chain = AtomicUsize::new(0);
        let work = || -> Result<(), Cancelled> {
            loop {
                let turn = next_chain.fetch_add(1, Ordering::Relaxed);
                let Some(cases) = [&self.showcase].into_iter().chain(&self.chains).nth(turn) else {
                    return Ok(());
                };
                // A new solver for each chain makes the digits independent of the scheduling.
                let mut solver = Solver::default();
                for case in cases {
                    let solved = solve_point(&mut solver, case, is_cancelled)?;
                    found(match turn.checked_sub(1) {
                        Some(chain) => {
                            Finding::InChain(chain, solved.map(|solved| solved.solution))
                        }
                        None => Finding::InShowcase(solved),
                    });
                }
            }
        };
        let largest = self.cases().map(unknowns).max().unwrap_or(1);
        thread::scope(|scope| {
            for _ in 1..threads.min(MOST_UNKNOWNS_AT_ONCE / largest) {
                scope.spawn(work);
            }
            work()
        })?;
        if is_cancelled() { Err(Cancelled) } else { Ok(()) }
    }

    /// Solves on all cores, and calls `tick` after each point. If it is cancelled, the findings
    /// are incomplete.
    pub fn gather(
        &self,
        is_cancelled: &(dyn Fn() -> bool + Sync),
        tick: &(dyn Fn() + Sync),
    ) -> Findings {
        let findings = Mutex::new(Findings::new(self.clone()));
        let add = |finding| {
            findings.lock().unwrap_or_else(PoisonError::into_inner).add(finding);
            tick();
        };
        let (Ok(()) | Err(Cancelled)) = self.run(all_cores(), is_cancelled, &add);
        findings.into_inner().unwrap_or_else(PoisonError::into_inner)
    }
}

/// The answer, or the message of a panic.
fn solve_point(
    solver: &mut Solver,
    case: &Parameters,
    is_cancelled: &dyn Fn() -> bool,
) -> Result<Result<Solved, String>, Cancelled> {
    match guarded(|| solver.solve(case, &mut Until(is_cancelled))) {
        Ok(outcome) => outcome.map(Ok),
        Err(message) => {
            *solver = Solver::default();
            Ok(Err(message))
        }
    }
}
