//! Files on a disk. One is written all at once or not at all, and links, devices and owners stay as they are.

use std::fs::{self, File, Metadata, OpenOptions};
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

use crate::platform::terminal::write_fully;
use crate::platform::{WriteError, WriteFault};

/// The most links that are followed in a row, as in Linux.
const MAX_LINKS: usize = 40;

/// Opens a file, and also gives its length, which is 0 for a pipe.
pub(crate) fn open(path: &Path) -> io::Result<(impl Read + use<>, u64)> {
    let file = File::open(path)?;
    let length = file.metadata().map_or(0, |metadata| metadata.len());
    Ok((file, length))
}

pub(crate) fn exists(path: &Path) -> bool {
    path.exists()
}

/// Whether it can be read twice, as a pipe cannot.
pub(crate) fn is_regular(path: &Path) -> bool {
    path.is_file()
}

/// Whether saving to `destination` would write to the file that `path` reads.
pub(crate) fn is_same(path: &Path, destination: &Path) -> bool {
    same_file::is_same_file(path, destination).unwrap_or(false)
}

pub(crate) fn home() -> Option<PathBuf> {
    dirs::home_dir()
}

/// The user's folder of pictures, or else the current one.
pub(crate) fn folder_for_pictures() -> PathBuf {
    let pictures = dirs::picture_dir().filter(|folder| folder.is_dir());
    pictures.unwrap_or_else(|| std::env::current_dir().unwrap_or_default())
}

/// Shows the system's dialog for opening a file, and waits for the answer.
pub(crate) fn browse_to_open(start: &Path) -> Option<PathBuf> {
    dialog_at(start).pick_file()
}

/// Shows the system's dialog for saving a file, and waits for the answer.
pub(crate) fn browse_to_save(start: &Path) -> Option<PathBuf> {
    let name = start.file_name().unwrap_or_default().to_string_lossy();
    dialog_at(start).set_file_name(name).save_file()
}

fn dialog_at(start: &Path) -> rfd::FileDialog {
    let dialog = rfd::FileDialog::new();
    // A dialog that is sent to a missing folder does not open at all.
    match start.ancestors().find(|folder| folder.is_dir()) {
        Some(folder) => dialog.set_directory(folder),
        None => dialog,
    }
}

/// What a path leads to, once its links are followed.
enum Destination {
    Output,
    Errors,
    /// Another descriptor, a pipe or a device. It is written into, and never replaced.
    Stream(PathBuf),
    /// A regular file, with what is there now.
    File(PathBuf, Option<Box<Metadata>>),
}

impl Destination {
    fn of(path: &Path) -> Result<Self, WriteFault> {
        let mut path = path.to_owned();
        for _ in 0..MAX_LINKS {
            let folder = folder_of(&path);
            if !folder.is_dir() {
                return Err(WriteFault::NoFolder(folder.to_owned()));
            }
            // Some drives of Windows, such as RAM disks and cloud drives, have no canonical paths.
            let folder = folder.canonicalize().unwrap_or_else(|_| folder.to_owned());
            let holds_descriptors = folder == Path::new("/dev/fd")
                || (folder.starts_with("/proc") && folder.ends_with("fd"));
            if holds_descriptors {
                let is_ours = folder.starts_with("/dev")
                    || folder.starts_with(format!("/proc/{}", std::process::id()));
                return Ok(match path.file_name().and_then(|name| name.to_str()) {
                    Some("1") if is_ours => Self::Output,
                    Some("2") if is_ours => Self::Errors,
                    _ => Self::Stream(path),
                });
            }
            match path.symlink_metadata() {
                Err(error) if error.kind() == io::ErrorKind::NotFound => {
                    return Ok(Self::File(path, None));
                }
                Err(error) => return Err(error.into()),
                Ok(old) if old.is_symlink() => path = folder.join(path.read_link()?),
                Ok(old) if old.is_dir() => return Err(WriteFault::IsFolder),
                Ok(old) if !old.is_file() => return Ok(Self::Stream(path)),
                Ok(old) if old.permissions().readonly() => {
                    return Err(WriteFault::ReadOnly);
                }
                Ok(old) => return Ok(Self::File(path, Some(old.into()))),
            }
        }
        Err(WriteFault::LinkCircle)
    }
}

