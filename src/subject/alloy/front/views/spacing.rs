//! The branched twins of a whole plate, and their spacing against the length of a layer.

use base::notation::format;
use base::notation::unit::{Unit, length_text};
use figure::{Axis, Figure, Freedom, Ink, Panel, Pen, Span, Vec2};
use physics::model::{Branching, Cell};

use super::balance::PlainTwins;
use super::common;
use crate::subject::alloy::front::pattern::{Pattern, lengths};
use crate::subject::alloy::front::tables;
use crate::subject::alloy::front::words::{length, spacing_warnings, twin_energy_in_words};
use crate::subject::alloy::views::common::mark_current;
use crate::subject::{Control, Scene, View};

pub(crate) const VIEW: View = View {
    name: "spacing",
    title: "Branching and twin spacing",
    search_words: "fork period width size",
    thumbnail: "panels = 1",
    summary: "The branched twins of least energy in a plate of martensite, and their period against the length of a layer",
    sentence: |scene| {
        if scene.shows_why() {
            "These twins do not branch. Fine ones strain less austenite, and coarse ones have fewer boundaries. Drag the red dot to find the least sum."
        } else {
            "Fine twins make the front cheap, and coarse twins have less boundary. So the twins branch on their way to the austenite. Zoom in on the front."
        }
    },
    controls: &[
        Control::ALLOY,
        Control::TWIN,
        Control::HABIT,
        Control::COARSENESS,
        Control::ZOOM,
        Control::LAYER_LENGTH,
        Control::TWIN_ENERGY,
        Control::CELL,
        Control::CONSTANTS,
    ],
    tools: &[Control::WHY],
    given: |scene| {
        let layer = format!("L = {}", length_text(scene.options.alloy.front.layer_length));
        [common::given(scene), vec![twin_energy_in_words(scene), layer]].concat()
    },
    details: |scene| common::details(scene, result(scene), spacing_warnings(scene)),
    draw: |scene| common::with_warnings(scene, warnings(scene), figure),
    tables: &[tables::SPACING, tables::JSON, tables::CSV],
    ..common::VIEW
};

const ASPECT: f64 = 0.4;
const REMARK: &str = "The least energy within one family of patterns. It has not been compared with a measured spacing.";

const WHY_REMARK: &str =
    "The orange bands are a sketch: the strain reaches about one period into the austenite.";

fn warnings(scene: &Scene<'_>) -> Vec<String> {
    let has_none = scene.results.front.front().is_some()
        && scene.results.front.branching(scene.options).is_none();
    let consequence = has_none.then(|| "So there is no twin spacing to show.".to_owned());
    spacing_warnings(scene).into_iter().chain(consequence).collect()
}

fn result(scene: &Scene<'_>) -> Option<String> {
    if scene.shows_why() {
        let best = length(PlainTwins::of(scene)?.best_period);
        return Some(format!(
            "Twins that do not branch have the least energy at a period of {best}."
        ));
    }
    let pattern = scene.results.front.branching(scene.options)?;
    let [middle, front] = [pattern.period_nm, pattern.finest_period_nm()].map(length);
    let energy = format::quantity(pattern.energy_per_area, "J/m²");
    Some(format!(
        "The twin period is {middle} in the plate's middle and {front} at the front, and the pattern stores {energy} of habit plane. This is the least energy within one family of patterns."
    ))
}

fn figure(scene: &Scene<'_>) -> Figure {
    if scene.shows_why()
        && let Some((shape, plain)) = scene.results.front.shape().zip(PlainTwins::of(scene))
    {
        let picture = picture(scene, shape.cell(), &plain.pattern(), Some(&plain));
        let aspect = if scene.format.is_narrow { 0.6 } else { 0.32 };
        let panels = vec![picture, Panel { aspect, ..plain.chart() }];
        return Figure { remark: WHY_REMARK, ..Figure::stack(panels) };
    }
    let pattern = scene.results.front.branching(scene.options);
    let picture = match scene.results.front.shape().zip(pattern.as_ref()) {
        Some((shape, pattern)) => picture(scene, shape.cell(), pattern, None),
        None => Panel::sketch("", Span(0.0, 1.0), Span(0.0, ASPECT)),
    };
    let mut chart = chart(scene, pattern.as_ref());
    chart.aspect = if scene.format.is_narrow { 0.6 } else { 0.27 };
    Figure { remark: REMARK, ..Figure::stack(vec![picture, chart]) }
}

