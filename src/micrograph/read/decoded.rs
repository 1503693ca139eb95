//! What every decoder gives, and how it can fail.

use crate::micrograph::picture::{Raster, Scale};
use crate::platform::ABILITIES;

const LONGEST_SIDE: u64 = 100_000;
const MOST_MEGAPIXELS: u64 = ABILITIES.most_megapixels;

pub(super) struct Decoded {
    pub raster: Raster,
    /// `None` if the file says nothing of its scale.
    pub stated: Option<Stated>,
    pub pages: usize,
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
pub(crate) enum ReadError {
    #[error("cannot be read: {0}")]
    File(#[from] std::io::Error),
    #[error("is no PNG, JPEG, BMP, TIFF, DM3 or DM4 picture")]
    NoPicture,
    #[error("is larger than the limit of {} MB{}", ABILITIES.most_megabytes, ABILITIES.way_out)]
    FileTooLarge,
    #[error(
        "has {0} × {1} pixels, and the limits are {LONGEST_SIDE} a side and {MOST_MEGAPIXELS} million in all{way_out}", way_out = ABILITIES.way_out
    )]
    TooLarge(u64, u64),
    #[error("has no page {page}, only {pages}")]
    NoPage { page: usize, pages: usize },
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
    if width.max(height) > LONGEST_SIDE || width * height > MOST_MEGAPIXELS * 1_000_000 {
        return Err(ReadError::TooLarge(width, height));
    }
    match width * height {
        0 => Err(ReadError::damaged("it has no pixels")),
        _ => Ok((width as usize, height as usize)),
    }
}

/// One of the pages, which count from 1.
pub(super) fn page_of<T>(pages: &[T], page: usize) -> Result<&T, ReadError> {
    pages.get(page.wrapping_sub(1)).ok_or(ReadError::NoPage { page, pages: pages.len() })
}

/// The grey of a colour, with the weights of ITU-R BT.601, which JPEG uses too.
pub(super) fn luma([red, green, blue]: [f64; 3]) -> f64 {
    0.299 * red + 0.587 * green + 0.114 * blue
}
