//! The needle itself.

use crate::subject::View;

pub(crate) mod close_up;
pub(crate) mod pattern;
pub(crate) mod plots;
pub(crate) mod profile;

const USUAL: View = super::answering("What does it look like?");
