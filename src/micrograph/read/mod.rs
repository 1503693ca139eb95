//! Reading a picture, and its scale, from the files that microscopes and editors write.

mod bytes;
mod common;
pub(crate) mod copy;
mod decoded;
mod gatan;
mod scale;
mod tags;
#[cfg(test)]
mod tests;
mod tiff;

use std::io::Read;
use std::path::Path;

use decoded::{Decoded, ReadError};
pub(crate) use scale::PIXEL_SIZE;

use super::picture::{Micrograph, Picture};
use crate::platform::{ABILITIES, files, guarded};

const LARGEST_FILE: u64 = ABILITIES.most_megabytes << 20;
const LARGEST_NOTE: u64 = 1 << 20;

/// What a file is, by its content and not its name.
#[derive(Clone, Copy)]
enum Format {
    Common(image::ImageFormat),
    Tiff,
    Gatan,
}

impl Format {
    fn of(start: &[u8]) -> Option<Self> {
        Some(match start {
            [0x89, b'P', b'N', b'G', ..] => Self::Common(image::ImageFormat::Png),
            [0xff, 0xd8, 0xff, ..] => Self::Common(image::ImageFormat::Jpeg),
            [b'B', b'M', _, _, _, _, 0, 0, ..] => Self::Common(image::ImageFormat::Bmp),
            [b'I', b'I', 42 | 43, 0, ..] | [b'M', b'M', 0, 42 | 43, ..] => Self::Tiff,
            [0, 0, 0, 3 | 4, ..] => Self::Gatan,
            _ => return None,
        })
    }
}

/// Whether a file starts as a picture does. A pipe is none, since looking would use it up.
pub(crate) fn is_picture(path: &Path) -> bool {
    let mut start = Vec::new();
    files::is_regular(path)
        && files::open(path).and_then(|(file, _)| file.take(8).read_to_end(&mut start)).is_ok()
        && Format::of(&start).is_some()
}

/// Pages count from 1.
pub(crate) fn read(path: &Path, page: usize) -> Result<Micrograph, ReadError> {
    let (file, stated) = files::open(path)?;
    let (mut file, mut bytes) = (file.take(8), Vec::new());
    file.read_to_end(&mut bytes)?;
    Format::of(&bytes).ok_or(ReadError::NoPicture)?;
    if stated > LARGEST_FILE {
        return Err(ReadError::FileTooLarge);
    }
    bytes.reserve(stated as usize);
    file.set_limit(LARGEST_FILE);
    file.read_to_end(&mut bytes)?;
    decode(bytes, page, &note_beside(path))
}

fn decode(bytes: Vec<u8>, page: usize, note: &[u8]) -> Result<Micrograph, ReadError> {
    let format = Format::of(&bytes).ok_or(ReadError::NoPicture)?;
    let decode = || match format {
        Format::Common(_) if page != 1 => Err(ReadError::NoPage { page, pages: 1 }),
        Format::Common(format) => common::decode(&bytes, format),
        Format::Tiff => tiff::decode(bytes, page),
        Format::Gatan => gatan::decode(&bytes, page),
    };
    // Other people's decoders have been known to panic on damage.
    let Decoded { raster, stated, pages } = guarded(decode).map_err(ReadError::Damaged)??;
    let stated = stated.or_else(|| scale::of_note(note, raster.width)).unwrap_or_default();
    let picture = Picture::new(raster, stated.specimen_rows);
    Ok(Micrograph { picture, scale: stated.scale, pages, is_simulated: false })
}

/// The text that some microscopes write under the picture's own name. Most pictures have none.
fn note_beside(path: &Path) -> Vec<u8> {
    let read = |note: &Path| {
        let (file, length) = files::is_regular(note).then(|| files::open(note))?.ok()?;
        let mut bytes = Vec::new();
        (length < LARGEST_NOTE && file.take(length).read_to_end(&mut bytes).is_ok())
            .then_some(bytes)
    };
    ["txt", "TXT"].iter().find_map(|end| read(&path.with_extension(end))).unwrap_or_default()
}
