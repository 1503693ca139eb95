//! Lines over the crystal: the mesh, the lattice and its turn.

use base::notation::format;
use figure::{Align, Ink, Panel, Pen, Repeat, Span, round_up_to, shares};
use physics::fem::Deformation;
use physics::model::{Diagonal, Element, Place, Vec2, rotation};

use crate::subject::needle::{
    Configuration, LatticeWindow, SampledNeedle, left_columns, right_columns,
};

/// The most mesh lines across the width of a picture, and the most along it in the same distance.
/// More would merge on a screen.
const MAX_LINES: f64 = 140.0;

/// Draws the mesh. If it is too fine to see within `window`, a coarser level is drawn.
pub(crate) fn draw_mesh(
    panel: &mut Panel,
    deformation: &Deformation,
    window: Span,
    position: impl Fn(Place) -> Vec2,
    pen: Pen,
    repeat: Repeat,
) {
    let cell = &deformation.cell;
    let parameters = &deformation.parameters;
    let alongs = deformation.mesh.column_edges();
    let acrosses = deformation.mesh.row_edges();
    let visible = window.map(|x| cell.along(x));
    let in_view = alongs.iter().filter(|&&along| visible.contains(along)).count();
    let stride = match parameters.element {
        Element::Cubic => 1,
        Element::Triangles => {
            let rows_in_width =
                (acrosses.len() - 1) as f64 * window.length() / panel.stretch().unwrap_or(1.0);
            let wanted = (rows_in_width.max(in_view as f64) / MAX_LINES).ceil() as usize;
            // Level 2 is the coarsest whose lines are lines of this mesh.
            let max_stride = 1 << (parameters.level - 2);
            wanted.next_power_of_two().min(max_stride)
        }
    };
    // The frame may be wider than the window, and the deformed cell is displaced.
    let generous = window.scaled(2.0, window.at(0.5)).map(|x| cell.along(x));
    let thin = |edges: &[f64], Span(from, to): Span| -> Vec<f64> {
        let edges: Vec<_> = edges.iter().copied().step_by(stride).collect();
        let first = edges.partition_point(|&edge| edge <= from).saturating_sub(1);
        let last = edges.partition_point(|&edge| edge < to).min(edges.len() - 1);
        edges[first..=last.max(first)].to_vec()
    };

    let mut paths: Vec<Vec<Vec2>> = Vec::new();
    let at = |along, across| position(Place { along, across });
    for (block, smooth) in [(0, left_columns(cell)), (1, right_columns(cell))] {
        let shown = Span(generous.0.max(smooth[0]), generous.1.min(smooth[smooth.len() - 1]));
        if shown.length() <= 0.0 {
            continue;
        }
        let blueprint = cell.blueprint;
        let cuts = thin(&alongs, shown);
        let mut rows = thin(&acrosses, Span(-1.0, 1.0));
        rows.retain(|&across| {
            let (layer, _) = blueprint.layer_at(across);
            blueprint.phase_in(block, layer).is_some()
        });
        let stops = if parameters.element == Element::Cubic { &smooth } else { &cuts };
        // A line ends where its layer closes.
        let line = |&across: &f64| {
            let end = blueprint.region_at(Place { along: smooth[0], across }).along[1];
            stops.iter().filter(|&&along| along <= end).map(|&along| at(along, across)).collect()
        };
        let grid: Vec<Vec<Vec2>> = rows.iter().map(line).collect();
        if parameters.element == Element::Cubic {
            paths.extend(
                cuts.iter().map(|&along| rows.iter().map(|&across| at(along, across)).collect()),
            );
        } else {
            paths.extend((0..cuts.len()).map(|i| grid.iter().map(|row| row[i]).collect()));
            paths.extend(diagonals(&grid, parameters.diagonal));
        }
        paths.extend(grid);
    }
    let layer = panel.lines("mesh", paths, pen).repeated(repeat);
    if stride > 1 {
        layer.named(format!("one mesh line in {stride}"));
    }
}

/// The diagonals of a grid that is given row by row.
fn diagonals(grid: &[Vec<Vec2>], diagonal: Diagonal) -> impl Iterator<Item = Vec<Vec2>> {
    let (rows, columns) = (grid.len(), grid[0].len());
    (0..rows + columns).map(move |line| {
        let column = |row: usize| match diagonal {
            Diagonal::Down => line.checked_sub(row),
            Diagonal::Up => (line + row).checked_sub(rows),
        };
        (0..rows).filter_map(|row| grid[row].get(column(row)?).copied()).collect()
    })
}

/// Draws lines of the austenite's square lattice, carried along by the deformation.
pub(crate) fn draw_lattice(
    panel: &mut Panel,
    sampled: &SampledNeedle,
    configuration: Configuration,
    (x, y): (Span, Span),
    repeat: Repeat,
    pen: Pen,
) {
    let stretch = panel.stretch().unwrap_or(1.0);
    let window = LatticeWindow { x, y, stretch, repeat };
    let lines = sampled.lattice(configuration, window, || lattice(sampled, configuration, window));
    panel.lines("lattice", lines, pen);
}

