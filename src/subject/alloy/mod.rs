//! A real alloy's variants, twins and habit planes.

pub(super) mod facts;
pub(crate) mod keys;
mod needle_of_twin;
mod options;
pub(crate) mod tables;
pub(crate) mod views;
mod words;

pub(crate) use options::{AlloyOptions, Lattice, alloy_limits};
pub(crate) use words::{alloy_readings, twin_tables};
