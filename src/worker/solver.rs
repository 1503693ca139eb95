//! The solver's thread, and the messages to and from it.

use std::sync::Arc;

use base::watch::Watch;
use physics::fem::Topology;
use physics::model::{Parameters, limits};
use physics::solve::{IterateSummary, Method, Solved, Solver};
use serde::{Deserialize, Serialize};
use web_time::Instant;

use super::Wake;
use super::service::{Service, Worker};
use super::study::Gate;
use crate::platform::Ticket;
use crate::subject::WorkError;
use crate::subject::needle::{History, OwnFaces, OwnNeedle, Recording, SampledNeedle, Spring};

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) enum Job {
    /// The whole cascade, with its error estimate.
    Solve(Parameters),
    /// The finest level, up to the given one, that keeps up with a drag.
    Preview(Parameters),
    /// Record the way from a straight wedge.
    Replay(Parameters),
    /// The equilibrium of one shape.
    Hold(Parameters, OwnFaces),
    /// Record the way from one shape.
    Release(Parameters, OwnFaces),
    #[cfg(test)]
    Panic,
}

/// News from the solver's thread. Every message but an iterate ends its job.
#[derive(Debug, Serialize, Deserialize)]
pub(crate) enum SolverMessage {
    /// An iterate, with the problem as it was asked, which may leave the kind open.
    Iterate(Parameters, IterateSummary, Arc<SampledNeedle>),
    Solved(Arc<SampledNeedle>, History),
    Replayed(Option<Recording>),
    Released(OwnNeedle, Option<Spring>),
    Held(OwnNeedle),
    Panicked(String),
}

/// The window's end of the solver's thread.
pub(crate) struct NeedleWorker {
    worker: Worker<SolverState>,
    pub(super) gate: Gate,
}

impl NeedleWorker {
    pub fn start(wake: &Wake) -> Self {
        Self { worker: Worker::start(wake), gate: Gate::default() }
    }

    /// Cancels whatever is running or waiting.
    pub fn ask(&mut self, job: Job) -> Ticket {
        self.worker.ask((job, self.gate.clone()))
    }

    pub fn news(&mut self) -> Vec<(Ticket, SolverMessage)> {
        let news = self.worker.news().into_iter();
        news.map(|(ticket, news)| (ticket, news.unwrap_or_else(SolverMessage::Panicked))).collect()
    }
}

/// What the thread keeps from one job to the next.
#[derive(Default)]
struct SolverState {
    solver: Solver,
    pace: Pace,
    /// The problem of the last job, if that was a preview, and the seconds that it took.
    previewed: Option<(Parameters, f64)>,
    /// The last shape that was held. The next one shares its optimum.
    own: Option<OwnNeedle>,
}

impl Service for SolverState {
    type Job = (Job, Gate);
    type News = SolverMessage;

