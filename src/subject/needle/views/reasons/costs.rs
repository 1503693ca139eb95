//! The two costs of the slender law against the needle's length, under a needle of that length.

use base::notation::format;
use figure::{Align, Axis, Figure, Ink, Mark, Panel, Pen, Span, Symbol, shares};
use physics::model::{Cell, Costs, Parabolas, Parameters, Vec2};

use crate::subject::needle::{Given, crystal, given};
use crate::subject::{Control, Need, Part, Restriction, Scene, View};

pub(crate) const VIEW: View = View {
    name: "costs",
    title: "Why 1/δ",
    summary: "The two costs of the slender law against the needle's length",
    sentence: |_| "A short needle has steep faces, and a long one squeezes more of the crystal. The sum of the two costs is least at a length that goes as 1/δ.",
    controls: &[Control::SHAPE_LENGTH, Control::DELTA, Control::THETA, Control::MATERIAL],
    needs: &[Need::Pinned],
    restriction: Some(Restriction::PapersNeedle),
    given: |scene| given::all_but(scene, &[Given::Mesh]),
    is_papers: false,
    draw: figure,
    also_uses: &["earlier-length"],
    ignored: &["element", "diagonal", "level", "optimizer", "ghost"],
    ..super::USUAL
};

/// One curve of the chart.
struct Curve {
    name: &'static str,
    part: Part,
    ink: Ink,
    value: fn(Costs) -> f64,
}

const TOTAL: fn(Costs) -> f64 = |costs| costs.sloping_faces + costs.missed_period;
const CURVES: [Curve; 3] = [
    Curve {
        name: "sloping faces: ∝ δ²/Lⁿ",
        part: Part::Sloping,
        ink: Ink::Series(0),
        value: |costs| costs.sloping_faces,
    },
    Curve {
        name: "squeezed strips: ∝ δ⁴Lⁿ",
        part: Part::Missed,
        ink: Ink::Series(1),
        value: |costs| costs.missed_period,
    },
    Curve { name: "sum", part: Part::Total, ink: Ink::Text, value: TOTAL },
];

fn figure(scene: &Scene<'_>) -> Figure {
    let parameters = scene.parameters;
    let length = scene.options.needle.own_shape.parabolas(parameters).length;
    let before = scene.results.needle.pinned.as_ref().map(|pinned| pinned.deformation.parameters);
    // The axes depend on θ and the material alone, so that the minimum is seen to move with δ.
    let standard = parameters.with(|p| p.delta = 0.1).unwrap_or(*parameters);
    let usual = per_shear(&standard, TOTAL)(Costs::best_length(&standard));
    let reach = (1.25 * Costs::best_length(parameters).max(length)).max(13.0);
    let x = Axis::linear("needle length Lⁿ")
        .in_unit(scene.options.units.length())
        .over(Span(-0.05 * reach, reach));

    // The energies are given in multiples of the least one, which keeps the numbers plain.
    let y = Axis { factor: usual.recip(), ..Axis::linear("relative") }.over(Span(0.0, 3.6 * usual));
    let title = "Energy ÷ δ², by the slender law";
    let mut chart = Panel { shares_x: true, aspect: 0.5, ..Panel::chart(title, x.clone(), y) };
    let earlier =
        scene.options.needle.earlier_length.map(|share| share * parameters.nominal_length());
    let curve = |value: &dyn Fn(f64) -> f64| {
        shares(120).map(|t| reach * (0.004 + t * t)).map(|x| Vec2::new(x, value(x))).collect()
    };
    if let Some(before) = before.filter(|before| before.delta != parameters.delta) {
        for Curve { part, ink, value, .. } in &CURVES[1..] {
            let ghost = Mark::line(curve(&per_shear(&before, *value)), Pen::dashed(*ink, 0.9));
            chart.add("ghost", ghost).tagged(*part).legend =
                (*part == Part::Total).then(|| "before".to_owned());
        }
        mark_least(&mut chart, &before, "before");
    }
    for Curve { name, part, ink, value } in CURVES {
        let cost = per_shear(parameters, value);
        chart.line("costs", curve(&cost), Pen::new(ink, 2.2)).named(name).tagged(part);
        let here = vec![Vec2::new(length, cost(length))];
        chart.add_pointer("current", Mark::Points(here, ink, Symbol::Handle)).tagged(part);
        if let Some(earlier) = earlier {
            let [before, now] = [earlier, length].map(|x| Vec2::new(x, cost(x)));
            let beside = |at: Vec2| at + 0.012 * reach * Vec2::x();
            let label = |at: Vec2, text: &str| {
                let text = format!("{text}{}", format::fixed(at.y / usual, 2));
                Mark::label(beside(at), text, Align::Start, 0.8)
            };
            if (length / earlier - 1.0).abs() > 0.05 {
                chart.points("earlier", vec![before], ink, Symbol::Marker).tagged(part);
                chart.add("earlier", label(before, "before: ")).tagged(part);
            }
            chart.add("earlier", label(now, "")).tagged(part);
        }
    }
    let mut picture = needle(parameters, length, x);
    for panel in [&mut picture, &mut chart] {
        panel.add_pointer("current", Mark::Rule(length, Pen::dashed(Ink::Highlight, 1.0)));
    }
    mark_least(&mut chart, parameters, "least");
    Figure::stack(vec![picture, chart])
}

/// A cost divided by δ², as a function of the length.
fn per_shear(parameters: &Parameters, value: fn(Costs) -> f64) -> impl Fn(f64) -> f64 + use<> {
    let unit = Costs::of_needle(parameters, 1.0);
    let shear = parameters.delta.powi(2);
    move |length| {
        value(Costs {
            sloping_faces: unit.sloping_faces / length,
            missed_period: unit.missed_period * length,
        }) / shear
    }
}

fn mark_least(chart: &mut Panel, parameters: &Parameters, name: &str) {
    let best = Costs::best_length(parameters);
    let at = Vec2::new(best, per_shear(parameters, TOTAL)(best));
    chart.points("least", vec![at], Ink::Text, Symbol::Ring).tagged(Part::Total);
    let text = format!("{name}: {} H", format::significant(best, 2));
    chart.label("least", at, text, Align::Middle, 1.3).tagged(Part::Total);
}

fn needle(parameters: &Parameters, length: f64, x: Axis) -> Panel {
    let mut panel = Panel::filling("One needle", x, Span(-0.5, 0.5), 0.14);
    let cell = Cell::new(parameters, &Parabolas::symmetric(length, 0.5).design());
    crystal::paint_endless(&mut panel, &cell);
    panel
}
