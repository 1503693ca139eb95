//! Needle-shaped twins in shape-memory alloys: finite elasticity inside a shape optimisation.
//!
//! Describe a problem with [`Parameters`], then [`solve`] it or run a [`study`] around it.
//! The model is that of Conti, Lenz, Lüthen, Rumpf and Zwicknagl, *Geometry of martensite needles
//! in shape memory alloys*.

// The floors, from the top. Each imports only from those below it.
#[doc(hidden)]
pub mod probes;

mod app;
mod cli;

mod lesson;
mod worker;

mod export;

mod settings;

mod figure;

mod study;

mod solve;

mod fem;

mod model;

mod notation;

#[cfg(test)]
mod testing;

use std::process::ExitCode;

pub use model::{
    Diagonal, Element, Inputs, Material, Measures, Model, Needle, Optimizer, ParameterError,
    Parameters, Shape,
};
pub use solve::{ErrorEstimate, Face, Solution, Status, solve, solve_with_faces};
pub use study::{Study, Sweep, SweepError, study};

/// The `needles` program. It is public only so that the binary can call it.
#[doc(hidden)]
pub fn run() -> ExitCode {
    let outcome = cli::run().and_then(|request| {
        let Some(cli::WindowRequest { recalled, lesson, is_presenting }) = request else {
            return Ok(());
        };
        app::open(recalled, lesson, is_presenting)
            .map_err(|error| cli::Failure::Other(error.to_string()))
    });
    outcome.map_or_else(|failure| failure.report(), |()| ExitCode::SUCCESS)
}
