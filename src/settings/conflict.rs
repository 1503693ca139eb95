//! Values that are each in range but do not go together.

use crate::figure::{Demand, View, ViewKind};
use crate::model::{Needle, PaperOnly, ParameterError, Parameters};
use crate::notation::Choice;
use crate::study::SweepError;

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub(crate) enum Conflict {
    #[error(transparent)]
    Parameters(#[from] ParameterError),
    #[error(transparent)]
    Sweep(#[from] SweepError),
    #[error("“{}” takes only the paper's needle", .0.label())]
    NeedsPapersNeedle(ViewKind),
    #[error("“{}” solves other kinds of needle, and so cannot take {}: {}", .0.label(), .1.name(), .1.reason())]
    NeedsCommonMethod(ViewKind, PaperOnly),
    #[error("{} has only one optimiser: {}", .0.phrase(), PaperOnly::ConjugateGradients.reason())]
    NothingToCompare(Needle),
}

impl Conflict {
    /// The first thing that `view` asks for and `parameters` lack.
    pub fn between(view: &View, parameters: &Parameters) -> Option<Self> {
        let is_other_kind = parameters.needle != Needle::Paper;
        let unmet = match view.kind.demand() {
            Some(Demand::PapersNeedle) => {
                is_other_kind.then_some(Self::NeedsPapersNeedle(view.kind))
            }
            Some(Demand::CommonMethod) => PaperOnly::among(**parameters)
                .next()
                .map(|choice| Self::NeedsCommonMethod(view.kind, choice)),
            None => None,
        };
        let compares = is_other_kind && view.compares_optimizers;
        unmet.or(compares.then_some(Self::NothingToCompare(parameters.needle)))
    }

    /// The keys that take part in it.
    pub(super) fn keys(&self) -> Vec<&'static str> {
        match self {
            Self::Parameters(ParameterError::OutOfRange { name, .. }) => vec![name],
            Self::Parameters(ParameterError::Unstable { condition, .. }) => {
                ["c11", "c12", "c44"].into_iter().filter(|key| condition.contains(key)).collect()
            }
            Self::Parameters(ParameterError::NoRoom { .. }) => vec!["cell-length", "left-length"],
            Self::Parameters(ParameterError::PaperOnly { name, .. }) => vec!["needle", name],
            Self::Sweep(error) => {
                vec![error.key, if error.key.starts_with("theta") { "theta-to" } else { "to" }]
            }
            Self::NeedsPapersNeedle(_) => vec!["needle"],
            Self::NeedsCommonMethod(_, choice) => vec![choice.key()],
            Self::NothingToCompare(_) => vec!["needle", "compare"],
        }
    }
}
