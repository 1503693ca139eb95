//! What opens over the window.

pub(super) mod export;
pub(super) mod help;
pub(super) mod open;
pub(super) mod phases;
pub(super) mod preview;
pub mod recap;
