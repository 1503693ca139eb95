//! A figure in the units of its axes, before it has a size.

use std::any::Any;
use std::sync::Arc;

use super::axis::Vec2;
use crate::{Align, Axis, ColourScale, Ink, Mark, MarkLayer, Pen, Repeat, Span, Symbol};

#[derive(Clone, Debug, Default)]
pub struct Figure {
    /// Stacks of panels, side by side.
    pub columns: Vec<Column>,
    /// Whether the panels of all columns stand in level rows.
    pub is_grid: bool,
    pub colour_bar: Option<ColourBar>,
    /// The user's own title.
    pub heading: String,
    /// A warning that stands above everything.
    pub notice: Option<String>,
    /// What a reader would otherwise wonder about.
    pub remark: &'static str,
    /// A sentence on the values that were assumed, for want of measured ones.
    pub assumptions: String,
    pub footnote: String,
}

impl Figure {
    pub fn stack(panels: Vec<Panel>) -> Self {
        Self::side_by_side([(1.0, panels)])
    }

    /// A figure of several columns, from each column's share of the width and its panels.
    pub fn side_by_side(columns: impl IntoIterator<Item = (f32, Vec<Panel>)>) -> Self {
        let columns = columns.into_iter().map(|(share, panels)| Column { share, panels });
        Self { columns: columns.collect(), ..Self::default() }
    }

    /// A figure of level rows, from its panels in the order in which they are read.
    pub fn grid(mut panels: Vec<Panel>, column_count: usize) -> Self {
        let column_count = column_count.min(panels.len()).max(1);
        panels.resize_with(panels.len().next_multiple_of(column_count), Panel::blank);
        let mut columns = vec![Vec::new(); column_count];
        for row in panels.chunks(column_count) {
            let aspect = row.iter().map(|panel| panel.aspect).fold(0.0, f32::max);
            for (column, panel) in columns.iter_mut().zip(row) {
                column.push(Panel { aspect, ..panel.clone() });
            }
            // Pictures with the same ranges need their y axis only once in a row.
            let scale = |panel: &Panel| {
                (panel.stretch(), panel.x.span, panel.y.span, panel.y.factor, panel.y.title.clone())
            };
            for (column, panel) in columns.iter_mut().zip(row).skip(1) {
                if let Some(own) = column
                    .last_mut()
                    .filter(|_| panel.stretch().is_some() && scale(panel) == scale(&row[0]))
                {
                    own.y = Axis::bare(own.y.span);
                }
            }
        }
        Self {
            is_grid: true,
            ..Self::side_by_side(columns.into_iter().map(|panels| (1.0, panels)))
        }
    }

    /// Keeps only the panels with these numbers, counted from 1.
    pub fn keep_panels(&mut self, chosen: &[usize]) {
        let mut numbers = 1..;
        for column in &mut self.columns {
            let mut is_above_kept = false;
            column.panels.retain_mut(|panel| {
                panel.shares_x &= is_above_kept;
                is_above_kept = numbers.next().is_some_and(|number| chosen.contains(&number));
                is_above_kept
            });
        }
        self.columns.retain(|column| !column.panels.is_empty());
        if !self.panels().any(Panel::is_coloured) {
            self.colour_bar = None;
        }
    }

    /// Puts all panels into one column.
    pub fn stack_columns(&mut self) {
        self.columns = Self::stack(self.panels().cloned().collect()).columns;
    }

    /// Starts each panel's title with a letter. A lone panel needs none.
    pub fn letter_panels(&mut self) {
        if self.panels().count() > 1 {
            for (panel, letter) in self.panels_mut().zip('a'..='z') {
                panel.title = format!("({letter}) {}", panel.title);
            }
        }
    }

    pub fn panels(&self) -> impl Iterator<Item = &Panel> {
        self.columns.iter().flat_map(|column| &column.panels)
    }

    pub fn panels_mut(&mut self) -> impl Iterator<Item = &mut Panel> {
        self.columns.iter_mut().flat_map(|column| &mut column.panels)
    }
}

#[derive(Clone, Debug)]
pub struct Column {
    pub share: f32,
    pub panels: Vec<Panel>,
}

#[derive(Clone, Debug)]
pub struct ColourBar {
    pub title: String,
    pub scale: ColourScale,
    /// The range of the values that occur. Where it passes an end of the scale, that has an arrow.
    pub values: Span,
}

impl ColourBar {
    /// Whether the bottom and the top are clipped. Less than a band of colour does not count.
    pub fn clipped_ends(&self) -> [bool; 2] {
        let slack = (self.scale.max - self.scale.min) / 200.0;
        [self.values.0 < self.scale.min - slack, self.values.1 > self.scale.max + slack]
    }
}

/// What a point of a panel means, for whoever points at it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// A body before it deforms.
    Reference,
    /// The same body, deformed.
    Deformed,
    /// A chart against the reference x.
    Along,
    /// Solids, which a drag turns.
    Solid,
    Other,
}

