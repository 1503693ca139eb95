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
//! The crate `needles-physics` offers the same names without the window, and builds much sooner.

#![warn(missing_docs)]

mod app;
mod cli;
mod enclosure;
mod export;
mod lesson;
mod platform;
#[doc(hidden)]
pub mod probes;
mod program;
mod settings;
mod subject;
#[cfg(test)]
mod testing;
mod worker;

pub use physics::solve::{solve, solve_front};
pub use physics::study::study;
pub use physics::{
    Alloy, AlloyError, Branching, Crystal, CubeAxes, Diagonal, Element, ErrorEstimate, Face, Front,
    FrontStatus, HabitPlane, HabitSolution, Inputs, Leg, Material, Measures, Model, Needle,
    Optimizer, PaperOnly, ParameterError, Parameters, Readings, Setup, Shape, Solution, Solved,
    Specimen, StabilityCondition, Status, Study, Sweep, SweepError, SweepField, TransformError,
    Twin, TwinType,
};
#[doc(hidden)]
pub use program::run;
