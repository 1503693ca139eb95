//! Finite elements: meshes, the assembler, the sparse factorisation and the solved field.
//!
//! The unknown is a periodic displacement u. The paper's sheet has two of its components at each node.
//! An alloy's needle and a front with austenite have three.

mod arithmetic;
mod assembly;
mod condensation;
mod deformation;
mod element;
mod front_field;
mod grid;
mod integrand;
mod mesh;
mod second_order;
mod stiffness;
mod topology;

pub(crate) use assembly::{Assembler, Evaluation, JointVector};
pub use deformation::{Deformation, Sample, SectionMean};
pub use front_field::{FrontField, FrontSample};
pub(crate) use grid::Meshed;
pub use mesh::{Facets, Mesh};
pub(crate) use stiffness::Stiffness;
pub use topology::Topology;
