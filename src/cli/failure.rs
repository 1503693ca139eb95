//! How a run can end badly, and the exit code of each way.

use std::io;
use std::path::PathBuf;
use std::process::ExitCode;

use base::notation::{Choice, ValueError};
use micrograph::Flaw;
use physics::model::Needle;
use physics::transform::TransformError;

use crate::export::PictureFormat;
use crate::platform::{WriteError, terminal};
use crate::settings::{Conflict, FlagError, InputError};
use crate::subject::WorkError;

#[derive(Debug, thiserror::Error)]
pub(crate) enum Failure {
    #[error(transparent)]
    Usage(#[from] UsageError),
    #[error(transparent)]
    Input(#[from] InputError),
    #[error(transparent)]
    Flag(#[from] FlagError),
    /// What a subject says of input that it refuses.
    #[error("{0}")]
    BadInput(String),
    #[error(transparent)]
    Work(#[from] WorkError),
    #[error(transparent)]
    Write(#[from] WriteError),
    #[error("cannot write to standard output: {0}")]
    StandardOutput(io::Error),
    #[error(transparent)]
    CatchSignals(io::Error),
    #[error("No needle could be traced along any of the lines.")]
    NothingTraced,
    #[error("{error}; {kept}")]
    Series { error: TransformError, kept: String },
    /// What a result or the window says of its own failure.
    #[error("{0}")]
    Other(String),
    /// A signal came, whose exit code this is.
    #[error("{1}")]
    Interrupted(u8, String),
}

/// What is wrong with a command's own arguments.
#[derive(Debug, thiserror::Error)]
pub(crate) enum UsageError {
    #[error("a file before a command needs --settings")]
    FileBeforeCommand,
    #[error("there is no file {0}")]
    NoFile(PathBuf),
    #[error("“{word}” is neither a file nor a command; the nearest command is “{nearest}”")]
    UnknownWord { word: String, nearest: String },
    #[error("--lesson: {0}, or a file")]
    NoLesson(ValueError),
    #[error("--out: this command writes .{written}, not .{typed}")]
    WrongExtension { written: &'static str, typed: String },
    #[error("--out: {0} must end in {words}, or come with --format", words = PictureFormat::words())]
    UnknownFormat(PathBuf),
    #[error("--animate: only a .gif can be animated")]
    NotGif,
    #[error("--out: only these views can be animated as a GIF: {}", .animated.join(", "))]
    StillView { animated: Vec<&'static str> },
    #[error("--animate: the view {view} takes only {}", .possible.join(", "))]
    WrongAnimation { view: &'static str, possible: Vec<&'static str> },
    #[error("--view: {view} has no curves to write")]
    NoCurves { view: &'static str },
    #[error("--frames: only a series has frames; give --out NAME.pvd")]
    FramesWithoutSeries,
    #[error("--parent and --cell go together, unless --alloy gives the other")]
    HalfLattice,
    #[error("--search: no alloy of the library has all the elements of “{0:.40}”")]
    NoSuchAlloy(String),
    #[error("{0} is a CIF file; give it to --cell or --parent")]
    CifAsTable(PathBuf),
    #[error("no two variants of this alloy form a twin, so it has no twinned front")]
    NoTwins,
    #[error(
        "--lines: draw a line along at least one needle, from its tip into its thick part, as “X Y X Y”"
    )]
    NoLines,
    #[error("--needle: {} cannot be fitted; expected paper, free, reverse or best", .0.phrase())]
    CannotFit(Needle),
    #[error("--tips, --toward: {0}")]
    Marks(Flaw),
}

impl Failure {
    pub fn bad_input(error: impl std::fmt::Display) -> Self {
        Self::BadInput(error.to_string())
    }

    /// Prints the message, and gives the exit code that goes with it.
    pub fn report(&self) -> ExitCode {
        let (word, code) = match self {
            Self::Usage(_)
            | Self::Input(_)
            | Self::Flag(_)
            | Self::BadInput(_)
            | Self::Work(WorkError::BadInput(_)) => ("error", 2),
            Self::Interrupted(code, _) => ("interrupted", *code),
            _ => ("error", 1),
        };
        terminal::remark(format_args!("{word}: {self}"));
        ExitCode::from(code)
    }
}

impl From<Conflict> for Failure {
    fn from(conflict: Conflict) -> Self {
        Self::Flag(conflict.into())
    }
}
