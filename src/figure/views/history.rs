//! The optimiser's iterates: the live plots, and the view of the same.

use super::Scene;
use crate::figure::content::History;
use crate::figure::description::{Axis, Figure, Mark, Panel, Pen, Scale, Symbol};
use crate::figure::drawing::Align;
use crate::figure::palette::Ink;
use crate::model::{Model, Needle, Unit, Units, Vec2};
use crate::notation::Choice;
use crate::solve::Step;

/// The name, the unit and the value of one number that describes the shape.
type Part = (&'static str, Unit, fn(&Step) -> f64);

/// Those that the kind of needle has.
fn parts(histories: &[History], units: &Units) -> Vec<Part> {
    let (length, curvature) = (units.length(), units.curvature());
    let offset: Part = ("Δ", length, |step| step.shape.tip_offset);
    let taper: Part = ("taper", length, |step| step.measures.taper_length.unwrap_or(f64::NAN));
    let halfway: Part = ("half", length, |step| step.measures.halfway.unwrap_or(f64::NAN));
    match kind(histories) {
        Needle::Paper => vec![
            ("Lⁿ", length, |step| step.shape.needle_length),
            offset,
            ("aᵇ", curvature, |step| step.shape.curvature_bottom),
            ("aᵗ", curvature, |step| step.shape.curvature_top),
        ],
        Needle::Blunt => Vec::new(),
        Needle::Forked => {
            vec![taper, halfway, ("gap", length, |step| step.measures.tip_gap.unwrap_or(f64::NAN))]
        }
        _ => vec![taper, halfway, offset],
    }
}

fn kind(histories: &[History]) -> Needle {
    histories.first().map_or(Needle::Paper, |history| history.parameters.needle)
}

pub(super) fn figure(scene: &Scene<'_>) -> Figure {
    scene.two_columns(separate(&scene.content.histories, &scene.view.units), true)
}

/// E, |J′| and each part of the shape, in a chart of its own.
pub(crate) fn separate(histories: &[History], units: &Units) -> Vec<Panel> {
    let parts = parts(histories, units).into_iter().map(|part| measured(histories, part));
    energy_and_gradient(histories, units).into_iter().chain(parts).collect()
}

/// The same in three charts, with the parts of the shape as shares of where they end.
pub(crate) fn compact(histories: &[History], units: &Units) -> Vec<Panel> {
    let (mut shape, parts) = (empty("α / last α", Scale::Linear), parts(histories, units));
    if let Some(History { steps, .. }) = histories.first()
        && let Some(last) = steps.last()
    {
        for (index, (symbol, _, of)) in parts.iter().enumerate() {
            shape.add("history", curve(steps, index, &|step| of(step) / of(last))).named(*symbol);
        }
    }
    mark_levels(&mut shape, histories);
    let shape = (!parts.is_empty()).then_some(shape);
    energy_and_gradient(histories, units).into_iter().chain(shape).collect()
}

fn measured(histories: &[History], (name, unit, of): Part) -> Panel {
    let panel = compared(histories, &unit.title(name), Scale::Linear, &of);
    Panel { y: panel.y.clone().in_unit(unit), ..panel }
}

fn energy_and_gradient(histories: &[History], units: &Units) -> [Panel; 2] {
    let model = histories.first().map_or(Model::Finite, |history| history.parameters.model);
    let mut energy = measured(histories, ("E", units.energy(model), |step| step.energy));
    // Headroom for the numbers of the levels.
    energy.y.span.1 = energy.y.span.at(1.3);
    for (start, level) in level_starts(histories) {
        let at = Vec2::new((start - 0.5).max(energy.x.span.at(0.001)), energy.y.span.at(0.99));
        energy.add("levels", Mark::label(at, level.to_string(), Align::Start, -0.5));
    }
    let rules = energy.layers.iter_mut().filter(|layer| matches!(layer.mark, Mark::Rule(..)));
    let name = match histories {
        [first, _, ..] => format!("mesh level of {}", first.parameters.optimizer.label()),
        _ => "mesh level".to_owned(),
    };
    rules.for_each(|rule| rule.legend = Some(name.clone()));
    let slope = if kind(histories) == Needle::Blunt { "residual" } else { "|J′| / J" };
    [energy, compared(histories, slope, Scale::Log, &|step| step.gradient)]
}

fn empty(title: &str, scale: Scale) -> Panel {
    Panel::chart(title, Axis::new("iteration", Scale::Count), Axis::new("", scale))
}

fn compared(histories: &[History], title: &str, scale: Scale, of: &dyn Fn(&Step) -> f64) -> Panel {
    let mut panel = empty(title, scale);
    for (index, history) in histories.iter().enumerate() {
        let layer = panel.add("history", curve(&history.steps, index, of));
        layer.legend =
            (histories.len() > 1).then(|| history.parameters.optimizer.label().to_owned());
    }
    mark_levels(&mut panel, histories);
    panel
}

fn curve(steps: &[Step], colour: usize, of: &dyn Fn(&Step) -> f64) -> Mark {
    let points = steps.iter().enumerate().map(|(index, step)| Vec2::new(index as f64, of(step)));
    let symbol = (steps.len() < 60).then_some(Symbol::Dot);
    Mark::Curve(points.collect(), Pen::new(Ink::Series(colour), 1.2), symbol)
}

/// The first iteration of each level, in the first history.
fn level_starts(histories: &[History]) -> Vec<(f64, u8)> {
    let steps = histories.first().map_or(&[][..], |history| &history.steps);
    let starts = (0..steps.len()).filter(|&i| i == 0 || steps[i].level != steps[i - 1].level);
    starts.map(|i| (i as f64, steps[i].level)).collect()
}

fn mark_levels(panel: &mut Panel, histories: &[History]) {
    panel.fit();
    for (start, _) in level_starts(histories).into_iter().skip(1) {
        panel.add("levels", Mark::Rule(start - 0.5, Pen::dashed(Ink::Muted, 0.7)));
    }
}
