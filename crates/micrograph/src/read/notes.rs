//! The text files that some microscopes write beside a picture.

use std::io::Read;
use std::path::{Path, PathBuf};

use super::decoded::Stated;
use super::scale::{lines, number, resized, setting, stated, unquoted};
use super::{Files, bytes};
use crate::PIXEL_SIZE;

const MAX_NOTE_BYTES: u64 = 1 << 20;

/// The files beside a picture that may be its note. TESCAN names that of `a.tif` `a-tif.hdr`.
fn paths(files: &dyn Files, picture: &Path) -> impl Iterator<Item = PathBuf> {
    let tescan = ["hdr", "HDR"].map(|end| {
        let mut name = picture.file_stem().unwrap_or_default().to_owned();
        name.push("-");
        name.push(picture.extension().unwrap_or_default());
        name.push(format!(".{end}"));
        picture.with_file_name(name)
    });
    let plain = ["txt", "TXT", "hdr", "HDR"].map(|end| picture.with_extension(end));
    tescan.into_iter().chain(plain).filter(|note| files.is_regular(note))
}

fn contents(files: &dyn Files, note: &Path) -> Option<Vec<u8>> {
    let mut bytes = Vec::new();
    let read =
        files.open(note).and_then(|(file, _)| file.take(MAX_NOTE_BYTES).read_to_end(&mut bytes));
    let reason = match read {
        Ok(length) if (length as u64) < MAX_NOTE_BYTES => return Some(bytes),
        Ok(_) => "it is too large for a microscope's note".to_owned(),
        Err(error) => error.to_string(),
    };
    log::warn!("no scale is taken from {}: {reason}", note.display());
    None
}

/// The contents of the notes beside a picture. Most pictures have none.
pub(super) fn beside(files: &dyn Files, picture: &Path) -> Vec<Vec<u8>> {
    paths(files, picture).filter_map(|note| contents(files, &note)).collect()
}

/// The files that hold a microscope's notes on `picture`. A note that gives no scale counts too.
/// A table that this program wrote there has no line of a note's form, and does not count.
pub fn note_files(files: &dyn Files, picture: &Path) -> Vec<PathBuf> {
    let has_form =
        |note: Vec<u8>| lines(&text(&note)).any(|line| line.contains('=') || line.starts_with('$'));
    paths(files, picture).filter(|note| contents(files, note).is_none_or(has_form)).collect()
}

/// A note's text without the byte order mark, which UTF-16 leaves behind as two letters of Latin-1.
fn text(note: &[u8]) -> String {
    bytes::text(note).trim_start_matches(['\u{feff}', 'ÿ', 'þ']).to_owned()
}

/// What a note says of a picture of this width and height.
pub(super) fn scale(note: &[u8], [width, height]: [usize; 2]) -> Option<Stated> {
    let text = text(note);
    if text.contains("[MAIN]") {
        return tescan("TESCAN's header file", &text, height as u64);
    }
    let jeol = |key: &str| {
        lines(&text).find_map(|line| {
            let (_, value) = line.split_once(key)?;
            value.strip_prefix([' ', '\t']).map(unquoted)
        })
    };
    // Anybody may write "PixelSize" in a note, in any unit. Only Hitachi's is known to be in nm.
    let is_hitachi = text.contains("[SemImageFile]")
        || ["DataSize", "InstructName"].iter().any(|key| setting(&text, key).is_some());
    let (found, size) = match number(&text, "PixelSize") {
        Some(size) if is_hitachi => {
            (stated("Hitachi's text file", [Some(size), None], "nm"), setting(&text, "DataSize"))
        }
        _ => {
            let bar: f64 = jeol("$$SM_MICRON_BAR")?.parse().ok()?;
            let length = PIXEL_SIZE.parse(jeol("$$SM_MICRON_MARKER")?).ok()?;
            (stated("JEOL's text file", [Some(length / bar), None], "nm"), jeol("$CM_FULL_SIZE"))
        }
    };
    let size = size.and_then(|size| size.split_once(['x', 'X']).or(size.split_once(' ')));
    let size = size.and_then(|(columns, rows)| {
        columns.trim().parse::<usize>().ok().zip(rows.trim().parse().ok())
    });
    Some(match size {
        Some((columns, _)) if columns != width => resized(),
        _ => Stated { specimen_rows: size.map(|(_, rows)| rows).filter(|&rows| rows > 0), ..found },
    })
}

/// The scale in the lines that TESCAN writes, both in its header file and in its TIFF tag.
pub(super) fn tescan(source: &str, text: &str, height: u64) -> Option<Stated> {
    // In the tag, the lines start in the middle of binary data.
    let value = |key: &str| number(&text[text.find(key)?..], key);
    let bar = value("ImageStripSize").filter(|&rows| rows > 0.0 && rows < height as f64);
    Some(Stated {
        specimen_rows: bar.map(|rows| (height - rows as u64) as usize),
        ..stated(source, [Some(value("PixelSizeX")?), value("PixelSizeY")], "m")
    })
}
