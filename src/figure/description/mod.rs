//! What a figure says, in the units of the model.

pub(super) mod axis;
pub(super) mod framing;
pub(super) mod kind;
pub(super) mod mark;
pub(super) mod micrograph;
pub(super) mod palette;
pub(super) mod panel;
pub(super) mod ranges;
pub(super) mod staging;
pub(super) mod view;
