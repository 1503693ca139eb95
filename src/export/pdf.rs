//! A drawing as a one-page PDF, with real text and the font embedded.

use krilla::configure::{ConfigurationBuilder, PdfVersion};
use krilla::geom::Size;
use krilla::metadata::Metadata;
use krilla::page::PageSettings;
use krilla::{Document, SerializeSettings};
use krilla_svg::{SurfaceExt, SvgSettings};

use super::{ExportError, raster, svg};
use crate::figure::Drawing;
use crate::settings::Settings;

/// The settings go into the document's subject, which other programs keep when they save it.
pub(super) fn write(drawing: &Drawing, settings: &Settings) -> Result<Vec<u8>, ExportError> {
    let tree = raster::tree(&svg::write(drawing, settings.page.background, "")?)?;
    let size = Size::from_wh(drawing.size.x, drawing.size.y)
        .ok_or_else(|| ExportError::encode("it is empty"))?;
    // pdflatex warns of any later version.
    let configuration = ConfigurationBuilder::new().with_version(PdfVersion::Pdf15).finish();
    let configuration =
        configuration.map_err(|error| ExportError::encode(format_args!("{error:?}")))?;
    let mut document =
        Document::new_with(SerializeSettings { configuration, ..Default::default() });
    document.set_metadata(
        Metadata::new()
            .title(settings.view.kind.summary().to_owned())
            .creator(concat!("needles ", env!("CARGO_PKG_VERSION")).to_owned())
            .description(settings.to_toml()),
    );
    let mut page = document.start_page_with(PageSettings::new(size));
    let mut surface = page.surface();
    let drawn = surface.draw_svg(&tree, size, SvgSettings::default());
    surface.finish();
    page.finish();
    drawn.ok_or_else(|| ExportError::encode("the drawing could not be put on the page"))?;
    document.finish().map_err(|error| ExportError::encode(format_args!("{error:?}")))
}