    fn work(
        &mut self,
        (job, gate): Self::Job,
        watch: &dyn Watch,
        tell: &dyn Fn(SolverMessage),
    ) -> Result<SolverMessage, WorkError> {
        let _closed = gate.close();
        let solver = &mut self.solver;
        let previewed = self.previewed.take();
        let mut steps = Vec::new();
        let finish = |solved: Solved, steps| {
            let history = History { parameters: solved.solution.parameters, steps };
            SolverMessage::Solved(SampledNeedle::finished(solved), history)
        };
        match job {
            Job::Solve(parameters) => {
                let mut solved =
                    solver.run(&parameters, Method::Checked, watch, &mut |iterate| {
                        steps.push(iterate.step);
                        let sampled = SampledNeedle::passing(iterate);
                        tell(SolverMessage::Iterate(parameters, iterate.step, sampled));
                    })?;
                // The preview did part of the work, often most of it.
                if let Some((problem, seconds)) = previewed
                    && problem == parameters
                {
                    solved.solution.seconds += seconds;
                }
                Ok(finish(solved, steps))
            }
            Job::Preview(wanted) => {
                let parameters = self.pace.choose(&wanted);
                let began = Instant::now();
                let outcome = solver.run(&parameters, Method::Quick, watch, &mut |iterate| {
                    steps.push(iterate.step);
                });
                // The time of a cancelled preview is recorded too. Otherwise a level that is always too
                // slow to finish would never be given up.
                let seconds = began.elapsed().as_secs_f64();
                self.pace.record(&parameters, seconds);
                self.previewed = Some((wanted, seconds));
                Ok(finish(outcome?, steps))
            }
            Job::Replay(parameters) => {
                // The replay makes factors of its own, and two sets of the finest would be too many.
                *solver = Solver::default();
                let recording =
                    Recording::of(&mut Solver::default(), &parameters, Method::FromWedge, watch)?;
                Ok(SolverMessage::Replayed(recording))
            }
            Job::Hold(parameters, faces) => {
                let own = OwnNeedle::solve(solver, &parameters, faces, self.own.as_ref(), watch)?;
                Ok(SolverMessage::Held(self.own.insert(own).clone()))
            }
            Job::Release(parameters, faces) => {
                let own = OwnNeedle::solve(solver, &parameters, faces, self.own.as_ref(), watch)?;
                let spring = Spring::of(solver, &own, watch)?;
                Ok(SolverMessage::Released(own, spring))
            }
            #[cfg(test)]
            Job::Panic => panic!("asked to"),
        }
    }
}

/// The time in seconds that a frame leaves for the solver.
const FRAME: f64 = 0.014;

/// The time that a finer level must promise before it is taken. The gap to [`FRAME`] keeps the picture
/// from flickering between two levels.
const EASY: f64 = 0.008;

const MIN_LEVEL: u8 = limits::LEVEL.min as u8;

/// How many solves [`Pace`] remembers.
const RECENT: usize = 5;

/// Chooses the finest level that keeps up with a drag on this machine.
#[derive(Debug)]
struct Pace {
    /// Seconds per unknown in the last few solves. Their median ignores the odd cold start.
    recent: [f64; RECENT],
    level: u8,
}

impl Default for Pace {
    fn default() -> Self {
        Self { recent: [1.5e-6; RECENT], level: MIN_LEVEL }
    }
}

impl Pace {
    /// `wanted` at the level to solve now.
    fn choose(&self, wanted: &Parameters) -> Parameters {
        let mut sorted = self.recent;
        sorted.sort_by(f64::total_cmp);
        let median = sorted[RECENT / 2];
        let fits = |candidate: &Parameters| {
            let allowed = if candidate.level > self.level { EASY } else { FRAME };
            median * Topology::unknowns_for(candidate) as f64 <= allowed
        };
        let mut finest_first = (MIN_LEVEL..=wanted.level).rev().map(|level| wanted.at_level(level));
        finest_first.find(fits).unwrap_or(wanted.at_level(MIN_LEVEL))
    }

    fn record(&mut self, solved: &Parameters, seconds: f64) {
        self.level = solved.level;
        self.recent.rotate_left(1);
        self.recent[RECENT - 1] = seconds / Topology::unknowns_for(solved) as f64;
    }
}

#[cfg(test)]
mod tests {
    use physics::model::Element;

    use super::*;
    use crate::testing::case;

    #[test]
    fn the_level_follows_the_machine_and_not_one_slow_solve() {
        let wanted = case(|p| (p.element, p.level) = (Element::Triangles, 7));
        let after = |seconds_per_unknown: f64, solves| {
            let mut pace = Pace::default();
            for _ in 0..solves {
                let chosen = pace.choose(&wanted);
                pace.record(&chosen, seconds_per_unknown * Topology::unknowns_for(&chosen) as f64);
            }
            pace.choose(&wanted).level
        };
        assert_eq!([after(1e-7, 9), after(1e-6, 9), after(1e-4, 9), after(1e-4, 1)], [5, 4, 2, 3]);
    }
}
