//! The user's own picture: reading it and its scale, tracing its needles, and fitting the solver's to them.
//!
//! Points are in pixels of the whole picture, right and down from its top left corner.

mod estimate;
mod fit;
mod marks;
mod placed;
mod read;
mod simulate;
mod template;
mod trace;

pub use estimate::Estimate;
pub use fit::{FITTED_KINDS, Fit, FitRequest, Measured, Summary, Verdict, fit};
pub use marks::{Flaw, MAX_TIPS, MarkId, Marks};
pub use placed::PlacedNeedle;
pub use read::{
    Files, Micrograph, PIXEL_SIZE, PictureId, ReadError, copy, is_picture, note_files, read,
};
pub use simulate::Simulation;
pub use template::Template;
pub use trace::{Line, MAX_LINES, Mask, Survey, Trace};
