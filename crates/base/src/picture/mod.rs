//! Pictures in pixels, and their greys as they are shown. `micrograph` measures them, and `figure`
//! draws them.

mod pyramid;
mod raster;

pub use pyramid::{Excerpt, Picture, Tone};
pub use raster::{Hues, Raster, luma};