fn lattice(
    sampled: &SampledNeedle,
    configuration: Configuration,
    LatticeWindow { x, y, stretch, repeat }: LatticeWindow,
) -> Vec<Vec<Vec2>> {
    let cell = sampled.cell();
    // The frame may show more than the window, in either direction.
    let reach = (0.6 * y.length()).max(0.48 * x.length() / stretch);
    let x = x.scaled(1.6, x.at(0.5));
    let y = Span(y.at(0.5) - reach, y.at(0.5) + reach);
    let dy =
        round_up_to(x.length() / (70.0 * stretch), &[1.0, 1.25, 2.5, 5.0]).max(y.length() / 70.0);
    let carry = |point: Vec2| {
        let (place, periods) = sampled.deformation.find_reference(point)?;
        repeat.includes(periods).then(|| match configuration {
            Configuration::Reference => point,
            Configuration::Deformed => {
                sampled.position(configuration, place) + periods * sampled.period(configuration)
            }
        })
    };
    let lines = |span: Span, step: f64| {
        ((span.0 / step).ceil() as i64..=(span.1 / step) as i64).map(move |k| k as f64 * step)
    };
    let x = Span(x.0.max(-cell.left_length() - 0.5), x.1.min(cell.right_end() + 0.5));
    let upright = lines(x, dy * stretch).flat_map(|x| runs(70, |t| carry(Vec2::new(x, y.at(t)))));
    let level = lines(y, dy).flat_map(|y| runs(48, |t| carry(Vec2::new(x.at(t), y))));
    upright.chain(level).collect()
}

/// Cuts the deformed needle into strips, and shows how far the lattice turns in each.
pub(crate) fn draw_turns(panel: &mut Panel, sampled: &SampledNeedle, ink: Ink) {
    const STRIPS: u32 = 4;
    let at = |along, across| sampled.position(Configuration::Deformed, Place { along, across });
    let period = Repeat::Endless(sampled.period(Configuration::Deformed));
    let cuts = shares(STRIPS).map(|along| shares(8).map(|t| at(along, 2.0 * t - 1.0)).collect());
    panel.lines("turns", cuts.collect(), Pen::dashed(ink, 0.6)).repeated(period);
    // The middle line is drawn on the needle above, where it is clear of a ghost.
    let above = sampled.period(Configuration::Deformed);
    let middle: Vec<_> = shares(40).map(|t| at(2.0 * t * t, -0.5) + above).collect();
    let level = vec![Vec2::new(middle[0].x, middle[40].y), middle[40]];
    panel.line("turns", level, Pen::dashed(Ink::Series(1), 1.0)).named("level");
    panel.line("turns", middle, Pen::new(Ink::Series(1), 2.0)).named("middle line");
    let width = sampled.cell().shaped_length() / f64::from(STRIPS);
    let half = 0.36 * width;
    // One more strip stands for the flat layers.
    for along in (0..=STRIPS).map(|strip| sampled.cell().along((f64::from(strip) + 0.5) * width)) {
        let middle = at(along, 0.5);
        let angle = sampled.cut(along).mean.rotation;
        let bar = [-half, half].map(|reach| middle + reach * (rotation(angle) * Vec2::x()));
        let level = vec![bar[1] - 2.0 * half * Vec2::x(), bar[1]];
        panel.line("turns", level, Pen::new(Ink::Paper, 0.8));
        panel.line("turns", bar.to_vec(), Pen::new(ink, 2.6)).named("turn");
        panel.label("turns", middle, format::degrees(angle.abs(), 1), Align::Middle, -1.3);
    }
}

/// The stretches of a curve on [0, 1] on which it exists, each right up to its ends.
fn runs(steps: u32, curve: impl Fn(f64) -> Option<Vec2>) -> Vec<Vec<Vec2>> {
    // Bisection finds where the curve ends.
    let end = |mut inside: f64, mut outside: f64| {
        for _ in 0..6 {
            let middle = inside.midpoint(outside);
            if curve(middle).is_some() {
                inside = middle;
            } else {
                outside = middle;
            }
        }
        curve(inside)
    };
    let mut runs = Vec::new();
    let mut run = Vec::new();
    let mut before = 0.0;
    for t in shares(steps) {
        let point = curve(t);
        if run.is_empty() && point.is_some() && t > 0.0 {
            run.extend(end(t, before));
        } else if !run.is_empty() && point.is_none() {
            run.extend(end(before, t));
            runs.push(std::mem::take(&mut run));
        }
        run.extend(point);
        before = t;
    }
    if !run.is_empty() {
        runs.push(run);
    }
    runs
}
