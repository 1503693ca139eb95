//! One file for each view, and a few for what they share.

mod chart;
mod convergence;
mod crystal;
mod delta;
mod dimensions;
mod fork;
mod history;
mod lattice;
mod length;
pub(crate) mod live;
mod map;
mod matrix;
mod needle;
mod overlay;
mod profile;
mod psi;
mod rivals;
pub(crate) mod scene;
pub(crate) mod shape;
#[cfg(test)]
mod tests;
mod theta;

use super::content::results::Content;
use super::description::panel::Figure;
use super::description::ranges;
use super::description::view::{View, ViewKind};
use crate::model::Parameters;
use scene::{Format, Scene};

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
        ViewKind::Plots => live::figure(&scene),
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
    if let Some(findings) =
        content.findings.as_ref().filter(|found| Some(found.plan.study) == view.kind.study())
    {
        let sentences = [findings.failure(), findings.warning(), figure.notice.take()];
        figure.notice = sentences.into_iter().flatten().reduce(|first, next| first + " " + &next);
    } else if let Some(needle) = content.needle.as_ref().filter(|_| figure.colour_bar.is_some()) {
        figure.notice =
            figure.notice.or_else(|| crystal::misfit_lock(view, needle.bulk_range(view.colouring)));
    }
    if format.hides_markers {
        for panel in figure.panels_mut() {
            panel.layers.retain(|layer| !layer.is_pointer);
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
