//! Giving a figure its size: frames, axes, legends and text.

pub(super) mod colour_bar;
pub(super) mod drawing;
pub(super) mod font;
mod labels;
pub(super) mod legend;
pub(super) mod marks;
pub(super) mod page;
pub(super) mod photo;
pub(super) mod sheet;
mod stack;
pub(super) mod style;
pub(super) mod symbols;
mod table;
pub(super) mod ticks;
pub(super) mod viewport;
