//! Work that runs beside the window: the solver, studies, and single tasks.

mod background;
mod front;
mod gate;
mod pace;
mod service;
mod simulation;
mod solver;
mod study;
mod task;
#[cfg(test)]
mod tests;

pub(crate) use background::BackgroundSupply;
pub(crate) use front::FrontWorker;
pub(crate) use service::Worker;
pub(crate) use simulation::Simulation;
pub(crate) use solver::{Job, NeedleWorker, SolverMessage};
pub(crate) use study::StudyRun;
pub(crate) use task::{LatestTask, Task, Wake};
