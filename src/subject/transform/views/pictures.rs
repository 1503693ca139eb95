//! The pictures of the specimens, with what holds them. Their unit is one cell.

use std::sync::Arc;

use base::notation::format;
use figure::{
    Align, ColourBar, Drawing, Group, Ink, Item, Mark, PagePoint, Panel, Pen, Ramp, Repeat, Span,
    TexturedGrid, Theme, circle, shares,
};
use physics::model::Vec2;
use physics::transform::Specimen;

use crate::subject::transform::Snapshot;
use crate::subject::{Colouring, Scene};

/// Paints the crystal's cells, with the legend of their colours.
pub(super) fn paint(panel: &mut Panel, scene: &Scene<'_>, snapshot: &Snapshot, repeat: Repeat) {
    let scale = colour_bar(scene, snapshot).map(|bar| bar.scale);
    panel.add("crystal", Mark::TexturedGrid(Arc::clone(&snapshot.grid), scale)).repeated(repeat);
    if scene.options.needle.shows_lattice {
        let pen = Pen::new(line_ink(snapshot), 0.5);
        panel.lines("lattice", grid_lines(&snapshot.grid), pen).repeated(repeat);
    } else if scene.format.is_on_screen && snapshot.request.programme.0.is_empty() {
        // Until something is done to it, only its square cells show that it is a crystal.
        panel.lines("lattice", grid_lines(&snapshot.grid), Pen::new(Ink::MeshLine, 0.5));
    }
    if scale.is_none_or(|scale| scale.glows) {
        let ink = |ink: Ink| if scale.is_some() { ink.ground() } else { ink };
        panel.fill("crystal", Vec::new(), ink(Ink::Green)).named("variant 1");
        panel.fill("crystal", Vec::new(), ink(Ink::Blue)).named("variant 2");
        if snapshot.request.setup.specimen.takes_temperature() {
            panel.fill("crystal", Vec::new(), ink(Ink::Grey)).named("austenite");
        }
    }
}

/// The ink of lines on the crystal.
pub(super) fn line_ink(snapshot: &Snapshot) -> Ink {
    if snapshot.grid.shading.field.is_some() { Ink::OnField } else { Ink::OnFill }
}

/// Lines that were straight in the austenite, and made squares.
fn grid_lines(grid: &TexturedGrid) -> Vec<Vec<Vec2>> {
    const SQUARES_UP: f64 = 8.0;
    let size = Vec2::from(grid.size.map(|count| count as f64));
    let side = size.y / SQUARES_UP;
    let lines_along = |axis: usize| {
        let places = (0..(size[1 - axis] / side).ceil() as u32).map(move |k| f64::from(k) * side);
        places.map(move |across| {
            let point = |share: f64| {
                let mut cell = Vec2::repeat(across);
                cell[axis] = share * size[axis];
                grid.position(cell)
            };
            shares(160).map(point).collect()
        })
    };
    lines_along(0).chain(lines_along(1)).collect()
}

fn title(snapshot: &Snapshot) -> String {
    let temperature = format::fixed(snapshot.now.temperature, 2);
    let martensite = format::fixed(100.0 * snapshot.now.martensite, 0);
    format!("Temperature {temperature}: {martensite} % martensite")
}

pub(super) fn colour_bar(scene: &Scene<'_>, snapshot: &Snapshot) -> Option<ColourBar> {
    let &(_, values) = snapshot.grid.shading.field.as_ref()?;
    let (title, ramp) = match snapshot.request.colouring {
        Colouring::Stress => ("stress, in model units", Ramp::Intensity),
        Colouring::Energy => ("elastic energy, in model units", Ramp::Intensity),
        Colouring::Rotation => ("lattice rotation / °", Ramp::Signed),
        _ => return None,
    };
    Some(ColourBar { title: title.to_owned(), scale: scene.field_scale(ramp, values), values })
}

fn rectangle(x: Span, y: Span) -> Vec<Vec2> {
    [(x.0, y.0), (x.1, y.0), (x.1, y.1), (x.0, y.1)].map(|(x, y)| Vec2::new(x, y)).to_vec()
}

