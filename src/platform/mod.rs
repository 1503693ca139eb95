//! What depends on where the program runs: background work, files, stored state and the window.
//! `desktop` and `browser` offer the same names, and nothing outside knows which it has.

mod abilities;
mod background;
#[cfg(target_family = "wasm")]
mod browser;
#[cfg(not(target_family = "wasm"))]
mod desktop;
pub(crate) mod terminal;
mod write_error;

use std::io::{self, Read};
use std::path::Path;

pub(crate) use abilities::Role;
pub(crate) use background::{Report, Reporter, Ticket, Transferable, Work};
#[cfg(target_family = "wasm")]
pub(crate) use browser::*;
#[cfg(not(target_family = "wasm"))]
pub(crate) use desktop::*;
pub(crate) use write_error::WriteError;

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
