//! Stress, strain and temperature in one picture.

use base::notation::{Choice, format};
use figure::{
    Align, Drag, Figure, Freedom, Ink, Mark, Panel, Pen, Span, Symbol, Vec2, round_up_to, shares,
};
use physics::alloy::Vec3;

use super::common::{self, Drawn, axis_titles};
use crate::subject::alloy::loading::trials::{Cycle, CyclePoint};
use crate::subject::alloy::loading::{FittedLaw, Trials, detwinning_stress, tables};
use crate::subject::{Control, Scene, View, add_grip};

pub(crate) const VIEW: View = View {
    name: "cycle",
    title: "The cycle",
    search_words: "stress detwinning",
    summary: "Shape memory and superelasticity, in stress, strain and temperature",
    sentence: |_| "In front, the cold alloy keeps its strain, until warming takes it away. At the back, the hot alloy springs back by itself. It stretches less, since its plates keep their twins.",
    controls: &[
        Control::CYCLE_PROGRESS,
        Control::DETWINNING_STRESS,
        Control::ALLOY,
        Control::DIRECTION,
        Control::LOADING,
        Control::MEASURED,
    ],
    given,
    details: |scene| common::details(scene, draw),
    draw: |scene| common::with_law(scene, draw),
    tables: &[tables::CYCLE],
    ..common::VIEW
};

/// Where the far end of the temperature's axis lies, if the strain's axis has the length 1.
const DEPTH: Vec2 = Vec2::new(0.62, 0.46);
const HEIGHT: f64 = 0.62;

fn given(scene: &Scene<'_>) -> Vec<String> {
    let mut parts = common::given(scene);
    if let Some(Ok(FittedLaw { law, .. })) = &FittedLaw::of(scene) {
        let stress = detwinning_stress(&Trials { law, options: &scene.options.alloy.load });
        parts.push(format!("detwinning at {} MPa", format::short(stress)));
    }
    parts
}

/// The ranges of the strain, the temperature and the stress.
struct Space([Span; 3]);

fn values(point: &CyclePoint) -> Vec3 {
    Vec3::new(100.0 * point.strain, point.at.temperature, point.at.stress)
}

/// Where a point is drawn, given as a share of each of the three axes.
fn place([strain, temperature, stress]: [f64; 3]) -> Vec2 {
    Vec2::new(strain, HEIGHT * stress) + temperature * DEPTH
}

impl Space {
    fn around(cycle: &Cycle) -> Self {
        let span = |axis: usize| {
            Span::around(cycle.points().map(|point| values(point)[axis])).unwrap_or(Span(0.0, 1.0))
        };
        let roomy = |axis| Span(0.0, 1.08 * span(axis).1.max(1e-3));
        Self([roomy(0), span(1), roomy(2)])
    }

    fn project(&self, point: &CyclePoint) -> Vec2 {
        place(std::array::from_fn(|axis| {
            let span = self.0[axis];
            (values(point)[axis] - span.0) / span.length()
        }))
    }

    /// Round values along an axis, each with its share of that axis.
    fn ticks(&self, axis: usize) -> impl Iterator<Item = (f64, f64)> {
        let span = self.0[axis];
        let step = round_up_to(span.length() / 4.5, &[1.0, 2.0, 2.5, 5.0]);
        common::multiples(step, span).map(move |value| (value, (value - span.0) / span.length()))
    }

