//! The square lattice, its two variants, and the interface between them.

use base::notation::format;
use figure::{Align, Axis, Figure, Freedom, Ink, Mark, Panel, Pen, Span, Symbol, shares};
use physics::model::{Mat2, TwinInterface, Twinning, Variant, Vec2, rotation};

use crate::subject::needle::{Given, crystal, given, variant_ink};
use crate::subject::{Control, Motion, Scene, View, add_grip};

pub(crate) const VIEW: View = View {
    name: "lattice",
    title: "Lattice",
    search_words: "twin boundary compatibility shear austenite variants",
    thumbnail: "panels = 3",
    summary: "The two variants of the lattice, and how they fit along an interface",
    sentence: |_| "A square cell can shear to the right or to the left. The two variants fit along only two directions.",
    controls: &[Control::DELTA, Control::INTERFACE_ANGLE],
    given: |scene| given::only(scene, &[Given::Delta]),
    draw: figure,
    ..super::USUAL
};

/// The radius of the disc of lattice that is drawn, in unit cells.
const RADIUS: f64 = 5.5;

fn figure(scene: &Scene<'_>) -> Figure {
    let twinning = scene.parameters.twinning();
    let degrees = scene.options.needle.interface_angle;
    let cells = unit_cells(twinning);
    let disc = disc(twinning, degrees);
    let chart = mismatch(twinning, degrees);
    if scene.format.is_narrow {
        Figure::stack(vec![cells, Panel { aspect: 0.8, ..disc }, chart])
    } else {
        Figure::side_by_side([(1.0, vec![cells, chart]), (1.1, vec![disc])])
    }
}

fn unit_cells(twinning: Twinning) -> Panel {
    let mut panel = Panel::sketch("One square cell, two shears", Span(-2.9, 2.9), Span(-0.55, 1.6));
    let square = [(-0.5, 0.0), (0.5, 0.0), (0.5, 1.0), (-0.5, 1.0), (-0.5, 0.0)]
        .map(|(x, y)| Vec2::new(x, y));
    for (x, name, stretch, ink) in [
        (-1.8, "variant 2", twinning.stretch(Variant::Two), Ink::Blue),
        (0.0, "austenite", Mat2::identity(), Ink::Grid),
        (1.8, "variant 1", twinning.stretch(Variant::One), Ink::Green),
    ] {
        let foot = Vec2::new(x, 0.0);
        let cell: Vec<_> = square.iter().map(|corner| foot + stretch * corner).collect();
        panel.fill("cells", cell.clone(), ink);
        let before = square.map(|corner| foot + corner).to_vec();
        panel.line("cells", before, Pen::dashed(Ink::Muted, 0.8));
        panel.add("cells", Mark::Curve(cell, Pen::new(Ink::Text, 1.1), Some(Symbol::Dot)));
        panel.label("cells", foot, name, Align::Middle, -0.9);
        if x == 0.0 {
            panel.label("shear", Vec2::new(0.5, 0.65), "1", Align::End, 0.0);
        } else {
            let [from, to] = [0.36, 0.6].map(|share| Vec2::new(share * x, 0.35));
            panel.add("cells", Mark::Arrow { from, to, ink: Ink::Text, has_two_heads: false });
            let (corner, sheared) = (foot + square[2], foot + stretch * square[2]);
            mark_shear(&mut panel, corner, sheared);
            let drag = Control::DELTA
                .drag_to(Freedom::Sideways, move |motion| x.signum() * (motion.to.x - corner.x));
            add_grip(&mut panel, Mark::Grip(sheared), &drag);
        }
    }
    panel
}

/// Marks δ, which is how far the top of a cell of height 1 moves, here from the corner `from` to `to`.
fn mark_shear(panel: &mut Panel, from: Vec2, to: Vec2) {
    let above = 0.16 * Vec2::y();
    let guides = [from, to].map(|corner| vec![corner, corner + 1.4 * above]).to_vec();
    let text = format!("δ = {}", format::short((to.x - from.x).abs()));
    let (from, to) = (from + above, to + above);
    panel.lines("shear", guides, Pen::new(Ink::Highlight, 0.7));
    panel.add("shear", Mark::Arrow { from, to, ink: Ink::Highlight, has_two_heads: false });
    panel.label("shear", (from + to) / 2.0, text, Align::Middle, 0.9);
}

