//! A library for drawing figures. It knows nothing of what they show.
//!
//! A [`Figure`] describes panels and marks in the units of their axes. [`Figure::lay_out`] turns it
//! into a [`Drawing`] in points, which the window paints and [`write`] turns into files.

mod description;
mod layout;
pub mod write;

pub use description::axis::{Axis, RangeLocks, Ranges, Scale, Span, Vec2, circle, shares};
pub use description::colour_scale::{ColourScale, Ramp};
pub use description::mark::{
    Align, Drag, FieldGrid, Freedom, Mark, MarkLayer, Pen, Repeat, Symbol,
};
pub use description::palette::{Ink, Rgba, Theme};
pub(crate) use description::panel::Column;
pub use description::panel::{
    ClickTarget, ColourBar, ExplainedPanel, Figure, Panel, Proportions, Role,
};
pub use description::textured_grid::{Levels, Shading, TexturedGrid};
pub use layout::drawing::{
    Drawing, Group, Item, PagePoint, Photo, PlacedField, PlacedGrid, Rect, Style, Text,
};
pub(crate) use layout::font::italic_font_bytes;
pub use layout::font::{FONT_FAMILY, font_bytes, missing_glyphs, text_width};
pub use layout::grain::{GRAIN_SIDE, grain};
pub use layout::marks::{arrowhead, thinned};
pub use layout::ticks::{Ticks, round_up_to};
pub use layout::viewport::Viewport;
pub use layout::{Height, Layout, TextRoom};
