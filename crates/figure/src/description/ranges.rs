//! Locking the axes and the colour bar, so that several figures share one scale.

use serde::{Deserialize, Serialize};

use crate::{Axis, Figure, Span};

/// The ranges that the user has fixed, by zooming or by typing them.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct RangeLocks {
    /// Panel by panel.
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
            panel.keeps_x = locks_x && !locks_y;
        }
        // Zoomed far in on one point of a body, its two pictures no longer share an x axis.
        let mut above = Span(0.0, 0.0);
        for (panel, range) in figure.panels_mut().zip(&self.x) {
            let is_apart = |own: Span| (own.at(0.5) - above.at(0.5)).abs() > 0.03 * own.length();
            panel.shares_x &= !(panel.role.shows_body() && range.is_some_and(is_apart));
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

/// Panels past the end of the list follow the first panel with the same named axis.
/// Returns which axes are locked.
fn apply_to<'a>(axes: impl Iterator<Item = &'a mut Axis>, ranges: &[Option<Span>]) -> Vec<bool> {
    let mut locked: Vec<(String, Span)> = Vec::new();
    let lock = |(index, axis): (usize, &mut Axis)| {
        let same = locked.iter().find(|(title, _)| !title.is_empty() && *title == axis.title);
        let range = ranges.get(index).copied().unwrap_or(same.map(|(_, span)| *span));
        let range = range.filter(|span| !axis.scale.is_log() || span.0 > 0.0);
        if let Some(span) = range {
            axis.span = span;
            locked.push((axis.title.clone(), span));
        }
        range.is_some()
    };
    axes.enumerate().map(lock).collect()
}
