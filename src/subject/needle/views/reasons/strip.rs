//! A strip beside a laminate, cut loose so that their edges can be seen to fit or not.

use base::notation::format;
use figure::{Align, Figure, Freedom, Ink, Mark, Panel, Pen, Span, shares};
use physics::model::{Strip, Vec2, rotation};

use crate::subject::needle::{Given, LaminatePiece, given};
use crate::subject::{Control, Motion, Part, Scene, View, add_grip};

pub(crate) const VIEW: View = View {
    name: "strip",
    title: "Why needles bend",
    search_words: "bending rotation turn",
    summary: "A strip with another share of variant 1, which turns to fit the laminate",
    sentence: |_| "Near a needle's tip, a strip of crystal has less green than the laminate. It leans differently, and must turn to close the red gap. That turn bends the needle.",
    controls: &[Control::DELTA, Control::THETA, Control::STRIP_SHARE, Control::STRIP_TURN],
    given: |scene| given::only(scene, &[Given::Delta, Given::Theta]),
    draw: figure,
    ..super::USUAL
};

/// The least gap or turn that is shown as one, in radians.
const MIN_ANGLE: f64 = 0.004;

fn figure(scene: &Scene<'_>) -> Figure {
    let twinning = scene.parameters.twinning();
    let share = scene.options.needle.strip_share;
    let cut = twinning.interface() / twinning.interface().y;
    let fit = Strip::new(twinning, share);
    let laminate = LaminatePiece::new(twinning, twinning.theta, cut, 2.2);
    let mut strip = LaminatePiece::new(twinning, share, cut, -1.3);
    // The two touch at the end that leaves a gap between them, and not an overlap.
    let end = if fit.turn > 0.0 { LaminatePiece::top } else { LaminatePiece::foot };
    let hinge = end(&strip);
    let on_laminate = end(&laminate);
    let angle = scene.options.needle.strip_turn * fit.turn;
    for (corner, _) in &mut strip.edge {
        *corner = on_laminate + rotation(angle) * (*corner - hinge);
    }
    strip.width = rotation(angle) * strip.width;

    let title = match (fit.turn - angle).abs() {
        ..MIN_ANGLE => "On average the two edges fit".to_owned(),
        gap => format!("The two edges part by {}", format::degrees(gap, 0)),
    };
    let mut panel = Panel::sketch(title, Span(-3.0, 2.5), Span(-0.7, 3.95));
    laminate.draw(&mut panel, "laminate");
    strip.draw(&mut panel, if share == 1.0 { "block" } else { "strip" });
    if fit.turn.abs() > MIN_ANGLE {
        let free_end = if fit.turn > 0.0 { strip.foot() } else { strip.top() };
        let drag = Control::STRIP_TURN.drag_to(Freedom::Sideways, move |Motion { from, to }| {
            let (from, to) = (from - on_laminate, to - on_laminate);
            (angle + from.perp(&to).atan2(from.dot(&to))) / fit.turn
        });
        add_grip(&mut panel, Mark::Grip(free_end + 0.5 * strip.width), &drag);
    }
    for patch in misfits(&strip, &laminate) {
        panel.fill("misfit", patch, Ink::Tint).named("gap or overlap");
    }
    if angle.abs() > MIN_ANGLE {
        let corner = if fit.turn > 0.0 { strip.top() } else { strip.foot() };
        let level = corner - 1.5 * Vec2::x();
        let way = if angle < 0.0 { "clockwise" } else { "anticlockwise" };
        panel.line("turn", vec![corner, level], Pen::dashed(Ink::Text, 1.0));
        let text = format!("turned {} {way}", format::degrees(angle.abs(), 0));
        panel.label("turn", level, text, Align::Middle, 0.8 * fit.turn.signum() as f32);
    }
    if (scene.options.needle.strip_turn - 1.0).abs() < 0.06 && fit.excess > 1e-3 {
        let fitting = strip.top() / (1.0 + fit.excess);
        let top = strip.top();
        let cap = vec![fitting, top, top + strip.width, fitting + strip.width];
        panel.fill("excess", cap, Ink::Series(1)).named("too tall").tagged(Part::Missed);
        let text = format!("{} too tall", format::percent(fit.excess));
        panel.label("excess", top + 0.1 * Vec2::x(), text, Align::Start, 0.4).tagged(Part::Missed);
    }
    Figure::stack(vec![panel])
}

/// The areas between two edges, each from one of their crossings to the next.
fn misfits(strip: &LaminatePiece, laminate: &LaminatePiece) -> Vec<Vec<Vec2>> {
    let shared = Span(strip.foot().y.max(laminate.foot().y), strip.top().y.min(laminate.top().y));
    let sides: Vec<_> = shares(360)
        .map(|t| shared.at(t))
        .map(|y| [strip, laminate].map(|piece| Vec2::new(piece.edge_at(y), y)))
        .collect();
    let runs = sides.chunk_by(|[a, b], [c, d]| (a.x < b.x) == (c.x < d.x));
    let visible = runs.filter(|run| run.iter().any(|[a, b]| (a.x - b.x).abs() > 1e-3));
    let patch = |run: &[[Vec2; 2]]| {
        run.iter().map(|pair| pair[0]).chain(run.iter().rev().map(|pair| pair[1])).collect()
    };
    visible.map(patch).collect()
}
