//! Work that runs beside the window: the solver, studies, and single tasks.

mod background;
mod service;
mod solver;
mod study;
mod task;
#[cfg(test)]
mod tests;

pub(crate) use background::BackgroundSupply;
pub(crate) use service::{FrontWorker, Simulation, Worker};
pub(crate) use solver::{Job, NeedleWorker, SolverMessage};
pub(crate) use study::StudyRun;
pub(crate) use task::{LatestTask, Task, Wake};
