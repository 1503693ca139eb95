//! The Needle screen: the solver, and everything that is computed from its needles.

mod curve;
pub(super) mod folds;
mod ghost;
pub(super) mod inputs;
pub(super) mod material;
pub(in crate::app) mod needle_picker;
mod playback;
mod pointer;
mod readout;
mod screen;
mod session;
mod side;
mod study;

mod work;

#[cfg(test)]
pub use session::Session;
pub use work::NeedleScreen;
