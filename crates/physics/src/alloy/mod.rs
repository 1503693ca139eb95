//! The record of an alloy, and the crystallographic theory of its martensite: from lattice parameters
//! to variants, twins and habit planes, in the form of Ball and James. `docs/alloy.md` states it.

mod analysis;
mod bravais;
mod cell;
mod cif;
mod correspondence;
mod error;
mod family;
mod geometry;
mod indices;
mod law;
mod material;
mod orientation;
mod preset;
mod quotation;
mod section;
mod sheet;
mod solution;
mod strain;
mod symmetry;
#[cfg(test)]
mod tests;
mod thermal;
mod twin;
mod uncertainty;

pub use analysis::Alloy;
pub use cell::{Edge, Stretch, UnitCell};
pub use cif::{CifError, MAX_CIF_BYTES, Phase, Structure, is_cif};
pub use correspondence::{Correspondence, CorrespondenceChoice};
pub use error::AlloyError;
pub use family::Family;
pub use geometry::{Mat3, Vec3, raised, turns};
pub use indices::{
    Indices, barred, direction_indices, edge_indices, plane_indices, surface_indices,
};
pub use law::{Law, Response, TestPoint, kelvins_per_mpa, slope};
pub use material::{Material, StabilityCondition, TypedConstants};
pub use orientation::{Traces, reference_line};
pub use preset::{AlloyPreset, Elasticity, LIBRARY, LIBRARY_CREDIT};
pub use section::HabitSection;
pub use sheet::{
    ColumnNames, Dialect, MAX_COLUMNS, MAX_ROWS, MAX_SHEET_BYTES, Record, Sheet, SheetError,
    SheetOptions, SheetRow,
};
pub use solution::HabitSolution;
pub use strain::{Candidates, Loading, Product, Strains};
pub use thermal::{CELSIUS, DENSITIES, LatentHeat, Temperatures, Transition};
pub use twin::{AusteniteFit, CubeAxes, HabitPlane, Twin, TwinType};
pub use uncertainty::TwinUncertainty;
