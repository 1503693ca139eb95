//! The crystal that transforms by itself.

pub(crate) mod crystal;
pub(crate) mod curves;
pub(crate) mod experiment;
mod grown;
pub(super) mod pictures;
