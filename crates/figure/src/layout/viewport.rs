//! A panel's place in a drawing, and its axes.

use super::font;
use crate::{
    Align, Axis, Ink, Item, Mark, PagePoint, Panel, Rect, Scale, Span, Style, Ticks, Vec2,
};

/// The map between a panel's units and the points of a drawing.
#[derive(Clone, Debug)]
pub struct Viewport {
    pub rect: Rect,
    pub x: Axis,
    pub y: Axis,
}

impl Viewport {
    /// The viewport of a panel in `rect`. One axis of a picture is widened so that it keeps its
    /// stretch.
    pub fn new(panel: &Panel, rect: Rect) -> Self {
        let (mut x, mut y) = (panel.x.clone(), panel.y.clone());
        if let Some(stretch) = panel.stretch() {
            let aspect = f64::from(rect.size().y / rect.size().x);
            let excess = aspect * x.span.length() / (stretch * y.span.length());
            if excess > 1.0 || panel.keeps_x {
                y.span = y.span.scaled(excess, y.span.at(0.5));
            } else {
                x.span = x.span.scaled(1.0 / excess, x.span.at(0.5));
            }
        }
        let shrinking = panel.max_y_range / y.span.length();
        if shrinking < 1.0 {
            for axis in [&mut x, &mut y] {
                axis.span = axis.span.scaled(shrinking, axis.span.at(0.5));
            }
        }
        Self { rect, x, y }
    }

    /// How much longer a unit is upward than sideways.
    pub(super) fn stretch(&self) -> f64 {
        f64::from(self.rect.size().y / self.rect.size().x) * self.x.span.length()
            / self.y.span.length()
    }

    pub fn project(&self, point: Vec2) -> PagePoint {
        self.projector()(point)
    }

    /// [`Self::project`] for many points.
    pub(crate) fn projector(&self) -> impl Fn(Vec2) -> PagePoint + Copy {
        let x = even_span(&self.x);
        let y = even_span(&self.y);
        let size = self.rect.size();
        let (right, up) = (f64::from(size.x) / x.length(), f64::from(size.y) / y.length());
        move |point| {
            let across = (right * (self.x.scale.forward(point.x) - x.0)) as f32;
            let height = (up * (self.y.scale.forward(point.y) - y.0)) as f32;
            PagePoint::new(self.rect.min.x + across, self.rect.max.y - height)
        }
    }

    pub fn unproject(&self, point: PagePoint) -> Vec2 {
        let size = self.rect.size();
        let value = |axis: &Axis, share: f32| axis.scale.backward(even_span(axis).at(share.into()));
        Vec2::new(
            value(&self.x, (point.x - self.rect.min.x) / size.x),
            value(&self.y, (self.rect.max.y - point.y) / size.y),
        )
    }

    /// The point of a mark that is nearest to `to`, for the marks that can be dragged.
    pub fn nearest_on(&self, mark: &Mark, to: PagePoint) -> Option<PagePoint> {
        let on_path = |points: &[Vec2]| -> Vec<PagePoint> {
            let ends = points.array_windows().map(|ends| ends.map(self.projector()));
            ends.map(|[start, end]| nearest_between(start, end, to)).collect()
        };
        let candidates = match mark {
            Mark::Grip(at) => vec![self.project(*at)],
            Mark::Points(points, ..) => points.iter().copied().map(self.projector()).collect(),
            Mark::Rule(x, _) => vec![PagePoint::new(self.at_x(*x), to.y)],
            Mark::GripLine(points) | Mark::Curve(points, ..) => on_path(points),
            Mark::Arrow { from, to, .. } => on_path(&[*from, *to]),
            _ => Vec::new(),
        };
        let in_view = candidates.into_iter().filter(|at| self.rect.contains(*at));
        in_view.min_by(|a, b| (a - to).norm().total_cmp(&(b - to).norm()))
    }

    pub fn x_ticks(&self, style: &Style) -> Ticks {
        let ticks = |room: f32| Ticks::of(&self.x, self.rect.size().x / room);
        let first = ticks(3.6 * style.font_size);
        let needed = label_width(&first, style) + style.font_size;
        if needed > 3.6 * style.font_size { ticks(needed) } else { first }
    }

    pub fn y_ticks(&self, style: &Style) -> Ticks {
        y_ticks(&self.y, self.rect.size().y, style)
    }