/// A bar in its grips.
pub(super) fn bar(scene: &Scene<'_>, snapshot: &Snapshot) -> Panel {
    let now = snapshot.now;
    let [length, height] = snapshot.grid.size.map(|count| count as f64);
    // The view has room for the full load, so that it holds still.
    let grip = 0.14 * height;
    let longest = length * (1.0 + 1.7 * snapshot.request.setup.full_strain());
    let x = Span(-1.6 * grip, longest + 0.8 * height);
    let mut panel = Panel::sketch(title(snapshot), x, Span(-0.42 * height, 1.42 * height));
    paint(&mut panel, scene, snapshot, Repeat::Once);
    panel.lines("outline", vec![snapshot.grid.outline()], Pen::new(line_ink(snapshot), 0.9));
    let end = length * (1.0 + now.strain);
    let jaws = Span(-0.14 * height, 1.14 * height);
    // The left grip stands on the rail, and the right one rolls on it.
    let rail = jaws.0 - 0.5 * grip;
    panel.fill("machine", rectangle(Span(-grip, 0.0), Span(rail, jaws.1)), Ink::Steel);
    panel.fill("machine", rectangle(Span(end, end + grip), jaws), Ink::Steel);
    let track = rectangle(Span(-grip, longest + grip), Span(rail - 0.15 * grip, rail));
    panel.fill("machine", track, Ink::Steel);
    for share in [0.2, 0.8] {
        let centre = Vec2::new(end + share * grip, rail + 0.25 * grip);
        panel.fill("machine", circle(centre, 0.25 * grip, 16).collect(), Ink::Steel);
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
        let from = end + grip;
        let size = now.load.sqrt() * height;
        let half = [(0.0, 0.045), (0.38, 0.045), (0.38, 0.13), (0.6, 0.0)];
        let corners = half.into_iter().chain(half.into_iter().rev().skip(1).map(|(x, y)| (x, -y)));
        let arrow = corners.map(|(x, y)| Vec2::new(from + x * size, 0.5 * height + y * size));
        panel.fill("load", arrow.collect(), Ink::Series(1));
        let load = format!("load {}", format::fixed(now.load, 2));
        panel.label("labels", Vec2::new(from, 0.65 * height), load, Align::Start, 0.5);
    }
    panel
}

/// Grains in their frame.
pub(super) fn grains(scene: &Scene<'_>, snapshot: &Snapshot) -> Panel {
    let [width, height] = snapshot.grid.size.map(|count| count as f64);
    let around =
        |margin: f64| [width, height].map(|size| Span(-margin * height, size + margin * height));
    let [x, y] = around(0.04);
    let [frame_x, frame_y] = around(0.022);
    let mut panel = Panel::sketch(title(snapshot), x, y);
    panel.fill("frame", rectangle(frame_x, frame_y), Ink::Steel);
    paint(&mut panel, scene, snapshot, Repeat::Once);
    let grains = &snapshot.grains;
    let pairs = (0..grains.len()).flat_map(|first| (0..first).map(move |second| [first, second]));
    let straight = pairs.filter_map(|pair| boundary(grains, pair, Vec2::new(width, height)));
    let deformed = |[from, to]: [Vec2; 2]| {
        (0..=60).map(|k| snapshot.grid.position(from.lerp(&to, f64::from(k) / 60.0))).collect()
    };
    let boundaries: Vec<Vec<Vec2>> = straight.map(deformed).collect();
    if !boundaries.is_empty() {
        panel
            .lines("grain-boundaries", boundaries, Pen::new(line_ink(snapshot), 1.3))
            .named("grain boundary");
    }
    panel
}

/// The ends of the boundary between two grains, if they touch. It is the part of the line halfway
/// between their centres that lies within the frame, and is nearer to no other centre.
fn boundary(centres: &[Vec2], [a, b]: [usize; 2], size: Vec2) -> Option<[Vec2; 2]> {
    let own = centres[a];
    let apart = centres[b] - centres[a];
    let middle = own + apart / 2.0;
    let along = Vec2::new(-apart.y, apart.x);
    let others = centres.iter().enumerate().filter(|(index, _)| ![a, b].contains(index));
    let walls = others.map(|(_, other)| (other - own, (own + other) / 2.0));
    let x = Vec2::x();
    let y = Vec2::y();
    let origin = Vec2::zeros();
    let edges = [(-x, origin), (-y, origin), (x, size), (y, size)];
    let mut kept = Span(f64::NEG_INFINITY, f64::INFINITY);
    for (outward, point) in walls.chain(edges) {
        let rate = outward.dot(&along);
        let room = outward.dot(&(point - middle));
        if rate >= 0.0 {
            kept.1 = kept.1.min(room / rate.abs());
        } else {
            kept.0 = kept.0.max(room / rate);
        }
    }
    (kept.0 < kept.1).then(|| [kept.0, kept.1].map(|t| middle + t * along))
}

