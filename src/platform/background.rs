//! Work beside the window, in the terms that a thread and a Web Worker share.
//!
//! A Web Worker shares no memory with its page. So work is a function that captures nothing, and
//! all that goes in or comes out must be [`Transferable`].

use std::fmt;

use base::watch::{Watch, guarded};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

pub(crate) trait Transferable: Serialize + DeserializeOwned + Send + 'static {}

impl<T: Serialize + DeserializeOwned + Send + 'static> Transferable for T {}

/// A function from an input `I` to a result `T` or an error `E`, with partial results `P` on the
/// way.
pub(crate) type Work<I, P, T, E> = fn(I, &Reporter<'_, P>) -> Result<T, E>;

/// The number of a request. Later requests have greater ones.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Ticket(pub(super) u32);

#[derive(Serialize, Deserialize)]
pub(crate) enum Report<P, T> {
    Progress(f32, String),
    Partial(P),
    /// Both an error and a panic arrive as a message.
    Ended(Result<T, String>),
}

/// The watch of background work. It can also send partial results to whoever asked for the work.
pub(crate) struct Reporter<'a, P = ()> {
    is_cancelled: &'a (dyn Fn() -> bool + Sync),
    progress: &'a (dyn Fn(f32, fmt::Arguments<'_>) + Sync),
    partial: &'a (dyn Fn(P) + Sync),
}

impl<P> Reporter<'_, P> {
    pub fn send(&self, partial: P) {
        (self.partial)(partial);
    }
}

impl<P> Watch for Reporter<'_, P> {
    fn is_cancelled(&self) -> bool {
        (self.is_cancelled)()
    }

    fn progress(&self, share: f32, activity: fmt::Arguments<'_>) {
        (self.progress)(share, activity);
    }
}

pub(super) fn perform<I, P, T, E: ToString>(
    work: Work<I, P, T, E>,
    input: I,
    is_cancelled: &(dyn Fn() -> bool + Sync),
    report: &(dyn Fn(Report<P, T>) + Sync),
) {
    let reporter = Reporter {
        is_cancelled,
        progress: &|share, activity| report(Report::Progress(share, activity.to_string())),
        partial: &|partial| report(Report::Partial(partial)),
    };
    match guarded(|| work(input, &reporter)) {
        // Whoever cancelled it knows why it has no result.
        Ok(Err(_)) if is_cancelled() => {}
        Ok(outcome) => report(Report::Ended(outcome.map_err(|error| error.to_string()))),
        Err(panic) => report(Report::Ended(Err(panic))),
    }
}
