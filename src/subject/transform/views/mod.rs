//! The crystal that transforms by itself.

pub(crate) mod crystal;
pub(crate) mod curves;
pub(crate) mod experiment;
mod grips;
mod grown;
mod macrotwin;
pub(super) mod pictures;
pub(crate) mod reasons;
