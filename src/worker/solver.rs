//! The solver's thread, and the messages to and from it.

use std::cell::Cell;
use std::sync::Arc;

use base::watch::{Cancelled, Quiet, Watch};
use crossbeam_channel::{Receiver, Sender, TrySendError, bounded};
use physics::model::{Parabolas, Parameters};
use physics::solve::{IterateSummary, Method, Solved, Solver};
use serde::{Deserialize, Serialize};
use web_time::Instant;

use super::Wake;
use super::gate::Gate;
use super::pace::Pace;
use crate::platform::{Report, Reporter, Runner, Ticket};
use crate::subject::needle::{History, OwnNeedle, Recording, SampledNeedle};

/// The news that may wait for a window that is not drawing. Beyond it the oldest is dropped.
const BACKLOG: usize = 32;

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

/// A bounded channel whose sender makes room by dropping the oldest message.
struct Overwriting<T> {
    sender: Sender<T>,
    receiver: Receiver<T>,
}

impl<T> Overwriting<T> {
    fn new(capacity: usize) -> Self {
        let (sender, receiver) = bounded(capacity);
        Self { sender, receiver }
    }

    fn send(&self, mut message: T) {
        while let Err(TrySendError::Full(unsent)) = self.sender.try_send(message) {
            // The other end may have made room already.
            _ = self.receiver.try_recv();
            message = unsent;
        }
    }
}

/// The window's end of the solver's thread, which in a browser is a Web Worker.
pub(crate) struct Worker {
    runner: Runner<(Job, Gate)>,
    news: Receiver<(Ticket, SolverMessage)>,
    pub(super) gate: Gate,
}

impl Worker {
    pub fn start(wake: Wake) -> Self {
        let outbox = Overwriting::new(BACKLOG);
        let news = outbox.receiver.clone();
        let runner = Runner::new(serve, move |ticket, report| {
            match report {
                Report::Partial(news) | Report::Ended(Ok(news)) => outbox.send((ticket, news)),
                Report::Ended(Err(message)) => {
                    outbox.send((ticket, SolverMessage::Panicked(message)))
                }
                Report::Progress(..) => return,
            }
            wake();
        });
        Self { runner, news, gate: Gate::default() }
    }

    /// Cancels whatever is running or waiting.
    pub fn ask(&self, job: Job) -> Ticket {
        self.runner.ask((job, self.gate.clone()))
    }

    pub fn news(&self) -> Vec<(Ticket, SolverMessage)> {
        self.news.try_iter().take(BACKLOG).collect()
    }
}

fn serve(
    (job, gate): (Job, Gate),
    reporter: &Reporter<'_, SolverMessage>,
) -> Result<SolverMessage, Cancelled> {
    thread_local!(static KEPT: Cell<SolverState> = Cell::default());
    // The state is taken out, so that a panic leaves a fresh one.
    let (_closed, mut state) = (gate.close(), KEPT.take());
    let outcome = state.work(job, &Quiet(reporter), &|news| reporter.send(news));
    KEPT.set(state);
    outcome
}

/// What the thread keeps from one job to the next.
#[derive(Default)]
struct SolverState {
    solver: Solver,
    pace: Pace,
    /// The problem of the last job, if that was a preview, and the seconds that it took.
    previewed: Option<(Parameters, f64)>,
}

impl SolverState {
    fn work(
        &mut self,
        job: Job,
        watch: &dyn Watch,
        tell: &dyn Fn(SolverMessage),
    ) -> Result<SolverMessage, Cancelled> {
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
                Recording::of(&mut Solver::default(), &parameters, Method::FromWedge, watch)
                    .map(SolverMessage::Replayed)
            }
            Job::Hold(parameters, faces) => {
                OwnNeedle::solve(solver, &parameters, faces, watch).map(SolverMessage::Held)
            }
            Job::Release(parameters, faces) => {
                Recording::of(solver, &parameters, Method::FromShape(faces.design()), watch)
                    .map(SolverMessage::Released)
            }
            #[cfg(test)]
            Job::Panic => panic!("asked to"),
        }
    }
}
