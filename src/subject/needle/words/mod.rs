//! Captions and readings.

pub(crate) mod given;
pub(crate) mod readings;
