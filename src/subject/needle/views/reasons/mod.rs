//! Why needles exist, bend, fork and have their length.

use crate::subject::View;

pub(crate) mod branching;
pub(crate) mod costs;
pub(crate) mod narrowing;
pub(crate) mod shape;
pub(crate) mod strip;
pub(crate) mod variants;

const USUAL: View = super::answering("Why this shape?");
