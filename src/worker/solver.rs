//! The solver's thread, and the messages to and from it.

use std::sync::Arc;

use base::watch::Watch;
use physics::model::{Parabolas, Parameters};
use physics::solve::{IterateSummary, Method, Solved, Solver};
use serde::{Deserialize, Serialize};
use web_time::Instant;

use super::Wake;
use super::gate::Gate;
use super::pace::Pace;
use super::service::{Service, Worker};
use crate::platform::Ticket;
use crate::subject::WorkError;
use crate::subject::needle::{History, OwnNeedle, Recording, SampledNeedle};

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) enum Job {
    /// The whole cascade, with its error estimate.
    Solve(Parameters),
    /// The finest level, up to the given one, that keeps up with a drag.
    Preview(Parameters),
    /// Record the way from a straight wedge.
    Replay(Parameters),
    /// The equilibrium of one shape.
    Hold(Parameters, Parabolas),
    /// Record the way from one shape.
    Release(Parameters, Parabolas),
    #[cfg(test)]
    Panic,
}

/// Every message but an iterate ends its job.
#[derive(Debug, Serialize, Deserialize)]
pub(crate) enum SolverMessage {
    /// With the problem as it was asked, which may leave the kind open.
    Iterate(Parameters, IterateSummary, Arc<SampledNeedle>),
    Solved(Arc<SampledNeedle>, History),
    Replayed(Option<Recording>),
    Released(Option<Recording>),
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
        let (solver, previewed) = (&mut self.solver, self.previewed.take());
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
                let head_start = previewed.filter(|(problem, _)| *problem == parameters);
                solved.solution.seconds += head_start.map_or(0.0, |(_, seconds)| seconds);
                Ok(finish(solved, steps))
            }
            Job::Preview(wanted) => {
                let (parameters, began) = (self.pace.choose(&wanted), Instant::now());
                let outcome = solver.run(&parameters, Method::Quick, watch, &mut |iterate| {
                    steps.push(iterate.step)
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
                Ok(SolverMessage::Held(OwnNeedle::solve(solver, &parameters, faces, watch)?))
            }
            Job::Release(parameters, faces) => {
                let method = Method::FromShape(faces.design());
                Ok(SolverMessage::Released(Recording::of(solver, &parameters, method, watch)?))
            }
            #[cfg(test)]
            Job::Panic => panic!("asked to"),
        }
    }
}
