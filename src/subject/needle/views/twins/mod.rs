//! The two variants, and how they fit together.

use crate::subject::View;

pub(crate) mod laminate;
pub(crate) mod lattice;
pub(crate) mod matrix;

const USUAL: View = super::answering("How do twins fit?");
