//! The results that a view or a table needs, and the one way to find them.

use std::mem::discriminant;
use std::sync::Arc;

use base::watch::Watch;
use physics::alloy::{Alloy, AlloyError, SheetOptions};
use physics::model::Parameters;
use physics::study::Study;
use physics::transform::Specimen;
use serde::{Deserialize, Serialize};

use super::{Options, Request, Supply, WorkError};
use crate::subject::alloy::files::AlloyFileError;
use crate::subject::alloy::front::FrontResults;
use crate::subject::alloy::{AlloyTable, TableRequest};
use crate::subject::micrograph::{MicrographResults, PictureError};
use crate::subject::needle::{ComparedNeedle, NeedleResults};
use crate::subject::transform::TransformResults;

#[derive(Clone, Copy, Debug)]
pub(crate) enum Need {
    /// The needle of the current settings.
    Needle,
    /// The needles that the user has pinned.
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
    /// Whether `needs` has one of this kind. The study or the function within it does not count.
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
}

impl Wanted<'_> {
    pub fn has(&self, need: Need) -> bool {
        need.is_among(self.needs)
    }
}

/// All that has been computed for a view or a table. Whatever is missing is left out of the figure.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Results {
    pub needle: NeedleResults,
    pub transform: TransformResults,
    pub alloy: Option<Result<Arc<Alloy>, AlloyError>>,
    pub front: FrontResults,
    pub alloy_table: Option<Result<Arc<AlloyTable>, AlloyFileError>>,
    /// The results of the user's picture, or why the picture does not open.
    pub micrograph: Option<Result<MicrographResults, PictureError>>,
}

impl Results {
    /// The results that are wanted. Whatever still holds of the `known` ones is not computed again.
    pub fn find(wanted: &Wanted<'_>, known: Self, supply: &mut impl Supply) -> Self {
        // A caption names the alloy whose twin was chosen, whatever the view.
        let wants_alloy =
            wanted.options.depends_on_alloy(wanted.needs) || wanted.options.alloy.twin.is_some();
        let table = || TableRequest {
            path: wanted.options.alloy.table.clone(),
            options: SheetOptions {
                names: wanted.options.alloy.columns.clone(),
                density: wanted.options.alloy.load.measured.density,
            },
            direction: wanted.options.alloy.load.direction,
        };
        let alloy = if wants_alloy { supply.get(wanted.options.alloy.lattice, None) } else { None };
        let analysed = alloy.as_ref().and_then(|alloy| alloy.as_deref().ok());
        Self {
            needle: NeedleResults::find(wanted, known.needle, supply),
            transform: TransformResults::find(wanted, known.transform, supply),
            front: FrontResults::find(wanted, analysed, known.front, supply),
            alloy,
            alloy_table: if wanted.has(Need::AlloyTable) {
                supply.get(table(), None)
            } else {
                None
            },
            micrograph: MicrographResults::find(wanted, known.micrograph, supply),
        }
    }

    /// Computes the wanted results before it returns. A study or a run log that is cancelled keeps
    /// the part that it has.
    pub fn compute(wanted: &Wanted<'_>, known: Self, watch: &dyn Watch) -> Result<Self, WorkError> {
        let mut supply = Blocking { watch, error: None };
        let results = Self::find(wanted, known, &mut supply);
        if let Some(why) = &results.transform.refusal {
            return Err(WorkError::bad_input(why));
        }
        if let Some(Err(error)) = &results.alloy_table {
            return Err(WorkError::bad_input(error));
        }
        if let Some(error) = supply.error {
            return Err(error);
        }
        if let Some(Err(error)) = &results.alloy
            && wanted.has(Need::Alloy)
        {
            return Err(WorkError::bad_input(error));
        }
        if let Some(Err(error)) = &results.micrograph {
            return Err(WorkError::bad_input(error));
        }
        if let Some(found) = results.micrograph()
            && wanted.options.micrograph.has_marks_of_another(&found.micrograph)
        {
            return Err(WorkError::bad_input(
                "the marks and the scale in these settings were made on another picture or page; to use them all the same, give --picture-id none",
            ));
        }
        Ok(results)
    }

    pub fn alloy(&self) -> Option<&Alloy> {
        self.alloy.as_ref()?.as_deref().ok()
    }

    pub fn alloy_table(&self) -> Option<&AlloyTable> {
        self.alloy_table.as_ref()?.as_deref().ok()
    }

    pub fn micrograph(&self) -> Option<&MicrographResults> {
        self.micrograph.as_ref()?.as_ref().ok()
    }
}

/// Computes each answer before it returns. After the first error it computes no more.
struct Blocking<'a> {
    watch: &'a dyn Watch,
    error: Option<WorkError>,
}

impl Supply for Blocking<'_> {
    fn get<R: Request>(&mut self, request: R, known: Option<R::Answer>) -> Option<R::Answer> {
        if self.error.is_some() {
            return None;
        }
        match request.answer(known, self.watch) {
            Ok(answer) => Some(answer),
            Err(error) => {
                self.error = Some(error);
                None
            }
        }
    }
}