/// A disc of austenite, cut in two, with each half sheared into one variant.
fn disc(twinning: Twinning, degrees: f64) -> Panel {
    let interface = TwinInterface::new(twinning, degrees.to_radians());
    let verdict = match interface.mismatch.abs() {
        ..1e-4 => "the lattices fit".to_owned(),
        mismatch => format!("torn by {}", format::percent(mismatch)),
    };
    let reach = Span(-1.22 * RADIUS, 1.22 * RADIUS);
    let mut panel =
        Panel::sketch(format!("Interface at {}°: {verdict}", format::short(degrees)), reach, reach);
    let normal = Vec2::new(-interface.tangent.y, interface.tangent.x);
    let sides = [(1.0, Variant::One), (-1.0, Variant::Two)];

    for (gradient, (side, variant)) in interface.gradients.into_iter().zip(sides) {
        let rim = shares(60).map(|t| {
            gradient * rotation(std::f64::consts::PI * t) * interface.tangent * side * RADIUS
        });
        let rim: Vec<_> = rim.collect();
        let name = crystal::fill(&mut panel, variant, rim.clone()).name;
        panel.line(name, rim, Pen::new(variant_ink(variant), 1.0));
        let halves = chords().filter_map(|chord| cut(chord, side * normal));
        let lines = halves.map(|half| half.map(|end| gradient * end).to_vec());
        panel.lines(name, lines.collect(), Pen::new(Ink::OnFill, 0.8));
    }
    // Each lattice line should go on across the interface. The tear is how far its two ends lie apart.
    let crossings = chords().filter_map(|chord| crossing(chord, normal));
    let tears =
        crossings.map(|point| interface.gradients.map(|gradient| gradient * point).to_vec());
    let seam = [-RADIUS, RADIUS].map(|t| interface.gradients[0] * interface.tangent * t);
    panel.line("interface", seam.to_vec(), Pen::new(Ink::OnFill, 0.8));
    let drag = Control::INTERFACE_ANGLE.drag_to(Freedom::Both, move |Motion { from, to }| {
        (degrees + from.perp(&to).atan2(from.dot(&to)).to_degrees()).rem_euclid(180.0)
    });
    for end in seam {
        add_grip(&mut panel, Mark::GripLine(vec![0.3 * end, end]), &drag);
        add_grip(&mut panel, Mark::Grip(end), &drag);
    }
    panel.lines("tears", tears.collect(), Pen::new(Ink::Highlight, 4.0)).named("tear");
    panel
}

/// The lattice lines within the disc.
fn chords() -> impl Iterator<Item = [Vec2; 2]> {
    (-(RADIUS as i32)..=RADIUS as i32).map(f64::from).flat_map(|k| {
        let half = (RADIUS * RADIUS - k * k).sqrt();
        [[Vec2::new(k, -half), Vec2::new(k, half)], [Vec2::new(-half, k), Vec2::new(half, k)]]
    })
}

fn crossing([a, b]: [Vec2; 2], normal: Vec2) -> Option<Vec2> {
    let (from, to) = (a.dot(&normal), b.dot(&normal));
    (from * to < -1e-9).then(|| a.lerp(&b, from / (from - to)))
}

/// The part of a chord on the side that `normal` points to.
fn cut(chord: [Vec2; 2], normal: Vec2) -> Option<[Vec2; 2]> {
    let is_inside = |end: &Vec2| end.dot(&normal) > -1e-9;
    match crossing(chord, normal) {
        Some(middle) => Some([middle, chord.into_iter().find(is_inside)?]),
        None => chord.iter().all(is_inside).then_some(chord),
    }
}

fn mismatch(twinning: Twinning, degrees: f64) -> Panel {
    let at = |degrees: f64| {
        let tear = TwinInterface::new(twinning, degrees.to_radians()).mismatch.abs();
        Vec2::new(degrees, 100.0 * tear)
    };
    let mut panel = Panel::chart("Tear / %", Axis::linear("interface angle / °"), Axis::linear(""));
    let curve = shares(90).map(|t| at(180.0 * t)).collect();
    panel.line("mismatch", curve, Pen::new(Ink::Series(0), 1.3));
    panel
        .add_pointer("current", Mark::Points(vec![at(degrees)], Ink::Highlight, Symbol::Marker))
        .draggable(Control::INTERFACE_ANGLE.drag_along_x());
    panel.fit();
    Panel { aspect: 0.4, ..panel }
}
