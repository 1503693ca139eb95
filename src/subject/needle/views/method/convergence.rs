//! Convergence with the mesh, after the paper's Figure 6.

use base::notation::format;
use figure::{Axis, Drag, Figure, Freedom, Ink, Mark, Panel, Pen, Scale, Span, Ticks};
use physics::fem::Topology;
use physics::model::{Element, Model, Parameters, Units, Vec2, limits};
use physics::solve::Solution;
use physics::study::Study;
use physics::study::fit::Extrapolation;
use physics::study::paper::{self, LevelPoint};

use crate::subject::needle::{Given, Quantity, XAxes, chains, chart, given, views};
use crate::subject::{Control, Need, Scene, View};

pub(crate) const VIEW: View = View {
    name: "convergence",
    title: "Mesh convergence",
    search_words: "error accuracy triangles cubics study",
    thumbnail: "panels = 1\nto = 5",
    summary: "The convergence of energy and shape as the mesh is refined",
    sentence: |_| "As the mesh grows finer, the results settle on the model's exact values. Click a point to load it.",
    controls: Control::PROBLEM,
    needs: &[Need::Needle, Need::Study(Study::Convergence)],
    given: |scene| given::all_but(scene, &[Given::Mesh]),
    details,
    draw: figure,
    tables: views::STUDY_TABLES,
    ignored: &["points"],
    ..super::USUAL
};

/// One chain of the study, and how it is drawn.
struct Series {
    chain: usize,
    name: &'static str,
    ink: Ink,
}

const CUBICS: Series = Series { chain: chains::CUBICS, name: "cubics", ink: Ink::Series(2) };
const TRIANGLES: [Series; 2] = [
    Series { chain: chains::TRIANGLES_DOWN, name: "triangles, down", ink: Ink::Series(0) },
    Series { chain: chains::TRIANGLES_UP, name: "triangles, up", ink: Ink::Series(1) },
];

/// The level of the cubics against which the errors are measured.
const REFERENCE_LEVEL: u8 = 7;

/// One number, as we have it and as the paper has it.
type Pair = (Quantity, fn(&LevelPoint) -> f64);

fn figure(scene: &Scene<'_>) -> Figure {
    let length = if scene.parameters.held_length().is_none() { scene.length() } else { None };
    let optimised = [scene.energy()].into_iter().chain(length);
    let mut errors: Vec<_> =
        optimised.clone().map(|quantity| against_unknowns(scene, quantity)).collect();
    if !scene.parameters.can_take_triangles() {
        let values = optimised.map(|quantity| against_level(scene, quantity));
        return scene.two_columns(values.chain(errors).collect(), XAxes::Separate);
    }
    let length = scene.in_periods("Lⁿ", Solution::length);
    let offset = scene.in_periods("Δ", |s| s.shape.tip_offset);
    let unit = scene.options.units.curvature();
    let bottom =
        Quantity {
            name: "aᵇ, −aᵗ", unit, value: |s| s.shape.curvature_bottom, error: |_| None
        };
    let top = Quantity { value: |s| Some(-s.shape.curvature_top?), ..bottom };
    let energy = if shows_papers_energy(scene) {
        let value = Solution::paper_energy;
        Quantity { name: "Paper's E", unit: Units::default().energy(), value, ..scene.energy() }
    } else {
        scene.energy()
    };
    let mut by_h = vec![
        against_h(scene, energy, &[(energy, |p| p.energy)]),
        against_h(scene, length, &[(length, |p| p.needle_length)]),
        against_h(scene, offset, &[(offset, |p| p.tip_offset)]),
        against_h(scene, bottom, &[(bottom, |p| p.curvature_bottom), (top, |p| -p.curvature_top)]),
    ];
    let height = if scene.format.is_narrow { 4 } else { 2 };
    for (index, panel) in by_h.iter_mut().enumerate().chain(errors.iter_mut().enumerate()) {
        panel.shares_x = index % height > 0;
        panel.aspect = if scene.format.is_narrow { 0.3 } else { 0.85 };
    }
    let figure = if scene.format.is_narrow {
        Figure::stack([by_h, errors].concat())
    } else {
        Figure::side_by_side([(1.0, by_h[..2].to_vec()), (1.0, by_h[2..].to_vec()), (1.0, errors)])
    };
    let remark = if !paper::level_points(scene.parameters).is_empty() {
        "E is drawn as the paper has it, which is half the true energy. The paper does not give its \
        coarse meshes, so its coarse points miss ours. Both tend to the same limit."
    } else if shows_papers_energy(scene) {
        PAPERS_ENERGY
    } else {
        ""
    };
    Figure { remark, ..figure }
}

const PAPERS_ENERGY: &str = "E is drawn as the paper has it, which is half the true energy.";

fn details(scene: &Scene<'_>) -> Vec<String> {
    if shows_papers_energy(scene) { vec![PAPERS_ENERGY.to_owned()] } else { Vec::new() }
}

fn shows_papers_energy(scene: &Scene<'_>) -> bool {
    scene.parameters.can_take_triangles() && scene.parameters.model == Model::Finite
}

fn mesh_size(level: u8) -> f64 {
    0.5_f64.powi(level.into())
}

