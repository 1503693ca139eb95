//! The physics: parameters, energy densities, twinning geometry, the kinds of needle and the front with austenite.

mod blueprint;
mod branching;
mod cell;
mod cubic_density;
mod density;
mod front;
mod inputs;
mod modes;
mod needle;
mod parameters;
mod phases;
mod shape;
pub mod slender;
mod twinning;
mod units;

pub use blueprint::{Blueprint, Curves, Direction, Place, Region, terms};
pub(crate) use blueprint::{ByFace, Feature, MAX_BLOCKS, MAX_FACES, MAX_MODES_IN_PATCH, Terms};
pub use branching::{Branching, BranchingLaw, branching_stiffness};
pub use cell::{Cell, Design, Narrowest, Section, follows_front};
pub(crate) use cubic_density::CubicDensity;
pub use density::Density;
pub(crate) use density::{FiniteDensity, Gradient, LinearDensity, Moduli, Tangent};
pub use front::{FrontCase, SHAPED_LENGTH};
pub use inputs::{Diagonal, Element, Inputs, Model, Optimizer, PaperOnly, limits};
pub use needle::Needle;
pub use parameters::{ParameterError, Parameters};
pub use phases::Phases;
pub(crate) use phases::Well;
pub use shape::{Measures, Parabolas, Shape, taper_ends};
pub use slender::Costs;
pub use twinning::{Phase, Strip, TwinInterface, Twinning, Variant, rotation, rotation_angle};
pub use units::Units;

pub type Vec2 = nalgebra::Vector2<f64>;
pub type Mat2 = nalgebra::Matrix2<f64>;

/// Halves a `bracket` so many times around the place where `is_short` stops being true.
pub(crate) fn bisect(bracket: [f64; 2], times: u32, is_short: impl Fn(f64) -> bool) -> [f64; 2] {
    let [mut short, mut past] = bracket;
    for _ in 0..times {
        let middle = short.midpoint(past);
        if is_short(middle) {
            short = middle;
        } else {
            past = middle;
        }
    }
    [short, past]
}
