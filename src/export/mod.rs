//! Files: figures, animations, data and settings, out and back in.

mod animation;
mod contour;
mod crop;
mod error;
mod gather;
pub(crate) mod json;
mod micrograph;
mod open;
mod page;
mod pdf;
mod product;
mod provenance;
mod raster;
mod record;
mod svg;
mod table;
#[cfg(test)]
mod tests;
mod vtu;

pub(crate) use animation::{Animation, FRAMES, USUAL_FRAMES};
pub(crate) use error::ExportError;
pub(crate) use gather::{Watched, gather, histories, solved};
pub(crate) use micrograph::{describe_picture, examine, fit_picture, open_picture};
pub(crate) use open::{Opened, open};
pub(crate) use page::{bitmap, describe, page};
pub(crate) use product::{PictureFormat, Product, extension};
pub(crate) use raster::{Bitmap, icon};
