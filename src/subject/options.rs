//! All that the user can set for the views, besides the needle's problem.

use serde::{Deserialize, Serialize};

use super::{Colouring, Need, Staging};
use crate::figure::RangeLocks;
use crate::model::Units;
use crate::subject::alloy::AlloyOptions;
use crate::subject::micrograph::MicrographOptions;
use crate::subject::needle::NeedleOptions;
use crate::subject::transform::{Experiment, PinnedRuns};
use crate::transform::Specimen;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Options {
    pub needle: NeedleOptions,
    pub experiment: Experiment,
    pub pinned_runs: PinnedRuns,
    pub alloy: AlloyOptions,
    pub micrograph: MicrographOptions,

    pub colouring: Colouring,
    pub units: Units,
    pub locks: RangeLocks,
    pub staging: Staging,
}

impl Options {
    /// Whether these needs draw on the chosen alloy itself, and not only on its δ and θ.
    pub fn uses_alloy_for(&self, needs: &[Need]) -> bool {
        let has_crystal = Need::Crystal.is_among(needs) || Need::RunLog.is_among(needs);
        Need::Alloy.is_among(needs) || (has_crystal && self.experiment.specimen == Specimen::Plate)
    }
}
