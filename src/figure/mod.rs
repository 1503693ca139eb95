//! What to draw, as plain data.
//!
//! [`describe`] turns a [`View`] and the [`Content`] behind it into a [`Figure`] in the units of
//! the model. [`Figure::lay_out`] turns that into a [`Drawing`] in points, which the window paints
//! and the exporters write. Neither of them decides anything about the picture.

mod content;
mod description;
mod emblem;
mod layout;
pub(crate) mod views;
mod words;

pub(crate) use content::exhibits::{Exhibit, Exhibits};
pub(crate) use content::iterates::History;
pub(crate) use content::micrograph::Examined;
pub(crate) use content::recording::Recording;
pub(crate) use content::results::{Content, OwnNeedle};
pub(crate) use content::specimen::Specimen;
pub(crate) use content::trail::{Live, Trail};
pub(crate) use description::axis::{Axis, Scale, Span};
pub(crate) use description::framing::Framing;
pub(crate) use description::kind::{Demand, ViewKind};
pub(crate) use description::mark::{Align, Mark};
pub(crate) use description::micrograph::{Fitting, MicrographView, Outlined, Source};
pub(crate) use description::palette::{Ink, Rgba, Theme};
pub(crate) use description::panel::{Figure, Panel, Role};
pub(crate) use description::ranges::Ranges;
pub(crate) use description::staging::{Listed, Part};
pub(crate) use description::view::{Colouring, OwnShape, View, limits};
pub(crate) use emblem::emblem;
pub(crate) use layout::drawing::{Drawing, Item, PagePoint, Photo, Rect, Shade, Text};
pub(crate) use layout::font::{FONT_FAMILY, font_bytes, missing_glyphs};
pub(crate) use layout::page::Layout;
pub(crate) use layout::style::Style;
pub(crate) use layout::ticks::Ticks;
pub(crate) use layout::viewport::Viewport;
pub(crate) use views::describe;
pub(crate) use views::scene::Format;
pub(crate) use words::caption::{caption, parameter_line, point_line};
pub(crate) use words::fit::{fit_lines, fit_table};
pub(crate) use words::readings::{Reading, comparison, readings};
