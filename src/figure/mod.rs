//! What to draw, as plain data.
//!
//! [`describe`] turns a [`View`] and the [`Content`] behind it into a [`Figure`] in the units of
//! the model. [`Figure::lay_out`] turns that into a [`Drawing`] in points, which the window paints
//! and the exporters write. Neither of them decides anything about the picture.

mod caption;
mod content;
mod description;
mod drawing;
mod emblem;
mod font;
mod frame;
mod framing;
mod keys;
mod layout;
mod marks;
mod outline;
mod palette;
mod ranges;
mod readings;
mod recording;
mod sampling;
mod specimen;
mod ticks;
mod view;
pub(crate) mod views;

pub(crate) use caption::{caption, parameter_line};
pub(crate) use content::{Content, History, OwnNeedle};
pub(crate) use description::{Axis, Figure, Mark, Panel, Pen, Role, Span};
pub(crate) use drawing::{Align, Drawing, Item, Point, Rect, Shade, Text};
pub(crate) use emblem::emblem;
pub(crate) use font::{FONT_FAMILY, font_bytes};
pub(crate) use frame::Frame;
pub(crate) use framing::Framing;
pub(crate) use layout::{Layout, Style};
pub(crate) use palette::{Ink, Rgba, Theme};
pub(crate) use ranges::Ranges;
pub(crate) use readings::readings;
pub(crate) use recording::Recording;
pub(crate) use specimen::Specimen;
pub(crate) use ticks::Ticks;
pub(crate) use view::{Colouring, Demand, OwnShape, View, ViewKind, limits};
pub(crate) use views::{Format, describe};
