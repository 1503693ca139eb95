//! The mesh and the optimiser.

use crate::subject::View;

pub(crate) mod convergence;
pub(crate) mod history;
pub(crate) mod ladder;
pub(crate) mod psi;

const USUAL: View = super::answering("How is it computed?");
