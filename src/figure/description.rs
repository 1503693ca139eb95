//! A figure in the units of the model, before it has a size.

use std::sync::Arc;

use super::drawing::Align;
use super::palette::{ColourScale, Ink};
use crate::model::{Unit, Vec2};
use crate::solve::Solution;

#[derive(Clone, Debug, Default)]
pub(crate) struct Figure {
    /// Stacks of panels, side by side.
    pub columns: Vec<Column>,
    pub colour_bar: Option<ColourBar>,
    /// The user's own title.
    pub heading: String,
    /// A warning that stands above everything.
    pub notice: Option<String>,
    pub footnote: String,
}

impl Figure {
    pub fn stack(panels: Vec<Panel>) -> Self {
        Self::side_by_side([(1.0, panels)])
    }

    /// From each column's share of the width and its panels.
    pub fn side_by_side(columns: impl IntoIterator<Item = (f32, Vec<Panel>)>) -> Self {
        let columns = columns.into_iter().map(|(share, panels)| Column { share, panels });
        Self { columns: columns.collect(), ..Self::default() }
    }

    pub fn panels(&self) -> impl Iterator<Item = &Panel> {
        self.columns.iter().flat_map(|column| &column.panels)
    }

    pub fn panels_mut(&mut self) -> impl Iterator<Item = &mut Panel> {
        self.columns.iter_mut().flat_map(|column| &mut column.panels)
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Column {
    pub share: f32,
    pub panels: Vec<Panel>,
}

#[derive(Clone, Debug)]
pub(crate) struct ColourBar {
    pub title: String,
    pub scale: ColourScale,
    /// Whether values above the scale occur.
    pub is_clipped: bool,
}

/// What a point of a panel means, for whoever points at it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    Reference,
    Deformed,
    /// A chart against the reference x.
    Along,
    Other,
}

impl Role {
    pub fn shows_crystal(self) -> bool {
        matches!(self, Self::Reference | Self::Deformed)
    }
}

/// A pair of axes, and what is drawn in them.
#[derive(Clone, Debug)]
pub(crate) struct Panel {
    pub title: String,
    pub role: Role,
    pub x: Axis,
    pub y: Axis,
    /// For a picture, how much longer a unit is upward than sideways. The axes widen to keep it.
    pub stretch: Option<f64>,
    /// Whether a picture cuts off its y range rather than widen its x range.
    pub keeps_x: bool,
    /// The height that suits the frame, as a share of its width.
    pub aspect: f32,
    /// Whether it takes its x range from the top of its column.
    pub shares_x: bool,
    pub layers: Vec<Layer>,
    /// Solved points that a click loads.
    pub targets: Vec<(Vec2, Solution)>,
    /// Whether the targets share out the whole frame among them.
    pub is_tiled: bool,
}

impl Panel {
    pub fn chart(title: impl Into<String>, x: Axis, y: Axis) -> Self {
        Self {
            title: title.into(),
            role: Role::Other,
            x,
            y,
            stretch: None,
            keeps_x: false,
            aspect: 0.55,
            shares_x: false,
            layers: Vec::new(),
            targets: Vec::new(),
            is_tiled: false,
        }
    }

    pub fn picture(title: impl Into<String>, x: Axis, y: Axis, stretch: f64) -> Self {
        let mut panel = Self { stretch: Some(stretch), ..Self::chart(title, x, y) };
        panel.fit_aspect(1.0);
        panel
    }

    /// Gives a picture the height that its ranges call for, up to `tallest`.
    pub fn fit_aspect(&mut self, tallest: f32) {
        if let Some(stretch) = self.stretch {
            let aspect = stretch * self.y.span.length() / self.x.span.length();
            self.aspect = (aspect as f32).clamp(0.18, tallest);
        }
    }

    pub fn add(&mut self, name: &'static str, mark: Mark) -> &mut Layer {
        self.layers.push_mut(Layer { name, legend: None, repeat: Repeat::Once, mark })
    }

    /// Whether the period with this number is drawn.
    pub fn shows_period(&self, period: f64) -> bool {
        self.layers.iter().any(|layer| layer.repeat.includes(period))
    }

    /// Fits both axes around the curves and points added so far.
    pub fn fit(&mut self) {
        let points = || self.layers.iter().flat_map(|layer| layer.mark.extent());
        self.x.fit(points().map(|point| point.x));
        self.y.fit(points().map(|point| point.y));
    }
}

/// An interval, from its lower end.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Span(pub f64, pub f64);

impl Span {
    /// The least span that holds all finite values.
    pub fn around(values: impl IntoIterator<Item = f64>) -> Option<Self> {
        let finite = values.into_iter().filter(|value| value.is_finite());
        finite.map(|value| Self(value, value)).reduce(Self::union)
    }

    pub fn union(self, other: Self) -> Self {
        Self(self.0.min(other.0), self.1.max(other.1))
    }

    pub fn length(self) -> f64 {
        self.1 - self.0
    }

    pub fn at(self, share: f64) -> f64 {
        self.0 + share * self.length()
    }

