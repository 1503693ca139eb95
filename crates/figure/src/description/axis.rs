//! Ranges, the axes that show them, and the locks by which several figures share one scale.

use std::f64::consts::TAU;

use base::notation::unit::Unit;
use serde::{Deserialize, Serialize};

use crate::Figure;

/// A point of a panel, in the units of its axes.
pub type Vec2 = nalgebra::Vector2<f64>;

/// 0, 1/`count`, …, 1.
pub fn shares(count: u32) -> impl DoubleEndedIterator<Item = f64> + Clone {
    (0..=count).map(move |index| f64::from(index) / f64::from(count))
}

/// The corners of a polygon that stands for a circle. The last repeats the first.
pub fn circle(centre: Vec2, radius: f64, sides: u32) -> impl Iterator<Item = Vec2> {
    shares(sides)
        .map(move |share| centre + radius * Vec2::new((TAU * share).cos(), (TAU * share).sin()))
}

/// An interval, from its lower end.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Span(pub f64, pub f64);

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

    /// The span made longer by `factor`, with `pivot` in the same place.
    pub fn scaled(self, factor: f64, pivot: f64) -> Self {
        self.map(|end| pivot + factor * (end - pivot))
    }

    pub fn map(self, change: impl Fn(f64) -> f64) -> Self {
        Self(change(self.0), change(self.1))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scale {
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
pub struct Axis {
    pub title: String,
    pub scale: Scale,
    /// The range shown, in the units of the panel's marks.
    pub span: Span,
    /// What the ticks read for one of those units.
    pub factor: f64,
}

impl Axis {
    pub fn new(title: impl Into<String>, scale: Scale) -> Self {
        Self { title: title.into(), scale, span: Span(1.0, 10.0), factor: 1.0 }
    }

    pub fn linear(title: impl Into<String>) -> Self {
        Self::new(title, Scale::Linear)
    }

    /// An axis with no title and no ticks.
    pub fn bare(span: Span) -> Self {
        Self::new("", Scale::Bare).over(span)
    }

    pub fn log(title: impl Into<String>) -> Self {
        Self::new(title, Scale::Log)
    }

    /// This axis with its ticks in `unit`. Its title, if it has one, names the unit.
    pub fn in_unit(self, unit: Unit) -> Self {
        let title = if self.title.is_empty() { self.title } else { unit.title(&self.title) };
        Self { title, factor: unit.factor, ..self }
    }

    pub fn over(self, span: Span) -> Self {
        Self { span, ..self }
    }

    pub fn fit(&mut self, values: impl Iterator<Item = f64>) {
        let Some(span) = Span::around(values.map(|value| self.scale.forward(value))) else {
            return;
        };
        // Smaller differences are numerical noise, and not worth magnifying.
        let least = match self.scale {
            Scale::Count => 0.3,
            Scale::Log | Scale::Halving => 0.02,
            Scale::Linear | Scale::Bare => (1e-4 * span.0.abs().max(span.1.abs())).max(1e-12),
        };
        let margin = (0.06 * span.length()).max(least);
        self.span = Span(span.0 - margin, span.1 + margin).map(|end| self.scale.backward(end));
    }
}

/// The ranges that the user has fixed, by zooming or by typing them.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct RangeLocks {
    /// The locked x range of each panel. `y` is the same for the other axis.
    pub x: Vec<Option<Span>>,
    pub y: Vec<Option<Span>>,
    pub colour: Option<Span>,
}

impl RangeLocks {
    pub fn is_zoomed(&self) -> bool {
        self.x.iter().chain(&self.y).any(Option::is_some)
    }

    pub fn unlock_axes(&mut self) {
        self.x.clear();
        self.y.clear();
    }

    /// Gives the figure's axes the locked ranges.
    pub fn apply(&self, figure: &mut Figure) {
        let x = apply_to(figure.panels_mut().map(|panel| &mut panel.x), &self.x);
        let y = apply_to(figure.panels_mut().map(|panel| &mut panel.y), &self.y);
        for (panel, (locks_x, locks_y)) in figure.panels_mut().zip(x.into_iter().zip(y)) {
            panel.keeps_x = (panel.keeps_x || locks_x) && !locks_y;
        }
        // Zoomed far in on one point of a body, its two pictures no longer share an x axis.
        let mut above = Span(0.0, 0.0);
        for (panel, range) in figure.panels_mut().zip(&self.x) {
            let is_apart = |own: Span| (own.at(0.5) - above.at(0.5)).abs() > 0.03 * own.length();
            if panel.role.shows_body() && range.is_some_and(is_apart) {
                panel.shares_x = false;
            }
            above = panel.x.span;
        }
    }
}

/// The ranges that a figure has.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Ranges {
    x: Vec<Span>,
    y: Vec<Span>,
    colour: Option<Span>,
}

impl Ranges {
    pub fn of(figure: &Figure) -> Self {
        Self {
            x: figure.panels().map(|panel| panel.x.span).collect(),
            y: figure.panels().map(|panel| panel.y.span).collect(),
            colour: figure.colour_bar.as_ref().map(|bar| bar.scale.span()),
        }
    }

    pub fn union(self, other: Self) -> Self {
        let join =
            |a: Vec<Span>, b: Vec<Span>| a.into_iter().zip(b).map(|(a, b)| a.union(b)).collect();
        let colour = self.colour.into_iter().chain(other.colour).reduce(Span::union);
        Self { x: join(self.x, other.x), y: join(self.y, other.y), colour }
    }

    pub fn lock(&self, locks: &mut RangeLocks) {
        self.lock_axes(locks);
        self.lock_colour(locks);
    }

    pub fn lock_axes(&self, locks: &mut RangeLocks) {
        locks.x = self.x.iter().copied().map(Some).collect();
        locks.y = self.y.iter().copied().map(Some).collect();
    }

    pub fn lock_colour(&self, locks: &mut RangeLocks) {
        locks.colour = self.colour;
    }
}

/// Gives each axis its locked range, and returns which axes are locked.
/// Panels past the end of the list follow the first panel with the same named axis.
fn apply_to<'a>(axes: impl Iterator<Item = &'a mut Axis>, ranges: &[Option<Span>]) -> Vec<bool> {
    let mut locked: Vec<(String, Span)> = Vec::new();
    let mut are_locked = Vec::new();
    for (index, axis) in axes.enumerate() {
        let same = locked.iter().find(|(title, _)| !title.is_empty() && *title == axis.title);
        let range = ranges.get(index).copied().unwrap_or(same.map(|(_, span)| *span));
        let range = range.filter(|span| !axis.scale.is_log() || span.0 > 0.0);
        if let Some(span) = range {
            axis.span = span;
            locked.push((axis.title.clone(), span));
        }
        are_locked.push(range.is_some());
    }
    are_locked
}
