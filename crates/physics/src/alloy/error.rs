//! Why lattice parameters describe no martensite.

use serde::{Deserialize, Serialize};

/// A sentence that names what is wrong with an alloy's lattice parameters or elastic constants.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, thiserror::Error)]
#[error("{0}")]
pub struct AlloyError(pub String);

pub(super) fn refuse<T>(why: impl Into<String>) -> Result<T, AlloyError> {
    Err(AlloyError(why.into()))
}
