//! The window's state in the browser's local storage. In the page, `files` reads from there.

use std::io;
use std::path::{Path, PathBuf};

use super::{files, host};
use crate::platform::WriteError;

/// The name of the stored state. `None` if the browser refuses storage.
pub(crate) fn path() -> Option<PathBuf> {
    host::has_storage().then(|| "needles-state.toml".into())
}

/// The file that the page keeps in the tab's own storage, where no other tab can replace it.
const OF_TAB: &str = "needles-tab.toml";

/// The state that this tab had before it was reloaded, if it has been.
pub(crate) fn path_of_tab() -> Option<PathBuf> {
    host::size(OF_TAB).map(|_| OF_TAB.into())
}

pub(crate) fn write(path: &Path, text: &str) -> Result<(), WriteError> {
    host::store(&files::name(path), text)
        .and_then(|()| host::store(OF_TAB, text))
        .map_err(|error| WriteError::new(path, host::error(error)))
}

/// Copies a state that cannot be read out of the way of the next, and says where to.
pub(crate) fn set_aside(path: &Path) -> io::Result<PathBuf> {
    const ASIDE: &str = "needles-state-damaged.toml";
    let (file, _) = files::open(path)?;
    let text = io::read_to_string(file)?;
    host::store(ASIDE, &text).map_err(host::error).map(|()| ASIDE.into())
}
