//! Getting the text out of a settings file, a lesson or an exported figure.

use std::fs::File;
use std::io::{Cursor, Read};
use std::path::Path;

use super::{raster, svg};
use crate::settings::{InputError, decode, guessed_encoding, read_lines};

const MEGABYTE: u64 = 1 << 20;
const LARGEST_TEXT: u64 = 2 * MEGABYTE;
const LARGEST_FIGURE: u64 = 200 * MEGABYTE;

/// What a file is, by its content and not its name.
#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Text,
    Svg,
    Pdf,
    Png,
    Tiff,
    OtherPicture,
}

/// The text that a file holds or carries.
#[derive(Debug)]
pub(crate) struct Opened {
    pub text: String,
    /// What may not be as its writer meant it.
    pub warnings: Vec<String>,
}

pub(crate) fn open(path: &Path) -> Result<Opened, InputError> {
    let refuse = |message| InputError::new(message).in_file(path);
    let (kind, bytes) = read(path).map_err(refuse)?;
    let (text, name) = (extract(kind, &bytes).map_err(refuse)?, path.display());
    let is_empty = read_lines(&text).is_ok_and(|lines| lines.is_empty());
    let warnings = [
        is_empty.then(|| format!("{name} sets nothing, so every setting has its default.")),
        guessed_encoding(&bytes).filter(|_| kind == Kind::Text).map(|guess| {
            format!("{name} is not UTF-8, and was read as {guess}. If any text looks wrong, save it as UTF-8.")
        }),
    ];
    Ok(Opened { text, warnings: warnings.into_iter().flatten().collect() })
}

fn read(path: &Path) -> Result<(Kind, Vec<u8>), String> {
    let cannot = |error| format!("cannot be read: {error}");
    let mut file = File::open(path).map_err(cannot)?;
    let mut bytes = Vec::new();
    (&mut file).take(256).read_to_end(&mut bytes).map_err(cannot)?;
    let kind = match &bytes[..] {
        [0x89, b'P', b'N', b'G', ..] => Kind::Png,
        [b'%', b'P', b'D', b'F', ..] => Kind::Pdf,
        [b'I', b'I', 42, 0, ..] | [b'M', b'M', 0, 42, ..] => Kind::Tiff,
        [b'G', b'I', b'F', b'8', ..] | [0xff, 0xd8, 0xff, ..] => Kind::OtherPicture,
        start if decode(start).trim_start().starts_with('<') => Kind::Svg,
        _ => Kind::Text,
    };
    let limit = if kind == Kind::Text { LARGEST_TEXT } else { LARGEST_FIGURE };
    let stated = file.metadata().map_or(0, |metadata| metadata.len());
    // A pipe states no length, so the reading is limited too.
    if stated > limit || file.take(limit).read_to_end(&mut bytes).map_err(cannot)? as u64 == limit {
        return Err(format!("is larger than the limit of {} MB for its kind", limit / MEGABYTE));
    }
    Ok((kind, bytes))
}

fn extract(kind: Kind, bytes: &[u8]) -> Result<String, String> {
    let damaged = |format: &str, error: String| format!("is not a readable {format} file: {error}");
    let carried = match kind {
        Kind::Text => {
            let text = decode(bytes);
            let is_text = !text.trim_end_matches('\0').contains('\0');
            return if is_text {
                Ok(text.replace('\0', ""))
            } else {
                Err("is neither text nor a figure".to_owned())
            };
        }
        Kind::Svg => from_svg(bytes).map_err(|error| damaged("SVG", error.to_string()))?,
        Kind::Pdf => from_pdf(bytes).map_err(|error| damaged("PDF", error.to_string()))?,
        Kind::Png => from_png(bytes).map_err(|error| damaged("PNG", error.to_string()))?,
        Kind::Tiff => from_tiff(bytes).map_err(|error| damaged("TIFF", error.to_string()))?,
        Kind::OtherPicture => None,
    };
    carried.ok_or_else(|| {
        "this picture carries no settings; an SVG, PDF, PNG or TIFF that needles exported does, unless \
        a tool such as pdfcrop or an image editor has since removed them"
            .to_owned()
    })
}

fn from_svg(bytes: &[u8]) -> Result<Option<String>, roxmltree::Error> {
    let text = decode(bytes);
    let options = roxmltree::ParsingOptions { allow_dtd: true, ..Default::default() };
    let document = roxmltree::Document::parse_with_options(text.trim_start(), options)?;
    let node = document.descendants().find(|node| node.has_tag_name((svg::NAMESPACE, "settings")));
    Ok(node.and_then(|node| node.text()).map(str::to_owned))
}

fn from_pdf(bytes: &[u8]) -> Result<Option<String>, lopdf::Error> {
    let subject = lopdf::Document::load_metadata_mem(bytes)?.subject;
    Ok(subject.filter(|subject| subject.contains("format_version")))
}

fn from_tiff(bytes: &[u8]) -> tiff::TiffResult<Option<String>> {
    let mut decoder = tiff::decoder::Decoder::new(Cursor::new(bytes))?;
    let carried = decoder.find_tag_unsigned_vec::<u8>(raster::SETTINGS_TAG)?;
    Ok(carried.map(|bytes| decode(&bytes)))
}

fn from_png(bytes: &[u8]) -> Result<Option<String>, png::DecodingError> {
    let mut reader = png::Decoder::new(Cursor::new(bytes)).read_info()?;
    // Editors move text behind the pixels. Text that came before damage is still good.
    let ending = reader.finish();
    let info = reader.info();
    if let Some(chunk) = info.utf8_text.iter().find(|chunk| chunk.keyword == raster::KEYWORD) {
        let mut chunk = chunk.clone();
        chunk.decompress_text()?;
        return chunk.get_text().map(Some);
    }
    ending.map(|()| None)
}
