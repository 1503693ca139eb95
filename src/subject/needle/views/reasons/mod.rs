//! Why needles exist, bend, fork and have their length.

use crate::subject::needle::{Given, given};
use crate::subject::{Restriction, View};

pub(crate) mod branching;
pub(crate) mod costs;
pub(crate) mod narrowing;
pub(crate) mod shape;
pub(crate) mod strip;
pub(crate) mod variants;

const USUAL: View = super::answering("Why this shape?");

/// What a view has that sets its own kinds of needle side by side.
const CONTEST: View = View {
    restriction: Some(Restriction::CommonMethod),
    given: |scene| given::all_but(scene, &[Given::Kind, Given::ForkLength]),
    is_papers: false,
    ignored: &["needle", "fork-length", "real-units"],
    ..USUAL
};