impl Role {
    pub fn shows_body(self) -> bool {
        matches!(self, Self::Reference | Self::Deformed)
    }
}

/// How much longer a unit is upward than sideways.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Proportions {
    /// A chart, whose two axes measure different things.
    Free,
    /// A picture with this stretch. The axes widen to keep it.
    Fixed(f64),
    /// A picture that is stretched as far as it takes to fill its frame.
    Filling,
}

/// A panel, and a sentence on what it shows.
pub type ExplainedPanel = (Panel, &'static str);

/// A point of a panel that can be clicked, and the value that it stands for.
#[derive(Clone, Debug)]
pub struct ClickTarget {
    pub at: Vec2,
    value: Arc<dyn Any + Send + Sync>,
}

impl ClickTarget {
    pub fn new(at: Vec2, value: impl Any + Send + Sync) -> Self {
        Self { at, value: Arc::new(value) }
    }

    /// The value that the point stands for, if that is a `T`.
    pub fn value<T: Any>(&self) -> Option<&T> {
        self.value.downcast_ref()
    }
}

/// A pair of axes, and what is drawn in them.
#[derive(Clone, Debug)]
pub struct Panel {
    pub title: String,
    /// What a caption calls it, if its title will not do.
    pub about: &'static str,
    pub role: Role,
    pub x: Axis,
    pub y: Axis,
    /// The stretch of a picture. The layout adds it to the title, so that it is always stated.
    pub proportions: Proportions,
    /// Whether a picture cuts off its y range rather than widen its x range.
    pub keeps_x: bool,
    /// The most of the y axis that a picture shows, however far it is zoomed out.
    pub max_y_range: f64,
    /// The height that suits the frame, as a share of its width.
    pub aspect: f32,
    /// Whether it takes its x range from the top of its column.
    pub shares_x: bool,
    pub layers: Vec<MarkLayer>,
    /// A colour bar of its own, where that of the figure does not serve it.
    pub colour_bar: Option<ColourBar>,
    pub targets: Vec<ClickTarget>,
    /// Whether the targets share out the whole frame among them.
    pub is_tiled: bool,
}

impl Panel {
    pub fn chart(title: impl Into<String>, x: Axis, y: Axis) -> Self {
        Self {
            title: title.into(),
            about: "",
            role: Role::Other,
            x,
            y,
            proportions: Proportions::Free,
            keeps_x: false,
            max_y_range: f64::INFINITY,
            aspect: 0.55,
            shares_x: false,
            layers: Vec::new(),
            colour_bar: None,
            targets: Vec::new(),
            is_tiled: false,
        }
    }

    pub fn picture(title: impl Into<String>, x: Axis, y: Axis, stretch: f64) -> Self {
        let mut panel =
            Self { proportions: Proportions::Fixed(stretch), ..Self::chart(title, x, y) };
        panel.fit_aspect(1.0);
        panel
    }

    /// A picture at true scale, with no axes.
    pub fn sketch(title: impl Into<String>, x: Span, y: Span) -> Self {
        Self::picture(title, Axis::bare(x), Axis::bare(y), 1.0)
    }

    /// A picture that fills its frame, with no y axis.
    pub fn filling(title: impl Into<String>, x: Axis, y: Span, aspect: f32) -> Self {
        Self { proportions: Proportions::Filling, aspect, ..Self::chart(title, x, Axis::bare(y)) }
    }

    /// An empty place in a grid.
    pub fn blank() -> Self {
        Self { aspect: 0.01, ..Self::sketch("", Span(0.0, 1.0), Span(0.0, 1.0)) }
    }

    /// Whether it has colours that a colour bar may explain.
    pub fn is_coloured(&self) -> bool {
        let is_coloured = |layer: &MarkLayer| {
            matches!(layer.mark, Mark::Field(..) | Mark::TexturedGrid(..) | Mark::Tiles(_))
        };
        self.layers.iter().any(is_coloured)
    }

    /// The stretch, if it is fixed.
    pub fn stretch(&self) -> Option<f64> {
        if let Proportions::Fixed(stretch) = self.proportions { Some(stretch) } else { None }
    }

    /// Gives a picture the height that its ranges call for, up to `tallest`.
    pub fn fit_aspect(&mut self, tallest: f32) {
        if let Some(stretch) = self.stretch() {
            let aspect = stretch * self.y.span.length() / self.x.span.length();
            self.aspect = (aspect as f32).clamp(0.18, tallest);
        }
    }

    pub fn add(&mut self, name: &'static str, mark: Mark) -> &mut MarkLayer {
        let layer = MarkLayer {
            name,
            legend: None,
            repeat: Repeat::Once,
            is_pointer: false,
            tag: None,
            drag: None,
            mark,
        };
        self.layers.push_mut(layer)
    }

    pub fn line(&mut self, name: &'static str, points: Vec<Vec2>, pen: Pen) -> &mut MarkLayer {
        self.add(name, Mark::line(points, pen))
    }

    pub fn lines(&mut self, name: &'static str, paths: Vec<Vec<Vec2>>, pen: Pen) -> &mut MarkLayer {
        self.add(name, Mark::Lines(paths, pen))
    }

    pub fn fill(&mut self, name: &'static str, outline: Vec<Vec2>, ink: Ink) -> &mut MarkLayer {
        self.add(name, Mark::Fill(outline, ink))
    }

    pub fn points(
        &mut self,
        name: &'static str,
        points: Vec<Vec2>,
        ink: Ink,
        symbol: Symbol,
    ) -> &mut MarkLayer {
        self.add(name, Mark::Points(points, ink, symbol))
    }

    /// Text on a plate, `lift` lines above its point.
    pub fn label(
        &mut self,
        name: &'static str,
        at: Vec2,
        text: impl Into<String>,
        align: Align,
        lift: f32,
    ) -> &mut MarkLayer {
        self.add(name, Mark::label(at, text, align, lift))
    }

    /// Adds a curve with an arrowhead halfway along each stretch in which it keeps going left or
    /// right. The axes must have their ranges already.
    pub fn path(&mut self, name: &'static str, points: Vec<Vec2>, pen: Pen) -> &mut MarkLayer {
        let size = Vec2::new(self.x.span.length(), self.y.span.length());
        self.add(name, Mark::Headings(headings(&points, size), pen.ink));
        self.line(name, points, pen)
    }

    /// Adds a marker, a cursor or a handle.
    pub fn add_pointer(&mut self, name: &'static str, mark: Mark) -> &mut MarkLayer {
        let layer = self.add(name, mark);
        layer.is_pointer = true;
        layer
    }

    /// Whether the copy that lies so many steps from the first is drawn.
    pub fn shows_copy(&self, copy: f64) -> bool {
        self.layers.iter().any(|layer| layer.repeat.includes(copy))
    }

    /// Takes the names of the layers so far out of the legend.
    pub fn clear_legend(&mut self) {
        for layer in &mut self.layers {
            layer.legend = None;
        }
    }

    /// Fits both axes around the curves and points added so far.
    pub fn fit(&mut self) {
        self.fit_with([]);
    }

    /// Like [`Self::fit`], with room for these x too.
    pub fn fit_with(&mut self, more_x: impl IntoIterator<Item = f64>) {
        let points = || self.layers.iter().flat_map(|layer| layer.mark.extent());
        self.x.fit(points().map(|point| point.x).chain(more_x));
        self.y.fit(points().map(|point| point.y));
    }
}

/// A curve must come back by this share of the frame's width to count as having turned.
const TURN: f64 = 0.06;
/// A stretch that is narrower than this share of the frame gets no arrowhead.
const MIN_WIDTH: f64 = 0.12;

/// Where the arrowheads of a loop go. For each stretch between two turns,
/// the point halfway along it and one a little further on.
fn headings(points: &[Vec2], frame: Vec2) -> Vec<[Vec2; 2]> {
    let mut stretches = Vec::new();
    let mut start = 0;
    let mut furthest = 0;
    let apart = |a: usize, b: usize| (points[b].x - points[a].x) / frame.x;
    for index in 0..points.len() {
        let (gone, further) = (apart(start, furthest), apart(furthest, index));
        if gone * further >= 0.0 {
            furthest = index;
        } else if further.abs() > TURN {
            stretches.push([start, furthest]);
            (start, furthest) = (furthest, index);
        }
    }
    if start < furthest {
        stretches.push([start, furthest]);
    }
    stretches.retain(|&[start, end]| apart(start, end).abs() > MIN_WIDTH);
    stretches.into_iter().map(|[start, end]| heading(&points[start..=end], frame)).collect()
}

/// The point halfway along a stretch, and one a little further on.
fn heading(points: &[Vec2], frame: Vec2) -> [Vec2; 2] {
    let mut total = 0.0;
    let mut lengths = Vec::new();
    for [from, to] in points.array_windows() {
        total += (to - from).component_div(&frame).norm();
        lengths.push(total);
    }
    let at = |length: f64| {
        let next = lengths.partition_point(|sum| *sum < length).min(lengths.len() - 1);
        let before = if next == 0 { 0.0 } else { lengths[next - 1] };
        points[next].lerp(&points[next + 1], (length - before) / (lengths[next] - before))
    };
    [at(total / 2.0), at(total / 2.0 + 0.02)]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_loop_gets_one_head_each_way_and_a_ripple_gets_none() {
        let points =
            [(0.0, 0.0), (0.0, 1.0), (4.0, 1.0), (3.9, 1.0), (10.0, 1.0), (10.0, 0.5), (0.0, 0.5)];
        let found = headings(&points.map(|(x, y)| Vec2::new(x, y)), Vec2::new(10.0, 10.0));
        let ways: Vec<_> =
            found.iter().map(|[at, toward]| (at.y, (toward.x - at.x).signum())).collect();
        assert_eq!(ways, [(1.0, 1.0), (0.5, -1.0)]);
        assert!(headings(&[], Vec2::repeat(1.0)).is_empty());
    }
}
