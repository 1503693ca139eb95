//! The parts of the window, one to a file.

pub(super) mod arrangement;
pub(super) mod canvas;
pub(super) mod lesson;
pub mod marking;
pub(super) mod menu;
mod micrograph;
mod picture_bars;
pub(super) mod plots;
pub(super) mod problem;
pub(super) mod results;
pub(super) mod toolbar;
pub(super) mod view_bar;