/// A real alloy's plate, under the theory's habit plane.
pub(super) fn plate(scene: &Scene<'_>, snapshot: &Snapshot) -> Panel {
    let [width, height] = snapshot.grid.size.map(|count| count as f64);
    let x = Span(-0.06 * height, width + 0.06 * height);
    let mut panel = Panel::sketch(title(snapshot), x, Span(-0.17 * height, 1.06 * height));
    for x in [Span(-0.04 * height, 0.0), Span(width, width + 0.04 * height)] {
        panel.fill("frame", rectangle(x, Span(-0.03 * height, 1.03 * height)), Ink::Steel);
    }
    paint(&mut panel, scene, snapshot, Repeat::Once);
    panel.lines("outline", vec![snapshot.grid.outline()], Pen::new(line_ink(snapshot), 0.9));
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

/// A small picture that stands for a specimen. Its corners are in twelfths of its size.
pub(crate) fn specimen_emblem(specimen: Specimen, size: PagePoint, theme: Theme) -> Drawing {
    let band = |corners: [u8; 8]| (Ink::Blue, corners);
    let block = |ink, [left, top, right, bottom]: [u8; 4]| {
        (ink, [left, top, right, top, right, bottom, left, bottom])
    };
    let framed = [block(Ink::Steel, [0, 0, 12, 12]), block(Ink::Green, [1, 1, 11, 11])];
    let twin = |edges| block(Ink::Blue, edges);
    let shapes = match specimen {
        Specimen::Bar => vec![
            block(Ink::Green, [1, 3, 11, 9]),
            band([2, 9, 5, 3, 7, 3, 4, 9]),
            band([6, 9, 9, 3, 11, 3, 8, 9]),
            block(Ink::Steel, [0, 1, 1, 11]),
            block(Ink::Steel, [11, 1, 12, 11]),
        ],
        Specimen::Grain => [
            &framed[..],
            &[[1, 2, 7, 4], [1, 5, 7, 7], [1, 8, 7, 10], [8, 1, 9, 11], [10, 1, 11, 11]].map(twin),
        ]
        .concat(),
        Specimen::Polycrystal => [
            &framed[..],
            &[
                [1, 5, 4, 1, 6, 1, 1, 8],
                [6, 2, 11, 5, 11, 7, 6, 4],
                [2, 9, 6, 7, 6, 9, 2, 11],
                [8, 7, 9, 7, 10, 11, 9, 11],
            ]
            .map(band),
        ]
        .concat(),
        Specimen::Plate => vec![
            block(Ink::Grey, [0, 0, 12, 12]),
            band([0, 0, 6, 0, 12, 12, 6, 12]),
            (Ink::Green, [1, 2, 7, 2, 8, 4, 2, 4]),
            (Ink::Green, [4, 8, 10, 8, 11, 10, 5, 10]),
        ],
        Specimen::Macrotwin => vec![
            block(Ink::Blue, [0, 0, 12, 12]),
            (Ink::Green, [0, 0, 3, 0, 9, 12, 5, 12]),
            (Ink::Green, [5, 4, 8, 0, 10, 0, 5, 4]),
            (Ink::Green, [7, 8, 12, 1, 12, 4, 7, 8]),
            (Ink::Green, [9, 12, 12, 7, 12, 10, 9, 12]),
        ],
        Specimen::Interface => vec![
            block(Ink::Green, [0, 0, 12, 12]),
            band([3, 0, 12, 0, 12, 4, 3, 6]),
            band([3, 6, 12, 8, 12, 12, 3, 12]),
        ],
    };
    let fill = |(ink, corners): (Ink, [u8; 8])| {
        let corners = corners.as_chunks().0.iter();
        let outline =
            corners.map(|&[x, y]| PagePoint::new(x.into(), y.into()).component_mul(&size) / 12.0);
        Item::fill(outline.collect(), theme.colour(ink))
    };
    let items = shapes.into_iter().map(fill).collect();
    Drawing { size, groups: vec![Group { name: "emblem".to_owned(), clip: None, items }] }
}
