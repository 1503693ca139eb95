//! Files: figures, animations, tables and settings, out and back in.

#[cfg(test)]
mod carried_tests;
mod compose;
mod kind;
mod open;
mod page;
#[cfg(test)]
mod tests;
pub(crate) mod thumbnails;
mod tray;

pub(crate) use compose::Composition;
pub(crate) use kind::{ExportKind, PictureFormat, extension, has_our_extension};
pub(crate) use open::{Opened, open};
pub(crate) use page::{FRAMES, USUAL_FRAMES, bitmap, caption, describe, icon, lay_out};
