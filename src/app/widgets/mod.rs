//! The controls and the drawing that panels and dialogs share.

pub(super) mod controls;
pub(super) mod field;
pub(super) mod needle_picker;
pub(super) mod paint;
pub(super) mod path_field;
pub(super) mod prose;
pub(super) mod style;
mod tiles;
pub(super) mod zoom;
