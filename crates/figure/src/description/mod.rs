//! What a figure says, in the units of its axes.

pub(super) mod axis;
pub(super) mod colour_scale;
pub(super) mod mark;
pub(super) mod palette;
pub(super) mod panel;
pub(super) mod textured_grid;
