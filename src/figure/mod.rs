//! A library for drawing figures. It knows nothing of what they show.
//!
//! A [`Figure`] describes panels and marks in the units of their axes. [`Figure::lay_out`] turns it
//! into a [`Drawing`] in points, which the window paints and the exporters write.

mod description;
mod enclosure;
mod layout;

pub(crate) use description::axis::{Axis, Scale, Span, Vec2, circle, shares};
pub(crate) use description::mark::{Align, FieldGrid, Mark, MarkLayer, Pen, Repeat, Symbol};
pub(crate) use description::palette::{ColourScale, Ink, Ramp, Rgba, Theme};
pub(crate) use description::panel::{
    ColourBar, Column, ExplainedPanel, Figure, Panel, Proportions, Role,
};
pub(crate) use description::ranges::{RangeLocks, Ranges};
pub(crate) use description::textured_grid::{Levels, Shading, TexturedGrid};
pub(crate) use enclosure::{
    FileKind, NAMESPACE, PICTURE_KEYWORD, PICTURE_TAG, SETTINGS_KEYWORD, SETTINGS_TAG,
    carried_picture, enclosed_text, is_damaged_figure, read_file,
};
pub(crate) use layout::drawing::{
    Drawing, Group, Item, PagePoint, Photo, PlacedField, PlacedGrid, Rect, Text,
};
#[cfg(test)]
pub(crate) use layout::font::text_width;
pub(crate) use layout::font::{FONT_FAMILY, font_bytes, italic_font_bytes, missing_glyphs};
pub(crate) use layout::marks::{arrowhead, thinned};
pub(crate) use layout::page::{Height, TextRoom};
pub(crate) use layout::sheet::Layout;
pub(crate) use layout::style::Style;
pub(crate) use layout::ticks::{Ticks, round_up_to};
pub(crate) use layout::viewport::Viewport;
