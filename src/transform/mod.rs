//! A crystal that transforms by itself: a phase field for austenite and two variants of martensite.
//!
//! `docs/transform.md` states the model. A [`Setup`] describes a specimen, a [`Crystal`] is its
//! state, and a [`Programme`] of legs takes it through temperatures and loads.
//!
//! Small differences grow in this model. So that every machine draws the same pattern, each number
//! is rounded alike everywhere: no multiply-add is fused, sums have a fixed order, and `libm` has
//! the only sine and exponential.

mod body;
mod crystal;
mod curve;
mod demonstration;
mod elasticity;
mod error;
mod grid;
mod kernel;
mod lanes;
mod plate;
mod prepare;
mod programme;
mod readings;
mod run;
mod setup;
mod step;
mod team;
#[cfg(test)]
mod tests;
mod wide;

pub use crystal::Crystal;
pub(crate) use curve::{Lag, TransformationTemperatures};
pub(crate) use demonstration::Demonstration;
pub use error::TransformError;
pub(crate) use plate::{GrownPlate, PlateKind};
pub use programme::Leg;
pub(crate) use programme::{Conditions, Programme, Segment};
pub use readings::Readings;
pub(crate) use readings::{CellState, CurvePoint};
pub(crate) use run::Run;
pub(crate) use setup::limits;
pub use setup::{Setup, Specimen};
