//! Work on a thread.

use std::sync::Arc;
use std::sync::atomic::{AtomicU32, Ordering};
use std::thread;

use crossbeam_channel::{Receiver, Sender, unbounded};

use crate::platform::background::{Report, Ticket, Transferable, Work, perform};

/// Does one kind of work, one request at a time. Dropping it cancels the work, without waiting.
pub(crate) struct Runner<I> {
    requests: Sender<(Ticket, I)>,
    waiting: Receiver<(Ticket, I)>,
    newest: Arc<AtomicU32>,
}

impl<I: Transferable> Runner<I> {
    pub fn new<P: Transferable, T: Transferable, E: ToString + 'static>(
        work: Work<I, P, T, E>,
        deliver: impl Fn(Ticket, Report<P, T>) + Send + Sync + 'static,
    ) -> Self {
        let (requests, waiting) = unbounded();
        let runner = Self { requests, waiting, newest: Arc::default() };
        let inbox = runner.waiting.clone();
        let newest = Arc::clone(&runner.newest);
        spawn(move || {
            for (ticket, input) in inbox {
                let is_overtaken = || newest.load(Ordering::Relaxed) != ticket.0;
                perform(work, input, &is_overtaken, &|report| deliver(ticket, report));
            }
        });
        runner
    }

    /// Starts work on `input`, which overtakes whatever is running or waiting.
    pub fn ask(&self, input: I) -> Ticket {
        let ticket = Ticket(self.newest.fetch_add(1, Ordering::Relaxed) + 1);
        // Requests that have not started are dropped.
        while self.waiting.try_recv().is_ok() {}
        // It cannot fail, since this end holds a receiver too.
        _ = self.requests.send((ticket, input));
        ticket
    }
}

impl<I> Drop for Runner<I> {
    fn drop(&mut self) {
        self.newest.fetch_add(1, Ordering::Relaxed);
    }
}

/// Starts a thread for work that waits, for a disk or for the user, and hardly computes.
pub(crate) fn spawn(work: impl FnOnce() + Send + 'static) {
    thread::spawn(work);
}
