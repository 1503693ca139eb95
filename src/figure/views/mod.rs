//! One file for each view, and a few for what they share.

mod chart;
mod contest;
mod convergence;
mod costs;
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
pub(crate) mod micrograph;
mod needle;
mod overlay;
mod profile;
mod psi;
mod rivals;
pub(crate) mod scene;
pub(crate) mod shape;
mod stage;
mod strip;
#[cfg(test)]
mod tests;
mod theta;

use super::content::results::Content;
use super::description::kind::ViewKind;
use super::description::panel::Figure;
use super::description::ranges;
use super::description::staging::Part;
use super::description::view::View;
use crate::model::Parameters;
use scene::{Format, Scene};

pub(crate) fn describe(
    view: &View,
    parameters: &Parameters,
    content: &Content,
    format: Format,
) -> Figure {
    // Panels are numbered as they stand on a wide page.
    let is_narrow = format.is_narrow && view.staging.panels.is_empty();
    let scene = Scene { view, parameters, content, format: Format { is_narrow, ..format } };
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
        ViewKind::Laminate => strip::laminate(&scene),
        ViewKind::Strip => strip::figure(&scene),
        ViewKind::Narrowing => contest::narrowing(&scene),
        ViewKind::Costs => costs::figure(&scene),
        ViewKind::Variants => contest::variants(&scene),
        ViewKind::Branching => contest::branching(&scene),
        ViewKind::Ladder => contest::ladder(&scene),
        ViewKind::Micrograph => micrograph::figure(&scene),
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
    stage::choose_panels(&mut figure, &view.staging.panels, format.is_narrow);
    for (panel, title) in figure.panels_mut().zip(&view.staging.titles) {
        panel.title.clone_from(&title.0);
    }
    stage::point(&mut figure, &scene);
    for part in
        view.staging.hidden.iter().copied().chain(format.hides_markers.then_some(Part::Markers))
    {
        figure.panels_mut().for_each(|panel| stage::hide(panel, part));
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
