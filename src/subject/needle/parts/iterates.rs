//! Charts of the optimiser's iterates.

use base::notation::Choice;
use base::notation::unit::Unit;
use figure::{Align, Axis, ExplainedPanel, Ink, Mark, Panel, Pen, Scale, Span, Symbol};
use physics::model::{Units, Vec2};
use physics::solve::IterateSummary;

use crate::subject::needle::{History, NeedleForm};

/// Reads one number of an iterate, if the iterate has it.
type Reader<'a> = &'a dyn Fn(&IterateSummary) -> Option<f64>;

/// One number of an iterate, with a word and a symbol for it.
struct Measure {
    word: &'static str,
    symbol: &'static str,
    unit: Unit,
    value: fn(&IterateSummary) -> Option<f64>,
}

/// The numbers that describe the shape of this kind of needle.
fn shape_measures(histories: &[History], units: &Units) -> Vec<Measure> {
    let length = |word, symbol, value| Measure { word, symbol, unit: units.length(), value };
    let curvature = |word, symbol, value| Measure { word, symbol, unit: units.curvature(), value };
    let offset = length("Offset", "Δ", |step| step.shape.tip_offset);
    let taper = length("Length of", "taper", |step| step.measures.taper_length);
    let halfway = length("Distance to", "half", |step| step.measures.halfway);
    match needle_form(histories) {
        NeedleForm::Parabolas => vec![
            length("Length", "Lⁿ", |step| step.shape.length()),
            offset,
            curvature("Bottom face", "aᵇ", |step| step.shape.curvature_bottom),
            curvature("Top face", "aᵗ", |step| step.shape.curvature_top),
        ],
        NeedleForm::Flat => Vec::new(),
        NeedleForm::Fork => {
            vec![taper, halfway, length("Tip", "gap", |step| step.measures.tip_gap)]
        }
        NeedleForm::Taper => vec![taper, halfway, offset],
    }
}

fn first_steps(histories: &[History]) -> &[IterateSummary] {
    histories.first().map_or(&[], |history| &history.steps)
}

fn needle_form(histories: &[History]) -> NeedleForm {
    let parameters = histories.first().map(|history| history.parameters).unwrap_or_default();
    NeedleForm::of(parameters.blueprint())
}

const ABOUT_ENERGY: &str =
    "The energy at each step of the optimiser. Dashed lines separate the mesh levels.";
const ABOUT_SLOPE: &str = "How fast the energy changes with the shape, relative to the energy: |J′|/J. It is zero at the optimum.";

/// E, |J′| and each part of the shape, in a chart of its own.
pub(crate) fn separate(histories: &[History], units: &Units) -> Vec<ExplainedPanel> {
    let about = "One of the numbers that describe the shape, at each iterate.";
    let parts = shape_measures(histories, units)
        .into_iter()
        .map(|part| (measure_chart(histories, part), about));
    [energy(histories, units), slope(histories)].into_iter().chain(parts).collect()
}

/// E, |J′| and the whole shape, in three charts.
pub(crate) fn compact(histories: &[History], units: &Units) -> Vec<ExplainedPanel> {
    let mut charts = vec![energy(histories, units), slope(histories)];
    charts.extend(shape(histories, units));
    charts
}

/// Charts of the iterates on axes that suit any solve, and so need not change from one to the next.
pub(crate) fn steady(histories: &[History], units: &Units) -> Vec<ExplainedPanel> {
    let steps = first_steps(histories);
    let gap = |step: &IterateSummary| Some((step.energy / steps.last()?.energy - 1.0).abs());
    let about = "The relative difference between the energy at each step and the final energy. Dashed lines separate the mesh levels.";
    let mut charts = vec![
        slope(histories),
        (history_chart(histories, "Energy still to lose", Scale::Log, &gap), about),
    ];
    for (panel, _) in &mut charts {
        panel.y.span = Span(1e-12, 10.0);
    }
    if let Some((mut panel, about)) = shape(histories, units) {
        let reach = (panel.y.span.1 - 1.0).max(1.0 - panel.y.span.0);
        let reach = [0.15, 0.5].into_iter().find(|&round| reach < round).unwrap_or(reach);
        panel.y.span = Span(1.0 - reach, 1.0 + reach);
        charts.push((panel, about));
    }
    let iterations = Span(-0.5, steps.len().max(1).next_multiple_of(25) as f64);
    for (panel, _) in &mut charts {
        panel.x.span = iterations;
    }
    charts
}

