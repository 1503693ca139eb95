//! Threads that keep their state from one job to the next. In a browser they are Web Workers.

use std::any::Any;
use std::cell::Cell;
use std::sync::Arc;
use std::time::Duration;

use base::watch::{Quiet, Until, Watch};
use crossbeam_channel::{Receiver, TrySendError, bounded};
use physics::fem::Topology;
use physics::solve::{Effort, FrontProblem, FrontSolver};
use physics::study::all_cores;
use physics::transform::Run;
use web_time::Instant;

use super::Wake;
use crate::platform::{Report, Reporter, Runner, Ticket, Transferable};
use crate::subject::WorkError;
use crate::subject::alloy::front::SampledFront;
use crate::subject::transform::{Snapshot, SnapshotRequest, usual_threads};

/// The news that may wait for a window that is not drawing. Beyond it the oldest is dropped.
const BACKLOG: usize = 32;

/// The state that a thread keeps between jobs. It is only a cache, so a job may always find a fresh one.
pub(crate) trait Service: Default + 'static {
    type Job: Transferable;
    type News: Transferable;

    /// Does one job, and returns its last news. Earlier news goes to `tell`.
    fn work(
        &mut self,
        job: Self::Job,
        watch: &dyn Watch,
        tell: &dyn Fn(Self::News),
    ) -> Result<Self::News, WorkError>;
}

type Message<News> = (Ticket, Report<News, News>);

/// The window's end of the thread.
pub(crate) struct Worker<S: Service> {
    runner: Runner<S::Job>,
    reports: Receiver<Message<S::News>>,
    running: Option<Ticket>,
}

impl<S: Service> Worker<S> {
    pub fn start(wake: &Wake) -> Self {
        let (sender, reports) = bounded(BACKLOG);
        let backlog = reports.clone();
        let wake = Arc::clone(wake);
        let runner = Runner::new(serve::<S>, move |ticket, report| {
            let mut message = (ticket, report);
            while let Err(TrySendError::Full(unsent)) = sender.try_send(message) {
                // The window may have made room already.
                _ = backlog.try_recv();
                message = unsent;
            }
            wake();
        });
        Self { runner, reports, running: None }
    }

    /// Cancels whatever is running or waiting.
    pub fn ask(&mut self, job: S::Job) -> Ticket {
        let ticket = self.runner.ask(job);
        self.running = Some(ticket);
        ticket
    }

    /// Whether [`Self::news`] has yet to bring the end of the newest job.
    pub fn is_busy(&self) -> bool {
        self.running.is_some()
    }

    /// What has arrived, oldest first. An error or a panic comes as its message.
    pub fn news(&mut self) -> Vec<(Ticket, Result<S::News, String>)> {
        let mut news = Vec::new();
        for (ticket, report) in self.reports.try_iter().take(BACKLOG) {
            match report {
                Report::Progress(..) => {}
                Report::Partial(partial) => news.push((ticket, Ok(partial))),
                Report::Ended(outcome) => {
                    if self.running == Some(ticket) {
                        self.running = None;
                    }
                    news.push((ticket, outcome));
                }
            }
        }
        news
    }
}

fn serve<S: Service>(job: S::Job, reporter: &Reporter<'_, S::News>) -> Result<S::News, WorkError> {
    thread_local!(static KEPT: Cell<Option<Box<dyn Any>>> = const { Cell::new(None) });
    // The state is taken out, so that a panic leaves a fresh one.
    let mut service: Box<S> = KEPT.take().and_then(|kept| kept.downcast().ok()).unwrap_or_default();
    let outcome = service.work(job, &Quiet(reporter), &|news| reporter.send(news));
    KEPT.set(Some(service));
    outcome
}

/// The largest mesh for a drag. One step on it takes about as long as two frames.
const MAX_UNKNOWNS_IN_DRAG: usize = 5000;

/// A drag coarsens the mesh no further than this.
const MIN_LEVEL_IN_DRAG: u8 = 3;

impl Service for FrontSolver {
    type Job = (FrontProblem, Effort);
    type News = Arc<SampledFront>;

    fn work(
        &mut self,
        (problem, effort): Self::Job,
        watch: &dyn Watch,
        _: &dyn Fn(Self::News),
    ) -> Result<Self::News, WorkError> {
        Ok(SampledFront::solve(self, problem, effort, watch)?)
    }
}

/// The thread that solves the front with austenite, and follows a drag.
pub(crate) struct FrontWorker {
    worker: Worker<FrontSolver>,
    asked: Option<(FrontProblem, Effort)>,
    pub latest: Option<Arc<SampledFront>>,
}

impl FrontWorker {
    pub fn start(wake: &Wake) -> Self {
        Self { worker: Worker::start(wake), asked: None, latest: None }
    }

    pub fn is_busy(&self) -> bool {
        self.worker.is_busy()
    }

    /// Takes in what has arrived. Returns the message of a panic, if there was one.
    pub fn poll(&mut self) -> Option<String> {
        let (_, outcome) = self.worker.news().pop()?;
        self.latest = outcome.as_ref().ok().cloned();
        outcome.err()
    }

    /// Asks for a front. During a drag it asks for previews, on a mesh that can keep up, and lets each
    /// one finish.
    pub fn ask_for(&mut self, mut wanted: FrontProblem, is_dragging: bool) {
        if self.asked == Some((wanted, Effort::Checked)) {
            return;
        }
        if is_dragging && let Ok(case) = &mut wanted.case {
            while case.level > MIN_LEVEL_IN_DRAG
                && Topology::unknowns_for(case) > MAX_UNKNOWNS_IN_DRAG
            {
                case.level -= 1;
            }
        }
        let job = (wanted, if is_dragging { Effort::Quick } else { Effort::Checked });
        let waits_for_preview =
            is_dragging && self.is_busy() && matches!(self.asked, Some((_, Effort::Quick)));
        if self.asked != Some(job) && !waits_for_preview {
            self.asked = Some(job);
            self.worker.ask(job);
        }
    }
}

/// The longest that the crystal's thread works before it shows a state and looks at the settings again.
const SLICE: Duration = Duration::from_millis(60);

/// The thread of the transforming crystal.
///
/// A Web Worker cannot listen while it computes. So the window sends one request at a time, and the
/// thread answers each within a short time, with the crystal as far as it has got.
#[derive(Default)]
pub(crate) struct Simulation(Option<Run>);

impl Service for Simulation {
    type Job = SnapshotRequest;
    type News = Arc<Snapshot>;

    fn work(
        &mut self,
        request: SnapshotRequest,
        watch: &dyn Watch,
        _: &dyn Fn(Self::News),
    ) -> Result<Self::News, WorkError> {
        // One core is left to the window.
        let threads = usual_threads(&request.setup).min(all_cores() - 1);
        let began = Instant::now();
        request.resume(
            &mut self.0,
            threads,
            &Until(|| began.elapsed() > SLICE || watch.is_cancelled()),
        )
    }
}