/// Finds what can be known to be wrong with `path` before any long work is done for it.
pub(crate) fn check_destination(path: &Path) -> Result<(), WriteError> {
    Destination::of(path).map(drop).map_err(|error| WriteError::new(path, error))
}

/// Whether saving to `path` would replace the contents of a file.
pub(crate) fn would_overwrite(path: &Path) -> bool {
    matches!(Destination::of(path), Ok(Destination::File(_, Some(_))))
}

/// Writes `bytes` to `path`. If this fails, an older file at `path` stays whole.
pub(crate) fn save(path: &Path, bytes: &[u8]) -> Result<(), WriteError> {
    let write = |destination| match destination {
        Destination::Output => write_fully(io::stdout().lock(), bytes),
        Destination::Errors => write_fully(io::stderr().lock(), bytes),
        Destination::Stream(path) => {
            write_fully(OpenOptions::new().append(true).open(path)?, bytes)
        }
        Destination::File(path, old) => write_file(&path, old.as_deref(), bytes),
    };
    let destination = Destination::of(path).map_err(|fault| WriteError::new(path, fault))?;
    write(destination).map_err(|error| WriteError::new(path, error))
}

fn write_file(path: &Path, old: Option<&Metadata>, bytes: &[u8]) -> io::Result<()> {
    // Made as any new file is, so that it gets the usual permissions and not private ones.
    let beside = tempfile::Builder::new().make_in(folder_of(path), |path| File::create_new(path));
    let mut file = match (beside, old) {
        (beside, None) => beside?,
        (Ok(file), Some(old))
            if take_over_owner(file.as_file(), old)
                && file.as_file().set_permissions(old.permissions()).is_ok() =>
        {
            file
        }
        (Err(error), _) if error.kind() != io::ErrorKind::PermissionDenied => return Err(error),
        (_, Some(old)) => return overwrite(path, old.len(), bytes),
    };
    // An error of the wrapper would name the temporary file, which the user has never seen.
    file.as_file_mut().write_all(bytes)?;
    flush_to_disk(file.as_file())?;
    file.persist(path)?;
    Ok(())
}

/// Waits until the file is on the disk. A file system that cannot do this, such as a network share
/// under macOS, has still taken the bytes.
fn flush_to_disk(file: &File) -> io::Result<()> {
    file.sync_all().or_else(|error| if is_unsupported(&error) { Ok(()) } else { Err(error) })
}

fn is_unsupported(error: &io::Error) -> bool {
    // The standard library has no kind for these: ENOTTY, ENOTSUP, and Windows' invalid function and
    // unsupported request.
    const CODES: &[i32] = if cfg!(windows) {
        &[1, 50]
    } else if cfg!(target_os = "macos") {
        &[25, 45]
    } else {
        &[25]
    };
    matches!(error.kind(), io::ErrorKind::Unsupported | io::ErrorKind::InvalidInput)
        || error.raw_os_error().is_some_and(|code| CODES.contains(&code))
}

/// Puts a file that has been saved in the place of another.
pub(crate) fn rename(from: &Path, to: &Path) -> Result<(), WriteError> {
    fs::rename(from, to).map_err(|error| WriteError::new(to, error))
}

pub(crate) fn remove(path: &Path) -> Result<(), WriteError> {
    fs::remove_file(path).map_err(|error| WriteError::new(path, error))
}

/// Gives a new file the old one's owner, and returns whether it can then stand for the old one.
/// It cannot if that has hard links.
#[cfg(unix)]
fn take_over_owner(new: &File, old: &Metadata) -> bool {
    use std::os::unix::fs::{MetadataExt, fchown};
    old.nlink() == 1 && fchown(new, Some(old.uid()), Some(old.gid())).is_ok()
}

