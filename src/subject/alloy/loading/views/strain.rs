//! The recoverable strain over the standard triangle.

use std::sync::Arc;

use base::notation::{Choice, format};
use contour::ContourBuilder;
use figure::{
    Align, Axis, ColourBar, ColourScale, FieldGrid, Figure, Freedom, Ink, Mark, Panel, Pen, Ramp,
    Scale, Span, Symbol, Vec2, round_up_to,
};
use physics::alloy::{Alloy, Candidates, Loading, Mat3, Product, Vec3, barred, direction_indices};

use super::{common, longest};
use crate::subject::alloy::LoadOptions;
use crate::subject::alloy::loading::tables;
use crate::subject::alloy::loading::words::{favourite, load_in_words, percent, shown_candidates};
use crate::subject::alloy::views::solid::{self, Camera};
use crate::subject::alloy::views::{common as alloy, triangle};
use crate::subject::{Change, Control, Part, Scene, View};

pub(crate) const VIEW: View = View {
    name: "strain",
    title: "Strain by direction",
    search_words: "stress load tension compression orientation texture",
    thumbnail: "panels = 2",
    summary: "The strain of each variant or plate along one direction, and the recoverable strain along every direction of the cube",
    sentence: |_| "A load picks the martensite that gives way to it most, and how much that is depends on the direction. Drag the red point to turn the load.",
    controls: &[
        Control::ALLOY,
        Control::DIRECTION,
        Control::LOADING,
        Control::STRAIN_OF,
        Control::CELL,
    ],
    tools: &[Control::WHY],
    given: |scene| {
        [alloy::name_and_lattice(scene), vec![load_in_words(&scene.options.alloy.load)]].concat()
    },
    details: |scene| [REMARK.to_owned()].into_iter().chain(alloy::source(scene)).collect(),
    draw: |scene| alloy::with_alloy(scene, |alloy| figure(scene, alloy)),
    also_uses: &["colour-range"],
    refusal: View::PLAIN.refusal,
    tables: &[tables::STRAINS],
    ..common::VIEW
};

const REMARK: &str = "From the lattice alone, with no slip, and not a simulation. The mean is an upper estimate for a polycrystal with no texture.";

const WHY_REMARK: &str = "From the lattice alone, with no slip. The strains of the ellipse are drawn larger than they are.";

/// The number of samples along each side of the triangle.
const SAMPLES: usize = 33;

/// The direction at a place of the grid. Its columns go out from [001], and its rows up to the edge that ends in [111].
fn direction(row: f64, column: f64) -> Vec3 {
    let [x, share] = [column, row].map(|index| index / (SAMPLES - 1) as f64);
    Vec3::new(x, share * x, 1.0)
}

/// A strain in per cent, counted in the direction of the load.
fn plotted(strain: f64, loading: Loading) -> f64 {
    100.0 * loading.sign() * strain
}

fn figure(scene: &Scene<'_>, alloy: &Alloy) -> Option<Figure> {
    let options = &scene.options.alloy.load;
    let (product, all) = shown_candidates(alloy, options)?;
    let [_, name] = common::axis_titles(options.loading);
    let grid = sampled(&all, options.loading);
    let values = Span::around(grid.values.iter().copied())?;
    let range = scene.options.locks.colour.unwrap_or(Span(values.0, values.1.max(values.0 + 0.01)));
    let scale = ColourScale::plain(Ramp::Level, range);
    let rivals = rivals(&all, alloy, options, name, values.1);
    let mut map = map(&all, product, options, grid, scale);
    // The map is in the last column, so that it stands beside its colour bar.
    let figure = if scene.shows_why() {
        let best = vec![triangle::project(&longest::direction(&all, options))];
        let name = format!("where it is {}", longest::word(options.loading));
        map.points("best", best, Ink::OnField, Symbol::Cross).named(name).tagged(Part::Curves);
        let reason = longest::panel(&all, alloy, options);
        if scene.format.is_narrow {
            Figure::stack(vec![reason, map])
        } else {
            Figure::side_by_side([(1.2, vec![reason]), (1.0, vec![map])])
        }
    } else if scene.format.is_narrow {
        Figure::stack(vec![rivals, map, specimen(&all, alloy, options)])
    } else {
        let map = Panel { aspect: 0.75, ..map };
        Figure::side_by_side([
            (0.8, vec![Panel { aspect: 1.3, ..rivals }]),
            (1.0, vec![map, specimen(&all, alloy, options)]),
        ])
    };
    Some(Figure {
        colour_bar: Some(ColourBar { title: format!("recoverable {name}"), scale, values }),
        notice: (product != options.product).then(|| {
            "This alloy has no habit plane, so the strain is that of one variant.".to_owned()
        }),
        remark: if scene.shows_why() { WHY_REMARK } else { REMARK },
        ..figure
    })
}

