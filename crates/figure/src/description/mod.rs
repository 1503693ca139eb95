//! What a figure says, in the units of its axes.

pub(super) mod axis;
mod headings;
pub(super) mod mark;
pub(super) mod palette;
pub(super) mod panel;
pub(super) mod ranges;
pub(super) mod textured_grid;
