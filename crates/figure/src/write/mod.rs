//! A [`Drawing`](crate::Drawing) as a file. Every other format is made from its SVG.

mod contour;
mod crop;
mod options;
mod pdf;
mod raster;
mod svg;

pub use options::{
    Background, Enclosure, EncodeError, NAMESPACE, Output, PICTURE_KEYWORD, PICTURE_TAG,
    SETTINGS_KEYWORD, SETTINGS_TAG,
};
pub use pdf::pdf;
pub use raster::{Bitmap, Gif};
pub use svg::svg;
