//! The user's own picture: reading it and its scale, tracing its needles, and fitting the solver's to them.
//!
//! Points are in pixels of the whole picture, right and down from its top left corner.

mod estimate;
mod fit;
mod image;
mod marks;

mod placed;

mod read;
mod simulate;
mod template;
mod trace;

pub(crate) use estimate::Estimate;
pub(crate) use fit::{FITTED_KINDS, Fit, FitRequest, Measured, Summary, fit};
pub(crate) use image::{Micrograph, PictureId};
pub(crate) use marks::{MOST_TIPS, MarkId, Marks};
pub(crate) use placed::PlacedNeedle;
pub(crate) use read::{PIXEL_SIZE, copy, is_note_of, is_picture, read};
pub(crate) use simulate::Simulation;
pub(crate) use template::Template;
pub(crate) use trace::{Line, MOST_LINES, Mask, Survey, Trace};
