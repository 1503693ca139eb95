//! Needle-shaped twins in shape-memory alloys: finite elasticity inside a shape optimisation.
//!
//! Describe a problem with [`Parameters`], then [`solve`] it or run a [`study`] around it.
//! The model is that of Conti, Lenz, Lüthen, Rumpf and Zwicknagl, *Geometry of martensite needles
//! in shape memory alloys*. [`Parameters::of_twin`] puts a real alloy in place of the paper's
//! material.
//!
//! A [`Crystal`] is this project's own model, in which twins and needles form by themselves. An
//! [`Alloy`] finds the twins and habit planes of a real martensite from its lattice parameters, and
//! [`solve_front`] finds the shape in which those twins meet austenite.
//!
//! The names on this page are the library. The modules serve the program `needles`, and may change
//! in any release.

pub mod alloy;
pub mod fem;
pub mod model;
pub mod solve;
pub mod study;
#[cfg(test)]
mod testing;
pub mod transform;

pub use alloy::{
    Alloy, AlloyError, CubeAxes, HabitPlane, HabitSolution, Material, StabilityCondition, Twin,
    TwinType,
};
pub use model::{
    Branching, Diagonal, Element, Inputs, Measures, Model, Needle, Optimizer, PaperOnly,
    ParameterError, Parameters, Shape,
};
pub use solve::{
    ErrorEstimate, Face, Front, FrontStatus, Solution, Solved, Status, solve, solve_front,
};
pub use study::{Study, Sweep, SweepError, SweepField, study};
pub use transform::{Crystal, Leg, Readings, Setup, Specimen, TransformError};
