//! Where a command's output goes.

use std::io;
use std::path::{Path, PathBuf};

use super::progress::Progress;
use super::{Failure, UsageError};
use crate::export::{ExportKind, extension, has_our_extension};
use crate::platform::{files, terminal};
use crate::settings::Settings;
use crate::subject::Results;

pub(super) enum Output {
    Standard,
    File(PathBuf),
}

/// Whether JSON is asked for, by its flag or by the name of the file.
pub(super) fn wants_json(flag: bool, out: Option<&Path>) -> bool {
    flag || out.and_then(extension).is_some_and(|typed| typed == "json")
}

impl Output {
    /// Checks `--out` before any long work is done for it. `-` is standard output.
    pub fn new(out: Option<&Path>, kind: ExportKind) -> Result<Self, Failure> {
        let Some(path) = out.filter(|path| *path != Path::new("-")) else {
            return Ok(Self::Standard);
        };
        check_extension(kind, path)?;
        files::check_destination(path)?;
        Ok(Self::File(path.to_owned()))
    }

    /// Makes a file and sends it to `out`, or else to standard output. Returns what it was made from.
    pub fn export(
        kind: ExportKind,
        settings: &Settings,
        out: Option<&Path>,
    ) -> Result<Results, Failure> {
        let output = Self::new(out, kind)?;
        kind.warning(settings).into_iter().for_each(terminal::warn);
        let (bytes, results) =
            kind.make(settings, output.path(), Results::default(), &Progress::new())?;
        output.write(bytes).map(|()| results)
    }

    pub fn path(&self) -> Option<&Path> {
        if let Self::File(path) = self { Some(path) } else { None }
    }

    pub fn write(&self, bytes: impl AsRef<[u8]>) -> Result<(), Failure> {
        match self {
            Self::Standard => {
                terminal::pour(io::stdout().lock(), bytes.as_ref()).map_err(Failure::StandardOutput)
            }
            Self::File(path) => Ok(files::save(path, bytes.as_ref())?),
        }
    }

    /// The place for an unfinished file, which must not take that of a finished one.
    pub fn for_partial(self) -> Self {
        match self {
            Self::File(path) => Self::File(files::sparing(&path, "-partial")),
            Self::Standard => Self::Standard,
        }
    }
}

impl std::fmt::Display for Output {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Standard => f.write_str("standard output"),
            Self::File(path) => path.display().fmt(f),
        }
    }
}

/// A name that promises another of our formats is refused, and one of a foreign format warned of.
fn check_extension(kind: ExportKind, out: &Path) -> Result<(), UsageError> {
    const NEUTRAL: [&str; 5] = ["txt", "dat", "out", "log", "tmp"];
    let written = kind.extension();
    match extension(out).filter(|typed| typed != written && !NEUTRAL.contains(&typed.as_str())) {
        Some(typed) if has_our_extension(out) => {
            return Err(UsageError::WrongExtension { written, typed });
        }
        Some(typed) if typed.contains(char::is_alphabetic) => terminal::warn(format_args!(
            "{} will hold {}, though its name ends in .{typed}.",
            out.display(),
            written.to_uppercase(),
        )),
        _ => {}
    }
    Ok(())
}
