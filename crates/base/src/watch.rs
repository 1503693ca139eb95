//! The one way in which long work reports its progress, and learns that it should stop.

use std::fmt;
use std::panic::{AssertUnwindSafe, catch_unwind};

/// Whoever waits for some work. Every function that can take long is given one.
pub trait Watch: Sync {
    fn is_cancelled(&self) -> bool {
        false
    }

    /// Hears the share of the work that is done, and what is going on.
    fn progress(&self, _share: f32, _activity: fmt::Arguments<'_>) {}

    fn stop_if_cancelled(&self) -> Result<(), Cancelled> {
        if self.is_cancelled() { Err(Cancelled) } else { Ok(()) }
    }
}

/// Nobody is watching.
impl Watch for () {}

/// Cancels the work once its function returns true.
pub struct Until<F>(pub F);

impl<F: Fn() -> bool + Sync> Watch for Until<F> {
    fn is_cancelled(&self) -> bool {
        (self.0)()
    }
}

/// The watch for a small part of some work. The part stops with the whole, but its progress is not
/// reported.
pub struct Quiet<'a>(pub &'a dyn Watch);

impl Watch for Quiet<'_> {
    fn is_cancelled(&self) -> bool {
        self.0.is_cancelled()
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("cancelled")]
pub struct Cancelled;

/// The outcome of work whose watch never cancels.
pub fn uncancelled<T>(outcome: Result<T, Cancelled>) -> T {
    outcome.unwrap_or_else(|Cancelled| unreachable!("nothing can cancel this"))
}

/// The result of `work`, or the message of its panic. After a panic, whatever `work` borrowed may
/// be half changed, so the caller must make it anew.
pub fn guarded<T>(work: impl FnOnce() -> T) -> Result<T, String> {
    catch_unwind(AssertUnwindSafe(work)).map_err(|panic| {
        let text = panic.downcast_ref::<String>().map(String::as_str);
        text.or(panic.downcast_ref::<&str>().copied()).unwrap_or("no reason given").to_owned()
    })
}
