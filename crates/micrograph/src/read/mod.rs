//! Reading a picture, and its scale, from the files that microscopes and editors write.

mod bytes;
mod common;
pub mod copy;
mod decoded;
mod gatan;
mod jpeg;
mod makers;
mod notes;
mod palette;
mod scale;
mod tags;
#[cfg(test)]
mod tests;
mod tiff;
mod xml;

use std::io::{self, Read};
use std::path::Path;
use std::sync::Arc;

use base::machine::MAX_MEGABYTES;
use base::picture::Picture;
use base::watch::guarded;
pub use decoded::ReadError;
use decoded::{Decoded, Foreign, LostPages, START_BYTES};
pub use notes::note_files;
pub use scale::PIXEL_SIZE;
use serde::{Deserialize, Serialize};

const MAX_FILE_BYTES: u64 = MAX_MEGABYTES << 20;

#[derive(Debug, Serialize, Deserialize)]
pub struct Micrograph {
    pub picture: Arc<Picture>,
    pub scale: Scale,
    /// How many pictures the file holds.
    pub pages: usize,
    pub lost_pages: Option<LostPages>,
    pub is_simulated: bool,
    /// `None` for the copies in the figures of formats 2 and 3.
    pub id: Option<PictureId>,
}

/// Tells one picture from another, whatever their files are called.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct PictureId {
    /// The CRC-32 of the whole file.
    pub checksum: u32,
    /// The page, counted from 1.
    pub page: usize,
}

impl Micrograph {
    /// What the user should know although the file opened, as a sentence.
    pub fn flaw(&self) -> Option<String> {
        self.lost_pages.as_ref().map(|lost| format!("The picture's file {lost}."))
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Scale {
    /// The side of a pixel, in nm.
    pub pixel_size: Option<f64>,
    /// Where that comes from, or why there is none.
    pub source: String,
}

impl PartialEq for Micrograph {
    fn eq(&self, other: &Self) -> bool {
        self.picture.id == other.picture.id
    }
}

/// A disk, or the files that a web page has been given.
pub trait Files {
    /// The contents and their length, which is 0 for a pipe.
    fn open(&self, path: &Path) -> io::Result<(Box<dyn Read>, u64)>;

    /// Whether there is a file that can be read twice, as a pipe cannot.
    fn is_regular(&self, path: &Path) -> bool;
}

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

/// Whether a file starts as a picture does, even one of a format that [`read`] only names.
/// A pipe is not looked at, since that would consume its bytes.
pub fn is_picture(files: &dyn Files, path: &Path) -> bool {
    files.is_regular(path)
        && first_bytes(files, path)
            // The caller goes on to open it as another kind of file, and reports the error then.
            .inspect_err(|error| log::debug!("{} cannot be read: {error}", path.display()))
            .is_ok_and(|start| Format::of(&start).is_some() || Foreign::of(path, &start).is_some())
}

fn first_bytes(files: &dyn Files, path: &Path) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    let (file, _) = files.open(path)?;
    file.take(START_BYTES).read_to_end(&mut bytes)?;
    Ok(bytes)
}

/// Reads one page of a picture, counted from 1.
pub fn read(files: &dyn Files, path: &Path, page: usize) -> Result<Micrograph, ReadError> {
    let (file, stated) = files.open(path)?;
    let mut file = file.take(START_BYTES);
    let mut bytes = Vec::new();
    file.read_to_end(&mut bytes)?;
    if Format::of(&bytes).is_none() {
        return Err(Foreign::of(path, &bytes).map_or(ReadError::NoPicture, ReadError::Foreign));
    }
    if stated > MAX_FILE_BYTES {
        return Err(ReadError::FileTooLarge);
    }
    bytes.try_reserve(stated as usize).map_err(|_| ReadError::NoMemory(stated >> 20))?;
    file.set_limit(MAX_FILE_BYTES);
    file.read_to_end(&mut bytes)?;
    let micrograph = decode(bytes, page, &notes::beside(files, path))?;
    if let Some(lost) = &micrograph.lost_pages {
        log::warn!("{} {lost}", path.display());
    }
    Ok(micrograph)
}

fn decode(bytes: Vec<u8>, page: usize, notes: &[Vec<u8>]) -> Result<Micrograph, ReadError> {
    let format = Format::of(&bytes).ok_or(ReadError::NoPicture)?;
    let id = Some(PictureId { checksum: crc32fast::hash(&bytes), page });
    let decode = || match format {
        Format::Common(_) if page != 1 => Err(ReadError::NoPage { page, pages: 1 }),
        Format::Common(format) => common::decode(&bytes, format),
        Format::Tiff => tiff::decode(bytes, page),
        Format::Gatan => gatan::decode(&bytes, page),
    };
    // Other people's decoders have been known to panic on damage.
    let Decoded { raster, stated, pages, lost_pages } =
        guarded(decode).map_err(ReadError::Damaged)??;
    let stated = stated
        .or_else(|| notes.iter().find_map(|note| notes::scale(note, [raster.width, raster.height])))
        .unwrap_or_default();
    let picture = Picture::new(raster, stated.specimen_rows).into();
    Ok(Micrograph { picture, scale: stated.scale, pages, lost_pages, is_simulated: false, id })
}
