//! The physics: parameters, energy densities, twinning geometry, the kinds of needle and the front with austenite.

mod blueprint;
mod branching;
mod cell;
mod costs;
mod cubic_density;
mod density;
mod front;
mod inputs;
mod modes;

mod needle;
mod parameters;
mod phases;
mod shape;
pub(crate) mod slender;
mod twinning;
mod units;

pub(crate) use blueprint::{
    Blueprint, ByFace, Curves, Direction, Feature, MOST_BLOCKS, MOST_FACES, MOST_MODES_IN_PATCH,
    Place, Region, Terms, terms,
};
pub use branching::Branching;
pub(crate) use branching::{BranchingLaw, branching_stiffness};
pub(crate) use cell::{Cell, Design, Section, follows_front};
pub(crate) use costs::Costs;
pub(crate) use cubic_density::CubicDensity;
pub(crate) use density::{Density, FiniteDensity, Gradient, LinearDensity, Moduli, Tangent};
pub(crate) use front::{FrontCase, SHAPED_LENGTH};
pub use inputs::{Diagonal, Element, Inputs, Model, Optimizer};
pub(crate) use inputs::{PaperOnly, limits};

pub use needle::Needle;
pub use parameters::{ParameterError, Parameters};
pub(crate) use phases::{Phases, Well};
pub use shape::{Measures, Shape};
pub(crate) use shape::{Parabolas, taper_ends};
pub(crate) use twinning::{
    Phase, Strip, TwinInterface, Twinning, Variant, rotation, rotation_angle,
};
pub(crate) use units::Units;

pub(crate) type Vec2 = nalgebra::Vector2<f64>;
pub(crate) type Mat2 = nalgebra::Matrix2<f64>;
