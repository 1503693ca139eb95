//! The Alloy screen: from lattice parameters to variants, twins and habit planes.

pub(super) mod controls;
pub(super) mod front;
pub(super) mod lattice;
pub(super) mod loading;
mod screen;

pub use screen::AlloyScreen;
