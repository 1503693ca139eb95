//! The live plots. Their axes hold still while a slider moves.

use figure::{Axis, ExplainedPanel, Figure, Ink, Mark, Panel, Pen, Span, Symbol};
use physics::model::Vec2;
use physics::solve::Solution;

use crate::subject::needle::{
    DELTA, LivePlots, NeedleForm, Quantity, Slider, THETA, XAxes, iterates,
};
use crate::subject::{Control, Need, Numbers, Scene, View};

pub(crate) const VIEW: View = View {
    name: "plots",
    title: "Live plots",
    search_words: "curves charts slider",
    thumbnail: "panels = 1",
    summary: "The needle over the range of a slider, and the iterates of the last solve",
    sentence: |_| "The live plots at full size. They show what a slider changes, and how the optimiser found the last shape.",
    controls: Control::PROBLEM,
    also_uses: &["plot-against"],
    numbers: Numbers::Headlines,
    needs: &[Need::Needle, Need::LivePlots],
    draw: figure,
    ..super::USUAL
};

fn figure(scene: &Scene<'_>) -> Figure {
    scene.two_columns(plots(scene).into_iter().map(|(panel, _)| panel).collect(), XAxes::Separate)
}

/// Each plot, with a sentence on what it shows. The window draws them under the needle.
pub(crate) fn plots(scene: &Scene<'_>) -> Vec<ExplainedPanel> {
    let LivePlots { histories, replayed, steps_taken, room, .. } = &scene.results.needle.live;
    let units = &scene.options.units;
    let room = room.unwrap_or(usize::MAX);
    let mut plots = match replayed {
        Some(_) if room >= 6 => iterates::separate(histories, units),
        Some(_) => iterates::compact(histories, units),
        None => {
            let has_parabolas = scene.needle_form() == NeedleForm::Parabolas;
            let name = if has_parabolas { "Needle length" } else { "Taper length" };
            let length = scene.length().map(|length| curve(scene, Quantity { name, ..length }));
            let energy = curve(scene, Quantity { name: "Energy", ..scene.energy() });
            let mut of_steps = iterates::steady(histories, units);
            if let Some(count) = *steps_taken {
                cut_after(count, &mut of_steps);
            }
            length.into_iter().chain([energy]).chain(of_steps).collect()
        }
    };
    plots.truncate(room);
    if let Some(index) = *replayed {
        for (panel, _) in &mut plots {
            panel.add_pointer("current", Mark::Rule(index as f64, Pen::new(Ink::Highlight, 1.5)));
        }
    }
    plots
}

/// Takes the steps that are still to come off the charts. Their axes stay as they are.
fn cut_after(step_count: usize, charts: &mut [ExplainedPanel]) {
    for layer in charts.iter_mut().flat_map(|(panel, _)| &mut panel.layers) {
        if let Mark::Curve(points, ..) = &mut layer.mark {
            points.retain(|point| point.x <= step_count as f64);
        }
    }
}

fn curve(scene: &Scene<'_>, quantity: Quantity) -> ExplainedPanel {
    let LivePlots { curve, latest, .. } = &scene.results.needle.live;
    let travel = curve.slider.travel(scene.parameters);
    let travel = Span(0.87 * travel.min, 1.15 * travel.max);
    let length_axis = |name| Axis::log(name).in_unit(scene.options.units.length()).over(travel);
    let x = match curve.slider {
        Slider::Delta => Axis::log(DELTA).over(travel),
        Slider::Theta => Axis::linear(THETA).over(Span(0.0, 1.0)),
        Slider::HeldLength => length_axis("held length Lⁿ"),
        Slider::ForkLength => length_axis("fork length Lᶠ"),
    };
    let plot = |points: &[Solution]| -> Vec<Vec2> {
        let found = points.iter().filter(|point| point.is_converged());
        found
            .map(|point| {
                Vec2::new(curve.slider.value(&point.parameters), quantity.coordinate(point))
            })
            .collect()
    };
    let line = plot(&curve.points);
    let dot = plot(latest.as_slice());
    let y = Axis::log("").in_unit(quantity.unit).over(range(&line, &dot));
    let mut panel = Panel::chart(quantity.unit.title(quantity.name), x, y);
    panel.line("curve", line, Pen::new(Ink::Series(0), 1.5));
    panel
        .add_pointer("current", Mark::Points(dot, Ink::Highlight, Symbol::Dot))
        .draggable(curve.slider.control().drag_along_x());
    let about = "The line covers the whole range of the slider that you moved last, and is computed on a coarse mesh. The red dot is the needle on screen. Drag it to move that slider.";
    (panel, about)
}

/// The y range of the curve, with a margin. The dot widens it only in round steps, and only if it
/// lies outside.
fn range(line: &[Vec2], dot: &[Vec2]) -> Span {
    let decades = |points: &[Vec2]| Span::around(points.iter().map(|point| point.y.log10()));
    let padded = decades(line).map(|span| {
        let margin = (0.08 * span.length()).max(0.04);
        Span(span.0 - margin, span.1 + margin)
    });
    let outside = decades(dot).filter(|dot| padded.is_none_or(|span| !span.contains(dot.0)));
    let rounded = outside.map(|dot| Span((dot.0 - 0.05).floor(), (dot.1 + 0.05).ceil()));
    let decades = padded.into_iter().chain(rounded).reduce(Span::union).unwrap_or(Span(0.0, 1.0));
    decades.map(|end| 10_f64.powf(end))
}
