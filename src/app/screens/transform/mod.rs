//! The Transform screen: a crystal that is cooled, loaded and warmed while one watches.

mod clock;
pub(super) mod controls;
pub(super) mod demonstration;
mod screen;
mod side;
mod transport;

pub use screen::TransformScreen;
