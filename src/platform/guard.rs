//! Keeping a panic in background work from ending the program.

use std::panic::{AssertUnwindSafe, catch_unwind};

/// The result of `work`, or the message of its panic. After a panic, whatever `work` borrowed may
/// be half changed, so the caller must make it anew.
pub(crate) fn guarded<T>(work: impl FnOnce() -> T) -> Result<T, String> {
    catch_unwind(AssertUnwindSafe(work)).map_err(|panic| {
        let text = panic.downcast_ref::<String>().map(String::as_str);
        text.or(panic.downcast_ref::<&str>().copied()).unwrap_or("no reason given").to_owned()
    })
}
