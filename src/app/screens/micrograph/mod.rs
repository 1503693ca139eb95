//! The Micrograph screen: the user's own picture, the needles traced in it, and the fit.

mod bars;
mod drawing;

mod fitting;
mod marking;
mod measuring;
mod readout;
mod screen;
mod side;
mod surface;

pub use screen::MicrographScreen;
