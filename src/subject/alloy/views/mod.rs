//! The views of an alloy.

pub(crate) mod cells;
pub(crate) mod common;
pub(crate) mod ellipse;
pub(crate) mod habit;
pub(crate) mod hysteresis;
pub(crate) mod solid;
pub(crate) mod traces;
pub(crate) mod trial_plane;
pub(crate) mod triangle;
pub(crate) mod twins;

pub(crate) use common::Pick;
