//! One quantity over the δ-θ plane.

use std::mem::discriminant;

use base::notation::{Choice, format};
use figure::{
    Align, Axis, ClickTarget, ColourBar, ColourScale, Figure, Freedom, Ink, Mark, Panel, Pen, Ramp,
    Rgba, Span, Symbol, Theme,
};
use physics::model::{Parameters, Vec2};
use physics::solve::{Solution, Status};
use physics::study::Study;

use crate::subject::needle::{DELTA, Given, MapQuantity, THETA, chart, crystal, given};
use crate::subject::{Change, Control, Need, Numbers, Part, Scene, View};

pub(crate) const VIEW: View = View {
    name: "map",
    title: "Map of δ and θ",
    search_words: "delta theta phase diagram study",
    summary: "The needle over the plane of shear δ and volume fraction θ",
    sentence: |_| "Each tile stands for the needle of one δ and θ. Its length times δ is nearly the same everywhere: halve the shear, and the needle is twice as long. Click a tile to load it.",
    controls: &Control::MAP_QUANTITY.and_problem(),
    numbers: Numbers::Headlines,
    needs: &[Need::Needle, Need::Study(Study::Map)],
    given: |scene| given::all_but(scene, &[Given::Delta, Given::Theta]),
    draw: figure,
    also_uses: &["colour-range"],
    ..super::USUAL
};

/// What the colour of a tile shows.
struct Field {
    quantity: MapQuantity,
    title: String,
    value: Box<dyn Fn(&Solution) -> f64>,
}

fn field(scene: &Scene<'_>) -> Field {
    let energy = scene.energy().unit;
    match (scene.options.needle.map_quantity, scene.length()) {
        (MapQuantity::Length, Some(length)) => Field {
            quantity: MapQuantity::Length,
            title: length.unit.title(&format!("{} × δ", length.name)),
            value: Box::new(move |point| {
                length.unit.factor * length.coordinate(point) * point.parameters.delta
            }),
        },
        // A blunt end has no length.
        (MapQuantity::Length | MapQuantity::Energy, _) => Field {
            quantity: MapQuantity::Energy,
            title: format!("log₁₀ ({})", energy.title("E")),
            value: Box::new(move |point| (energy.factor * point.energy).log10()),
        },
        (MapQuantity::Bending, _) => Field {
            quantity: MapQuantity::Bending,
            title: "bending at the tip / °".to_owned(),
            value: Box::new(|point| point.bending_degrees),
        },
    }
}

fn figure(scene: &Scene<'_>) -> Figure {
    let Field { quantity, title, value } = field(scene);
    let heading = format!("{} over δ and θ", quantity.label());
    let chart = Panel::chart(heading, Axis::log(DELTA), Axis::linear(THETA));
    let mut panel = Panel { aspect: 0.75, is_tiled: true, ..chart };
    let at = |case: &Parameters| Vec2::new(case.delta, case.theta);
    let Some(findings) = scene.findings() else { return Figure::stack(vec![panel]) };

    let chains = &findings.plan.chains;
    let first = at(&chains[0][0]);
    let last = findings.plan.cases().last().map_or_else(Vec2::zeros, at);
    let steps = 2.0 * (chains.len() - 1) as f64;
    let ratio = (last.x / first.x).powf(1.0 / steps);
    let half = (last.y - first.y) / steps;
    let tile = |centre: Vec2| {
        [Vec2::new(centre.x / ratio, centre.y - half), Vec2::new(centre.x * ratio, centre.y + half)]
    };
    panel.x.span = Span(tile(first)[0].x, tile(last)[1].x);
    panel.y.span = Span(tile(first)[0].y.max(0.0), tile(last)[1].y.min(1.0));

    let converged = || findings.solutions().filter(|point| point.is_converged());
    let found = Span::around(converged().map(&value)).unwrap_or(Span(0.0, 1.0));
    // The product of the length and δ hardly changes. A scale that fitted it would hide just that.
    let fitted = match quantity {
        MapQuantity::Length => Span(0.0, format::rounded(1.5 * found.1, 1)),
        MapQuantity::Energy | MapQuantity::Bending => Span(found.0, found.1.max(found.0 + 1e-3)),
    };
    if quantity == MapQuantity::Length && findings.is_complete() {
        let [least, most] = [found.0, found.1].map(|end| format::significant(end, 2));
        let range = format::short(format::rounded(last.x / first.x, 2));
        panel.title =
            format!("While δ changes {range}-fold, length × δ stays within {least} to {most}");
    }
    let scale = ColourScale::plain(Ramp::Level, scene.options.locks.colour.unwrap_or(fitted));
    let ink = |point| Ink::Fixed(scale.colour(value(point), Ink::Paper, Theme::Light));
    let tiles = converged().map(|point| (tile(at(&point.parameters)), ink(point)));
    let failed = findings.solutions().filter(|point| !point.is_converged());
    let blanks = failed.map(|point| (tile(at(&point.parameters)), Ink::Control));
    panel.add("map", Mark::Tiles(tiles.chain(blanks).collect()));
    if scene.format.is_on_screen {
        let (x, y) = (panel.x.span, panel.y.span);
        let diagonal = chains.iter().enumerate().filter_map(|(index, chain)| chain.get(index));
        let edges = |case| {
            let [low, _] = tile(at(case));
            [
                vec![Vec2::new(low.x, y.0), Vec2::new(low.x, y.1)],
                vec![Vec2::new(x.0, low.y), Vec2::new(x.1, low.y)],
            ]
        };
        panel.lines("tiles", diagonal.flat_map(edges).collect(), Pen::new(Ink::MeshLine, 0.4));
    }
    // The numbers of a few tiles say what their colours are too alike to tell.
    let stride = chains.len().div_ceil(if scene.format.is_narrow { 3 } else { 6 });
    for chain in findings.chains.iter().skip(stride / 2).step_by(stride) {
        let points = chain.iter().skip(stride / 2).step_by(stride);
        for point in points.filter(|point| point.is_converged()) {
            let text = format::significant(value(point), 2);
            panel
                .label("values", at(&point.parameters), text, Align::Middle, 0.0)
                .tagged(Part::Results);
        }
    }
    for (status, ink) in [
        (Status::Collapsed, Ink::Warning),
        (Status::CellTooShort { sufficient_length: None }, Ink::Muted),
        (Status::Stalled, Ink::Text),
        (Status::FacesMeet { layer: 0 }, Ink::Series(3)),
        (Status::Panicked, Ink::Text),
    ] {
        let alike = findings
            .solutions()
            .filter(|point| discriminant(&point.status) == discriminant(&status));
        let points: Vec<_> = alike.map(|point| at(&point.parameters)).collect();
        if !points.is_empty() {
            panel.points("failed", points, ink, Symbol::Cross).named(status.label().to_lowercase());
        }
    }
    chart::ring_doubtful(
        &mut panel,
        findings.solutions(),
        &|point| at(&point.parameters),
        Ink::Fixed(Rgba([255, 170, 60, 255])),
    );
    panel.targets =
        findings.solutions().map(|point| ClickTarget::new(at(&point.parameters), *point)).collect();
    let drag = Control::DELTA.drag(Freedom::Both, |motion| {
        Change::Numbers(vec![(Control::DELTA, motion.to.x), (Control::THETA, motion.to.y)])
    });
    chart::mark_current(&mut panel, Some(at(scene.parameters)), drag);

    let colour_bar = Some(ColourBar { title, scale, values: found });
    let notice = crystal::misfit_lock(scene.options, found);
    Figure { colour_bar, notice, ..Figure::stack(vec![panel]) }
}
