//! Finite elements: meshes, the assembler, the sparse factorisation and the solved field.
//!
//! The unknown is a periodic displacement u. The paper's sheet has two of its components at each node.
//! An alloy's needle and a front with austenite have three.

mod arithmetic;
mod assembly;
mod condensation;
mod deformation;
mod element;
mod facets;
mod front_field;
mod front_grading;
mod grading;
mod grid;
mod integrand;
mod mean_stress;
mod mesh;
mod ordering;
mod second_order;
mod stiffness;
mod topology;
mod transfer;

pub(crate) use assembly::{Assembler, EnergyAndGradient};
pub use deformation::{Deformation, Sample, SectionMean};
pub use facets::Facets;
pub use front_field::{FrontField, FrontSample};
pub(crate) use grid::Meshed;
pub use mesh::Mesh;
pub(crate) use stiffness::Stiffness;
pub use topology::Topology;
