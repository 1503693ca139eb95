//! The record of an alloy, and the crystallographic theory of its martensite: from lattice parameters
//! to variants, twins and habit planes, in the form of Ball and James. `docs/alloy.md` states it.

mod analysis;
mod axes;
mod bravais;
mod cell;
mod centring;
mod cif;
mod correspondence;
mod doubts;
mod error;
mod family;
mod geometry;
mod indices;
mod law;
mod library;
mod material;
mod orientation;
mod preset;
mod quotation;
mod record;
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
pub use axes::CubeAxes;
pub(crate) use cell::{Edge, Stretch, UnitCell};
pub(crate) use cif::{LARGEST_CIF, Phase, Structure, is_cif};
pub(crate) use correspondence::{Correspondence, Wish};
pub use error::AlloyError;
pub(crate) use family::Family;
pub(crate) use geometry::{Mat3, Vec3, raised, turns};
pub(crate) use indices::{Indices, barred, direction_indices, edge_indices, plane_indices};
pub(crate) use law::{Law, Response, TestPoint, kelvins_per_mpa, slope};
pub(crate) use library::{LIBRARY, LIBRARY_CREDIT};
pub use material::Material;
pub(crate) use material::TypedConstants;
pub(crate) use orientation::{Traces, reference_line};
pub(crate) use preset::AlloyPreset;
pub(crate) use record::Elasticity;
pub(crate) use section::HabitSection;
pub(crate) use sheet::{
    ColumnNames, Dialect, LARGEST_SHEET, MAX_COLUMNS, MAX_ROWS, Record, Sheet, SheetError,
    SheetOptions, SheetRow,
};
pub use solution::HabitSolution;
pub(crate) use strain::{Candidates, Loading, Product, Strains};
pub(crate) use thermal::{CELSIUS, DENSITIES, LatentHeat, TEMPERATURE_NAMES, Temperatures};
pub(crate) use twin::{AusteniteFit, Plate};
pub use twin::{HabitPlane, Twin, TwinType};
pub(crate) use uncertainty::TwinUncertainty;
