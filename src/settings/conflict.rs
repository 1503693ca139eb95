//! Why a draft makes no settings. Mostly its values are each in range, but do not go together.

use base::notation::{Choice, ValueError};
use physics::alloy::{AlloyError, StabilityCondition};
use physics::model::{Needle, PaperOnly, ParameterError, Parameters};
use physics::study::SweepError;
use physics::transform::TransformError;

use super::MAX_PINS;
use crate::subject::alloy::SelectionError;
use crate::subject::{Colouring, Control, Need, Options, Restriction, View};

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub(crate) enum Conflict {
    #[error(transparent)]
    Parameters(#[from] ParameterError),
    #[error(transparent)]
    Sweep(#[from] SweepError),
    #[error("“{}” takes only the paper's needle", .0)]
    NeedsPapersNeedle(&'static str),
    #[error("“{}” shows the paper's triangles, and so takes only the paper's material", .0)]
    NeedsPapersMaterial(&'static str),
    #[error(transparent)]
    NoTwin(#[from] SelectionError),
    #[error("“{}” solves other kinds of needle, and so cannot take {}: {}", .0, .1.name(), .1.reason())]
    NeedsCommonMethod(&'static str, PaperOnly),
    #[error("{} has only one optimiser: {}", .0.phrase(), PaperOnly::ConjugateGradients.reason())]
    NothingToCompare(Needle),
    #[error("{0}")]
    Grid(TransformError),
    #[error("{0}")]
    Programme(TransformError),
    #[error("only an alloy's needle and the front with austenite move out of the plane")]
    NothingOutOfPlane,
    #[error("the alloy's elastic constants do not fit together: {0}")]
    AlloyConstants(AlloyError),
    #[error(
        "at most {MAX_PINS} needles and {MAX_PINS} runs can be pinned; unpin one in the tray to make room"
    )]
    TooManyPins,
    #[error("a pinned run cannot start, because {0}")]
    PinnedRun(String),
    /// A value that its key refuses, after the name of that key.
    #[error("{1}")]
    Value(&'static str, ValueError),
}

impl Conflict {
    /// Fails on the first thing that `view` asks for and the other settings lack.
    pub(super) fn check_view(
        view: View,
        options: &Options,
        parameters: &Parameters,
    ) -> Result<(), Self> {
        let is_other_kind = parameters.needle != Needle::Paper;
        match view.restriction {
            Some(Restriction::Triangles) if parameters.is_alloy() => {
                return Err(Self::NeedsPapersMaterial(view.title));
            }
            Some(Restriction::PapersNeedle | Restriction::Triangles) if is_other_kind => {
                return Err(Self::NeedsPapersNeedle(view.title));
            }
            Some(Restriction::CommonMethod) => {
                if let Some(choice) = PaperOnly::among(**parameters).next() {
                    return Err(Self::NeedsCommonMethod(view.title, choice));
                }
            }
            _ => {}
        }
        if is_other_kind && options.needle.compares_optimizers {
            return Err(Self::NothingToCompare(parameters.needle));
        }
        if view.needs(Need::Front) || view.controls.contains(&Control::MEASURED) {
            options.alloy.material().checked().map_err(Self::AlloyConstants)?;
        }
        if options.colouring == Colouring::OutOfPlane && !view.leaves_plane(options) {
            return Err(Self::NothingOutOfPlane);
        }
        if view.needs(Need::Crystal) {
            let experiment = &options.experiment;
            experiment.plain_setup(parameters).check().map_err(Self::Grid)?;
            experiment.full_programme().check(experiment.specimen).map_err(Self::Programme)?;
        }
        Ok(())
    }

    /// The keys that take part in the conflict. Some may follow from others, and not have been given.
    pub(super) fn keys(&self) -> Vec<&'static str> {
        match self {
            Self::Parameters(ParameterError::OutOfRange { name, .. }) => vec![name],
            Self::Parameters(ParameterError::Unstable { condition, .. }) => match condition {
                StabilityCondition::Shear => vec!["c44"],
                StabilityCondition::TetragonalShear | StabilityCondition::Bulk => {
                    vec!["c11", "c12"]
                }
            },
            Self::Parameters(ParameterError::NoRoom { .. }) => vec!["cell-length", "left-length"],
            Self::Parameters(ParameterError::PaperOnly { choice, .. }) => {
                vec!["needle", choice.key()]
            }
            Self::Parameters(ParameterError::PapersMaterialOnly { choice }) => {
                vec!["material", choice.key()]
            }
            Self::NeedsPapersMaterial(_) => vec!["material"],
            Self::NoTwin(_) => vec!["material", "twin"],
            Self::Sweep(
                SweepError::OutOfRange { field, .. } | SweepError::Backward { field, .. },
            ) => {
                vec![field.word(), field.end().word()]
            }
            Self::Sweep(SweepError::InvalidPoint { .. }) => vec!["from", "to"],
            Self::NeedsPapersNeedle(_) => vec!["needle"],
            Self::NeedsCommonMethod(_, choice) => vec![choice.key()],
            Self::NothingOutOfPlane => vec!["colour"],
            Self::AlloyConstants(_) => vec!["c11", "c12", "c44"],
            Self::TooManyPins => vec!["kept"],
            Self::PinnedRun(_) => vec!["pinned-runs"],
            Self::Grid(_) => vec!["fineness"],
            Self::Programme(_) => vec!["programme"],
            Self::Value(key, _) => vec![key],
            Self::NothingToCompare(_) => vec!["needle", "compare"],
        }
    }
}
