//! A crystal that transforms by itself: a phase field for austenite and two variants of martensite.
//!
//! `docs/transform.md` states the model. A [`Setup`] describes a specimen, a [`Crystal`] is its
//! state, and a [`Programme`] of legs takes it through temperatures and loads.
//!
//! Small differences grow in this model. So that every machine draws the same pattern, each number
//! is rounded alike everywhere: no multiply-add is fused, sums have a fixed order, and `libm` has
//! the only sine and exponential.

mod balance;
mod crystal;
mod demonstration;
mod elasticity;
mod grid;
mod kernel;
mod lanes;
mod layers;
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

pub use balance::FirstPlate;
use base::notation::{Limits, format};
pub use crystal::Crystal;
pub use demonstration::Demonstration;
pub use plate::{GrownPlate, PlateKind};
pub use programme::{Conditions, Leg, Programme, Segment};
pub use readings::{CellState, CurvePoint, Readings};
pub use run::{Lag, Run, TransformationTemperatures};
pub use setup::{Setup, Specimen, limits};

/// Why a crystal cannot be made, or cannot go on.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum TransformError {
    /// `name` is that of a field of the setup.
    #[error("{name} is {value}; expected {range}")]
    OutOfRange { name: &'static str, value: f64, range: Limits },
    #[error("the grid would have {} cells, and the limit is {}; lower the fineness, or raise δ", format::count(*count), format::count(limits::MAX_CELLS))]
    TooManyCells { count: usize },
    #[error("this twin has no habit plane, so it can grow no plate")]
    NoHabitPlane,
    #[error("the index of the habit plane is {index}, but the twin has {count}")]
    NoSuchHabitPlane { index: usize, count: usize },
    #[error("this twin's layers lie along its habit plane, so no cut crosses both")]
    LayersAlongHabitPlane,
    #[error("the leg {0}")]
    Leg(LegError),
    /// The legs of a programme count from 1.
    #[error("leg {number} {fault}")]
    Programme { number: usize, fault: LegError },
    /// The steps blew up. The crystal is left in its last sound state, which is at this step.
    #[error(
        "the run became numerically unstable, and stopped at its last valid state, at step {0}"
    )]
    Unstable(u32),
}

/// What is wrong with a leg, as the end of a sentence about it.
#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
pub enum LegError {
    #[error("has the temperature {0}; expected {range}", range = limits::TEMPERATURE)]
    Temperature(f64),
    #[error("has the load {0}; expected {range}", range = limits::LOAD)]
    Load(f64),
    #[error("moves the grip to {0}; expected {range}", range = limits::GRIP)]
    Grip(f64),
    #[error("has a load, but only the bar can be loaded")]
    TakesNoLoad,
    #[error("moves the grip, but only the bar has one")]
    HasNoGrip,
    #[error("changes the temperature, but this specimen always stays at −1")]
    StaysCold,
    #[error("passes the limit of {} steps in all", format::count(limits::MAX_STEPS as usize))]
    TooManySteps,
    #[error("passes the limit of {} legs", format::count(limits::MAX_LEGS))]
    TooManyLegs,
}
