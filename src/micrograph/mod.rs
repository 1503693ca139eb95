//! The user's own picture: reading it and its scale, and fitting needles to it.
//!
//! Points are in pixels of the whole picture, right and down from its top left corner.

mod fit;
mod marks;
mod picture;
mod placed;
mod read;
mod simulate;
mod template;

pub(crate) use fit::{Estimate, FITTED_KINDS, Fit, Follower, Measured, Request, Summary, fit};
pub(crate) use marks::{MOST_TIPS, MarkId, Marks};
pub(crate) use picture::{Excerpt, Micrograph, Picture, Tone};
pub(crate) use placed::Placed;
pub(crate) use read::{PIXEL_SIZE, copy, is_picture, read};
pub(crate) use simulate::Simulation;
pub(crate) use template::Template;
