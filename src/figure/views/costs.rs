//! The two costs of the slender law against the needle's length, under a needle of that length.

use super::crystal;
use super::scene::Scene;
use crate::figure::content::sampling::shares;
use crate::figure::description::axis::{Axis, Scale, Span};
use crate::figure::description::mark::{Align, Mark, Pen, Symbol};
use crate::figure::description::palette::Ink;
use crate::figure::description::panel::{Figure, Panel};
use crate::figure::description::staging::Part;
use crate::model::{Cell, Costs, Parabolas, Parameters, Vec2};
use crate::notation::format;

/// One curve: its name, its part, its colour, and its value from the two costs.
type Curve = (&'static str, Part, Ink, fn(Costs) -> f64);

const TOTAL: fn(Costs) -> f64 = |costs| costs.sloping_faces + costs.missed_period;
const CURVES: [Curve; 3] = [
    ("cost of sloping faces", Part::Sloping, Ink::Series(0), |costs| costs.sloping_faces),
    ("cost of being too tall", Part::Missed, Ink::Series(1), |costs| costs.missed_period),
    ("sum", Part::Total, Ink::Text, TOTAL),
];

pub(super) fn figure(scene: &Scene<'_>) -> Figure {
    let parameters = scene.parameters;
    let length = scene.view.own_shape.parabolas(parameters).length;
    let before = scene.content.pinned.as_ref().map(|pinned| pinned.deformation.parameters);
    // The axes depend on θ and the material alone, so that the minimum is seen to move with δ.
    let standard = parameters.with(|p| p.delta = 0.1).unwrap_or(*parameters);
    let usual = per_shear(&standard, TOTAL)(Costs::best_length(&standard));
    let reach = (1.25 * Costs::best_length(parameters).max(length)).max(13.0);
    let x = Axis::linear("length of the needle")
        .in_unit(scene.view.units.length())
        .over(Span(-0.05 * reach, reach));

    let y = Axis::new("", Scale::Bare).over(Span(0.0, 3.6 * usual));
    let mut chart = Panel {
        shares_x: true,
        aspect: 0.5,
        ..Panel::chart("Energy ÷ δ², by the slender law", x.clone(), y)
    };
    let curve = |of: &dyn Fn(f64) -> f64| {
        shares(120).map(|t| reach * (0.004 + t * t)).map(|x| Vec2::new(x, of(x))).collect()
    };
    if let Some(before) = before.filter(|before| before.delta != parameters.delta) {
        for (_, part, ink, of) in &CURVES[1..] {
            let ghost = Mark::line(curve(&per_shear(&before, *of)), Pen::dashed(*ink, 0.9));
            chart.add("ghost", ghost).part_of(*part).legend =
                (*part == Part::Total).then(|| "before".to_owned());
        }
        mark_least(&mut chart, &before, "before");
    }
    for (name, part, ink, of) in CURVES {
        let cost = per_shear(parameters, of);
        chart.add("costs", Mark::line(curve(&cost), Pen::new(ink, 2.2))).named(name).part_of(part);
        let here = vec![Vec2::new(length, cost(length))];
        chart.add_pointer("current", Mark::Points(here, ink, Symbol::Handle)).part_of(part);
    }
    let mut picture = needle(parameters, length, x);
    for panel in [&mut picture, &mut chart] {
        panel.add_pointer("current", Mark::Rule(length, Pen::dashed(Ink::Highlight, 1.0)));
    }
    mark_least(&mut chart, parameters, "least");
    Figure::stack(vec![picture, chart])
}

/// A cost divided by δ², as a function of the length.
fn per_shear(parameters: &Parameters, of: fn(Costs) -> f64) -> impl Fn(f64) -> f64 + use<> {
    let (unit, shear) = (Costs::of_needle(parameters, 1.0), parameters.delta.powi(2));
    move |length| {
        of(Costs {
            sloping_faces: unit.sloping_faces / length,
            missed_period: unit.missed_period * length,
        }) / shear
    }
}

fn mark_least(chart: &mut Panel, parameters: &Parameters, name: &str) {
    let best = Costs::best_length(parameters);
    let at = Vec2::new(best, per_shear(parameters, TOTAL)(best));
    chart.add("least", Mark::Points(vec![at], Ink::Text, Symbol::Ring)).part_of(Part::Total);
    let text = format!("{name}: {} H", format::significant(best, 2));
    chart.add("least", Mark::label(at, text, Align::Middle, 1.3)).part_of(Part::Total);
}

fn needle(parameters: &Parameters, length: f64, x: Axis) -> Panel {
    let y = Axis::new("", Scale::Bare).over(Span(-0.5, 0.5));
    let mut panel = Panel { aspect: 0.14, ..Panel::chart("One needle", x, y) };
    crystal::paint_endless(
        &mut panel,
        &Cell::new(parameters, &Parabolas::symmetric(length, 0.5).design()),
    );
    panel
}