/// The picture of the plate. Its lengths are in µm. `plain` twins come with their two costs marked.
fn picture(
    scene: &Scene<'_>,
    cell: Cell,
    branching: &Branching,
    plain: Option<&PlainTwins>,
) -> Panel {
    let options = &scene.options.alloy.front;
    let locks = &scene.options.locks;
    // The frame of plain twins holds still while their period changes.
    let framed = plain.map_or([branching.period_nm, branching.finest_period_nm()], |plain| {
        [3.0 * plain.best_period; 2]
    });
    let [coarsest, finest] = framed.map(|nm| nm / 1e3);
    let plate = 2.0 * options.layer_length / 1e3;
    let zoomed = |far: f64, near: f64| far * (near / far).powf(options.zoom);
    let height = zoomed(3.4 * coarsest, 2.8 * finest);
    let lean = cell.period.x.abs();
    let far_width = (1.12 * plate + 3.4 * coarsest * lean).max(3.4 * coarsest / ASPECT);
    let width = zoomed(far_width, 2.8 * finest / ASPECT);
    let left = width * zoomed((1.0 - plate / far_width) / 2.0, 0.3);
    let [locked_x, locked_y] = [&locks.x, &locks.y].map(|locks| locks.first().copied().flatten());
    let x = locked_x.unwrap_or(Span(-left, width - left));
    let y = locked_y.unwrap_or(Span(-height / 2.0, height / 2.0));
    // A zoom locks both axes, and must keep the stretch.
    let stretched_height = if locked_x.is_none() { y.length() } else { height };
    let stretch = format::rounded(ASPECT * width / stretched_height, 2).max(1.0);
    let axis = |name, span: Span| Axis::linear(name).in_unit(unit_for(span)).over(span);
    let [middle, front] = [branching.period_nm, branching.finest_period_nm()].map(length);
    let title = match branching.generations() {
        0 => format!("Twin period {middle}, with no branching"),
        _ => format!("Twin period {middle}, and {front} at the front"),
    };
    let mut panel = Panel::picture(title, axis("x", x), axis("y", y), stretch);
    panel.aspect = ASPECT as f32;
    panel.about = "the branched twins of least energy";

    // The frame may show more than was asked for, in order to keep its stretch.
    let side = x.length().max(stretch * y.length());
    let seen = (
        x.scaled(3.0 * side / x.length(), x.at(0.5)),
        y.scaled(1.5 * side / (stretch * y.length()), y.at(0.5)),
    );
    let pattern = Pattern::new(cell, branching, options.layer_length, seen);
    let (outline, fronts) = pattern.plate();
    let (Span(left, right), Span(bottom, top)) = seen;
    let corners = [(left, bottom), (right, bottom), (right, top), (left, top)];
    common::AUSTENITE.fill(&mut panel, corners.map(|(x, y)| Vec2::new(x, y)).to_vec());
    if let Some(plain) = plain {
        plain.add_strained_bands(&mut panel, &fronts);
    }
    common::MAJOR.fill(&mut panel, outline);
    for layer in pattern.layers() {
        common::MINOR.fill(&mut panel, layer);
    }
    if plain.is_some() {
        panel.about = "a plate whose twins do not branch";
        panel
            .lines("boundaries", pattern.layers(), PlainTwins::boundary_pen())
            .named("twin boundaries");
    }
    panel.lines("front", fronts, Pen::new(Ink::OnFill, 0.8));
    panel
}

fn unit_for(span: Span) -> Unit {
    match span.0.abs().max(span.1.abs()) {
        ..1.0 => Unit { symbol: "nm", factor: 1e3 },
        ..3e3 => Unit::plain("µm"),
        _ => Unit { symbol: "mm", factor: 1e-3 },
    }
}

fn chart(scene: &Scene<'_>, current: Option<&Branching>) -> Panel {
    let x = Axis::log("layer length L / µm").over(Span(8e-3, 1.25e4));
    let title = format!("Twin period for {}", twin_energy_in_words(scene));
    let mut panel = Panel::chart(title, x, Axis::log("period / µm").over(Span(1e-3, 1e3)));
    panel.about = "the twin period against the length of a layer, with and without branching";
    let sigma = scene.options.units.twin_energy_or_example();
    let front = scene.results.front.front();
    let laws: Vec<_> = lengths().filter_map(|length| front?.law(sigma, length)).collect();
    let best: Vec<_> = laws.iter().map(|law| law.best()).collect();
    let plain: Vec<_> = laws.iter().map(|law| law.with_generations(0)).collect();
    let curve = |patterns: &[Branching], period: fn(&Branching) -> f64| -> Vec<Vec2> {
        let points = lengths().zip(patterns.iter().map(period));
        points.map(|(length, period)| Vec2::new(length, period) / 1e3).collect()
    };
    let middle = curve(&best, |pattern| pattern.period_nm);
    let unbranched = curve(&plain, |pattern| pattern.period_nm);
    let finest = curve(&best, Branching::finest_period_nm);
    let curves = [
        (middle, Pen::new(Ink::Series(0), 1.8), "branched, in the middle"),
        (unbranched, Pen::dashed(Ink::Series(1), 1.4), "unbranched"),
        (finest, Pen::new(Ink::Series(2), 1.0), "branched, at the front"),
    ];
    // In whole decades, so that the axis mostly holds still.
    if let Some(decades) =
        Span::around(curves.iter().flat_map(|(points, ..)| points).map(|point| point.y.log10()))
    {
        panel.y.span = Span(decades.0.floor(), decades.1.ceil()).map(|power| 10_f64.powf(power));
    }
    for (points, pen, name) in curves {
        panel.line("spacing", points, pen).named(name);
    }
    let marker = current
        .map(|pattern| Vec2::new(scene.options.alloy.front.layer_length, pattern.period_nm) / 1e3);
    let drag = Control::LAYER_LENGTH.drag_to(Freedom::Sideways, |motion| 1e3 * motion.to.x);
    mark_current(&mut panel, marker).draggable(drag);
    panel
}
