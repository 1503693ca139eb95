//! What every decoder gives, and how it can fail.

use base::machine::{LIMIT_HINT, MAX_MEGABYTES, MAX_MEGAPIXELS};
use base::picture::Raster;
use serde::{Deserialize, Serialize};

use super::foreign::Foreign;
use super::scale;
use crate::image::Scale;

const LONGEST_SIDE: u64 = 100_000;

pub(super) struct Decoded {
    pub raster: Raster,
    /// `None` if the file says nothing of its scale.
    pub stated: Option<Stated>,
    pub pages: usize,
    pub lost_pages: Option<LostPages>,
}

/// What a microscope has noted about its picture.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Stated {
    pub scale: Scale,
    pub specimen_rows: Option<usize>,
}

impl Default for Stated {
    fn default() -> Self {
        scale::none("the file states none")
    }
}

/// Each message follows the file's name.
#[derive(Clone, Debug, Serialize, Deserialize, thiserror::Error)]
pub enum ReadError {
    /// With the system's own words, since its error cannot be sent to another worker.
    #[error("cannot be read: {0}")]
    File(String),
    #[error("is not a PNG, JPEG, BMP, TIFF, DM3 or DM4 picture")]
    NoPicture,
    #[error("is {}, which this program does not read. {}", .0.name(), .0.advice())]
    Foreign(Foreign),
    #[error("needs {0} MB of memory to be opened, and that much is not free")]
    NoMemory(u64),
    #[error("is larger than the limit of {MAX_MEGABYTES} MB{LIMIT_HINT}")]
    FileTooLarge,
    #[error(
        "has {0} × {1} pixels, and the limits are {LONGEST_SIDE} a side and {MAX_MEGAPIXELS} million in all{LIMIT_HINT}"
    )]
    TooLarge(u64, u64),
    #[error("has no page {page}, only {pages}")]
    NoPage { page: usize, pages: usize },
    /// The page lies past the readable part of a stack.
    #[error(transparent)]
    PageIsLost(LostPages),
    #[error("is cut off or damaged: {0}")]
    Damaged(String),
    #[error("holds what this program cannot show: {0}")]
    Unsupported(String),
}

/// Why a stack may hold more pages than can be read. The message follows the file's name.
#[derive(Clone, Debug, Serialize, Deserialize, thiserror::Error)]
pub enum LostPages {
    #[error("{0}. Only its first page can be read")]
    AfterFirst(Box<ReadError>),
    #[error("{0}. Only its first {1} pages can be read")]
    After(Box<ReadError>, usize),
}

impl From<std::io::Error> for ReadError {
    fn from(error: std::io::Error) -> Self {
        Self::File(error.to_string())
    }
}

impl ReadError {
    pub(super) fn cut_off() -> Self {
        Self::damaged("it ends too early")
    }

    pub(super) fn damaged(reason: impl ToString) -> Self {
        Self::Damaged(reason.to_string().trim().trim_end_matches('.').to_owned())
    }
}

/// The size, checked before any memory is taken for it.
pub(super) fn checked_size(width: u64, height: u64) -> Result<(usize, usize), ReadError> {
    if width.max(height) > LONGEST_SIDE || width * height > MAX_MEGAPIXELS * 1_000_000 {
        return Err(ReadError::TooLarge(width, height));
    }
    match width * height {
        0 => Err(ReadError::damaged("it has no pixels")),
        _ => Ok((width as usize, height as usize)),
    }
}

/// Asks for the memory that decoding will take, since the decoders abort the program if they get none.
pub(super) fn check_memory(pixels: usize, decoded_bytes: u64) -> Result<(), ReadError> {
    // The greys take two bytes a pixel, and all their halvings less than one more.
    let needed = decoded_bytes.saturating_add(3 * pixels as u64);
    let mut trial = Vec::<u8>::new();
    let outcome = trial.try_reserve_exact(usize::try_from(needed).unwrap_or(usize::MAX));
    // The compiler would otherwise leave out an allocation that is never used.
    std::hint::black_box(&trial);
    outcome.map_err(|_| ReadError::NoMemory(needed >> 20))
}
