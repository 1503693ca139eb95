//! The physics: parameters, energy densities, twinning geometry and the kinds of needle.

mod blueprint;
mod cell;
mod costs;
mod density;
mod inputs;

mod needle;
mod parameters;
mod shape;
pub(crate) mod slender;
mod twinning;
mod units;

pub(crate) use blueprint::{
    Blueprint, ByFace, Curves, Direction, Feature, MOST_BLOCKS, MOST_FACES, MOST_MODES_IN_PATCH,
    Place, Region, Terms, terms,
};
pub(crate) use cell::{Cell, Design, Section};
pub(crate) use costs::Costs;
pub(crate) use density::{Density, FiniteDensity, LinearDensity, Tangent};
pub use inputs::{Diagonal, Element, Inputs, Model, Optimizer};
pub(crate) use inputs::{PaperOnly, limits};

pub use needle::Needle;
pub use parameters::{ParameterError, Parameters};
pub use shape::{Measures, Shape};
pub(crate) use shape::{Parabolas, taper_ends};
pub(crate) use twinning::{Strip, TwinInterface, Twinning, Variant, rotation, rotation_angle};
pub(crate) use units::Units;

pub(crate) type Vec2 = nalgebra::Vector2<f64>;
pub(crate) type Mat2 = nalgebra::Matrix2<f64>;
