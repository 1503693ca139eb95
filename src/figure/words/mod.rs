//! Captions and readings.

pub(super) mod caption;
pub(super) mod fit;
pub(super) mod readings;
