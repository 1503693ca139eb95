//! A real alloy's variants, twins and habit planes, its front with austenite, its loops, and tables of many alloys.

pub(super) mod facts;
pub(crate) mod files;
pub(crate) mod front;
pub(crate) mod keys;
pub(crate) mod lattice;
mod load_options;
pub(crate) mod loading;
mod many;
mod needle_of_twin;
mod options;
mod report;
pub(crate) mod tables;
pub(crate) mod views;
mod words;
mod workbook;

pub(crate) use lattice::Lattice;
pub(crate) use load_options::{LoadOptions, LoadPath, LoopTemperatures, Measurements, load_limits};
pub(crate) use many::{AlloyTable, TableRequest};
pub(crate) use needle_of_twin::{TwinValues, lack_of_theta, other_delta};
pub(crate) use options::{AlloyOptions, Atoms, SelectionError, Varied, alloy_limits};
pub(crate) use report::{library_report, report};
pub(crate) use words::{alloy_readings, correspondence_in_words, rival_in_words, twin_tables};
