//! A thread that keeps its state from one job to the next. In a browser it is a Web Worker.

use std::any::Any;
use std::cell::Cell;
use std::sync::Arc;

use base::watch::{Quiet, Watch};
use crossbeam_channel::{Receiver, TrySendError, bounded};

use super::Wake;
use crate::platform::{Report, Reporter, Runner, Ticket, Transferable};
use crate::subject::WorkError;

/// The news that may wait for a window that is not drawing. Beyond it the oldest is dropped.
const BACKLOG: usize = 32;

/// The state of such a thread. It is only a cache, so a job may always find a fresh one.
pub(crate) trait Service: Default + 'static {
    type Job: Transferable;
    type News: Transferable;

    /// It may `tell` news before the last, which it returns.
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
        *self.running.insert(self.runner.ask(job))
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
                    self.running.take_if(|running| *running == ticket);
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
