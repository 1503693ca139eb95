//! The results that a view or a table needs.

use std::mem::discriminant;

use physics::model::Parameters;
use physics::study::Study;
use physics::transform::Specimen;

use super::Options;
use crate::subject::needle::ComparedNeedle;

#[derive(Clone, Copy, Debug)]
pub(crate) enum Need {
    /// The needle of the current settings.
    Needle,
    /// The needle that the user has pinned, if there is one.
    Pinned,
    /// The needle that the user shapes.
    OwnNeedle,
    /// The iterates from a straight wedge.
    Histories,
    LivePlots,
    /// Needles to set side by side.
    Comparison(fn(&Options, &Parameters) -> Vec<ComparedNeedle>),
    Study(Study),
    /// The crystal that transforms by itself, at the step that is shown.
    Crystal,
    /// The readings of that crystal's whole run.
    RunLog,
    /// The twins and habit planes of a real alloy.
    Alloy,
    /// The main results of each alloy in the user's table, or in the library.
    AlloyTable,
    /// The front between that alloy's chosen twin and austenite.
    Front,
    /// That front in the shape which the user has chosen, in place of the best one.
    FrontShape,
    /// The fronts of all habit planes, and the chosen one's as a lattice parameter varies.
    FrontSurvey,
    /// The user's picture, and the needles that are traced in it.
    Micrograph,
    /// The needles that are fitted to that picture.
    Fit,
}

impl Need {
    /// Whether there is a need of this kind, whatever that need holds.
    pub fn is_among(self, needs: &[Self]) -> bool {
        needs.iter().any(|need| discriminant(need) == discriminant(&self))
    }

    pub fn study(&self) -> Option<Study> {
        if let Self::Study(study) = self { Some(*study) } else { None }
    }
}

impl Options {
    /// Whether these needs draw on the chosen alloy, other than through the needle.
    pub fn uses_alloy_for(&self, needs: &[Need]) -> bool {
        let has_crystal = Need::Crystal.is_among(needs) || Need::RunLog.is_among(needs);
        Need::Alloy.is_among(needs) || (has_crystal && self.experiment.specimen == Specimen::Plate)
    }

    /// Whether these needs draw on the chosen alloy, or the needle is made of it.
    pub fn depends_on_alloy(&self, needs: &[Need]) -> bool {
        self.uses_alloy_for(needs) || self.has_alloy_needle()
    }
}

/// Some needs, and the settings that their results follow from.
#[derive(Clone, Copy)]
pub(crate) struct Wanted<'a> {
    pub needs: &'a [Need],
    pub options: &'a Options,
    pub parameters: &'a Parameters,
    pub pinned: Option<Parameters>,
}

impl Wanted<'_> {
    pub fn has(&self, need: Need) -> bool {
        need.is_among(self.needs)
    }
}