/// The parts of the shape as shares of where they end, if it has any.
fn shape(histories: &[History], units: &Units) -> Option<ExplainedPanel> {
    let mut panel = empty_chart("Shape", Scale::Linear);
    let parts = shape_measures(histories, units);
    let steps = first_steps(histories);
    if let Some(last) = steps.last() {
        for (index, Measure { symbol, value, .. }) in parts.iter().enumerate() {
            let share = |step: &IterateSummary| Some(value(step)? / value(last)?);
            panel.add("history", curve(steps, index, &share)).named(*symbol);
        }
    }
    mark_levels(&mut panel, histories);
    let about = "The numbers that describe the shape, each as a share of its final value.";
    (!parts.is_empty()).then_some((panel, about))
}

fn slope(histories: &[History]) -> ExplainedPanel {
    let is_flat = needle_form(histories) == NeedleForm::Flat;
    let title = if is_flat { "Force out of balance" } else { "Slope of the energy" };
    (history_chart(histories, title, Scale::Log, &|step| Some(step.gradient)), ABOUT_SLOPE)
}

fn measure_chart(histories: &[History], Measure { word, symbol, unit, value }: Measure) -> Panel {
    let name = format!("{word} {symbol}");
    let panel = history_chart(histories, &unit.title(&name), Scale::Linear, &value);
    Panel { y: panel.y.clone().in_unit(unit), ..panel }
}

fn energy(histories: &[History], units: &Units) -> ExplainedPanel {
    let unit = units.energy();
    let measure = Measure { word: "Energy", symbol: "E", unit, value: |step| Some(step.energy) };
    let mut energy = measure_chart(histories, measure);
    // Headroom for the numbers of the levels.
    energy.y.span.1 = energy.y.span.at(1.3);
    for (start, level) in level_starts(histories) {
        let x = (start as f64 - 0.5).max(energy.x.span.at(0.001));
        let at = Vec2::new(x, energy.y.span.at(0.99));
        energy.label("levels", at, level.to_string(), Align::Start, -0.5);
    }
    let name = match histories {
        [first, _, ..] => format!("mesh level of {}", first.parameters.optimizer.label()),
        _ => "mesh level".to_owned(),
    };
    for layer in &mut energy.layers {
        if matches!(layer.mark, Mark::Rule(..)) {
            layer.legend = Some(name.clone());
        }
    }
    (energy, ABOUT_ENERGY)
}

fn empty_chart(title: &str, scale: Scale) -> Panel {
    Panel::chart(title, Axis::new("iteration", Scale::Count), Axis::new("", scale))
}

fn history_chart(histories: &[History], title: &str, scale: Scale, value: Reader<'_>) -> Panel {
    let mut panel = empty_chart(title, scale);
    for (index, history) in histories.iter().enumerate() {
        let layer = panel.add("history", curve(&history.steps, index, value));
        layer.legend =
            (histories.len() > 1).then(|| history.parameters.optimizer.label().to_owned());
    }
    mark_levels(&mut panel, histories);
    panel
}

fn curve(steps: &[IterateSummary], colour: usize, value: Reader<'_>) -> Mark {
    let point = |(index, step)| Some(Vec2::new(index as f64, value(step)?));
    let points = steps.iter().enumerate().filter_map(point);
    let symbol = (steps.len() < 60).then_some(Symbol::Dot);
    Mark::Curve(points.collect(), Pen::new(Ink::Series(colour), 1.2), symbol)
}

/// The first iteration of each level, in the first history.
fn level_starts(histories: &[History]) -> Vec<(usize, u8)> {
    let steps = first_steps(histories);
    let starts = (0..steps.len()).filter(|&i| i == 0 || steps[i].level != steps[i - 1].level);
    starts.map(|i| (i, steps[i].level)).collect()
}

fn mark_levels(panel: &mut Panel, histories: &[History]) {
    panel.fit();
    for (start, _) in level_starts(histories).into_iter().skip(1) {
        panel.add("levels", Mark::Rule(start as f64 - 0.5, Pen::dashed(Ink::Muted, 0.7)));
    }
}
