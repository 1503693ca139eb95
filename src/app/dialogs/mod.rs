//! What opens over the window.

pub(super) mod export;
pub(super) mod help;
pub(super) mod open;
pub(super) mod views;
