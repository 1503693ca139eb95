//! Finite elements: meshes, the assembler, the sparse factorisation and the solved field.
//!
//! The unknown is the periodic displacement u = φ − Vx, two numbers a node.

mod arithmetic;
mod assembly;
mod deformation;
mod element;
mod facets;
mod grading;
mod integrand;
mod mesh;
mod ordering;
mod stiffness;
mod topology;
mod transfer;

pub(crate) use assembly::{Assembler, EnergyAndGradient};
pub(crate) use deformation::{Deformation, Sample, SectionMean};
pub(crate) use mesh::Mesh;
pub(crate) use stiffness::Stiffness;
pub(crate) use topology::Topology;