fn sampled(all: &Candidates, loading: Loading) -> FieldGrid {
    let directions = (0..SAMPLES * SAMPLES)
        .map(|index| direction((index % SAMPLES) as f64, (index / SAMPLES) as f64));
    let sample = |direction| {
        (triangle::project(&direction), plotted(all.recoverable(&direction, loading), loading))
    };
    let (points, values) = directions.map(sample).unzip();
    FieldGrid { rows: SAMPLES, points, values, ground: Ink::Paper }
}

fn map(
    all: &Candidates,
    product: Product,
    options: &LoadOptions,
    grid: FieldGrid,
    scale: ColourScale,
) -> Panel {
    let mean = percent(options.loading.sign() * all.mean(options.loading));
    let mut panel = triangle::panel(format!("{}: the mean is {mean}", product.label()));
    let net = std::mem::take(&mut panel.layers);
    let contours = contours(&grid.values);
    panel.add("strain", Mark::Field(Arc::new(grid), scale)).tagged(Part::Curves);
    let lines = contours.iter().map(|(_, line)| line.clone()).collect();
    panel.lines("contours", lines, Pen::new(Ink::OnFill, 0.6)).tagged(Part::Curves);
    panel.layers.extend(net);
    let marked = triangle::project(&options.direction.0);
    let mut taken = vec![Vec2::zeros(), marked];
    for (level, line) in contours {
        let at = line[line.len() / 2];
        let is_free = taken.iter().all(|other| (other - at).norm() > 0.06);
        if line.len() > 8 && is_free {
            panel
                .label("levels", at, format::short(level), Align::Middle, 0.0)
                .tagged(Part::Curves);
            taken.push(at);
        }
    }
    let drag = Control::DIRECTION.drag(Freedom::WholePanel, |motion| {
        Change::options(move |options| {
            options.alloy.load.direction = triangle::direction_at(motion.to);
        })
    });
    panel
        .add_pointer("handle", Mark::Points(vec![marked], Ink::Highlight, Symbol::Handle))
        .draggable(drag);
    panel
}

/// The contour lines of the grid, each with its value.
fn contours(values: &[f64]) -> Vec<(f64, Vec<Vec2>)> {
    let span = Span::around(values.iter().copied()).unwrap_or(Span(0.0, 1.0));
    let step = round_up_to(span.length().max(0.01) / 8.0, &[1.0, 2.0, 5.0]);
    let levels: Vec<_> = common::multiples(step, span).collect();
    let is_smoothed = true;
    let found = ContourBuilder::new(SAMPLES, SAMPLES, is_smoothed)
        .lines(values, &levels)
        .unwrap_or_default();
    let mut lines = Vec::new();
    for (contour, ring) in
        found.iter().flat_map(|contour| contour.geometry().iter().map(move |ring| (contour, ring)))
    {
        // The builder puts sample k at k + ½, and closes its rings outside the grid.
        let places: Vec<_> = ring.coords().map(|at| [at.x - 0.5, at.y - 0.5]).collect();
        let is_outside = |place: &[f64; 2]| {
            place.iter().any(|index| !(0.0..=(SAMPLES - 1) as f64).contains(index))
        };
        for piece in places.split(is_outside).filter(|piece| piece.len() > 1) {
            let points =
                piece.iter().map(|&[row, column]| triangle::project(&direction(row, column)));
            lines.push((contour.threshold(), points.collect()));
        }
    }
    lines
}

