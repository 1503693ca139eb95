//! The views of an alloy under load.

mod common;
pub(crate) mod cycle;
pub(crate) mod diagram;
mod longest;
pub(crate) mod loops;
pub(crate) mod path;
pub(crate) mod strain;
