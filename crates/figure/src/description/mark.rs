//! What can be drawn in a panel.

use std::any::Any;
use std::sync::Arc;

use base::notation::Choice;
use base::picture::{Picture, Tone};

use super::axis::Vec2;
use crate::{ColourScale, Ink, TexturedGrid};

#[derive(Clone, Debug)]
pub struct MarkLayer {
    /// The name of its group in a vector file.
    pub name: &'static str,
    pub legend: Option<String>,
    pub repeat: Repeat,
    /// Whether it only serves for pointing, as markers, cursors and handles do.
    pub is_pointer: bool,
    /// The name by which it can be hidden, if it has one of its own.
    pub tag: Option<&'static str>,
    /// What a drag of the mark does, if it can be dragged.
    pub drag: Option<Drag>,
    pub mark: Mark,
}

/// The directions in which a mark can be dragged.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Freedom {
    Sideways,
    Upward,
    Both,
    /// Both, and a press anywhere in the panel brings the mark there.
    WholePanel,
}

/// How a mark can be dragged. What that means is up to whoever has drawn it.
#[derive(Clone, Debug)]
pub struct Drag {
    pub freedom: Freedom,
    pub meaning: Arc<dyn Any + Send + Sync>,
}

impl MarkLayer {
    pub fn named(&mut self, legend: impl Into<String>) -> &mut Self {
        self.legend = Some(legend.into());
        self
    }

    pub fn tagged(&mut self, tag: impl Choice) -> &mut Self {
        self.tag = Some(tag.word());
        self
    }

    pub fn repeated(&mut self, repeat: Repeat) -> &mut Self {
        self.repeat = repeat;
        self
    }

    pub fn draggable(&mut self, drag: Drag) -> &mut Self {
        self.drag = Some(drag);
        self
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Repeat {
    Once,
    /// So many copies, each one step from the last.
    Times(u32, Vec2),
    /// As many copies as fill the frame, up to [`Self::MAX_NEIGHBOURS`] on either side.
    Endless(Vec2),
    /// As many copies as fill the frame, wherever that lies. The panel must have a
    /// [`max_y_range`](crate::Panel::max_y_range).
    Everywhere(Vec2),
}

impl Repeat {
    /// The most copies on either side of the middle one. More would be hair-thin.
    pub const MAX_NEIGHBOURS: i32 = 8;

    /// Whether it draws the copy that lies so many steps from the first.
    pub fn includes(self, copy: f64) -> bool {
        match self {
            Self::Once => copy == 0.0,
            Self::Times(count, _) => (0.0..count.into()).contains(&copy),
            Self::Endless(_) => copy.abs() <= Self::MAX_NEIGHBOURS.into(),
            Self::Everywhere(_) => true,
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Pen {
    pub ink: Ink,
    /// In multiples of an ordinary line.
    pub width: f32,
    pub is_dashed: bool,
}

impl Pen {
    pub fn new(ink: Ink, width: f32) -> Self {
        Self { ink, width, is_dashed: false }
    }

    pub fn dashed(ink: Ink, width: f32) -> Self {
        Self { ink, width, is_dashed: true }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Symbol {
    Dot,
    Ring,
    Cross,
    /// A large ring, for the current settings.
    Marker,
    /// A large dot that can be dragged.
    Handle,
}

/// A grid of points, column by column, with a value at each.
#[derive(Debug)]
pub struct FieldGrid {
    pub rows: usize,
    pub points: Vec<Vec2>,
    pub values: Vec<f64>,
    /// The colour that the field lies on, if it glows.
    pub ground: Ink,
}

#[derive(Clone, Debug)]
pub enum Mark {
    Fill(Vec<Vec2>, Ink),
    Field(Arc<FieldGrid>, ColourScale),
    /// A grid of cells, with a colour scale if it shows a field.
    TexturedGrid(Arc<TexturedGrid>, Option<ColourScale>),
    /// Rectangles, each from its lower to its upper corner.
    Tiles(Vec<([Vec2; 2], Ink)>),
    Lines(Vec<Vec<Vec2>>, Pen),
    /// A curve through points, each of which may have a symbol.
    Curve(Vec<Vec2>, Pen, Option<Symbol>),
    Points(Vec<Vec2>, Ink, Symbol),
    /// Error bars, each from its lower to its upper end.
    Bars(Vec<[Vec2; 2]>, Ink),
    /// A line over the frame's whole height, at this x.
    Rule(f64, Pen),
    Arrow {
        from: Vec2,
        to: Vec2,
        ink: Ink,
        has_two_heads: bool,
    },
    /// Arrowheads on a curve, each at its first point and toward its second.
    Headings(Vec<[Vec2; 2]>, Ink),
    /// A picture whose top left corner is the origin, with one pixel to a unit.
    Photo(Arc<Picture>, Tone),
    /// The noise of a camera, over the whole frame.
    Grain,
    /// A bar of round length, at the foot of the frame or under a photo of this size.
    ScaleBar {
        photo_size: Option<Vec2>,
        /// The length of one unit in nm. Without it, the bar counts pixels.
        unit_length: Option<f64>,
    },
    /// A point to drag. It is not part of the drawing: the window shows it as the pointer nears.
    Grip(Vec2),
    /// A line to drag, which is not part of the drawing either.
    GripLine(Vec<Vec2>),
    /// Rows of text at y = 0, −1 and so on, of which the first is the head, and one may be chosen.
    Table(Vec<Vec<String>>, Option<usize>),
    /// Text on a plate at the top of the frame, wherever that is zoomed to.
    Caption(String),
    /// A label some way off, with an arrow to its point.
    Callout(Vec2, String),
    /// Text on a plate, `lift` lines above its point.
    Label {
        at: Vec2,
        text: String,
        align: Align,
        lift: f32,
    },
}

impl Mark {
    pub fn line(points: Vec<Vec2>, pen: Pen) -> Self {
        Self::Curve(points, pen, None)
    }

    pub fn label(at: Vec2, text: impl Into<String>, align: Align, lift: f32) -> Self {
        Self::Label { at, text: text.into(), align, lift }
    }

    /// The points that a chart's axes should hold.
    pub fn extent(&self) -> &[Vec2] {
        match self {
            Self::Curve(points, ..) | Self::Points(points, ..) => points,
            Self::Bars(ends, _) => ends.as_flattened(),
            _ => &[],
        }
    }
}

/// Which part of a text lies on its point.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Align {
    Start,
    Middle,
    End,
}

impl Align {
    /// The share of the width that lies before the point.
    pub fn share(self) -> f32 {
        match self {
            Self::Start => 0.0,
            Self::Middle => 0.5,
            Self::End => 1.0,
        }
    }
}