    /// Draws the floor and the back wall, with their grid and their labels.
    fn add_axes(&self, panel: &mut Panel, [stress, strain]: [&str; 2]) {
        let line = |corners: &[[f64; 3]]| corners.iter().copied().map(place).collect::<Vec<_>>();
        let x_lines = self.ticks(0).map(|(_, x)| [[x, 0.0, 0.0], [x, 1.0, 0.0], [x, 1.0, 1.0]]);
        let y_lines = self.ticks(1).map(|(_, y)| [[1.0, y, 0.0], [0.0, y, 0.0], [0.0, y, 1.0]]);
        let z_lines = self.ticks(2).map(|(_, z)| [[0.0, 0.0, z], [0.0, 1.0, z], [1.0, 1.0, z]]);
        let mut grid: Vec<_> =
            x_lines.chain(y_lines).chain(z_lines).map(|corners| line(&corners)).collect();
        grid.push(line(&[[0.0, 1.0, 0.0], [1.0, 1.0, 0.0]]));
        panel.lines("grid", grid, Pen::new(Ink::Grid, 1.0));
        let axes = line(&[[0.0, 0.0, 1.0], [0.0, 0.0, 0.0], [1.0, 0.0, 0.0], [1.0, 1.0, 0.0]]);
        panel.lines("axes", vec![axes], Pen::new(Ink::Muted, 1.0));
        let gap = Vec2::new(0.035, 0.0);
        for (value, x) in self.ticks(0).filter(|(_, x)| *x < 0.95) {
            panel.label("ticks", place([x, 0.0, 0.0]), format::short(value), Align::Middle, -0.9);
        }
        for (value, y) in self.ticks(1) {
            let text = format!("{} °C", format::short(value));
            panel.label("ticks", place([1.0, y, 0.0]) + 1.5 * gap, text, Align::Start, -0.1);
        }
        for (value, z) in self.ticks(2).filter(|(_, z)| *z > 0.0) {
            panel.label("ticks", place([0.0, 0.0, z]) - gap, format::short(value), Align::End, 0.0);
        }
        panel.label("labels", place([0.5, 0.0, 0.0]), strain, Align::Middle, -2.2);
        panel.label("labels", place([-0.2, 0.0, 1.0]), stress, Align::Start, 1.3);
    }
}

/// The point that lies so far along a line.
fn along(line: &[Vec2], share: f64) -> Vec2 {
    let mut left = share * line.array_windows().map(|[from, to]| (to - from).norm()).sum::<f64>();
    for [from, to] in line.array_windows() {
        let length = (to - from).norm();
        if left < length {
            return from.lerp(to, left / length);
        }
        left -= length;
    }
    line.last().copied().unwrap_or_default()
}

/// Takes the marker to the point of the cycle that is nearest to the pointer.
fn drag_around(lines: &[Vec<Vec2>; 4]) -> Drag {
    const STEPS: u32 = 50;
    let mut stops = Vec::new();
    for (stage, line) in (0..).zip(lines) {
        stops.extend(
            shares(STEPS).map(|share| ((f64::from(stage) + share) / 4.0, along(line, share))),
        );
    }
    Control::CYCLE_PROGRESS.drag_to(Freedom::Both, move |motion| {
        let distance = |(_, at): &&(f64, Vec2)| (at - motion.to).norm();
        stops
            .iter()
            .min_by(|a, b| distance(a).total_cmp(&distance(b)))
            .map_or(0.0, |&(share, _)| share)
    })
}

fn draw(scene: &Scene<'_>, fitted: &FittedLaw, trials: &Trials<'_>) -> Drawn {
    let cycle = Cycle::new(fitted, trials.options);
    let space = Space::around(&cycle);
    let lines = cycle
        .stages
        .each_ref()
        .map(|(_, points)| points.iter().map(|point| space.project(point)).collect::<Vec<_>>());
    // Each stage takes a quarter of the way around.
    let reached = trials.options.cycle_progress.map(|share| {
        let index = ((4.0 * share) as usize).min(3);
        let (stage, _) = cycle.stages[index];
        (stage, along(&lines[index], 4.0 * share - index as f64))
    });
    let title =
        reached.map_or("Shape memory and superelasticity", |(stage, _)| stage.what_happens());
    let margin = if scene.format.is_narrow { 1.5 } else { 1.0 };
    let mut panel = Panel::sketch(
        title,
        Span(-0.22 * margin, 1.0 + DEPTH.x + 0.3 * margin),
        Span(-0.2 * margin, HEIGHT + DEPTH.y + 0.04),
    );
    space.add_axes(&mut panel, axis_titles(trials.options.loading));
    let drag = drag_around(&lines);
    let start = along(&lines[0], 0.0);
    for (((stage, _), line), series) in cycle.stages.iter().zip(lines).zip([0, 2, 1, 3]) {
        let headings = line
            .array_windows()
            .filter(|[from, to]| (to - from).norm() > 0.2)
            .map(|[from, to]| [from.lerp(to, 0.5), *to]);
        panel.add("arrows", Mark::Headings(headings.collect(), Ink::Series(series)));
        panel.line(stage.word(), line, Pen::new(Ink::Series(series), 1.8)).named(stage.label());
    }
    if let Some((_, at)) = reached {
        panel.points("reached", vec![at], Ink::Highlight, Symbol::Handle).draggable(drag);
    } else {
        add_grip(&mut panel, Mark::Grip(start), &drag);
    }
    (Figure::stack(vec![panel]), cycle.caveats)
}
