//! Reading what an exported figure encloses: its settings as text, and a copy of its picture.

use std::io::{Cursor, Read};
use std::path::Path;

use base64::prelude::{BASE64_STANDARD, Engine};
use tiff::tags::Tag;

use crate::notation::decode::decode;
use crate::platform::files;

/// The XML namespace of the settings and the picture in an SVG.
pub(crate) const NAMESPACE: &str = "urn:martensite-needles:settings";

/// The names of the two PNG text chunks.
pub(crate) const SETTINGS_KEYWORD: &str = "needles-settings";
pub(crate) const PICTURE_KEYWORD: &str = "needles-picture";

/// The two TIFF tags, from the range that is free for private use.
pub(crate) const SETTINGS_TAG: Tag = Tag::Unknown(65_123);
pub(crate) const PICTURE_TAG: Tag = Tag::Unknown(65_124);

const MEGABYTE: u64 = 1 << 20;
const LARGEST_TEXT: u64 = 2 * MEGABYTE;
const LARGEST_FIGURE: u64 = 200 * MEGABYTE;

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
    let copy = || -> Result<_, Box<dyn std::error::Error>> {
        let (kind, bytes) = read_file(path, |_| false)?;
        let text = match kind {
            FileKind::Svg => from_svg(&bytes, "picture")?,
            FileKind::Png => from_png(&bytes, PICTURE_KEYWORD)?,
            FileKind::Tiff => return Ok(from_tiff(&bytes, PICTURE_TAG)?),
            FileKind::Pdf => return Ok(attachment(&bytes)?),
            FileKind::Text | FileKind::OtherPicture => None,
        };
        // An editor may have broken the text into lines.
        let joined = text.map(|text| text.split_whitespace().collect::<String>());
        Ok(joined.map(|text| BASE64_STANDARD.decode(text)).transpose()?)
    };
    files::is_regular(path).then(copy)?.unwrap_or_else(|error| {
        log::info!("{} gives no copy of a micrograph: {error}", path.display());
        None
    })
}

/// Whether a PNG was exported by this program, and has a chunk of ours that can no longer be read.
pub(crate) fn is_damaged_figure(path: &Path) -> bool {
    // Whoever goes on to open the file reports why it cannot be read.
    files::is_regular(path)
        && read_file(path, |_| false).is_ok_and(|(kind, bytes)| {
            let is_lost = |keyword| {
                has_chunk(&bytes, keyword) && !matches!(from_png(&bytes, keyword), Ok(Some(_)))
            };
            kind == FileKind::Png && [SETTINGS_KEYWORD, PICTURE_KEYWORD].into_iter().any(is_lost)
        })
}

/// The decoder passes over a text chunk whose checksum is wrong, as if it were not there.
fn has_chunk(png: &[u8], keyword: &str) -> bool {
    let mut rest = png.get(8..).unwrap_or_default();
    while let Some((length, chunk)) = rest.split_first_chunk() {
        if chunk.strip_prefix(b"iTXt").is_some_and(|text| text.starts_with(keyword.as_bytes())) {
            return true;
        }
        let end = (u32::from_be_bytes(*length) as usize).saturating_add(8);
        rest = chunk.get(end..).unwrap_or_default();
    }
    false
}

/// `is_picture` says whether the file is a picture in a format that figures are never written in.
pub(crate) fn read_file(
    path: &Path,
    is_picture: fn(&Path) -> bool,
) -> Result<(FileKind, Vec<u8>), String> {
    let cannot = |error| format!("cannot be read: {error}");
    let (mut file, stated) = files::open(path).map_err(cannot)?;
    let mut bytes = Vec::new();
    (&mut file).take(256).read_to_end(&mut bytes).map_err(cannot)?;
    let kind = match &bytes[..] {
        [0x89, b'P', b'N', b'G', ..] => FileKind::Png,
        [b'%', b'P', b'D', b'F', ..] => FileKind::Pdf,
        [b'I', b'I', 42, 0, ..] | [b'M', b'M', 0, 42, ..] => FileKind::Tiff,
        [b'G', b'I', b'F', b'8', ..] => FileKind::OtherPicture,
        _ if is_picture(path) => return Ok((FileKind::OtherPicture, bytes)),
        start if decode(start).text.trim_start().starts_with('<') => FileKind::Svg,
        _ => FileKind::Text,
    };
    let limit = if kind == FileKind::Text { LARGEST_TEXT } else { LARGEST_FIGURE };
    // A pipe states no length, so the reading is limited too.
    if stated > limit || file.take(limit).read_to_end(&mut bytes).map_err(cannot)? as u64 == limit {
        return Err(format!("is larger than the limit of {} MB for its kind", limit / MEGABYTE));
    }
    Ok((kind, bytes))
}

/// The text that a file is, or the settings that it encloses.
pub(crate) fn enclosed_text(kind: FileKind, bytes: &[u8]) -> Result<String, String> {
    let damaged = |format: &str, error: String| format!("is not a readable {format} file: {error}");
    let carried = match kind {
        FileKind::Text => {
            let text = decode(bytes).text;
            let is_text = !text.trim_end_matches('\0').contains('\0');
            let neither =
                "is neither text nor a figure; if it is text, save it as UTF-8".to_owned();
            return if is_text { Ok(text.replace('\0', "")) } else { Err(neither) };
        }
        FileKind::Svg => {
            from_svg(bytes, "settings").map_err(|error| damaged("SVG", error.to_string()))?
        }
        FileKind::Pdf => from_pdf(bytes).map_err(|error| damaged("PDF", error.to_string()))?,
        FileKind::Png => match from_png(bytes, SETTINGS_KEYWORD) {
            Ok(None) if has_chunk(bytes, SETTINGS_KEYWORD) => {
                return Err(
                    "is a figure that needles exported, but its settings are damaged".to_owned()
                );
            }
            text => text.map_err(|error| damaged("PNG", error.to_string()))?,
        },
        FileKind::Tiff => from_tiff(bytes, SETTINGS_TAG)
            .map_err(|error| damaged("TIFF", error.to_string()))?
            .map(|text| decode(&text).text),
        FileKind::OtherPicture => None,
    };
    carried.ok_or_else(|| {
        "this picture carries no settings; an SVG, PDF, PNG or TIFF that needles exported does, unless \
        a tool such as pdfcrop or an image editor has since removed them; a micrograph opens with --picture"
            .to_owned()
    })
}

fn from_svg(bytes: &[u8], element: &str) -> Result<Option<String>, roxmltree::Error> {
    let text = decode(bytes).text;
    let options = roxmltree::ParsingOptions { allow_dtd: true, ..Default::default() };
    let document = roxmltree::Document::parse_with_options(text.trim_start(), options)?;
    // A large picture comes in several elements.
    let nodes = document.descendants().filter(|node| node.has_tag_name((NAMESPACE, element)));
    let mut texts = nodes.filter_map(|node| node.text());
    Ok(if element == "picture" {
        texts.map(String::from).reduce(|all, next| all + &next)
    } else {
        texts.next().map(String::from)
    })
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
