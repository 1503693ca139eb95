//! Captions and readings.

pub(super) mod caption;
pub(super) mod readings;
