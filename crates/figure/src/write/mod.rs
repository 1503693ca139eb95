//! A [`Drawing`](crate::Drawing) as a file. Every other format is made from its SVG.

mod contour;
mod convert;
mod svg;

use base::notation::choice;
use base64::prelude::{BASE64_STANDARD, Engine};
pub use convert::{Bitmap, Gif, pdf};
pub use svg::svg;
use tiff::tags::Tag;

/// The XML namespace of the settings and the picture in an SVG.
pub const NAMESPACE: &str = "urn:martensite-needles:settings";

/// The names of the two PNG text chunks.
pub const SETTINGS_KEYWORD: &str = "needles-settings";
pub const PICTURE_KEYWORD: &str = "needles-picture";

/// The two TIFF tags, from the range that is free for private use.
pub const SETTINGS_TAG: Tag = Tag::Unknown(65_123);
pub const PICTURE_TAG: Tag = Tag::Unknown(65_124);

const MAX_MEGAPIXELS: f32 = 150.0;

choice! {
    pub enum Background {
        White = ("white", "White"),
        Transparent = ("transparent", "Transparent"),
    }
}

/// How a drawing is rendered.
#[derive(Clone, Copy)]
pub struct Output {
    pub background: Background,
    /// The resolution of a bitmap, and of the photographs in a vector file.
    pub dpi: f64,
}

/// What a file carries besides its drawing, so that it can be opened again.
pub struct Enclosure {
    pub settings: String,
    /// A PNG of the micrograph, if the figure is of one.
    pub picture: Option<Vec<u8>>,
}

impl Enclosure {
    /// The picture in Base64, for the formats that hold only text.
    fn picture_as_text(&self) -> Option<String> {
        self.picture.as_ref().map(|bytes| BASE64_STANDARD.encode(bytes))
    }
}

#[derive(Debug, thiserror::Error)]
pub enum EncodeError {
    #[error(
        "the picture would have {megapixels:.0} million pixels, and the limit is {MAX_MEGAPIXELS}; lower the dpi"
    )]
    TooManyPixels { megapixels: f32 },
    #[error(
        "the GIF would be {rows} pixels high, and the limit is 65,535; choose a wider page, smaller type or a shorter title"
    )]
    GifTooHigh { rows: f64 },
    #[error("it is empty")]
    Empty,
    #[error("the picture could not be attached")]
    NotAttached,
    #[error("the drawing could not be put on the page")]
    NotDrawn,
    #[error(transparent)]
    Contour(#[from] ::contour::Error),
    #[error(transparent)]
    Svg(#[from] resvg::usvg::Error),
    /// The PDF library's errors have no `Display`, so this holds their `Debug` form.
    #[error("{0}")]
    Pdf(String),
    #[error(transparent)]
    Png(#[from] png::EncodingError),
    #[error(transparent)]
    Tiff(#[from] tiff::TiffError),
    #[error(transparent)]
    Gif(#[from] gif::EncodingError),
}