#[cfg(not(unix))]
fn take_over_owner(_: &File, _: &Metadata) -> bool {
    true
}

/// Writes into the file itself. It grows first, so that a full disk stops it before any damage.
fn overwrite(path: &Path, old_length: u64, bytes: &[u8]) -> io::Result<()> {
    let mut file = OpenOptions::new().write(true).open(path)?;
    let (head, tail) = bytes.split_at(bytes.len().min(old_length as usize));
    file.seek(SeekFrom::End(0))?;
    if let Err(error) = file.write_all(tail).and_then(|()| flush_to_disk(&file)) {
        file.set_len(old_length)?;
        return Err(error);
    }
    file.rewind()?;
    file.write_all(head)?;
    file.set_len(bytes.len() as u64)?;
    flush_to_disk(&file)
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// `path`, or the first of `name-2`, `name-3`, … that nothing has.
pub(crate) fn free_name(path: &Path) -> PathBuf {
    let mut name = path.to_owned();
    let mut number = 1;
    while fs::symlink_metadata(&name).is_ok() {
        number += 1;
        name = with_suffix(path, &format!("-{number}"));
    }
    name
}

/// `path`, or if a file would be lost by saving to it, a free name beside it that ends in `suffix`.
pub(crate) fn sparing(path: &Path, suffix: &str) -> PathBuf {
    if would_overwrite(path) { free_name(&with_suffix(path, suffix)) } else { path.to_owned() }
}

/// `path` with `suffix` before its extension.
fn with_suffix(path: &Path, suffix: &str) -> PathBuf {
    let mut name = path.file_stem().unwrap_or_default().to_owned();
    name.push(suffix);
    path.with_file_name(name).with_added_extension(path.extension().unwrap_or_default())
}

#[cfg(all(test, unix))]
mod tests {
    use std::os::unix::fs::{MetadataExt, chown, symlink};

    use super::*;

    #[test]
    fn saving_replaces_a_file_and_leaves_nothing_beside_it() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("a figure é.svg");
        save(&path, b"old").unwrap();
        // Only root may give a file away. For anyone else, the owner is their own.
        _ = chown(&path, Some(4321), Some(4321));
        let owner = || path.metadata().map(|file| (file.uid(), file.gid())).unwrap();
        let before = owner();
        save(&path, b"new").unwrap();
        assert_eq!((fs::read(&path).unwrap(), owner()), (b"new".into(), before));
        assert_eq!(fs::read_dir(&folder).unwrap().count(), 1);
        assert!(save(folder.path(), b"").unwrap_err().to_string().ends_with("it is a folder"));
    }

    #[test]
    fn a_disk_that_cannot_flush_is_told_from_one_that_is_full_or_broken() {
        let is_excused = |code| is_unsupported(&io::Error::from_raw_os_error(code));
        let [broken, invalid, no_ioctl, full] = [5, 22, 25, 28];
        assert_eq!([invalid, no_ioctl].map(is_excused), [true; 2]);
        assert_eq!([broken, full].map(is_excused), [false; 2]);
    }

    #[test]
    fn links_of_both_kinds_stay_links() {
        let folder = tempfile::tempdir().unwrap();
        let [file, soft, hard, circle] =
            ["file", "soft", "hard", "circle"].map(|name| folder.path().join(name));
        symlink("file", &soft).unwrap();
        save(&soft, b"through a dangling link").unwrap();
        fs::hard_link(&file, &hard).unwrap();
        for text in ["short", "and then much longer than before"] {
            save(&soft, text.as_bytes()).unwrap();
            assert!(soft.is_symlink());
            assert_eq!(fs::read_to_string(&hard).unwrap(), text);
        }
        symlink("circle", &circle).unwrap();
        assert!(save(&circle, b"").is_err());
        assert!(circle.is_symlink());
    }
}