    /// The faint lines behind a chart.
    pub fn grid(&self, style: &Style) -> Item {
        let Rect { min, max } = self.rect;
        let vertical = self.x_ticks(style).major.into_iter().map(|(value, _)| self.at_x(value));
        let horizontal = self.y_ticks(style).major.into_iter().map(|(value, _)| self.at_y(value));
        let paths = (vertical.map(|x| vec![PagePoint::new(x, min.y), PagePoint::new(x, max.y)]))
            .chain(horizontal.map(|y| vec![PagePoint::new(min.x, y), PagePoint::new(max.x, y)]));
        style.hairlines(paths.collect(), Ink::Grid)
    }

    /// The border, the ticks and their labels. The y title stands `gutter` to the left.
    pub fn axes(&self, style: &Style, labels_x: bool, gutter: f32) -> Vec<Item> {
        let Rect { min, max } = self.rect;
        let em = style.font_size;
        let (x_ticks, y_ticks) = (self.x_ticks(style), self.y_ticks(style));
        let under = |value, length| {
            let foot = PagePoint::new(self.at_x(value), max.y);
            vec![foot, foot + PagePoint::new(0.0, length * em)]
        };
        let beside = |value, length| {
            let foot = PagePoint::new(min.x, self.at_y(value));
            vec![foot, foot - PagePoint::new(length * em, 0.0)]
        };
        let marks = (x_ticks.major.iter().map(|&(value, _)| under(value, 0.35)))
            .chain(x_ticks.minor.iter().map(|&value| under(value, 0.2)))
            .chain(y_ticks.major.iter().map(|&(value, _)| beside(value, 0.35)))
            .chain(y_ticks.minor.iter().map(|&value| beside(value, 0.2)));
        // Around a sketch, a border would only draw the eye to the room that it leaves.
        let has_axes = self.x.scale != Scale::Bare || self.y.scale != Scale::Bare;
        let mut items = Vec::new();
        if has_axes {
            items.push(style.hairlines(vec![self.rect.border()], Ink::Muted));
            items.push(style.hairlines(marks.collect(), Ink::Muted));
        }

        for (value, label) in &y_ticks.major {
            let at = PagePoint::new(min.x - 0.5 * em, self.at_y(*value));
            items.push(style.small(at, label, Align::End));
        }
        if !self.y.title.is_empty() {
            let at = PagePoint::new(min.x - gutter + 0.55 * em, (min.y + max.y) / 2.0);
            items.push(style.vertical(at, y_ticks.scaled_title(&self.y.title)));
        }
        if labels_x {
            for (value, label) in &x_ticks.major {
                // A label at the very end moves in, to stay on the page.
                let last = max.x + 0.9 * em - font::text_width(label, style.small_size()) / 2.0;
                let at = PagePoint::new(self.at_x(*value).min(last), max.y + em);
                items.push(style.small(at, label, Align::Middle));
            }
            let at = PagePoint::new((min.x + max.x) / 2.0, max.y + 2.15 * em);
            let title = x_ticks.scaled_title(&self.x.title);
            items.push(style.text(at, title, Align::Middle, Ink::Text));
        }
        items
    }

    pub(crate) fn at_x(&self, x: f64) -> f32 {
        self.project(Vec2::new(x, self.y.span.0)).x
    }

    pub(crate) fn at_y(&self, y: f64) -> f32 {
        self.project(Vec2::new(self.x.span.0, y)).y
    }
}

fn nearest_between(start: PagePoint, end: PagePoint, to: PagePoint) -> PagePoint {
    let along = end - start;
    start + ((to - start).dot(&along) / along.norm_squared().max(1e-12)).clamp(0.0, 1.0) * along
}

fn even_span(axis: &Axis) -> Span {
    axis.span.map(|end| axis.scale.forward(end))
}

pub fn y_ticks(axis: &Axis, height: f32, style: &Style) -> Ticks {
    let room = if axis.scale == Scale::Linear { 2.0 } else { 1.7 };
    Ticks::of(axis, height / (room * style.font_size))
}

pub(crate) fn label_width(ticks: &Ticks, style: &Style) -> f32 {
    let widths = ticks.major.iter().map(|(_, label)| font::text_width(label, style.small_size()));
    widths.fold(0.0, f32::max)
}
