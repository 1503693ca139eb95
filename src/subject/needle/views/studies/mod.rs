//! Charts over a range of parameters.

use crate::subject::View;

pub(crate) mod delta;
pub(crate) mod fork;
pub(crate) mod length;
pub(crate) mod map;
pub(crate) mod rivals;
pub(crate) mod theta;

const USUAL: View = View { tables: super::STUDY_TABLES, ..super::answering("What changes it?") };
