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
pub use curve::{Lag, TransformationTemperatures};
pub use demonstration::Demonstration;
pub use error::{LegError, TransformError};
pub use plate::{GrownPlate, PlateKind};
pub(crate) use programme::Segment;
pub use programme::{Conditions, Leg, Programme};
pub use readings::{CellState, CurvePoint, Readings};
pub use run::Run;
pub use setup::{Setup, Specimen, limits};
