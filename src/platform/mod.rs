//! What depends on where the program runs: background work, files, stored state and the window.
//! `desktop` and `browser` offer the same names, and nothing outside knows which it has.

mod background;
#[cfg(target_family = "wasm")]
mod browser;
#[cfg(not(target_family = "wasm"))]
mod desktop;
pub(crate) mod terminal;

use std::io::{self, Read};
use std::path::{Path, PathBuf};

pub(crate) use background::{Report, Reporter, Ticket, Transferable, Work};
#[cfg(target_family = "wasm")]
pub(crate) use browser::*;
#[cfg(not(target_family = "wasm"))]
pub(crate) use desktop::*;

/// The files of this platform, as the reader of micrographs asks for them.
pub(crate) struct LocalFiles;

impl micrograph::Files for LocalFiles {
    fn open(&self, path: &Path) -> io::Result<(Box<dyn Read>, u64)> {
        let (contents, length) = files::open(path)?;
        Ok((Box::new(contents), length))
    }

    fn is_regular(&self, path: &Path) -> bool {
        files::is_regular(path)
    }
}

pub(crate) struct Abilities {
    /// Whether files have paths that can be typed. If not, they are picked and downloaded.
    pub has_folders: bool,
    /// Whether there is an address that can hold the settings.
    pub has_address: bool,
    pub can_quit: bool,
    /// Whether copying goes through the page, which says later whether it was allowed to.
    pub may_refuse_copies: bool,
}

/// What this copy of the program has been started for.
#[allow(dead_code, reason = "each platform has only some of them")]
pub(crate) enum Role {
    /// To do what its arguments say.
    Command,
    /// To be the window in a web page.
    Page,
    /// To wait for work from that page.
    Helper,
}

#[derive(Debug, thiserror::Error)]
#[error("cannot write {}: {fault}", path.display())]
pub(crate) struct WriteError {
    path: PathBuf,
    fault: WriteFault,
}

/// Why a file could not be written.
#[derive(Debug, thiserror::Error)]
#[allow(dead_code, reason = "each platform has only some of them")]
enum WriteFault {
    #[error("the folder {} does not exist", .0.display())]
    NoFolder(PathBuf),
    #[error("it is a folder")]
    IsFolder,
    #[error("it is read-only")]
    ReadOnly,
    #[error("its links run in a circle")]
    LinkCircle,
    #[error("the disk is full")]
    DiskFull,
    #[error(transparent)]
    System(io::Error),
}

impl From<io::Error> for WriteFault {
    fn from(error: io::Error) -> Self {
        if error.kind() == io::ErrorKind::StorageFull {
            Self::DiskFull
        } else {
            Self::System(error)
        }
    }
}

impl WriteError {
    fn new(path: &Path, fault: impl Into<WriteFault>) -> Self {
        Self { path: path.to_owned(), fault: fault.into() }
    }
}

/// Why a figure did not reach Wayland's clipboard.
#[derive(Debug, thiserror::Error)]
#[error("The figure was not copied: {0}. You can export it as a PNG instead.")]
pub(crate) struct CopyError(CopyFault);

#[derive(Debug, thiserror::Error)]
#[allow(dead_code, reason = "only a desktop has them")]
enum CopyFault {
    #[error("on Wayland that takes wl-copy, from the package wl-clipboard")]
    NoHelper,
    #[error("wl-copy could not reach the clipboard")]
    Refused,
    #[error("wl-copy failed: {0}")]
    Failed(io::Error),
}
