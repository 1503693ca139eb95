//! Files without folders. Those that the user has picked or dropped are known by their names, and
//! saving one downloads it.

use std::io::{self, Read};
use std::path::{Path, PathBuf};

use super::host;
use crate::platform::WriteError;

struct Reader {
    name: String,
    offset: u64,
}

impl Read for Reader {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let bytes =
            host::read(&self.name, self.offset as f64, buffer.len()).map_err(host::error)?;
        buffer[..bytes.len()].copy_from_slice(&bytes);
        self.offset += bytes.len() as u64;
        Ok(bytes.len())
    }
}

pub(super) fn name(path: &Path) -> String {
    path.file_name().unwrap_or_default().to_string_lossy().into_owned()
}

/// Opens a file, and also gives its length.
pub(crate) fn open(path: &Path) -> io::Result<(impl Read + use<>, u64)> {
    let unknown = || io::Error::other("a page sees only the files that are opened in it");
    let length = host::size(&name(path)).ok_or_else(unknown)?;
    let reader = Reader { name: name(path), offset: 0 };
    Ok((io::BufReader::with_capacity(1 << 20, reader), length as u64))
}

pub(crate) fn exists(path: &Path) -> bool {
    host::size(&name(path)).is_some()
}

pub(crate) use exists as is_regular;

pub(crate) fn save(path: &Path, bytes: &[u8]) -> Result<(), WriteError> {
    host::download(&name(path), bytes.to_vec());
    Ok(())
}

// The browser finds a place and a free name for each download, so none replaces anything.

pub(crate) fn check_destination(_: &Path) -> Result<(), WriteError> {
    Ok(())
}

pub(crate) fn rename(_from: &Path, _to: &Path) -> Result<(), WriteError> {
    Ok(())
}

pub(crate) fn remove(_: &Path) -> Result<(), WriteError> {
    Ok(())
}

pub(crate) fn would_overwrite(_: &Path) -> bool {
    false
}

pub(crate) fn is_same(_: &Path, _destination: &Path) -> bool {
    false
}

pub(crate) fn free_name(path: &Path) -> PathBuf {
    path.to_owned()
}

pub(crate) fn sparing(path: &Path, _suffix: &str) -> PathBuf {
    path.to_owned()
}

pub(crate) fn home() -> Option<PathBuf> {
    None
}

pub(crate) fn folder_for_pictures() -> PathBuf {
    PathBuf::new()
}

pub(crate) fn browse_to_open(_start: &Path) -> Option<PathBuf> {
    None
}

pub(crate) fn browse_to_save(_start: &Path) -> Option<PathBuf> {
    None
}
