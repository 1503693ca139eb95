//! Pieces of laminate at true scale, cut loose so that their edges can be seen to fit or not.

use super::scene::Scene;
use crate::figure::content::sampling::shares;
use crate::figure::description::axis::{Axis, Scale, Span};
use crate::figure::description::mark::{Align, Mark, Pen};
use crate::figure::description::palette::Ink;
use crate::figure::description::panel::{Figure, Panel};
use crate::figure::description::staging::Part;
use crate::model::{Strip, Twinning, Variant, Vec2, rotation};
use crate::notation::format;

const PERIODS: u8 = 3;

/// A stack of layers that reach from one edge along `width`.
struct Piece {
    /// The corners of that edge, from the bottom, each with the variant of the layer beneath it.
    edge: Vec<(Vec2, Variant)>,
    width: Vec2,
}

impl Piece {
    /// Cut along `cut` from austenite, and then sheared. Variant 1 lies in the middle of each period.
    fn new(twinning: Twinning, share: f64, cut: Vec2, width: f64) -> Self {
        let rest = (1.0 - share) / 2.0;
        let period = [(Variant::Two, rest), (Variant::One, share), (Variant::Two, rest)];
        let mut edge = vec![(Vec2::zeros(), Variant::Two)];
        for (variant, thickness) in (0..PERIODS).flat_map(|_| period).filter(|layer| layer.1 > 1e-9)
        {
            let corner = edge[edge.len() - 1].0 + thickness * (twinning.stretch(variant) * cut);
            edge.truncate(
                edge.len() - usize::from(edge.len() > 1 && edge[edge.len() - 1].1 == variant),
            );
            edge.push((corner, variant));
        }
        Self { edge, width: width * Vec2::x() }
    }

    fn top(&self) -> Vec2 {
        self.edge[self.edge.len() - 1].0
    }

    fn foot(&self) -> Vec2 {
        self.edge[0].0
    }

    fn corners(&self) -> impl DoubleEndedIterator<Item = Vec2> {
        self.edge.iter().map(|corner| corner.0)
    }

    /// The x of the edge at a height.
    fn edge_at(&self, y: f64) -> f64 {
        let next = self.edge.partition_point(|corner| corner.0.y < y).clamp(1, self.edge.len() - 1);
        let (low, high) = (self.edge[next - 1].0, self.edge[next].0);
        low.x + (high.x - low.x) * (y - low.y) / (high.y - low.y)
    }

    fn draw(&self, panel: &mut Panel, name: &str) {
        for (wanted, layer, legend, ink) in [
            (Variant::One, "variant-1", "variant 1", Ink::VariantOne),
            (Variant::Two, "variant-2", "variant 2", Ink::VariantTwo),
        ] {
            for [(low, _), (high, _)] in
                self.edge.array_windows().filter(|[_, high]| high.1 == wanted)
            {
                let corners = vec![*low, low + self.width, high + self.width, *high];
                panel.add(layer, Mark::Fill(corners, ink)).named(legend);
            }
        }
        let mut lines: Vec<_> =
            self.corners().map(|corner| vec![corner, corner + self.width]).collect();
        lines.extend([
            self.corners().collect(),
            self.corners().map(|corner| corner + self.width).collect(),
        ]);
        panel.add("edges", Mark::Lines(lines, Pen::new(Ink::OnCrystal, 1.0)));
        // Level lines of the lattice show how the piece is turned, even if it has no layers.
        let chord = self.top() - self.foot();
        let rows = shares(12)
            .map(|t| self.foot() + t * chord)
            .map(|at| Vec2::new(self.edge_at(at.y), at.y));
        let rows = rows.map(|at| vec![at, at + self.width]).collect();
        panel.add("edges", Mark::Lines(rows, Pen::new(Ink::MeshLine, 0.35)));
        panel.add(
            "names",
            Mark::label(self.foot() + 0.5 * chord + 0.6 * self.width, name, Align::Middle, 0.0),
        );
    }
}

fn bare(title: String, x: Span, y: Span) -> Panel {
    let axis = |span| Axis::new("", Scale::Bare).over(span);
    Panel::picture(title, axis(x), axis(y), 1.0)
}

