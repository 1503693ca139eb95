//! A drawing as a one-page PDF, with real text and the font embedded.

use krilla::configure::{ConfigurationBuilder, PdfVersion};
use krilla::embed::{AssociationKind, EmbeddedFile, MimeType};
use krilla::geom::Size;
use krilla::metadata::Metadata;
use krilla::page::PageSettings;
use krilla::{Document, SerializeSettings};
use krilla_svg::{SurfaceExt, SvgSettings};

use super::{Enclosure, EncodeError, Output, raster, svg};
use crate::Drawing;

/// The settings go into the document's subject, which other programs keep when they save it.
pub fn pdf(
    drawing: &Drawing,
    output: Output,
    title: &str,
    enclosure: &Enclosure,
) -> Result<Vec<u8>, EncodeError> {
    let tree = raster::tree(&svg(drawing, output, None)?)?;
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
