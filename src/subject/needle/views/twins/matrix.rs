//! Matrix space, after the paper's Figure 1(c).
//!
//! The projection keeps the two shears F₁₂ and F₂₁. It is linear, so rank-one connections stay
//! straight: level for an interface along e₁, and nearly upright for one along e.

use base::notation::format;
use figure::{Align, Axis, Drag, Figure, Freedom, Ink, Mark, Panel, Pen, Span, Symbol, shares};
use physics::model::{Cell, Mat2, Place, Variant, Vec2, rotation};

use crate::subject::needle::{Configuration, crystal};
use crate::subject::{Change, Control, Need, Scene, View};

pub(crate) const VIEW: View = View {
    name: "matrix",
    title: "Matrix space",
    search_words: "wells gradient rank-one compatibility",
    thumbnail: "panels = 1",
    summary: "The wells and their rank-one connections, among the deformation gradients",
    sentence: |_| "Each point of the crystal has a deformation gradient F. Point at the needle to see how far F lies from the curves of zero strain.",
    controls: &[
        Control::DELTA,
        Control::THETA,
        Control::CURSOR_ALONG,
        Control::CURSOR_ACROSS,
        Control::NEEDLE,
        Control::MATERIAL,
        Control::METHOD,
    ],
    tools: Control::DRAWING,
    needs: &[Need::Needle, Need::Pinned],
    details: crystal::close_up_details,
    draw: figure,
    ..super::USUAL
};

fn figure(scene: &Scene<'_>) -> Figure {
    let sampled = scene.optimum();
    let mut space = space(scene);
    let [mut reference, mut deformed] = crystal::close_ups(scene, sampled);
    if let Some(sampled) = sampled {
        let place = scene.options.needle.cursor;
        let sample = sampled.deformation.sample_at(place);
        let cursor = |at| Mark::Points(vec![at], Ink::Highlight, Symbol::Marker);
        space
            .add_pointer("cursor", cursor(project(sample.gradient)))
            .named("gradient at the cursor");
        for (panel, configuration) in
            [(&mut reference, Configuration::Reference), (&mut deformed, Configuration::Deformed)]
        {
            let at = sampled.position(configuration, place);
            panel.add_pointer("cursor", cursor(at)).draggable(drag_cursor(*sampled.cell(), place));
        }
    }
    let figure = if scene.format.is_narrow {
        Figure::stack(vec![space, Panel { shares_x: false, ..deformed }])
    } else {
        Figure::side_by_side([(1.2, vec![space]), (1.0, vec![reference, deformed])])
    };
    crystal::with_colours(figure, scene, sampled)
}

/// Moves the cursor from `start` as far as the pointer has moved.
fn drag_cursor(cell: Cell, start: Place) -> Drag {
    Control::CURSOR_ALONG.drag(Freedom::Both, move |motion| {
        let (place, _) = cell.place(cell.position(start) + motion.shift());
        Change::Numbers(vec![
            (Control::CURSOR_ALONG, place.along),
            (Control::CURSOR_ACROSS, place.across),
        ])
    })
}

fn project(f: Mat2) -> Vec2 {
    Vec2::new(f.m12, f.m21)
}

fn space(scene: &Scene<'_>) -> Panel {
    let twinning = scene.parameters.twinning();
    let delta = twinning.delta;
    let x = Axis::linear("F₁₂").over(Span(-2.0 * delta, 3.0 * delta));
    let y = Axis::linear("F₂₁").over(Span(-2.1 * delta, 2.6 * delta));
    let mut panel = Panel::picture("Gradients F, projected on (F₁₂, F₂₁)", x, y, 1.0);

    let [one, two] = [Variant::One, Variant::Two].map(|variant| twinning.stretch(variant));
    for (stretch, name, ink) in
        [(one, "well SO(2)U¹", Ink::Series(2)), (two, "well SO(2)U²", Ink::Series(0))]
    {
        let well =
            shares(80).map(|t| project(rotation((16.0 * delta).min(3.0) * (t - 0.5)) * stretch));
        panel.line("wells", well.collect(), Pen::new(ink, 2.0)).named(name);
    }
    let [one, two, average, turned] =
        [one, two, twinning.average(), rotation(twinning.left_rotation()) * one].map(project);
    let connections =
        Mark::Lines(vec![vec![one, two], vec![average, turned]], Pen::dashed(Ink::Text, 1.0));
    panel.add("connections", connections).named("rank-one connection");
    panel.points("matrices", vec![one, two, average, turned], Ink::Text, Symbol::Dot);

    let q = format!("QU¹, turned {}", format::degrees(twinning.left_rotation(), 2));
    let tilt = format::degrees(twinning.tilt(), 2);
    let corner = Vec2::new(2.99 * delta, 2.59 * delta);
    panel.label("labels", one, "U¹", Align::Start, 0.6);
    panel.label("labels", two, "U²", Align::End, -0.6);
    panel.label("labels", average, "V", Align::Middle, -0.9);
    panel.label("labels", turned, q, Align::Start, 0.6);
    panel.label("labels", corner, format!("macro-interface tilted {tilt}"), Align::End, 0.0);
    panel
}
