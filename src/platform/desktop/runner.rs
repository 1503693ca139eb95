//! Work on a thread.

use std::sync::Arc;
use std::sync::atomic::{AtomicU32, Ordering};
use std::thread;

use crossbeam_channel::{Receiver, Sender, unbounded};

use crate::platform::background::{Report, Ticket, Transferable, Work, perform};

/// A request with its input packed in. One type serves every runner, so that the channel and the
/// thread are compiled only once.
type Job = Box<dyn FnOnce() + Send>;

/// Does one kind of work, one request at a time. Dropping it cancels the work, without waiting.
pub(crate) struct Runner<I> {
    serve: Arc<dyn Fn(Ticket, I) + Send + Sync>,
    jobs: Sender<Job>,
    waiting: Receiver<Job>,
    newest: Arc<AtomicU32>,
}

impl<I: Transferable> Runner<I> {
    pub fn new<P: Transferable, T: Transferable, E: ToString + 'static>(
        work: Work<I, P, T, E>,
        deliver: impl Fn(Ticket, Report<P, T>) + Send + Sync + 'static,
    ) -> Self {
        let newest = Arc::<AtomicU32>::default();
        let latest = Arc::clone(&newest);
        let serve = Arc::new(move |ticket: Ticket, input| {
            let is_overtaken = || latest.load(Ordering::Relaxed) != ticket.0;
            perform(work, input, &is_overtaken, &|report| deliver(ticket, report));
        });
        let (jobs, waiting) = unbounded();
        work_through(waiting.clone());
        Self { serve, jobs, waiting, newest }
    }

    /// Starts work on `input`, which overtakes whatever is running or waiting.
    pub fn ask(&self, input: I) -> Ticket {
        let ticket = Ticket(self.newest.fetch_add(1, Ordering::Relaxed) + 1);
        // Requests that have not started are dropped.
        while self.waiting.try_recv().is_ok() {}
        let serve = Arc::clone(&self.serve);
        // It cannot fail, since this end holds a receiver too.
        _ = self.jobs.send(Box::new(move || serve(ticket, input)));
        ticket
    }
}

impl<I> Drop for Runner<I> {
    fn drop(&mut self) {
        self.newest.fetch_add(1, Ordering::Relaxed);
    }
}

fn work_through(jobs: Receiver<Job>) {
    spawn(move || {
        for job in jobs {
            job();
        }
    });
}

/// Starts a thread for work that waits, for a disk or for the user, and hardly computes.
pub(crate) fn spawn(work: impl FnOnce() + Send + 'static) {
    thread::spawn(Box::new(work) as Job);
}
