//! The computed needles, sampled for drawing.

pub(crate) mod all;
pub(crate) mod comparison;
pub(crate) mod history;
pub(crate) mod live;
pub(crate) mod outline;
pub(crate) mod own;
pub(crate) mod sampled;
pub(crate) mod sampling;
