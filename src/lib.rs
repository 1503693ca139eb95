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
//! The default feature `program` holds the window, the command line and the exporters. Turn it off
//! to build the solver alone.

// Much of the lower floors is there for the upper ones.
#![cfg_attr(not(feature = "program"), allow(dead_code, unused_imports))]

// The floors, from the top. Each imports only from those below it.
#[cfg(feature = "program")]
#[doc(hidden)]
pub mod probes;
#[cfg(feature = "program")]
mod program;

#[cfg(feature = "program")]
mod app;
#[cfg(feature = "program")]
mod cli;

#[cfg(feature = "program")]
mod lesson;
#[cfg(feature = "program")]
mod worker;

#[cfg(feature = "program")]
mod export;

#[cfg(feature = "program")]
mod settings;

#[cfg(feature = "program")]
mod subject;

#[cfg(feature = "program")]
mod figure;

#[cfg(feature = "program")]
mod micrograph;
mod study;

mod solve;
mod transform;

mod fem;

mod model;

mod alloy;

mod notation;
#[cfg(feature = "program")]
mod picture;
mod platform;

#[cfg(test)]
mod testing;

pub use alloy::{Alloy, AlloyError, CubeAxes, HabitPlane, HabitSolution, Material, Twin, TwinType};
pub use model::{
    Branching, Diagonal, Element, Inputs, Measures, Model, Needle, Optimizer, ParameterError,
    Parameters, Shape,
};
#[cfg(feature = "program")]
#[doc(hidden)]
pub use program::run;
pub use solve::{
    ErrorEstimate, Face, Front, FrontStatus, Solution, Status, solve, solve_front, solve_with_faces,
};
pub use study::{Study, Sweep, SweepError, study};

pub use transform::{Crystal, Leg, Readings, Setup, Specimen, TransformError};