    pub fn contains(self, value: f64) -> bool {
        (self.0..=self.1).contains(&value)
    }

    /// Longer by `factor`, with `pivot` in the same place.
    pub fn scaled(self, factor: f64, pivot: f64) -> Self {
        self.map(|end| pivot + factor * (end - pivot))
    }

    pub fn map(self, change: impl Fn(f64) -> f64) -> Self {
        Self(change(self.0), change(self.1))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Scale {
    Linear,
    /// Linear, with ticks on whole numbers.
    Count,
    Log,
    /// Logarithmic, with ticks on powers of two.
    Halving,
    /// Linear, with no ticks.
    Bare,
}

impl Scale {
    pub fn is_log(self) -> bool {
        matches!(self, Self::Log | Self::Halving)
    }

    /// The coordinate in which the axis is even.
    pub fn forward(self, value: f64) -> f64 {
        // Inlined, the logarithm would be taken for every point of a linear axis too, and thrown away.
        #[inline(never)]
        fn logarithm(value: f64) -> f64 {
            value.log10()
        }
        if self.is_log() { logarithm(value) } else { value }
    }

    pub fn backward(self, coordinate: f64) -> f64 {
        if self.is_log() { 10_f64.powf(coordinate) } else { coordinate }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Axis {
    pub title: String,
    pub scale: Scale,
    /// In the model's units.
    pub span: Span,
    /// What the ticks read for one of the model's units.
    pub factor: f64,
}

impl Axis {
    pub fn new(title: impl Into<String>, scale: Scale) -> Self {
        Self { title: title.into(), scale, span: Span(1.0, 10.0), factor: 1.0 }
    }

    pub fn linear(title: impl Into<String>) -> Self {
        Self::new(title, Scale::Linear)
    }

    pub fn log(title: impl Into<String>) -> Self {
        Self::new(title, Scale::Log)
    }

    /// Read in `unit`, which its title names if it has one.
    pub fn in_unit(self, unit: Unit) -> Self {
        let title = if self.title.is_empty() { self.title } else { unit.title(&self.title) };
        Self { title, factor: unit.factor, ..self }
    }

    pub fn over(self, span: Span) -> Self {
        Self { span, ..self }
    }

    fn fit(&mut self, values: impl Iterator<Item = f64>) {
        let Some(span) = Span::around(values.map(|value| self.scale.forward(value))) else {
            return;
        };
        // Differences below the solver's tolerance are noise, and not worth magnifying.
        let least = match self.scale {
            Scale::Count => 0.3,
            Scale::Log | Scale::Halving => 0.02,
            Scale::Linear | Scale::Bare => (1e-4 * span.0.abs().max(span.1.abs())).max(1e-12),
        };
        let margin = (0.06 * span.length()).max(least);
        self.span = Span(span.0 - margin, span.1 + margin).map(|end| self.scale.backward(end));
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Layer {
    /// The name of its group in a vector file.
    pub name: &'static str,
    pub legend: Option<String>,
    pub repeat: Repeat,
    pub mark: Mark,
}

impl Layer {
    pub fn named(&mut self, legend: impl Into<String>) -> &mut Self {
        self.legend = Some(legend.into());
        self
    }

    pub fn repeated(&mut self, repeat: Repeat) -> &mut Self {
        self.repeat = repeat;
        self
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Repeat {
    Once,
    /// So many copies, each one step from the last.
    Times(u32, Vec2),
    /// As many copies as fill the frame.
    Endless(Vec2),
}

impl Repeat {
    /// The most copies on either side of the middle one. More would be hair-thin.
    pub const MOST_NEIGHBOURS: i32 = 8;

    pub fn includes(self, period: f64) -> bool {
        match self {
            Self::Once => period == 0.0,
            Self::Times(count, _) => (0.0..count.into()).contains(&period),
            Self::Endless(_) => period.abs() <= Self::MOST_NEIGHBOURS.into(),
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Pen {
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
pub(crate) enum Symbol {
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
pub(crate) struct Sheet {
    pub rows: usize,
    pub points: Vec<Vec2>,
    pub values: Vec<f64>,
}

#[derive(Clone, Debug)]
pub(crate) enum Mark {
    Fill(Vec<Vec2>, Ink),
    Field(Arc<Sheet>, ColourScale),
    /// Rectangles, each from its lower to its upper corner.
    Tiles(Vec<([Vec2; 2], Ink)>),
    Lines(Vec<Vec<Vec2>>, Pen),
    /// A curve through points, each of which may have a symbol.
    Curve(Vec<Vec2>, Pen, Option<Symbol>),
    Points(Vec<Vec2>, Ink, Symbol),
    /// A line over the frame's whole height, at this x.
    Rule(f64, Pen),
    Arrow {
        from: Vec2,
        to: Vec2,
        ink: Ink,
        has_two_heads: bool,
    },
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
    fn extent(&self) -> &[Vec2] {
        match self {
            Self::Curve(points, ..) | Self::Points(points, ..) => points,
            _ => &[],
        }
    }
}
