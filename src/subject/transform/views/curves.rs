//! The curves of a run so far, beside those of the pinned runs. The window draws them under the crystal.

use base::notation::format;
use figure::{
    Align, Axis, ExplainedPanel, Freedom, Ink, Mark, MarkLayer, Panel, Pen, Span, Symbol,
};
use physics::alloy::Transition;
use physics::model::Vec2;
use physics::transform::{Conditions, CurvePoint, Specimen, TransformationTemperatures};

use super::grown::{self, OPTIMISER};
use crate::subject::alloy::AlloyOptions;
use crate::subject::transform::{Snapshot, SnapshotRequest};
use crate::subject::{Control, Scene};

/// Each plot, with a sentence on what it shows.
pub(crate) fn plots(scene: &Scene<'_>) -> Vec<ExplainedPanel> {
    let Some(snapshot) = scene.snapshot() else { return Vec::new() };
    let runs = &charted(scene, snapshot);
    match snapshot.request.setup.specimen {
        Specimen::Bar if is_warmed_after_a_pull(&runs[0]) => {
            vec![loading(runs), cooling(runs), recovery(runs)]
        }
        Specimen::Bar => vec![loading(runs), cooling(runs)],
        Specimen::Grain | Specimen::Polycrystal => vec![cooling(runs), sharing(runs)],
        Specimen::Interface => vec![thickness(scene, snapshot)],
        Specimen::Macrotwin => Vec::new(),
        Specimen::Plate => vec![cooling(runs), twinning(runs)],
    }
}

/// The conditions at the end of each leg of each run. The axes follow these, and so hold still.
fn planned(runs: &[ChartedRun<'_>]) -> impl Iterator<Item = Conditions> {
    runs.iter().flat_map(|run| &run.request.programme.0).map(|leg| leg.end)
}

fn is_warmed_after_a_pull(run: &ChartedRun<'_>) -> bool {
    let mut ends = planned(std::slice::from_ref(run));
    let pulled = ends.find(|end| end.grip.unwrap_or(end.load) > 0.0);
    pulled.is_some_and(|pulled| ends.any(|later| later.temperature > pulled.temperature))
}

/// Draws the curves, and returns the dot that marks the crystal as it now is.
fn draw_runs<'p>(
    panel: &'p mut Panel,
    runs: &[ChartedRun<'_>],
    point: impl Fn(&CurvePoint) -> Vec2,
) -> &'p mut MarkLayer {
    // The current run lies on top.
    for (index, run) in runs.iter().enumerate().rev() {
        let pen = Pen::new(Ink::Series(index), if index == 0 { 1.6 } else { 1.2 });
        let points = run.curve.iter().map(&point).collect();
        panel.path("curve", points, pen).legend.clone_from(&run.name);
    }
    let now = runs[0].curve.last().map(point).into_iter().collect();
    panel.add_pointer("current", Mark::Points(now, Ink::Highlight, Symbol::Dot))
}

