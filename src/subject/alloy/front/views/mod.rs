//! The views of the front.

pub(crate) mod balance;
pub(crate) mod close_up;
mod common;
pub(crate) mod planes;
pub(crate) mod spacing;
