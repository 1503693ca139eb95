//! The record of an alloy, and the crystallographic theory of its martensite: from lattice parameters
//! to variants, twins and habit planes, in the form of Ball and James. `docs/alloy.md` states it.

mod analysis;
mod cell;
mod correspondence;
mod error;
mod geometry;
mod indices;
mod material;
mod preset;
mod record;
#[cfg(test)]
mod tests;
mod twin;

pub use analysis::Alloy;
pub(crate) use cell::{Edge, Stretch, UnitCell};
pub use error::AlloyError;
pub(crate) use geometry::{Mat3, Vec3, turns};
pub(crate) use indices::{direction_indices, plane_indices};
pub use material::Material;
pub(crate) use preset::AlloyPreset;
pub(crate) use record::Elasticity;
pub(crate) use twin::{AusteniteFit, Plate};
pub use twin::{HabitPlane, Twin, TwinType};
