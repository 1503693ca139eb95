//! Measurements, as people read them.

pub(crate) mod fit;
pub(crate) mod traces;
