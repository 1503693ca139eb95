//! Where the window's state is kept between starts.

use std::path::{Path, PathBuf};
use std::{fs, io};

use super::files::{free_name, save};
use crate::platform::WriteError;

/// The file of the stored state. `None` if there is no place for it.
pub(crate) fn path() -> Option<PathBuf> {
    Some(dirs::state_dir().or_else(dirs::config_dir)?.join("needles").join("state.toml"))
}

/// A window has no state besides the one that all share.
pub(crate) fn path_of_tab() -> Option<PathBuf> {
    None
}

pub(crate) fn write(path: &Path, text: &str) -> Result<(), WriteError> {
    if let Some(folder) = path.parent() {
        fs::create_dir_all(folder).map_err(|error| WriteError::new(path, error))?;
    }
    save(path, text.as_bytes())
}

/// Moves a state that cannot be read out of the way, and says where to.
pub(crate) fn set_aside(path: &Path) -> io::Result<PathBuf> {
    let aside = free_name(&path.with_file_name("state-damaged.toml"));
    fs::rename(path, &aside).map(|()| aside)
}