/// The strain of each candidate along the chosen direction. A plate stands at its major variant.
fn rivals(
    all: &Candidates,
    alloy: &Alloy,
    options: &LoadOptions,
    name: &str,
    greatest: f64,
) -> Panel {
    let direction = options.direction.0;
    let loading = options.loading;
    let point = |(index, strain): (usize, f64)| {
        let variant = all.plates.get(index).map_or(index + 1, |plate| plate.variants[0]);
        Vec2::new(variant as f64, plotted(strain, loading))
    };
    let points: Vec<_> = all.strains(&direction).enumerate().map(point).collect();
    let best: Vec<_> =
        all.favoured(&direction, loading).into_iter().map(|index| points[index]).collect();
    let strain = percent(loading.sign() * all.recoverable(&direction, loading));
    let title = barred(&format!("Along {}: {strain}", direction_indices(&direction)));
    let across = if all.plates.is_empty() { "variant" } else { "the plate's major variant" };
    // No strain passes the principal ones, so this range holds still during a drag.
    let reach = alloy
        .stretches()
        .iter()
        .map(|stretch| 100.0 * (stretch - 1.0).abs())
        .fold(greatest, f64::max);
    let x = Axis::new(across, Scale::Count).over(Span(0.4, alloy.variant_count() as f64 + 0.6));
    let mut panel =
        Panel::chart(title, x, Axis::linear(name).over(Span(-1.08 * reach, 1.08 * reach)));
    panel.line("zero", vec![Vec2::new(0.0, 0.0), Vec2::new(25.0, 0.0)], Pen::new(Ink::Muted, 0.8));
    panel.points("candidates", points, Ink::Series(0), Symbol::Dot);
    panel.points("favoured", best, Ink::Highlight, Symbol::Marker).named(favourite(all, options));
    panel
}

/// A bar that is cut along the load, before and after it has become the martensite that the load favours.
fn specimen(all: &Candidates, alloy: &Alloy, options: &LoadOptions) -> Panel {
    const EXAGGERATION: f64 = 3.0;
    const SIZE: Vec3 = Vec3::new(3.0, 0.7, 0.7);
    let direction = options.direction.0.normalize();
    let favoured = all.favoured(&direction, options.loading)[0];
    let (gradient, number) = match all.plates.get(favoured) {
        Some(plate) => (
            Mat3::identity() + Vec3::from(plate.b) * Vec3::from(plate.m).transpose(),
            plate.variants[0],
        ),
        None => (Mat3::from(alloy.variant_stretches()[favoured]), favoured + 1),
    };
    let side = direction.cross(&Vec3::ith(direction.iamin(), 1.0)).normalize();
    let axes = Mat3::from_columns(&[direction, side, direction.cross(&side)]);
    // The grips keep the bar's axis in line, which leaves the upper triangle of its gradient.
    let in_grips = (gradient * axes).qr().r();
    let in_grips = Mat3::from_diagonal(&in_grips.diagonal().map(f64::signum)) * in_grips;
    let drawn = Mat3::identity() + EXAGGERATION * (in_grips - Mat3::identity());

    let title = format!("A bar cut along the load, strain\u{a0}×{EXAGGERATION}");
    let mut panel = Panel::sketch(title, Span(-2.9, 2.9), Span(-1.2, 1.2));
    let camera = Camera::looking_from(12.0, 16.0);
    let bars = [(Mat3::identity(), 0.6, Ink::Grey), (drawn, -0.6, Ink::numbered(number))];
    for (gradient, height, ink) in bars {
        let edges = gradient * Mat3::from_diagonal(&SIZE);
        let facets = solid::cell(&edges, camera.behind(height * Vec2::y()));
        camera.fill(&mut panel, &facets, ink);
        panel.add("edges", camera.visible_edges(&facets, Pen::new(Ink::OnFill, 0.9)));
    }
    let reach = 0.5 * SIZE.x * drawn.m11 + 0.25;
    for end in [-1.0, 1.0] {
        let mut ends =
            [reach, reach + 0.55].map(|x| camera.project(&(end * x * Vec3::x())) - 0.6 * Vec2::y());
        if options.loading == Loading::Compression {
            ends.reverse();
        }
        let [from, to] = ends;
        panel.add("load", Mark::Arrow { from, to, ink: Ink::Highlight, has_two_heads: false });
    }
    panel.label("names", Vec2::new(0.0, 0.55), "austenite", Align::Middle, 0.0);
    panel.label("names", Vec2::new(0.0, -0.65), "martensite", Align::Middle, 0.0);
    panel
}
