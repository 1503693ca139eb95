//! Why a file could not be written.

use std::io;
use std::path::{Path, PathBuf};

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
