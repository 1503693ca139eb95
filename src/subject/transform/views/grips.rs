//! What a hand can move in the picture of a specimen: a thermometer, and the bar's grip.

use figure::{Align, Freedom, Ink, Mark, Panel, Pen, Span, Symbol, Vec2};

use crate::subject::transform::Snapshot;
use crate::subject::{Control, Scene, add_grip};

pub(super) fn add(panel: &mut Panel, scene: &Scene<'_>, snapshot: &Snapshot) {
    let specimen = snapshot.request.setup.specimen;
    let is_untouched = snapshot.request.programme.0.is_empty();
    if specimen.takes_temperature() {
        add_thermometer(panel, scene, snapshot, is_untouched);
    }
    if specimen.takes_load() {
        add_pull(panel, snapshot, is_untouched);
    }
}

/// Adds a thermometer to the left of the picture. Its knob is at the temperature that is asked for,
/// and its column at the one that the crystal has reached.
fn add_thermometer(panel: &mut Panel, scene: &Scene<'_>, snapshot: &Snapshot, has_hint: bool) {
    let [_, rows] = snapshot.grid.size;
    let is_bar = snapshot.request.setup.specimen.takes_load();
    let scale = Span(0.1, if is_bar { 1.0 } else { 0.8 }).map(|share| share * rows as f64);
    let room = 0.09 * panel.x.span.length();
    let x = panel.x.span.0 - 0.45 * room;
    panel.x.span.0 -= room;
    let at = |temperature: f64| Vec2::new(x, scale.at(temperature.midpoint(1.0)));
    let drag = Control::TEMPERATURE.drag_to(Freedom::Upward, move |motion| {
        2.0 * (motion.to.y - scale.0) / scale.length() - 1.0
    });
    let experiment = &scene.options.experiment;
    let wanted = experiment.temperature.unwrap_or_else(|| experiment.conditions().temperature);
    let column = |top: f64, ink| Mark::Lines(vec![vec![at(-1.0), at(top)]], Pen::new(ink, 6.0));
    let mut marks = vec![
        column(1.0, Ink::Control),
        column(snapshot.now.temperature, Ink::Series(usize::from(snapshot.now.temperature > 0.0))),
        Mark::label(at(1.0), "hot", Align::Middle, 1.2),
        Mark::label(at(-1.0), "cold", Align::Middle, -1.2),
        Mark::Points(vec![at(wanted)], Ink::Highlight, Symbol::Handle),
    ];
    if has_hint {
        // Beside the bar, an arrow would seem to point at its grip.
        marks.push(if is_bar {
            Mark::label(
                at(1.0) - 0.4 * room * Vec2::x(),
                "Drag the red dot down to cool",
                Align::Start,
                2.6,
            )
        } else {
            Mark::Callout(at(wanted) + 0.15 * room * Vec2::x(), "Drag down to cool".to_owned())
        });
    }
    for mark in marks {
        add_grip(panel, mark, &drag);
    }
}

fn add_pull(panel: &mut Panel, snapshot: &Snapshot, has_hint: bool) {
    let [length, height] = snapshot.grid.size.map(|count| count as f64);
    let strain = snapshot.now.strain;
    let full_strain = snapshot.request.setup.full_strain();
    let drag = Control::GRIP.drag_to(Freedom::Sideways, move |motion| {
        (strain + motion.shift().x / length) / full_strain
    });
    let middle = Vec2::new(length * (1.0 + strain) + 0.07 * height, 0.5 * height);
    let jaw = [-0.6, 0.6].map(|share| middle + share * height * Vec2::y());
    add_grip(panel, Mark::GripLine(jaw.to_vec()), &drag);
    add_grip(panel, Mark::Points(vec![middle], Ink::Highlight, Symbol::Handle), &drag);
    if has_hint {
        let beside = middle + 0.04 * height * Vec2::new(-1.0, 1.0);
        add_grip(panel, Mark::Callout(beside, "Then drag to pull".to_owned()), &drag);
    }
}
