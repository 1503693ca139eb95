//! What depends on where the program runs: the clock, background work, files, stored state and the
//! window. `desktop` and `browser` offer the same names, and nothing outside knows which it has.

#[cfg(all(feature = "program", target_family = "wasm"))]
mod browser;
#[cfg(all(feature = "program", not(target_family = "wasm")))]
mod desktop;

#[cfg(feature = "program")]
mod abilities;
#[cfg(feature = "program")]
mod background;
mod guard;
#[cfg(feature = "program")]
pub(crate) mod terminal;
mod watch;
#[cfg(feature = "program")]
mod write_error;

#[cfg(all(feature = "program", target_family = "wasm"))]
pub(crate) use browser::*;
#[cfg(all(feature = "program", not(target_family = "wasm")))]
pub(crate) use desktop::*;
pub(crate) use guard::guarded;
pub(crate) use watch::{Cancelled, Quiet, Until, Watch, uncancelled};
pub(crate) use web_time::Instant;
#[cfg(feature = "program")]
pub(crate) use {
    abilities::Role,
    background::{Report, Reporter, Ticket, Transferable, Work},
    write_error::WriteError,
};

/// Whether vector instructions come with one that multiplies and adds. A browser's do not.
pub(crate) const VECTORS_FUSE: bool = !cfg!(target_family = "wasm");
