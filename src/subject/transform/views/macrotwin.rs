//! Two laminates that meet, with the paper's cell marked on one of their steps.

use std::f64::consts::SQRT_2;

use figure::{Align, Ink, Panel, Pen, Repeat, Span, Vec2, shares};
use physics::transform::Setup;

use super::pictures::{line_ink, paint};
use crate::subject::transform::Snapshot;
use crate::subject::{Part, Scene};

pub(super) fn picture(scene: &Scene<'_>, snapshot: &Snapshot) -> Panel {
    let outline = snapshot.grid.outline();
    let around = |axis: usize| {
        let span = Span::around(outline.iter().map(|point| point[axis])).unwrap_or(Span(0.0, 1.0));
        span.scaled(1.02, span.at(0.5))
    };
    let mut panel = Panel::sketch("Two laminates that meet", around(0), around(1));
    paint(&mut panel, scene, snapshot, Repeat::Once);
    panel.lines("outline", vec![outline], Pen::new(line_ink(snapshot), 0.9));
    if let Some(corners) = papers_cell(snapshot) {
        let side = |[from, to]: &[Vec2; 2]| {
            shares(24).map(|t| snapshot.grid.position(from.lerp(to, t))).collect::<Vec<_>>()
        };
        let border = corners.array_windows().flat_map(side).collect();
        panel.line("cell", border, Pen::new(Ink::Highlight, 1.8)).tagged(Part::Curves);
        let at = snapshot.grid.position(corners[0]);
        panel.label("cell", at, "the paper's cell", Align::End, -0.6).tagged(Part::Curves);
    }
    panel
}

/// The closed outline of one period of needles that end on a green layer of the left laminate, in
/// undeformed cells. Only a coarse laminate has steps that hold such a row, and the needles are green
/// only while green is the thinner variant.
fn papers_cell(snapshot: &Snapshot) -> Option<[Vec2; 5]> {
    /// The steps after which the needles have reached the layer.
    const GROWN: u32 = 1500;
    let Setup { theta, left_periods, .. } = snapshot.request.setup;
    if left_periods > 1 || !(0.15..=0.4).contains(&theta) || snapshot.now.step < GROWN {
        return None;
    }
    let [width, height] = snapshot.grid.size.map(|count| count as f64);
    let count = f64::from(Setup::RIGHT_PERIODS);
    // From the middle of the bottom edge, the left layer's upper face is y + x = sum, and the middle
    // of a right layer is y − x = difference.
    let sum = height * (0.5 + theta / 2.0);
    let number = (count * sum / height + Setup::RIGHT_OFFSET).round();
    let difference = height * (number + 0.5 - Setup::RIGHT_OFFSET) / count;
    let tip = Vec2::new(width + sum - difference, sum + difference) / 2.0;
    let period = height / count / SQRT_2;
    let [along, across] =
        [Vec2::new(1.0, 1.0), Vec2::new(-1.0, 1.0)].map(|way| period * way / SQRT_2);
    let corners = [(-0.8, -0.5), (4.0, -0.5), (4.0, 0.5), (-0.8, 0.5), (-0.8, -0.5)];
    Some(corners.map(|(x, y)| tip + x * along + y * across))
}
