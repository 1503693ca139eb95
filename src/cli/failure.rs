//! How a run can end badly, and the exit code of each way.

use std::io;
use std::path::PathBuf;
use std::process::ExitCode;

use base::notation::{Choice, ValueError};
use micrograph::{Flaw, Verdict};
use physics::alloy::AlloyError;
use physics::model::Needle;
use physics::solve::Solution;
use physics::study::StudyError;
use physics::transform::TransformError;

use super::output::Output;
use crate::export::PictureFormat;
use crate::platform::{WriteError, terminal};
use crate::settings::{Conflict, FlagError, InputError};
use crate::subject::WorkError;
use crate::subject::alloy::SelectionError;
use crate::subject::alloy::files::AlloyFileError;
use crate::subject::micrograph::PictureError;
use crate::subject::transform::RunError;

const EXIT_FAILURE: u8 = 1;
const EXIT_BAD_INPUT: u8 = 2;

#[derive(Debug, thiserror::Error)]
pub(crate) enum Failure {
    #[error(transparent)]
    Usage(#[from] UsageError),
    #[error(transparent)]
    Input(#[from] InputError),
    #[error(transparent)]
    Flag(#[from] FlagError),
    /// The twin that the flags name does not suit the other settings.
    #[error(transparent)]
    Twin(Conflict),
    #[error(transparent)]
    Alloy(#[from] AlloyError),
    #[error(transparent)]
    Selection(#[from] SelectionError),
    #[error("--{flag}: {error}")]
    Cif { flag: &'static str, error: Box<AlloyFileError> },
    #[error(transparent)]
    Run(#[from] RunError),
    /// The pictures that cannot be read. Each error gets a line of its own.
    #[error("{}", .0.iter().map(ToString::to_string).collect::<Vec<_>>().join("\nerror: "))]
    Pictures(Vec<PictureError>),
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
    #[error("{}", .0.sentence().unwrap_or_default())]
    NoFit(Verdict),
    #[error("{}", .0.caveat().unwrap_or_default())]
    NeedleStalled(Box<Solution>),
    #[error("{}", .warnings.join(" "))]
    FrontStalled { warnings: Vec<String> },
    #[error(transparent)]
    Study(#[from] StudyError),
    /// A crystal's run failed. The message is the one that its results hold.
    #[error("{message}")]
    RunEndedEarly { message: String },
    #[error("{error}; {kept}")]
    Series { error: Box<TransformError>, kept: Kept },
    #[error(transparent)]
    Window(Box<dyn std::error::Error>),
    /// A signal came, which sets the exit code.
    #[error("{kept}")]
    Interrupted { code: u8, kept: Kept },
}

/// What was written of work that ended early.
#[derive(Debug, thiserror::Error)]
pub(crate) enum Kept {
    #[error("0 of {total} points were finished")]
    NoPoints { total: usize },
    #[error("kept {count} of {total} points, in {output}")]
    Points { count: usize, total: usize, output: Output },
    #[error("kept the run up to step {step}, in {output}")]
    Steps { step: u32, output: Output },
    #[error("kept {count} of {total} states, in {list}")]
    States { count: u32, total: u32, list: PathBuf },
}

/// What is wrong with a command's own arguments.
#[derive(Debug, thiserror::Error)]
pub(crate) enum UsageError {
    #[error("a figure takes at most {limit} states")]
    TooManyStates { limit: usize },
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
    /// Prints the message, and gives the exit code that goes with it.
    pub fn report(&self) -> ExitCode {
        let (word, code) = match self {
            Self::Usage(_)
            | Self::Input(_)
            | Self::Flag(_)
            | Self::Twin(_)
            | Self::Alloy(_)
            | Self::Selection(_)
            | Self::Cif { .. }
            | Self::Run(_)
            | Self::Pictures(_)
            | Self::Work(WorkError::BadInput(_)) => ("error", EXIT_BAD_INPUT),
            Self::Interrupted { code, .. } => ("interrupted", *code),
            _ => ("error", EXIT_FAILURE),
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
