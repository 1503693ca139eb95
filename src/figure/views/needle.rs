//! The two main views: one needle close up, and the periodic pattern.

use super::scene::Scene;
use super::{crystal, dimensions};
use crate::figure::content::specimen::Configuration;
use crate::figure::description::axis::Span;
use crate::figure::description::mark::Repeat;
use crate::figure::description::panel::{Figure, Panel, Role};
use crate::notation::format;

/// More would be too thin to tell apart.
const MOST_PERIODS: f64 = 48.0;

pub(super) fn needle(scene: &Scene<'_>) -> Figure {
    let specimen = scene.content.needle.as_deref();
    let mut reference = crystal::close_up(scene, specimen, Configuration::Reference);
    if let Some(specimen) = specimen.filter(|_| scene.view.shows_labels) {
        dimensions::draw(&mut reference, scene, specimen);
    }
    if let Some(pinned) =
        scene.pinned().filter(|_| scene.view.shows_labels || !scene.view.staging.has_ghost)
    {
        dimensions::mark_pinned(&mut reference, scene, pinned.cell());
    }
    let deformed =
        Panel { shares_x: true, ..crystal::close_up(scene, specimen, Configuration::Deformed) };
    Figure {
        colour_bar: crystal::colour_bar(scene.view, specimen),
        ..Figure::stack(vec![reference, deformed])
    }
}

pub(super) fn pattern(scene: &Scene<'_>) -> Figure {
    let specimen = scene.content.needle.as_deref();
    let framing = scene.framing();
    let periods = (framing.x.length() / 2.6).round().clamp(5.0, MOST_PERIODS);
    // The stack leans to the left by δ(1 − θ) a period, and the left block hangs down.
    let x = Span(framing.x.0 - 0.15 * periods, framing.x.1);
    let y = Span(framing.blend(-0.9, -2.6), periods + framing.blend(0.6, 1.0));
    // Past some hundred periods of length, true scale would leave a strip.
    let stretch = format::rounded(x.length() / (3.0 * MOST_PERIODS), 1).floor().max(1.0);
    let mut panel =
        Panel { role: Role::Deformed, ..crystal::panel(scene.view, "Deformed", x, y, stretch) };
    if let Some(specimen) = specimen {
        let repeat = Repeat::Times(periods as u32, specimen.period(Configuration::Deformed));
        crystal::paint(&mut panel, scene, specimen, Configuration::Deformed, repeat);
    }
    Figure { colour_bar: crystal::colour_bar(scene.view, specimen), ..Figure::stack(vec![panel]) }
}
