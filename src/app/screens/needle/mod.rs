//! The Needle screen: the solver, and everything that is computed from its needles.

pub(in crate::app) mod inputs;
pub(super) mod material;
mod playback;
mod pointer;
mod readout;
mod screen;
mod session;
mod spring;
mod study;
mod work;

#[cfg(test)]
pub use session::Session;
pub use work::NeedleScreen;
