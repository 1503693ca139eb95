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
#[error("cannot write {}: {reason}", path.display())]
pub(crate) struct WriteError {
    path: PathBuf,
    reason: String,
}

impl WriteError {
    pub fn new(path: &Path, error: &io::Error) -> Self {
        // The system's message would name the temporary file, which the user has never seen.
        let reason = match error.kind() {
            io::ErrorKind::StorageFull => "the disk is full".to_owned(),
            _ => error.to_string().split(" at path ").take(1).collect(),
        };
        Self { path: path.to_owned(), reason }
    }
}
