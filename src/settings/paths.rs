//! The paths of the picture and the table, as they are stored and as they are opened.

use std::path::{Component, Path, PathBuf};

use super::Settings;

impl Settings {
    /// Takes relative paths to start from `folder`.
    pub fn anchored_in(self, folder: &Path) -> Self {
        // A file that is missing keeps the path that it was looked for under.
        self.with_files_at(|path| {
            Some(std::path::absolute(folder.join(path)).unwrap_or(folder.join(path)))
        })
    }

    /// As a file in `folder` holds them: with a relative path, so that the two can move together.
    pub fn stored_in(&self, folder: &Path) -> Self {
        self.clone().with_files_at(|path| relative(path, folder))
    }

    /// As a figure in `folder`, or a link, holds them: with no folder's name, and no hidden run.
    /// A figure has a copy of its picture but none of its table. So it keeps the way to the table
    /// if that only leads upward.
    pub fn for_others(&self, folder: Option<&Path>) -> Self {
        let name = |path: &Path| path.file_name().map(PathBuf::from);
        let upward = |path: &Path| {
            let way = relative(path, folder?)?;
            way.parent()?.components().all(|part| part == Component::ParentDir).then_some(way)
        };
        self.clone()
            .with_files_at(|path| upward(path).or(name(path)))
            .with_picture_at(name)
            .without_hidden_runs()
    }
}

/// `None` if the two share nothing but the root, or lie on different drives.
fn relative(path: &Path, folder: &Path) -> Option<PathBuf> {
    let path = path.parent()?.canonicalize().ok()?.join(path.file_name()?);
    let folder = folder.join(".").canonicalize().ok()?;
    let mut shared = folder.ancestors().filter(|ancestor| ancestor.parent().is_some()).enumerate();
    let (ups, rest) =
        shared.find_map(|(ups, ancestor)| Some((ups, path.strip_prefix(ancestor).ok()?)))?;
    let parts = std::iter::repeat_n(Component::ParentDir, ups).chain(rest.components());
    // Every system reads this separator.
    Some(parts.map(|part| part.as_os_str().to_str()).collect::<Option<Vec<_>>>()?.join("/").into())
}
