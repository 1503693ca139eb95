//! One file for each view, and a few for what they share.

mod chart;
mod convergence;
mod crystal;
mod delta;
mod dimensions;
mod fork;
pub(crate) mod history;
mod lattice;
mod length;
mod map;
mod matrix;
mod needle;
mod overlay;
mod profile;
mod psi;
mod rivals;
pub(crate) mod shape;
#[cfg(test)]
mod tests;
mod theta;

use super::content::Content;
use super::description::Figure;
use super::framing::Framing;
use super::ranges;
use super::view::{View, ViewKind};
use crate::model::Parameters;

/// What a view needs to know of the place where it will be drawn.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Format {
    /// Whether panels must stand one above the other.
    pub is_narrow: bool,
    /// The part of the crystal to show, if it is not to be fitted afresh.
    pub window: Option<Framing>,
    /// Whether to leave out what only serves for pointing: markers, cursors and handles.
    pub hides_markers: bool,
}

/// Everything that a view is drawn from.
struct Scene<'a> {
    view: &'a View,
    parameters: &'a Parameters,
    content: &'a Content,
    format: Format,
}

impl Scene<'_> {
    /// The problem of the needle that is drawn. Its kind is never `best`, once there is one.
    fn drawn(&self) -> &Parameters {
        self.content
            .needle
            .as_ref()
            .map_or(self.parameters, |needle| &needle.deformation.parameters)
    }

    fn framing(&self) -> Framing {
        self.format.window.unwrap_or_else(|| Framing::of(self.drawn()))
    }
}

pub(crate) fn describe(
    view: &View,
    parameters: &Parameters,
    content: &Content,
    format: Format,
) -> Figure {
    let scene = Scene { view, parameters, content, format };
    let mut figure = match view.kind {
        ViewKind::Needle => needle::needle(&scene),
        ViewKind::Pattern => needle::pattern(&scene),
        ViewKind::History => history::figure(&scene),
        ViewKind::Delta => delta::figure(&scene),
        ViewKind::Length => length::figure(&scene),
        ViewKind::Convergence => convergence::figure(&scene),
        ViewKind::Theta => theta::figure(&scene),
        ViewKind::Map => map::figure(&scene),
        ViewKind::Rivals => rivals::figure(&scene),
        ViewKind::Fork => fork::figure(&scene),
        ViewKind::Lattice => lattice::figure(&scene),
        ViewKind::Matrix => matrix::figure(&scene),
        ViewKind::Psi => psi::figure(&scene),
        ViewKind::Shape => shape::figure(&scene),
        ViewKind::Profile => profile::figure(&scene),
    };
    if view.kind.shows_crystal() || matches!(view.kind, ViewKind::Psi | ViewKind::History) {
        let caveat = content.needle.as_ref().and_then(|needle| needle.caveat());
        figure.notice = figure.notice.or(caveat);
    }
    if format.hides_markers {
        for panel in figure.panels_mut() {
            panel.layers.retain(|layer| !matches!(layer.name, "current" | "cursor" | "handles"));
        }
    }
    ranges::apply(&mut figure, view);
    // On a page, the height follows the locked ranges, so that a series of figures has one size.
    if format.window.is_none() && !view.x_ranges.is_empty() {
        for panel in figure.panels_mut().filter(|panel| panel.role.shows_crystal()) {
            panel.fit_aspect(crystal::TALLEST);
        }
    }
    figure
}
