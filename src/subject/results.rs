//! The results of all subjects, and the one way to find them.

use std::sync::Arc;

use base::watch::Watch;
use physics::alloy::{Alloy, AlloyError, SheetOptions};
use serde::{Deserialize, Serialize};

use super::request::Blocking;
use super::{Need, Supply, Wanted, WorkError};
use crate::subject::alloy::files::AlloyFileError;
use crate::subject::alloy::front::FrontResults;
use crate::subject::alloy::{AlloyTable, TableRequest};
use crate::subject::micrograph::{MicrographResults, PictureError};
use crate::subject::needle::NeedleResults;
use crate::subject::transform::TransformResults;

/// Whatever is missing is left out of the figure.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Results {
    pub needle: NeedleResults,
    pub transform: TransformResults,
    pub alloy: Option<Result<Arc<Alloy>, AlloyError>>,
    pub front: FrontResults,
    pub alloy_table: Option<Result<Arc<AlloyTable>, AlloyFileError>>,
    /// Or why the picture does not open.
    pub micrograph: Option<Result<MicrographResults, PictureError>>,
}

impl Results {
    /// Those that are wanted. Whatever still holds of the `known` ones is not computed again.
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
        let alloy = wants_alloy.then(|| supply.get(wanted.options.alloy.lattice, None)).flatten();
        let analysed = alloy.as_ref().and_then(|alloy| alloy.as_deref().ok());
        Self {
            needle: NeedleResults::find(wanted, known.needle, supply),
            transform: TransformResults::find(wanted, known.transform, supply),
            front: FrontResults::find(wanted, analysed, known.front, supply),
            alloy,
            alloy_table: wanted.has(Need::AlloyTable).then(|| supply.get(table(), None)).flatten(),
            micrograph: MicrographResults::find(wanted, known.micrograph, supply),
        }
    }

    /// Finds them now. A study or a run log that is cancelled keeps the part that it has.
    pub fn compute(wanted: &Wanted<'_>, known: Self, watch: &dyn Watch) -> Result<Self, WorkError> {
        let mut supply = Blocking { watch, error: None };
        let results = Self::find(wanted, known, &mut supply);
        if let Some(why) = &results.transform.refusal {
            return Err(WorkError::bad_input(why));
        }
        if let Some(Err(error)) = &results.alloy_table {
            return Err(WorkError::bad_input(error));
        }
        match (supply.error, &results.alloy, &results.micrograph) {
            (Some(error), ..) => Err(error),
            (_, Some(Err(error)), _) if wanted.has(Need::Alloy) => Err(WorkError::bad_input(error)),
            (_, _, Some(Err(error))) => Err(WorkError::bad_input(error)),
            (_, _, Some(Ok(found)))
                if wanted.options.micrograph.has_marks_of_another(&found.micrograph) =>
            {
                Err(WorkError::bad_input(
                    "the marks and the scale in these settings were made on another picture or page; to use them all the same, give --picture-id none",
                ))
            }
            _ => Ok(results),
        }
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
