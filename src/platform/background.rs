//! Work beside the window, in the terms that a thread and a Web Worker share.
//!
//! A Web Worker shares no memory with its page. So work is a function that captures nothing, and
//! all that goes in or comes out is a [`Parcel`].

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

pub(crate) trait Parcel: Serialize + DeserializeOwned + Send + 'static {}

impl<T: Serialize + DeserializeOwned + Send + 'static> Parcel for T {}

/// From an input `I` to a result `T` or an error `E`, with partial results `P` on the way.
pub(crate) type Work<I, P, T, E> = fn(I, &Link<'_, P>) -> Result<T, E>;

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

/// Following long work, and stopping it.
pub(crate) trait Watch: Sync {
    fn is_cancelled(&self) -> bool {
        false
    }

    /// The share that is done, and what is going on.
    fn progress(&self, _share: f32, _activity: &str) {}
}

/// Nobody.
impl Watch for () {}

/// The work's line to whoever asked for it.
pub(crate) struct Link<'a, P = ()> {
    is_cancelled: &'a (dyn Fn() -> bool + Sync),
    progress: &'a (dyn Fn(f32, &str) + Sync),
    partial: &'a (dyn Fn(P) + Sync),
}

impl<P> Link<'_, P> {
    pub fn send(&self, partial: P) {
        (self.partial)(partial);
    }
}

impl<P> Watch for Link<'_, P> {
    fn is_cancelled(&self) -> bool {
        (self.is_cancelled)()
    }

    fn progress(&self, share: f32, activity: &str) {
        (self.progress)(share, activity);
    }
}

pub(super) fn perform<I, P, T, E: ToString>(
    work: Work<I, P, T, E>,
    input: I,
    is_cancelled: &(dyn Fn() -> bool + Sync),
    report: &(dyn Fn(Report<P, T>) + Sync),
) {
    let link = Link {
        is_cancelled,
        progress: &|share, activity| report(Report::Progress(share, activity.to_owned())),
        partial: &|partial| report(Report::Partial(partial)),
    };
    match super::guard::guarded(|| work(input, &link)) {
        // Whoever cancelled it knows why it has no result.
        Ok(Err(_)) if is_cancelled() => {}
        Ok(outcome) => report(Report::Ended(outcome.map_err(|error| error.to_string()))),
        Err(panic) => report(Report::Ended(Err(panic))),
    }
}