/// A chart against the mesh level, for the problems that have cubics alone.
fn against_level(scene: &Scene<'_>, quantity: Quantity) -> Panel {
    let mut panel = quantity.chart_against(Axis::new("mesh level", Scale::Count));
    let plot =
        |point: &Solution| Vec2::new(point.parameters.level.into(), quantity.coordinate(point));
    let pen = Pen::new(CUBICS.ink, 1.2);
    chart::draw_series(&mut panel, Some(CUBICS.name), pen, scene.chain(CUBICS.chain), &plot);
    chart::mark_current(&mut panel, scene.current().map(plot), Control::LEVEL.drag_along_x());
    chart::fit_and_mark_failures(&mut panel, scene, &|case| Some(case.level.into()));
    panel
}

fn against_h(scene: &Scene<'_>, shown: Quantity, quantities: &[Pair]) -> Panel {
    let mut panel = shown.chart_against(Axis::new("mesh size h", Scale::Halving));
    let on_triangles =
        |p: &Parameters| (p.element == Element::Triangles).then(|| mesh_size(p.level));
    let mut limits = Vec::new();
    let mut levels = Vec::new();
    for (index, &(quantity, theirs)) in quantities.iter().enumerate() {
        let ours = |point: &Solution| quantity.coordinate(point);
        let papers = paper::level_points(scene.parameters).iter();
        let papers = papers.map(|p| Vec2::new(mesh_size(p.level), theirs(p)));
        chart::draw_paper_points(&mut panel, "the paper's points", papers);
        let plot = |point: &Solution| Vec2::new(mesh_size(point.parameters.level), ours(point));
        for Series { chain, name, ink } in TRIANGLES {
            let pen = Pen { is_dashed: index > 0, ..Pen::new(ink, 1.2) };
            chart::draw_series(&mut panel, Some(name), pen, scene.chain(chain), &plot);
        }
        let current = scene.current().filter(|point| on_triangles(&point.parameters).is_some());
        let drag = Control::LEVEL.drag_to(Freedom::Sideways, |motion| -motion.to.x.log2());
        chart::mark_current(&mut panel, current.map(plot), drag);
        if current.is_none() {
            levels.extend(scene.current().map(ours));
        }
        if index > 0 {
            panel.line("series", Vec::new(), Pen::dashed(TRIANGLES[0].ink, 1.2)).named("−aᵗ");
        }
        limits.extend(
            Extrapolation::new(scene.chain(chains::TRIANGLES_DOWN), ours).map(|found| found.limit),
        );
    }
    chart::fit_and_mark_failures(&mut panel, scene, &on_triangles);
    // Cubics have no h, so their marker is a level line.
    let Span(left, right) = panel.x.span;
    let across = |value| vec![Vec2::new(left, value), Vec2::new(right, value)];
    for value in levels {
        let line = Mark::line(across(value), Pen::new(Ink::Highlight, 0.8));
        panel.add_pointer("current", line).named("current cubics");
    }
    for &value in &limits {
        panel.line("limit", across(value), Pen::dashed(Ink::Muted, 0.9)).named("extrapolated");
    }
    if let ([limit], [_]) = (&limits[..], quantities) {
        let unit = Ticks::of(&panel.y, 2.0).unit() / shown.unit.factor;
        panel.title = format!("{} → {}", panel.title, format::significant(limit / unit, 5));
    }
    panel
}

/// A chart of the error, which is measured against the finest cubics.
fn against_unknowns(scene: &Scene<'_>, quantity: Quantity) -> Panel {
    let value = |point: &Solution| quantity.coordinate(point);
    let order = Extrapolation::new(scene.chain(chains::TRIANGLES_DOWN), value)
        .map_or_else(String::new, |found| format!(", order {}", format::fixed(found.order, 2)));
    let title = format!("Error in {}{order}", quantity.name);
    let mut panel = Panel::chart(title, Axis::log("unknowns"), Axis::log("relative"));
    if let [coarser @ .., finest] = scene.chain(CUBICS.chain)
        && finest.parameters.level == REFERENCE_LEVEL
        && finest.is_converged()
    {
        let plot = |point: &Solution| {
            Vec2::new(point.unknowns as f64, (value(point) / value(finest) - 1.0).abs())
        };
        for Series { chain, name, ink } in TRIANGLES {
            let points = scene.chain(chain);
            if !points.is_empty() {
                chart::draw_series(&mut panel, Some(name), Pen::new(ink, 1.2), points, &plot);
            }
        }
        chart::draw_series(
            &mut panel,
            Some(CUBICS.name),
            Pen::new(CUBICS.ink, 1.2),
            coarser,
            &plot,
        );
        let is_coarser = |point: &&Solution| point.unknowns != finest.unknowns;
        chart::mark_current(
            &mut panel,
            scene.current().filter(is_coarser).map(plot),
            drag_by_unknowns(*scene.parameters),
        );
    }
    chart::fit_and_mark_failures(&mut panel, scene, &|case| {
        Some(Topology::unknowns_for(case) as f64)
    });
    panel
}

/// Takes the level whose count of unknowns is nearest to the pointer.
fn drag_by_unknowns(parameters: Parameters) -> Drag {
    Control::LEVEL.drag_to(Freedom::Sideways, move |motion| {
        let misfit = |&level: &u8| {
            (Topology::unknowns_for(&parameters.at_level(level)) as f64 / motion.to.x).ln().abs()
        };
        let levels = limits::LEVEL.min as u8..=limits::LEVEL.max as u8;
        levels.min_by(|a, b| misfit(a).total_cmp(&misfit(b))).unwrap_or(parameters.level).into()
    })
}
