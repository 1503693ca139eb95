//! The views of an alloy.

pub(crate) mod cells;
mod common;
pub(crate) mod habit;
mod poles;
mod solid;
pub(crate) mod twins;
