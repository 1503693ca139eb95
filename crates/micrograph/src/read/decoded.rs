//! What every decoder gives, and how it can fail.

use base::machine::{LIMIT_HINT, MAX_MEGABYTES, MAX_MEGAPIXELS};
use base::picture::Raster;

use crate::image::Scale;

const LONGEST_SIDE: u64 = 100_000;

pub(super) struct Decoded {
    pub raster: Raster,
    /// `None` if the file says nothing of its scale.
    pub stated: Option<Stated>,
    pub pages: usize,
    /// Why the file may hold more than `pages`. It follows the file's name, as a [`ReadError`] does.
    pub warning: Option<String>,
}

/// What a microscope has noted about its picture.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Stated {
    pub scale: Scale,
    pub specimen_rows: Option<usize>,
}

impl Default for Stated {
    fn default() -> Self {
        let source = "the file states none".to_owned();
        Self { scale: Scale { pixel_size: None, source }, specimen_rows: None }
    }
}

/// Each message follows the file's name.
#[derive(Debug, thiserror::Error)]
pub enum ReadError {
    #[error("cannot be read: {0}")]
    File(#[from] std::io::Error),
    #[error("is not a PNG, JPEG, BMP, TIFF, DM3 or DM4 picture")]
    NoPicture,
    #[error("is {format}, which this program does not read. {advice}")]
    Foreign { format: &'static str, advice: &'static str },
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
    /// The page lies past the readable part of a stack. This holds the stack's warning.
    #[error("{0}")]
    PageIsLost(String),
    #[error("is cut off or damaged: {0}")]
    Damaged(String),
    #[error("holds what this program cannot show: {0}")]
    Unsupported(String),
}

impl ReadError {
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

/// One of the pages, which count from 1.
pub(super) fn page_of<T>(pages: &[T], page: usize) -> Result<&T, ReadError> {
    pages.get(page.wrapping_sub(1)).ok_or(ReadError::NoPage { page, pages: pages.len() })
}
