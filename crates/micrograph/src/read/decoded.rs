//! What every decoder gives, and how it can fail.

use std::path::Path;

use base::machine::{LIMIT_HINT, MAX_MEGABYTES, MAX_MEGAPIXELS};
use base::picture::Raster;
use serde::{Deserialize, Serialize};

use super::{Scale, scale};

const MAX_SIDE: u64 = 100_000;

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
        scale::no_scale("the file states none")
    }
}

/// Why a picture cannot be read. Each message follows the file's name.
#[derive(Clone, Debug, Serialize, Deserialize, thiserror::Error)]
pub enum ReadError {
    /// The system's error as text, since the error itself cannot be sent to another worker.
    #[error("cannot be read: {0}")]
    File(String),
    #[error("is not a PNG, JPEG, BMP, TIFF, DM3 or DM4 picture")]
    NoPicture,
    #[error("is {0}, which this program does not read. {advice}", advice = .0.advice())]
    Foreign(Foreign),
    #[error("needs {0} MB of memory to be opened, and that much is not free")]
    NoMemory(u64),
    #[error("is larger than the limit of {MAX_MEGABYTES} MB{LIMIT_HINT}")]
    FileTooLarge,
    #[error(
        "has {0} × {1} pixels, and the limits are {MAX_SIDE} a side and {MAX_MEGAPIXELS} million in all{LIMIT_HINT}"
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
    if width.max(height) > MAX_SIDE || width * height > MAX_MEGAPIXELS * 1_000_000 {
        return Err(ReadError::TooLarge(width, height));
    }
    if width * height == 0 {
        return Err(ReadError::damaged("it has no pixels"));
    }
    Ok((width as usize, height as usize))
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

/// How much of a file's start tells the formats apart. MRC has its mark at byte 208.
pub(super) const START_BYTES: u64 = 212;

/// Microscopes' formats that are recognised but not read.
#[derive(Clone, Copy, Debug, Serialize, Deserialize, thiserror::Error)]
pub enum Foreign {
    #[error("an EBSD map")]
    Ebsd,
    #[error("an EMD file")]
    Emd,
    #[error("an HDF5 file, such as EMD")]
    Hdf5,
    #[error("a SER or EMI file of FEI's TIA")]
    Tia,
    #[error("an MRC file")]
    Mrc,
    #[error("a Gwyddion file")]
    Gwyddion,
    #[error("an Igor binary wave")]
    Igor,
}

impl Foreign {
    /// The format of a file. Some formats have no mark of their own, and are known by their
    /// extension.
    pub(super) fn of(path: &Path, start: &[u8]) -> Option<Self> {
        let extension = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
        let is_named = |endings: &[&str]| endings.contains(&extension.as_str());
        let is_marked = |marks: &[&[u8]]| marks.iter().any(|mark| start.starts_with(mark));
        if is_marked(&[b"Channel Text File", b"# TEM_PIXperUM"])
            || is_named(&["ang", "ctf", "osc", "cpr", "crc", "ebsp", "h5oina", "h5ebsd", "oh5"])
        {
            Some(Self::Ebsd)
        } else if is_named(&["emd"]) {
            Some(Self::Emd)
        } else if is_marked(&[b"\x89HDF"]) {
            Some(Self::Hdf5)
        } else if is_marked(&[b"II\x97\x01"]) || is_named(&["ser", "emi"]) {
            Some(Self::Tia)
        } else if start.get(208..212) == Some(b"MAP ") || is_named(&["mrc", "mrcs"]) {
            Some(Self::Mrc)
        } else if is_marked(&[b"GWYP", b"GWYO", b"Gwyddion"]) || is_named(&["gwy", "gsf"]) {
            Some(Self::Gwyddion)
        } else {
            is_named(&["ibw"]).then_some(Self::Igor)
        }
    }

    pub(super) fn advice(self) -> &'static str {
        match self {
            Self::Ebsd => {
                "Export a map as a TIFF with one pixel to a step, from AZtec, OIM or MTEX. \
                Then give the step with --pixel-size"
            }
            Self::Emd | Self::Hdf5 => {
                "Export a TIFF from Velox, or load it in HyperSpy and save it as a TIFF, which keeps the scale"
            }
            Self::Tia => "Load it in HyperSpy and save it as a TIFF, which keeps the scale",
            Self::Mrc => {
                "Open it in Fiji with Bio-Formats, and save it as a TIFF, which keeps the scale"
            }
            Self::Gwyddion | Self::Igor => {
                "Open it in Gwyddion and save the channel as a 16-bit grey TIFF. \
                Then give the pixel size that Gwyddion shows, with --pixel-size"
            }
        }
    }
}