/// The ranges of the strain and the load. Detwinning takes only a third of the load's slider, and
/// gets a closer view while the load stays there.
fn strain_and_load(runs: &[ChartedRun<'_>]) -> (Span, Span) {
    let full = runs.iter().map(|run| 100.0 * run.request.setup.full_strain()).fold(0.0, f64::max);
    let is_light = planned(runs).all(|end| end.load <= 0.4 && end.grip.is_none());
    let (most_strain, most_load) = if is_light { (1.3, 0.42) } else { (1.7, 1.05) };
    // A grip that is moved can also push, and can read more than the slider's greatest load.
    let read = Span::around(runs.iter().flat_map(|run| run.curve).map(|moment| moment.load))
        .unwrap_or(Span(0.0, 0.0));
    let quarters = Span((read.0 / 0.25 + 0.1).floor(), (read.1 / 0.25).ceil() - 0.01);
    let loads = Span(-0.04 * most_load, most_load).union(quarters.map(|end| 0.25 * end));
    (Span(-0.3 * full, most_strain * full), loads)
}

fn loading(runs: &[ChartedRun<'_>]) -> ExplainedPanel {
    let (strain, load) = strain_and_load(runs);
    let x = Axis::linear("strain / %").over(strain);
    let mut panel = Panel::chart("Load against strain", x, Axis::linear("").over(load));
    // The dot moves whichever of the two the run has set.
    let per_cent = 100.0 * runs[0].request.setup.full_strain();
    let drag = if runs[0].curve.last().is_some_and(|now| now.is_gripped) {
        Control::GRIP.drag_to(Freedom::Sideways, move |motion| motion.to.x / per_cent)
    } else {
        Control::LOAD.drag_to(Freedom::Upward, |motion| motion.to.y)
    };
    draw_runs(&mut panel, runs, |moment| Vec2::new(100.0 * moment.strain, moment.load))
        .draggable(drag);
    (panel, "The load on the bar against how much longer it has become, over the whole run.")
}

fn recovery(runs: &[ChartedRun<'_>]) -> ExplainedPanel {
    let (strain, _) = strain_and_load(runs);
    let mut panel = against_temperature("Strain / %", runs, strain);
    draw_runs(&mut panel, runs, |moment| Vec2::new(moment.temperature, 100.0 * moment.strain))
        .draggable(Control::TEMPERATURE.drag_along_x());
    let about = "The bar's strain against the temperature. What the load has stretched, warming takes back.";
    (panel, about)
}

/// Whether the charts show only the temperatures near 0. A plate transforms between −0.4 and 0.2.
fn is_close_up(runs: &[ChartedRun<'_>]) -> bool {
    runs[0].request.setup.specimen == Specimen::Plate
        && planned(runs).all(|end| end.temperature >= -0.4)
}

fn against_temperature(title: &str, runs: &[ChartedRun<'_>], y: Span) -> Panel {
    let x = if is_close_up(runs) { Span(-0.42, 0.15) } else { Span(-1.08, 1.08) };
    Panel::chart(title, Axis::linear("temperature").over(x), Axis::linear("").over(y))
}

fn cooling(runs: &[ChartedRun<'_>]) -> ExplainedPanel {
    let most =
        runs.iter().flat_map(|run| run.curve).map(|moment| moment.martensite).fold(0.0, f64::max);
    let top = if is_close_up(runs) && most < 0.5 { 50.0 } else { 100.0 };
    let mut panel = against_temperature("Martensite / %", runs, Span(-0.04 * top, 1.18 * top));
    draw_runs(&mut panel, runs, |moment| Vec2::new(moment.temperature, 100.0 * moment.martensite))
        .draggable(Control::TEMPERATURE.drag_along_x());
    let temperatures = TransformationTemperatures::of(runs[0].curve);
    let mut points = Vec::new();
    for transition in Transition::ALL {
        let Some(own) = temperatures.get(transition) else { continue };
        let share = TransformationTemperatures::martensite_at(transition);
        let at = Vec2::new(own, 100.0 * share);
        points.push(at);
        // Cooling runs to the left of warming, so each name stands outside the loop. The upper two
        // stand above it.
        let (align, lift) = match transition {
            Transition::Ms => (Align::End, 0.3),
            Transition::Mf => (Align::End, 0.8),
            Transition::As => (Align::Start, 0.8),
            Transition::Af => (Align::Start, 0.6),
        };
        panel.label("temperatures", at, transition.symbol(), align, lift);
    }
    panel.points("temperatures", points, Ink::Text, Symbol::Dot);
    let about = "The share of martensite against the temperature. It starts to form at Ms and is complete at Mf. On warming, austenite starts at As and is complete at Af.";
    (panel, about)
}

fn sharing(runs: &[ChartedRun<'_>]) -> ExplainedPanel {
    let [x, y] = ["martensite / %", ""].map(|title| Axis::linear(title).over(Span(-4.0, 104.0)));
    let mut panel = Panel::chart("Variant 1 / %", x, y);
    draw_runs(&mut panel, runs, |moment| 100.0 * Vec2::new(moment.martensite, moment.variant_1));
    let about = "The share of variant 1 against the share of martensite. The rigid frame keeps about half of the martensite in each variant.";
    (panel, about)
}

fn twinning(runs: &[ChartedRun<'_>]) -> ExplainedPanel {
    let mut panel = against_temperature("Volume fraction θ", runs, Span(-0.02, 0.6));
    let Span(cold, hot) = panel.x.span;
    if let Some(section) = runs[0].request.setup.section() {
        let level = [cold, hot].map(|temperature| Vec2::new(temperature, section.fraction));
        panel.line("theory", level.to_vec(), Pen::dashed(Ink::Highlight, 1.2)).named("theory");
    }
    for (index, run) in runs.iter().enumerate().rev() {
        for part in
            run.curve.split(|moment| moment.plate_fraction.is_none()).filter(|part| part.len() > 1)
        {
            let points = part
                .iter()
                .filter_map(|moment| Some(Vec2::new(moment.temperature, moment.plate_fraction?)));
            panel.line("curve", points.collect(), Pen::new(Ink::Series(index), 1.4));
        }
    }
    let about = "The share of the green variant in the plate, beside the share with which the theory fits the plate to austenite.";
    (panel, about)
}

fn thickness(scene: &Scene<'_>, snapshot: &Snapshot) -> ExplainedPanel {
    let length = snapshot.profile.last().map_or(1.0, |end| end.x);
    let y = Axis::linear("").over(Span(-0.04, 1.25).map(|end| end * snapshot.request.setup.theta));
    let x = Axis::linear("distance from the block's first edge / H").over(Span(0.0, length));
    let mut panel = Panel::chart("Thickness of green / H", x, y);
    panel.line("curve", snapshot.profile.clone(), Pen::new(Ink::Series(0), 1.6)).named("grown");
    if let Some(needle) = grown::optimum(scene, snapshot) {
        let edge = snapshot.profile.get(grown::columns_gained(snapshot)).map_or(0.0, |edge| edge.x);
        let cuts =
            needle.profile().iter().filter(|cut| (1e-9..length - edge).contains(&cut.section.x));
        let points = cuts.map(|cut| Vec2::new(edge + cut.section.x, cut.section.share())).collect();
        panel.line("optimiser", points, Pen::dashed(Ink::Highlight, 1.5)).named(OPTIMISER);
    }
    let about = "How thick the green layer is along its length, in the grown needle and in the optimiser's.";
    (panel, about)
}

pub(crate) struct ChartedRun<'a> {
    pub request: SnapshotRequest,
    /// The points so far. There are none while a pinned run is being computed.
    pub curve: &'a [CurvePoint],
    /// The run's name in the legend. A run that stands alone has none.
    pub name: Option<String>,
}

/// The current run, and then the pinned ones.
pub(crate) fn charted<'a>(scene: &Scene<'a>, snapshot: &'a Snapshot) -> Vec<ChartedRun<'a>> {
    let request = snapshot.request.clone();
    let mut all_traits = vec![traits(&request, &scene.options.alloy)];
    let mut runs = vec![ChartedRun { request, curve: &snapshot.curve, name: None }];
    for (pin, request) in scene.options.charted_pins().flatten() {
        let known = scene.results.transform.pinned.iter().find(|known| known.request == request);
        let curve = known.map_or(&[][..], |known| &known.curve);
        all_traits.push(traits(&request, &pin.alloy));
        runs.push(ChartedRun { request, curve, name: None });
    }
    if runs.len() > 1 {
        for (run, name) in runs.iter_mut().zip(names(&all_traits)) {
            run.name = Some(name);
        }
    }
    runs
}

/// The runs' names. Each lists the traits in which the runs differ, and the minor ones only if it
/// must. Runs that are alike in all traits are told apart by their places.
fn names(traits: &[[String; 9]]) -> Vec<String> {
    let mut parts: Vec<Vec<String>> = vec![Vec::new(); traits.len()];
    for index in 0..traits[0].len() {
        let tells_apart = |a: usize, b: usize| {
            traits[a][index] != traits[b][index] && (index < MAJOR_TRAITS || parts[a] == parts[b])
        };
        if (1..traits.len()).any(|a| (0..a).any(|b| tells_apart(a, b))) {
            for (parts, traits) in parts.iter_mut().zip(traits) {
                parts.push(traits[index].clone());
            }
        }
    }
    let mut names = Vec::new();
    for (index, own) in parts.iter().enumerate() {
        let mut name = own.clone();
        let is_ambiguous = parts.iter().filter(|other| *other == own).count() > 1;
        if is_ambiguous {
            name.push(if index == 0 { "current".to_owned() } else { format!("pinned {index}") });
        }
        names.push(name.join(", "));
    }
    names
}

/// So many of the [`traits`] are always named where they differ.
const MAJOR_TRAITS: usize = 7;

/// What may tell a run from others, from the most telling.
fn traits(
    SnapshotRequest { setup, programme, .. }: &SnapshotRequest,
    alloy: &AlloyOptions,
) -> [String; 9] {
    let pull = |end: &Conditions| end.grip.unwrap_or(end.load);
    // The first leg that reaches the greatest pull is the one in which the bar is pulled.
    let pulled =
        programme.0.iter().rev().map(|leg| leg.end).max_by(|a, b| pull(a).total_cmp(&pull(b)));
    let pulled = pulled.filter(|end| setup.specimen.takes_load() && pull(end) > 0.0);
    let coldest = programme.0.iter().map(|leg| leg.end.temperature).fold(1.0, f64::min);
    let only_for =
        |specimen, words: String| if setup.specimen == specimen { words } else { String::new() };
    let friction = setup.friction.unwrap_or(setup.specimen.usual_friction());
    let pull_in_words = match pulled {
        Some(Conditions { grip: Some(grip), .. }) => format!("grip {}", format::short(grip)),
        other => format!("load {}", format::short(other.map_or(0.0, |end| end.load))),
    };
    [
        only_for(Specimen::Plate, alloy.name()),
        match pulled {
            Some(end) => format!("T = {}", format::fixed(end.temperature, 2)),
            None => format!("cooled to {}", format::fixed(coldest, 2)),
        },
        format!("δ = {}", format::short(setup.delta)),
        format!("θ = {}", format::short(setup.theta)),
        format!("friction {}", format::short(friction)),
        format!("fineness {}", format::short(setup.fineness)),
        format!("seed {}", setup.seed),
        setup.section().map_or_else(String::new, |section| {
            format!("plane at {}°", format::fixed(section.angle_degrees(), 0))
        }),
        only_for(Specimen::Bar, pull_in_words),
    ]
}
