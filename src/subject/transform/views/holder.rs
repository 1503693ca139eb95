//! The pictures of a bar in its grips, and of grains in their frame. Their unit is one cell.

use base::notation::format;
use figure::{Align, Ink, Panel, Pen, Repeat, Span, circle};
use physics::model::Vec2;

use crate::subject::transform::Snapshot;

pub(super) fn rectangle(x: Span, y: Span) -> Vec<Vec2> {
    [(x.0, y.0), (x.1, y.0), (x.1, y.1), (x.0, y.1)].map(|(x, y)| Vec2::new(x, y)).to_vec()
}

pub(crate) fn grips(
    title: String,
    snapshot: &Snapshot,
    paint: impl Fn(&mut Panel, Repeat),
) -> Panel {
    let (now, [length, height]) = (snapshot.now, snapshot.grid.size.map(|count| count as f64));
    // The view has room for the full load, so that it holds still.
    let (grip, longest) =
        (0.14 * height, length * (1.0 + 1.7 * snapshot.request.setup.full_strain()));
    let x = Span(-1.6 * grip, longest + 0.8 * height);
    let mut panel = Panel::sketch(title, x, Span(-0.42 * height, 1.42 * height));
    paint(&mut panel, Repeat::Once);
    panel.lines("outline", vec![snapshot.grid.outline()], Pen::new(Ink::OnFill, 0.9));
    let (end, jaws) = (length * (1.0 + now.strain), Span(-0.14 * height, 1.14 * height));
    // The left grip stands on the rail, and the right one rolls on it.
    let rail = jaws.0 - 0.5 * grip;
    panel.fill("grips", rectangle(Span(-grip, 0.0), Span(rail, jaws.1)), Ink::Steel);
    panel.fill("grips", rectangle(Span(end, end + grip), jaws), Ink::Steel);
    panel.fill(
        "grips",
        rectangle(Span(-grip, longest + grip), Span(rail - 0.15 * grip, rail)),
        Ink::Steel,
    );
    for share in [0.2, 0.8] {
        let centre = Vec2::new(end + share * grip, rail + 0.25 * grip);
        panel.fill("grips", circle(centre, 0.25 * grip, 16).collect(), Ink::Steel);
    }
    let mut first = rectangle(Span(0.0, length), Span(0.0, height));
    first.push(first[0]);
    let mark = vec![Vec2::new(length, -0.38 * height), Vec2::new(length, 0.0)];
    panel
        .lines("ghost", vec![first, mark], Pen::dashed(Ink::Highlight, 1.1))
        .named("original outline");
    let strain = format!("strain {} %", format::fixed(100.0 * now.strain, 1));
    panel.label("labels", Vec2::new(length, rail - 0.15 * grip), strain, Align::Start, -0.6);
    if now.load > 0.002 {
        let (from, size) = (end + grip, now.load.sqrt() * height);
        let half = [(0.0, 0.045), (0.38, 0.045), (0.38, 0.13), (0.6, 0.0)];
        let corners = half.into_iter().chain(half.into_iter().rev().skip(1).map(|(x, y)| (x, -y)));
        let arrow = corners.map(|(x, y)| Vec2::new(from + x * size, 0.5 * height + y * size));
        panel.fill("load", arrow.collect(), Ink::Series(1));
        let load = format!("load {}", format::fixed(now.load, 2));
        panel.label("labels", Vec2::new(from, 0.65 * height), load, Align::Start, 0.5);
    }
    panel
}

pub(crate) fn frame(
    title: String,
    snapshot: &Snapshot,
    paint: impl Fn(&mut Panel, Repeat),
) -> Panel {
    let [width, height] = snapshot.grid.size.map(|count| count as f64);
    let around =
        |margin: f64| [width, height].map(|size| Span(-margin * height, size + margin * height));
    let ([x, y], [frame_x, frame_y]) = (around(0.04), around(0.022));
    let mut panel = Panel::sketch(title, x, y);
    panel.fill("frame", rectangle(frame_x, frame_y), Ink::Steel);
    paint(&mut panel, Repeat::Once);
    let grains = &snapshot.grains;
    let pairs = (0..grains.len()).flat_map(|first| (0..first).map(move |second| [first, second]));
    let straight = pairs.filter_map(|pair| boundary(grains, pair, Vec2::new(width, height)));
    let boundaries = Vec::from_iter(straight.map(|[from, to]| {
        (0..=60).map(|k| snapshot.grid.position(from.lerp(&to, f64::from(k) / 60.0))).collect()
    }));
    if !boundaries.is_empty() {
        panel
            .lines("grain-boundaries", boundaries, Pen::new(Ink::OnFill, 1.3))
            .named("grain boundary");
    }
    panel
}

/// The ends of the boundary between two grains, if they touch. It is the part of the line halfway
/// between their centres that lies within the frame, and is nearer to no other centre.
fn boundary(centres: &[Vec2], [a, b]: [usize; 2], size: Vec2) -> Option<[Vec2; 2]> {
    let (own, apart) = (centres[a], centres[b] - centres[a]);
    let (middle, along) = (own + apart / 2.0, Vec2::new(-apart.y, apart.x));
    let others = centres.iter().enumerate().filter(|(index, _)| ![a, b].contains(index));
    let walls = others.map(|(_, other)| (other - own, (own + other) / 2.0));
    let (x, y, origin) = (Vec2::x(), Vec2::y(), Vec2::zeros());
    let edges = [(-x, origin), (-y, origin), (x, size), (y, size)];
    let mut kept = Span(f64::NEG_INFINITY, f64::INFINITY);
    for (outward, point) in walls.chain(edges) {
        let (rate, room) = (outward.dot(&along), outward.dot(&(point - middle)));
        if rate >= 0.0 {
            kept.1 = kept.1.min(room / rate.abs())
        } else {
            kept.0 = kept.0.max(room / rate)
        }
    }
    (kept.0 < kept.1).then(|| [kept.0, kept.1].map(|t| middle + t * along))
}
