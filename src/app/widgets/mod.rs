//! Controls and drawing that any screen may use.

pub mod field;
pub mod gallery;
pub mod menu;

pub mod paint;
pub mod path_field;
pub mod plots;
pub mod pointing;
pub mod prose;

pub mod style;
mod textured_grid;
mod tiles;
pub mod zoom;
