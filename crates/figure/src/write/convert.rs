//! The formats that are converted from the SVG: PNG, TIFF, GIF and PDF.

use std::io::Cursor;

use krilla::configure::{ConfigurationBuilder, PdfVersion};
use krilla::embed::{AssociationKind, EmbeddedFile, MimeType};
use krilla::geom::Size;
use krilla::metadata::Metadata;
use krilla::page::PageSettings;
use krilla::{Document, SerializeSettings};
use krilla_svg::{SurfaceExt, SvgSettings};
use resvg::{tiny_skia, usvg};
use serde::{Deserialize, Serialize};
use tiff::encoder::{Compression, Rational, TiffEncoder, colortype};
use tiff::tags::{ExtraSamples, ResolutionUnit};

use super::{
    Background, Enclosure, EncodeError, MAX_MEGAPIXELS, Output, PICTURE_KEYWORD, PICTURE_TAG,
    SETTINGS_KEYWORD, SETTINGS_TAG, svg,
};
use crate::{Drawing, font_bytes, italic_font_bytes};

#[derive(Serialize, Deserialize)]
pub struct Bitmap {
    pub width: u32,
    pub height: u32,
    /// Red, green, blue and alpha, not premultiplied.
    #[serde(with = "serde_bytes")]
    pub pixels: Vec<u8>,
}

/// Parses SVG so that one unit is one point, with the embedded font and no other.
fn parse_svg(svg: &str) -> Result<usvg::Tree, EncodeError> {
    let mut options = usvg::Options { dpi: 72.0, ..Default::default() };
    for font in [font_bytes(), italic_font_bytes()] {
        options.fontdb_mut().load_font_data(font.to_vec());
    }
    Ok(usvg::Tree::from_str(svg, &options)?)
}

impl Bitmap {
    pub fn of(drawing: &Drawing, output: Output) -> Result<Self, EncodeError> {
        Self::render(&parse_svg(&svg(drawing, output, None)?)?, output.dpi as f32 / 72.0)
    }

    /// Renders any SVG, at a width in pixels.
    pub fn from_svg(svg: &str, width: u32) -> Result<Self, EncodeError> {
        let tree = parse_svg(svg)?;
        Self::render(&tree, width as f32 / tree.size().width())
    }

    fn render(tree: &usvg::Tree, scale: f32) -> Result<Self, EncodeError> {
        let size = [tree.size().width(), tree.size().height()];
        let [width, height] = size.map(|side| (side * scale).round());
        let megapixels = width * height / 1e6;
        if megapixels > MAX_MEGAPIXELS {
            return Err(EncodeError::TooManyPixels { megapixels });
        }
        // Scaling to whole pixels leaves no half-covered row at the edge.
        let transform = tiny_skia::Transform::from_scale(width / size[0], height / size[1]);
        let (width, height) = (width as u32, height as u32);
        let mut pixmap = tiny_skia::Pixmap::new(width, height).ok_or(EncodeError::Empty)?;
        resvg::render(tree, transform, &mut pixmap.as_mut());
        Ok(Self { width, height, pixels: pixmap.take_demultiplied() })
    }

    /// The bytes of a TIFF. Journals want LZW, and no alpha channel unless it is used.
    pub fn tiff(&self, output: Output, enclosure: &Enclosure) -> Result<Vec<u8>, EncodeError> {
        let mut file = Cursor::new(Vec::new());
        let mut encoder = TiffEncoder::new(&mut file)?.with_compression(Compression::Lzw);
        let mut image = encoder.new_image::<colortype::RGB8>(self.width, self.height)?;
        let dpi = Rational { n: (100.0 * output.dpi).round() as u32, d: 100 };
        image.resolution(ResolutionUnit::Inch, dpi);
        image.encoder().write_tag(SETTINGS_TAG, enclosure.settings.as_bytes())?;
        if let Some(picture) = &enclosure.picture {
            image.encoder().write_tag(PICTURE_TAG, &picture[..])?;
        }
        if output.background == Background::Transparent {
            image.extra_samples(&[ExtraSamples::UnassociatedAlpha])?;
            image.write_data(&self.pixels)?;
        } else {
            let pixels = self.pixels.as_chunks().0.iter().flat_map(|&[r, g, b, _]| [r, g, b]);
            image.write_data(&pixels.collect::<Vec<_>>())?;
        }
        Ok(file.into_inner())
    }

