//! The Transform screen: a crystal that is cooled, loaded and warmed while one watches.

mod clock;
pub(super) mod controls;
mod screen;

pub use screen::{TransformScreen, start_demonstration};
