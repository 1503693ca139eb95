//! Reading what an exported figure encloses: its settings as text, and a copy of its picture.

use std::error::Error;
use std::io::{self, Cursor, Read};
use std::path::Path;

use base::notation::decode::decode;
use base64::prelude::{BASE64_STANDARD, Engine};
use figure::write::{NAMESPACE, PICTURE_KEYWORD, PICTURE_TAG, SETTINGS_KEYWORD, SETTINGS_TAG};

use crate::platform::{LocalFiles, files};

/// How much of a file's start is read to tell its kind.
const START_BYTES: u64 = 256;
const MEGABYTE: u64 = 1 << 20;
const MAX_TEXT_BYTES: u64 = 2 * MEGABYTE;
const MAX_FIGURE_BYTES: u64 = 200 * MEGABYTE;

/// Why a file gives no text. Each message follows the file's name.
#[derive(Debug, thiserror::Error)]
pub(crate) enum OpenError {
    #[error("cannot be read: {0}")]
    Unreadable(#[from] io::Error),
    #[error("is larger than the limit of {megabytes} MB for its kind")]
    TooLarge { megabytes: u64 },
    #[error("is empty")]
    Empty,
    #[error("is neither text nor a figure; if it is text, save it as UTF-8")]
    NotText,
    #[error("is not a readable SVG file: {0}")]
    Svg(#[from] roxmltree::Error),
    #[error("is not a readable PDF file: {0}")]
    Pdf(#[from] lopdf::Error),
    #[error("is not a readable PNG file: {0}")]
    Png(#[from] png::DecodingError),
    #[error("is not a readable TIFF file: {0}")]
    Tiff(#[from] tiff::TiffError),
    #[error("is a figure that needles exported, but its settings are damaged")]
    DamagedSettings,
    #[error(
        "this picture carries no settings; an SVG, PDF, PNG or TIFF that needles exported does, unless \
        a tool such as pdfcrop or an image editor has since removed them; a micrograph opens with --picture"
    )]
    NoSettings,
}

/// What a file is, by its content and not its name.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum FileKind {
    Text,
    Svg,
    Pdf,
    Png,
    Tiff,
    OtherPicture,
}

/// The copy of a micrograph in an exported figure. Any other file has none, whatever is wrong with it.
pub(crate) fn carried_picture(path: &Path) -> Option<Vec<u8>> {
    if !files::is_regular(path) {
        return None;
    }
    read_picture(path).unwrap_or_else(|error| {
        log::info!("{} gives no copy of a micrograph: {error}", path.display());
        None
    })
}

fn read_picture(path: &Path) -> Result<Option<Vec<u8>>, Box<dyn Error>> {
    let (kind, bytes) = read_file(path)?;
    let text = match kind {
        // A large picture comes in several elements.
        FileKind::Svg => from_svg(&bytes, "picture")?.into_iter().reduce(|all, next| all + &next),
        FileKind::Png => from_png(&bytes, PICTURE_KEYWORD)?,
        FileKind::Tiff => return Ok(from_tiff(&bytes, PICTURE_TAG)?),
        FileKind::Pdf => return Ok(attachment(&bytes)?),
        FileKind::Text | FileKind::OtherPicture => None,
    };
    let Some(text) = text else { return Ok(None) };
    // An editor may have broken the text into lines.
    let joined: String = text.split_whitespace().collect();
    Ok(Some(BASE64_STANDARD.decode(joined)?))
}

/// Whether a PNG was exported by this program, and has a chunk of ours that can no longer be read.
pub(crate) fn is_damaged_figure(path: &Path) -> bool {
    if !files::is_regular(path) {
        return false;
    }
    // Whoever goes on to open the file reports why it cannot be read.
    let Ok((FileKind::Png, bytes)) = read_file(path) else { return false };
    let is_lost =
        |keyword| has_chunk(&bytes, keyword) && !matches!(from_png(&bytes, keyword), Ok(Some(_)));
    is_lost(SETTINGS_KEYWORD) || is_lost(PICTURE_KEYWORD)
}

/// Whether a PNG has a text chunk with this keyword, whole or not. The decoder passes over one whose
/// checksum is wrong, as if it were not there.
fn has_chunk(png: &[u8], keyword: &str) -> bool {
    const SIGNATURE_BYTES: usize = 8;
    const TYPE_AND_CHECKSUM_BYTES: usize = 8;
    let mut rest = png.get(SIGNATURE_BYTES..).unwrap_or_default();
    while let Some((length, chunk)) = rest.split_first_chunk() {
        if chunk.strip_prefix(b"iTXt").is_some_and(|text| text.starts_with(keyword.as_bytes())) {
            return true;
        }
        let end = (u32::from_be_bytes(*length) as usize).saturating_add(TYPE_AND_CHECKSUM_BYTES);
        rest = chunk.get(end..).unwrap_or_default();
    }
    false
}

pub(crate) fn read_file(path: &Path) -> Result<(FileKind, Vec<u8>), OpenError> {
    let (mut file, stated) = files::open(path)?;
    let mut bytes = Vec::new();
    (&mut file).take(START_BYTES).read_to_end(&mut bytes)?;
    let kind = match &bytes[..] {
        [0x89, b'P', b'N', b'G', ..] => FileKind::Png,
        [b'%', b'P', b'D', b'F', ..] => FileKind::Pdf,
        [b'I', b'I', 42, 0, ..] | [b'M', b'M', 0, 42, ..] => FileKind::Tiff,
        [b'G', b'I', b'F', b'8', ..] => FileKind::OtherPicture,
        _ if micrograph::is_picture(&LocalFiles, path) => {
            return Ok((FileKind::OtherPicture, bytes));
        }
        start if decode(start).text.trim_start().starts_with('<') => FileKind::Svg,
        _ => FileKind::Text,
    };
    let limit = if kind == FileKind::Text { MAX_TEXT_BYTES } else { MAX_FIGURE_BYTES };
    // A pipe states no length, so the reading is limited too.
    if stated > limit || file.take(limit).read_to_end(&mut bytes)? as u64 == limit {
        return Err(OpenError::TooLarge { megabytes: limit / MEGABYTE });
    }
    Ok((kind, bytes))
}

/// The text that a file is, or the settings that it encloses.
pub(crate) fn enclosed_text(kind: FileKind, bytes: &[u8]) -> Result<String, OpenError> {
    let carried = match kind {
        FileKind::Text => {
            let text = decode(bytes).text;
            if text.trim_end_matches('\0').contains('\0') {
                return Err(OpenError::NotText);
            }
            Some(text.replace('\0', ""))
        }
        FileKind::Svg => from_svg(bytes, "settings")?.into_iter().next(),
        FileKind::Pdf => from_pdf(bytes)?,
        FileKind::Png => match from_png(bytes, SETTINGS_KEYWORD)? {
            None if has_chunk(bytes, SETTINGS_KEYWORD) => return Err(OpenError::DamagedSettings),
            text => text,
        },
        FileKind::Tiff => from_tiff(bytes, SETTINGS_TAG)?.map(|text| decode(&text).text),
        FileKind::OtherPicture => None,
    };
    carried.ok_or(OpenError::NoSettings)
}

/// The text of each of our elements that has this name.
fn from_svg(bytes: &[u8], element: &str) -> Result<Vec<String>, roxmltree::Error> {
    let text = decode(bytes).text;
    let options = roxmltree::ParsingOptions { allow_dtd: true, ..Default::default() };
    let document = roxmltree::Document::parse_with_options(text.trim_start(), options)?;
    let nodes = document.descendants().filter(|node| node.has_tag_name((NAMESPACE, element)));
    Ok(nodes.filter_map(|node| node.text()).map(String::from).collect())
}

fn from_pdf(bytes: &[u8]) -> Result<Option<String>, lopdf::Error> {
    let subject = lopdf::Document::load_metadata_mem(bytes)?.subject;
    Ok(subject.filter(|subject| subject.contains("format_version")))
}

fn attachment(pdf: &[u8]) -> Result<Option<Vec<u8>>, lopdf::Error> {
    let document = lopdf::Document::load_mem(pdf)?;
    let mut streams = document.objects.values().flat_map(lopdf::Object::as_stream);
    let attached = streams.find(|stream| stream.dict.has_type(b"EmbeddedFile"));
    attached.map(lopdf::Stream::get_plain_content).transpose()
}

fn from_tiff(bytes: &[u8], tag: tiff::tags::Tag) -> tiff::TiffResult<Option<Vec<u8>>> {
    let mut decoder = tiff::decoder::Decoder::new(Cursor::new(bytes))?;
    let mut tags = decoder.image_ifd();
    let Some(entry) = tags.find_entry(tag) else { return Ok(None) };
    let mut value = vec![0; bytes.len().min(entry.count() as usize)];
    Ok(tags.find_tag_bytes(tag, &mut value, 0)?.map(|_| value))
}

fn from_png(bytes: &[u8], keyword: &str) -> Result<Option<String>, png::DecodingError> {
    let mut reader = png::Decoder::new(Cursor::new(bytes)).read_info()?;
    // Editors move text behind the pixels. Text that came before damage is still good.
    let ending = reader.finish();
    let info = reader.info();
    if let Some(chunk) = info.utf8_text.iter().find(|chunk| chunk.keyword == keyword) {
        let mut chunk = chunk.clone();
        chunk.decompress_text()?;
        return chunk.get_text().map(Some);
    }
    ending.map(|()| None)
}