    /// A PNG. That of a figure also states its resolution, and has an enclosure.
    pub fn png(&self, figure: Option<(Output, &Enclosure)>) -> Result<Vec<u8>, EncodeError> {
        let mut bytes = Vec::new();
        let mut encoder = png::Encoder::new(&mut bytes, self.width, self.height);
        encoder.set_color(png::ColorType::Rgba);
        if let Some((output, enclosure)) = figure {
            let per_metre = (output.dpi / 0.0254).round() as u32;
            let unit = png::Unit::Meter;
            let dimensions = png::PixelDimensions { xppu: per_metre, yppu: per_metre, unit };
            encoder.set_pixel_dims(Some(dimensions));
            encoder.add_itxt_chunk(SETTINGS_KEYWORD.to_owned(), enclosure.settings.clone())?;
            if let Some(text) = enclosure.picture_as_text() {
                encoder.add_itxt_chunk(PICTURE_KEYWORD.to_owned(), text)?;
            }
        }
        let mut writer = encoder.write_header()?;
        writer.write_image_data(&self.pixels)?;
        writer.finish()?;
        Ok(bytes)
    }
}

/// An animation that repeats for ever. Its first frame decides its size.
#[derive(Default)]
pub struct Gif {
    encoder: Option<gif::Encoder<Vec<u8>>>,
}

impl Gif {
    /// The width in pixels. A GIF is for screens, so no dpi applies.
    const WIDTH: f64 = 1000.0;

    /// Adds a frame, which stays for so many hundredths of a second.
    pub fn push(&mut self, drawing: &Drawing, delay: u16) -> Result<(), EncodeError> {
        let rows = (Self::WIDTH * f64::from(drawing.size.y / drawing.size.x)).ceil();
        if rows >= u16::MAX.into() {
            return Err(EncodeError::GifTooHigh { rows });
        }
        let dpi = 72.0 * Self::WIDTH / f64::from(drawing.size.x);
        let mut bitmap = Bitmap::of(drawing, Output { background: Background::White, dpi })?;
        let (width, height) = (bitmap.width as u16, bitmap.height as u16);
        let mut frame = gif::Frame::from_rgba_speed(width, height, &mut bitmap.pixels, 10);
        frame.delay = delay;
        let encoder = match &mut self.encoder {
            Some(encoder) => encoder,
            None => {
                let mut encoder = gif::Encoder::new(Vec::new(), width, height, &[])?;
                encoder.set_repeat(gif::Repeat::Infinite)?;
                self.encoder.insert(encoder)
            }
        };
        Ok(encoder.write_frame(&frame)?)
    }

    pub fn finish(self) -> Result<Vec<u8>, EncodeError> {
        Ok(self.encoder.ok_or(EncodeError::Empty)?.into_inner()?)
    }
}

/// One page, with real text and the font embedded.
///
/// The settings go into the document's subject, which other programs keep when they save it.
pub fn pdf(
    drawing: &Drawing,
    output: Output,
    title: &str,
    enclosure: &Enclosure,
) -> Result<Vec<u8>, EncodeError> {
    let tree = parse_svg(&svg(drawing, output, None)?)?;
    let size = Size::from_wh(drawing.size.x, drawing.size.y).ok_or(EncodeError::Empty)?;
    // pdflatex warns of any later version.
    let configuration = ConfigurationBuilder::new().with_version(PdfVersion::Pdf15).finish();
    let configuration = configuration.map_err(|error| EncodeError::Pdf(format!("{error:?}")))?;
    let mut document =
        Document::new_with(SerializeSettings { configuration, ..Default::default() });
    let metadata = Metadata::new().title(title.to_owned());
    let creator = concat!("needles ", env!("CARGO_PKG_VERSION")).to_owned();
    document.set_metadata(metadata.creator(creator).description(enclosure.settings.clone()));
    if let Some(picture) = &enclosure.picture {
        let attachment = EmbeddedFile {
            path: "micrograph.png".to_owned(),
            mime_type: MimeType::new("image/png"),
            description: Some(
                "The greys of the micrograph, from which needles reopens this figure".to_owned(),
            ),
            association_kind: AssociationKind::Source,
            data: picture.clone().into(),
            modification_date: None,
            compress: Some(false),
            location: None,
        };
        document.embed_file(attachment).ok_or(EncodeError::NotAttached)?;
    }
    let mut page = document.start_page_with(PageSettings::new(size));
    let mut surface = page.surface();
    let drawn = surface.draw_svg(&tree, size, SvgSettings::default());
    surface.finish();
    page.finish();
    drawn.ok_or(EncodeError::NotDrawn)?;
    document.finish().map_err(|error| EncodeError::Pdf(format!("{error:?}")))
}
