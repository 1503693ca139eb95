//! What several views draw with.

pub(crate) mod chart;
pub(crate) mod contest;
pub(crate) mod crystal;
pub(crate) mod dimensions;
pub(crate) mod grips;
pub(crate) mod iterates;
pub(crate) mod overlay;
pub(crate) mod sketch;
