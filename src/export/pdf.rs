//! A drawing as a one-page PDF, with real text and the font embedded.

use krilla::configure::{ConfigurationBuilder, PdfVersion};
use krilla::embed::{AssociationKind, EmbeddedFile, MimeType};
use krilla::geom::Size;
use krilla::metadata::Metadata;
use krilla::page::PageSettings;
use krilla::{Document, SerializeSettings};
use krilla_svg::{SurfaceExt, SvgSettings};

use super::provenance::Provenance;
use super::{raster, svg};
use crate::figure::Drawing;
use crate::subject::WorkError;

/// The settings go into the document's subject, which other programs keep when they save it.
pub(super) fn write(drawing: &Drawing, provenance: &Provenance) -> Result<Vec<u8>, WorkError> {
    let settings = &provenance.settings;
    let tree =
        raster::tree(&svg::write(drawing, settings.page.background, settings.page.dpi, None)?)?;
    let size = Size::from_wh(drawing.size.x, drawing.size.y)
        .ok_or_else(|| WorkError::encode("it is empty"))?;
    // pdflatex warns of any later version.
    let configuration = ConfigurationBuilder::new().with_version(PdfVersion::Pdf15).finish();
    let configuration =
        configuration.map_err(|error| WorkError::encode(format_args!("{error:?}")))?;
    let mut document =
        Document::new_with(SerializeSettings { configuration, ..Default::default() });
    let metadata = Metadata::new().title(settings.view.summary.to_owned());
    let creator = concat!("needles ", env!("CARGO_PKG_VERSION")).to_owned();
    document.set_metadata(metadata.creator(creator).description(provenance.toml()));
    if let Some(picture) = &provenance.picture {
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
        document
            .embed_file(attachment)
            .ok_or_else(|| WorkError::encode("the picture could not be attached"))?;
    }
    let mut page = document.start_page_with(PageSettings::new(size));
    let mut surface = page.surface();
    let drawn = surface.draw_svg(&tree, size, SvgSettings::default());
    surface.finish();
    page.finish();
    drawn.ok_or_else(|| WorkError::encode("the drawing could not be put on the page"))?;
    document.finish().map_err(|error| WorkError::encode(format_args!("{error:?}")))
}
