//! Pictures in pixels.

use std::io::Cursor;

use resvg::{tiny_skia, usvg};
use serde::{Deserialize, Serialize};
use tiff::encoder::{Compression, Rational, TiffEncoder, colortype};
use tiff::tags::{ExtraSamples, ResolutionUnit};

use super::provenance::Provenance;
use super::svg;
use crate::figure::{
    Drawing, PICTURE_KEYWORD, PICTURE_TAG, SETTINGS_KEYWORD, SETTINGS_TAG, font_bytes,
    italic_font_bytes,
};
use crate::settings::Background;
use crate::subject::WorkError;

const MOST_MEGAPIXELS: f32 = 150.0;

#[derive(Serialize, Deserialize)]
pub(crate) struct Bitmap {
    pub width: u32,
    pub height: u32,
    /// Red, green, blue and alpha, not premultiplied.
    #[serde(with = "serde_bytes")]
    pub pixels: Vec<u8>,
}

/// Parses SVG so that one unit is one point, with the embedded font and no other.
pub(super) fn tree(svg: &str) -> Result<usvg::Tree, WorkError> {
    let mut options = usvg::Options { dpi: 72.0, ..Default::default() };
    for font in [font_bytes(), italic_font_bytes()] {
        options.fontdb_mut().load_font_data(font.to_vec());
    }
    usvg::Tree::from_str(svg, &options).map_err(WorkError::encode)
}

pub(crate) fn icon(size: u32) -> Result<Bitmap, WorkError> {
    let tree = tree(include_str!("../../assets/icon.svg"))?;
    Bitmap::render(&tree, size as f32 / tree.size().width())
}

impl Bitmap {
    pub(super) fn of(
        drawing: &Drawing,
        background: Background,
        dpi: f64,
    ) -> Result<Self, WorkError> {
        Self::render(&tree(&svg::write(drawing, background, dpi, None)?)?, dpi as f32 / 72.0)
    }

    fn render(tree: &usvg::Tree, scale: f32) -> Result<Self, WorkError> {
        let size = [tree.size().width(), tree.size().height()];
        let [width, height] = size.map(|side| (side * scale).round());
        let megapixels = width * height / 1e6;
        if megapixels > MOST_MEGAPIXELS {
            return Err(WorkError::BadInput(format!(
                "the picture would have {megapixels:.0} million pixels, and the limit is {MOST_MEGAPIXELS}; lower the dpi"
            )));
        }
        // Scaling to whole pixels leaves no half-covered row at the edge.
        let transform = tiny_skia::Transform::from_scale(width / size[0], height / size[1]);
        let (width, height) = (width as u32, height as u32);
        let mut pixmap = tiny_skia::Pixmap::new(width, height)
            .ok_or_else(|| WorkError::encode("it is empty"))?;
        resvg::render(tree, transform, &mut pixmap.as_mut());
        Ok(Self { width, height, pixels: pixmap.take_demultiplied() })
    }

    /// Journals want LZW, and no alpha channel unless it is used.
    pub(super) fn tiff(&self, provenance: &Provenance) -> Result<Vec<u8>, WorkError> {
        let settings = &provenance.settings;
        let mut file = Cursor::new(Vec::new());
        let mut write = || {
            let mut encoder = TiffEncoder::new(&mut file)?.with_compression(Compression::Lzw);
            let mut image = encoder.new_image::<colortype::RGB8>(self.width, self.height)?;
            let dpi = Rational { n: (100.0 * settings.page.dpi).round() as u32, d: 100 };
            image.resolution(ResolutionUnit::Inch, dpi);
            image.encoder().write_tag(SETTINGS_TAG, provenance.toml().as_bytes())?;
            if let Some(picture) = &provenance.picture {
                image.encoder().write_tag(PICTURE_TAG, &picture[..])?;
            }
            if settings.page.background == Background::Transparent {
                image.extra_samples(&[ExtraSamples::UnassociatedAlpha])?;
                return image.write_data(&self.pixels);
            }
            let pixels = self.pixels.as_chunks().0.iter().flat_map(|&[r, g, b, _]| [r, g, b]);
            image.write_data(&pixels.collect::<Vec<_>>())
        };
        write().map_err(WorkError::encode)?;
        Ok(file.into_inner())
    }

    /// A PNG, with the resolution of its settings if it carries any.
    pub fn png(&self, provenance: Option<&Provenance>) -> Result<Vec<u8>, WorkError> {
        let mut bytes = Vec::new();
        let mut encoder = png::Encoder::new(&mut bytes, self.width, self.height);
        encoder.set_color(png::ColorType::Rgba);
        let write = || {
            if let Some(provenance @ Provenance { settings, .. }) = provenance {
                let per_metre = (settings.page.dpi / 0.0254).round() as u32;
                let unit = png::Unit::Meter;
                let dimensions = png::PixelDimensions { xppu: per_metre, yppu: per_metre, unit };
                encoder.set_pixel_dims(Some(dimensions));
                encoder.add_itxt_chunk(SETTINGS_KEYWORD.to_owned(), provenance.toml())?;
                if let Some(text) = provenance.picture_as_text() {
                    encoder.add_itxt_chunk(PICTURE_KEYWORD.to_owned(), text)?;
                }
            }
            let mut writer = encoder.write_header()?;
            writer.write_image_data(&self.pixels)?;
            writer.finish()
        };
        write().map_err(WorkError::encode)?;
        Ok(bytes)
    }
}
