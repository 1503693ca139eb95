//! The two main views: one needle close up, and the periodic pattern.

use super::{Scene, crystal, dimensions};
use crate::figure::description::{Figure, Panel, Repeat, Role, Span};
use crate::figure::specimen::Configuration;

pub(super) fn needle(scene: &Scene<'_>) -> Figure {
    let specimen = scene.content.needle.as_deref();
    let mut reference = crystal::close_up(scene, specimen, Configuration::Reference);
    if let Some(specimen) = specimen.filter(|_| scene.view.shows_labels) {
        dimensions::draw(&mut reference, scene, specimen.cell());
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
    let periods = (framing.x.length() / 3.0).round().clamp(5.0, framing.blend(16.0, 60.0).round());
    // The stack leans to the left by δ(1 − θ) a period, and the left block hangs down.
    let x = Span(framing.x.0 - 0.15 * periods, framing.x.1);
    let y = Span(framing.blend(-0.9, -2.6), periods + framing.blend(0.6, 1.0));
    let mut panel =
        Panel { role: Role::Deformed, ..crystal::panel(scene.view, "Deformed", x, y, 1.0) };
    if let Some(specimen) = specimen {
        let repeat = Repeat::Times(periods as u32, specimen.period(Configuration::Deformed));
        crystal::paint(&mut panel, scene, specimen, Configuration::Deformed, repeat);
    }
    Figure { colour_bar: crystal::colour_bar(scene.view, specimen), ..Figure::stack(vec![panel]) }
}
