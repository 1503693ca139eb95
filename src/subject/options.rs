//! All that the user can set for the views, besides the needle's problem.

use serde::{Deserialize, Serialize};

use super::{Colouring, Staging};
use crate::figure::RangeLocks;
use crate::model::Units;
use crate::subject::alloy::AlloyOptions;
use crate::subject::micrograph::MicrographOptions;
use crate::subject::needle::NeedleOptions;
use crate::subject::transform::{Experiment, PinnedRuns};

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
