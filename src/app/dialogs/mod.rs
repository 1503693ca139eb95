//! What opens over the window.

mod composing;
pub(super) mod export;
pub(super) mod help;
pub(super) mod open;
mod preview;
pub(super) mod share;
pub(super) mod state;
pub(super) mod views;