pub(super) fn laminate(scene: &Scene<'_>) -> Figure {
    let twinning = scene.parameters.twinning();
    let piece = Piece::new(twinning, twinning.theta, Vec2::y(), 3.0);
    let title = match piece.top().x.atan2(piece.top().y) {
        lean if lean.abs() < 1e-9 => "On average the edge stands upright".to_owned(),
        lean => format!(
            "On average the edge leans {} to the {}",
            format::degrees(lean.abs(), 1),
            if lean < 0.0 { "left" } else { "right" }
        ),
    };
    let mut panel = bare(title, Span(-1.2, 4.6), Span(-0.3, 3.4));
    piece.draw(&mut panel, "laminate");
    let upright = vec![-0.2 * Vec2::y(), 3.3 * Vec2::y()];
    panel.add("lean", Mark::line(upright, Pen::dashed(Ink::Text, 0.9))).named("upright");
    panel
        .add(
            "lean",
            Mark::line(vec![piece.foot(), 1.1 * piece.top()], Pen::new(Ink::Highlight, 2.0)),
        )
        .named("average edge");
    let green = [0.5, 1.5].map(|middle| middle - twinning.theta / 2.0);
    for (x, [from, to], name) in
        [(4.1, green, "H"), (3.7, [green[0], green[0] + twinning.theta], "θ")]
    {
        let [from, to] = [from, to].map(|y| Vec2::new(x, y));
        panel.add("names", Mark::Arrow { from, to, ink: Ink::Text, has_two_heads: true });
        panel.add("names", Mark::label((from + to) / 2.0, name, Align::Start, 0.0));
    }
    Figure::stack(vec![panel])
}

pub(super) fn figure(scene: &Scene<'_>) -> Figure {
    let (twinning, share) = (scene.parameters.twinning(), scene.view.strip_share);
    let (cut, fit) = (twinning.interface() / twinning.interface().y, Strip::new(twinning, share));
    let laminate = Piece::new(twinning, twinning.theta, cut, 2.2);
    let mut strip = Piece::new(twinning, share, cut, -1.3);
    // The two touch at the end that leaves a gap between them, and not an overlap.
    let (hinge, on_laminate) = if fit.turn > 0.0 {
        (strip.top(), laminate.top())
    } else {
        (strip.foot(), laminate.foot())
    };
    let angle = scene.view.strip_turn * fit.turn;
    strip
        .edge
        .iter_mut()
        .for_each(|(corner, _)| *corner = on_laminate + rotation(angle) * (*corner - hinge));
    strip.width = rotation(angle) * strip.width;

    let title = match (fit.turn - angle).abs() {
        ..0.004 => "On average the two edges fit".to_owned(),
        gap => format!("The two edges part by {}", format::degrees(gap, 0)),
    };
    let mut panel = bare(title, Span(-3.0, 2.5), Span(-0.7, 3.95));
    laminate.draw(&mut panel, "laminate");
    strip.draw(&mut panel, if share == 1.0 { "block" } else { "strip" });
    for patch in misfits(&strip, &laminate) {
        panel.add("misfit", Mark::Fill(patch, Ink::Misfit)).named("gap or overlap");
    }
    if angle.abs() > 0.004 {
        let corner = if fit.turn > 0.0 { strip.top() } else { strip.foot() };
        let (level, way) =
            (corner - 1.5 * Vec2::x(), if angle < 0.0 { "clockwise" } else { "anticlockwise" });
        panel.add("turn", Mark::line(vec![corner, level], Pen::dashed(Ink::Text, 1.0)));
        let text = format!("turned {} {way}", format::degrees(angle.abs(), 0));
        panel.add("turn", Mark::label(level, text, Align::Middle, 0.8 * fit.turn.signum() as f32));
    }
    if (scene.view.strip_turn - 1.0).abs() < 0.06 && fit.excess > 1e-3 {
        let (fitting, top) = (strip.top() / (1.0 + fit.excess), strip.top());
        let cap = vec![fitting, top, top + strip.width, fitting + strip.width];
        panel
            .add("excess", Mark::Fill(cap, Ink::Series(1)))
            .named("too tall")
            .part_of(Part::Missed);
        let text = format!("{} too tall", format::percent(fit.excess));
        panel
            .add("excess", Mark::label(top + 0.1 * Vec2::x(), text, Align::Start, 0.4))
            .part_of(Part::Missed);
    }
    Figure::stack(vec![panel])
}

/// The areas between two edges, each from one of their crossings to the next.
fn misfits(strip: &Piece, laminate: &Piece) -> Vec<Vec<Vec2>> {
    let shared = Span(strip.foot().y.max(laminate.foot().y), strip.top().y.min(laminate.top().y));
    let sides: Vec<_> = shares(360)
        .map(|t| shared.at(t))
        .map(|y| [strip, laminate].map(|piece| Vec2::new(piece.edge_at(y), y)))
        .collect();
    let runs = sides.chunk_by(|[a, b], [c, d]| (a.x < b.x) == (c.x < d.x));
    let visible = runs.filter(|run| run.iter().any(|[a, b]| (a.x - b.x).abs() > 1e-3));
    visible
        .map(|run| {
            run.iter().map(|pair| pair[0]).chain(run.iter().rev().map(|pair| pair[1])).collect()
        })
        .collect()
}
