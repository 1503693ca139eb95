//! Solving a plan on several threads, and what has come of it so far.

use std::num::NonZero;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;

use super::Plan;
use crate::fem::Topology;
use crate::model::Parameters;
use crate::solve::{Cancelled, Solution, Solved, Solver, Until, guarded};

/// Each thread keeps its own factors, so fine meshes get few threads. This is about 2 GB.
const MOST_UNKNOWNS_AT_ONCE: usize = 1_000_000;

pub(crate) fn all_cores() -> usize {
    thread::available_parallelism().map_or(1, NonZero::get)
}

/// One solved problem of a plan.
#[derive(Debug)]
pub(crate) enum Finding {
    Point { chain: usize, solution: Solution },
    Shape(Solved),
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
                    if let Some(chain) = turn.checked_sub(1) {
                        let solution =
                            solved.map_or(Solution::failed(case), |solved| solved.solution);
                        found(Finding::Point { chain, solution });
                    } else if let Some(solved) = solved {
                        found(Finding::Shape(solved));
                    }
                }
            }
        };
        let largest = self.cases().map(Topology::unknowns_for).max().unwrap_or(1);
        thread::scope(|scope| {
            for _ in 1..threads.min(MOST_UNKNOWNS_AT_ONCE / largest) {
                scope.spawn(work);
            }
            work()
        })?;
        if is_cancelled() { Err(Cancelled) } else { Ok(()) }
    }
}

/// `None` if the solver panicked.
fn solve_point(
    solver: &mut Solver,
    case: &Parameters,
    is_cancelled: &dyn Fn() -> bool,
) -> Result<Option<Solved>, Cancelled> {
    let outcome = guarded(|| solver.follow(case, &mut Until(is_cancelled)));
    outcome.inspect_err(|_| *solver = Solver::default()).ok().transpose()
}

/// The answers to a plan, so far.
#[derive(Clone, Debug)]
pub(crate) struct Findings {
    pub plan: Plan,
    /// The solved start of each of the plan's chains.
    pub chains: Vec<Vec<Solution>>,
    pub shapes: Vec<Solved>,
}

impl Findings {
    pub fn new(plan: Plan) -> Self {
        Self { chains: vec![Vec::new(); plan.chains.len()], shapes: Vec::new(), plan }
    }

    /// The start of `plan`, with those chains that are finished here and have not changed.
    pub fn carried_over(&self, plan: Plan) -> Self {
        let mut findings = Self::new(plan);
        for (index, (cases, solved)) in self.plan.chains.iter().zip(&self.chains).enumerate() {
            if findings.plan.chains.get(index) == Some(cases) && solved.len() == cases.len() {
                findings.chains[index].clone_from(solved);
            }
        }
        findings
    }

    /// The plan, with nothing in the place of each chain that has its points.
    pub fn remaining(&self) -> Plan {
        let mut plan = self.plan.clone();
        let begun =
            plan.chains.iter_mut().zip(&self.chains).filter(|(_, solved)| !solved.is_empty());
        begun.for_each(|(cases, _)| cases.clear());
        plan
    }

    /// Solves the whole plan on all cores, and calls `tick` after each point.
    pub fn gather(
        plan: Plan,
        is_cancelled: &(dyn Fn() -> bool + Sync),
        tick: &(dyn Fn() + Sync),
    ) -> Result<Arc<Self>, Cancelled> {
        let (sender, receiver) = crossbeam_channel::bounded(plan.size());
        plan.run(all_cores(), is_cancelled, &|finding| {
            sender.send(finding).ok();
            tick();
        })?;
        let mut findings = Self::new(plan);
        receiver.try_iter().for_each(|finding| findings.add(finding));
        Ok(Arc::new(findings))
    }

    pub fn add(&mut self, finding: Finding) {
        match finding {
            Finding::Point { chain, solution } => self.chains[chain].push(solution),
            Finding::Shape(solved) => self.shapes.push(solved),
        }
    }

    pub fn solutions(&self) -> impl Iterator<Item = &Solution> {
        self.chains.iter().flatten()
    }

    pub fn count(&self) -> usize {
        self.chains.iter().map(Vec::len).sum::<usize>() + self.shapes.len()
    }

    pub fn is_complete(&self) -> bool {
        self.count() == self.plan.size()
    }
}
