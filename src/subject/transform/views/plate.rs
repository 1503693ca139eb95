//! The picture of a real alloy's plate, under the theory's habit plane. Its unit is one cell.

use base::notation::format;
use figure::{Align, Ink, Panel, Pen, Repeat, Span, shares};
use physics::model::Vec2;

use super::holder::rectangle;
use crate::subject::transform::Snapshot;

pub(super) fn picture(
    title: String,
    snapshot: &Snapshot,
    paint: impl Fn(&mut Panel, Repeat),
) -> Panel {
    let [width, height] = snapshot.grid.size.map(|count| count as f64);
    let mut panel = Panel::sketch(
        title,
        Span(-0.06 * height, width + 0.06 * height),
        Span(-0.17 * height, 1.06 * height),
    );
    for x in [Span(-0.04 * height, 0.0), Span(width, width + 0.04 * height)] {
        panel.fill("frame", rectangle(x, Span(-0.03 * height, 1.03 * height)), Ink::Steel);
    }
    paint(&mut panel, Repeat::Once);
    panel.lines("outline", vec![snapshot.grid.outline()], Pen::new(Ink::OnFill, 0.9));
    let Some(section) = snapshot.request.setup.section() else { return panel };
    // The line is drawn in the crystal, so it bends as that does.
    let reach = (height / 2.0).min(width / 2.0 / section.lean.abs());
    let on_plane = |share: f64| {
        Vec2::new(width, height) / 2.0 + (2.0 * share - 1.0) * reach * Vec2::new(section.lean, 1.0)
    };
    let line = shares(24).map(|share| snapshot.grid.position(on_plane(share))).collect();
    panel.line("theory", line, Pen::dashed(Ink::Highlight, 1.5)).named("theory's habit plane");
    let numbers = |angle: f64, fraction: f64| {
        format!("{}°, θ = {}", format::fixed(angle, 0), format::fixed(fraction, 2))
    };
    let grown = snapshot.plate.and_then(|plate| plate.measures);
    let grown =
        grown.map_or("no plate".to_owned(), |plate| numbers(plate.angle_degrees(), plate.fraction));
    let words =
        format!("grown: {grown};  theory: {}", numbers(section.angle_degrees(), section.fraction));
    panel.label("labels", Vec2::new(width / 2.0, -0.11 * height), words, Align::Middle, 0.0);
    panel
}
