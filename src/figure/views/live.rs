//! The live plots. Their axes hold still while a slider moves.

use super::chart::{DELTA, Quantity, THETA};
use super::history;
use super::scene::{Format, Scene};
use crate::figure::content::results::Content;
use crate::figure::content::trail::{Live, Slider};
use crate::figure::description::axis::{Axis, Span};
use crate::figure::description::mark::{Mark, Pen, Symbol};
use crate::figure::description::palette::Ink;
use crate::figure::description::panel::{Figure, Panel};
use crate::figure::description::view::View;
use crate::model::{Parameters, Vec2, limits};
use crate::solve::Solution;

pub(super) fn figure(scene: &Scene<'_>) -> Figure {
    scene.two_columns(plots(scene).into_iter().map(|(panel, _)| panel).collect(), false)
}

/// Each plot for the strip under the canvas, with a sentence on what it shows.
pub(crate) fn strip(
    view: &View,
    parameters: &Parameters,
    content: &Content,
) -> Vec<(Panel, &'static str)> {
    plots(&Scene { view, parameters, content, format: Format::default() })
}

fn plots(scene: &Scene<'_>) -> Vec<(Panel, &'static str)> {
    let (Live { histories, replayed, room, .. }, units) = (&scene.content.live, &scene.view.units);
    let room = room.unwrap_or(usize::MAX);
    let mut plots = match replayed {
        Some(_) if room >= 6 => history::separate(histories, units),
        Some(_) => history::compact(histories, units),
        None => {
            let trails = scene.length().into_iter().chain([scene.energy()]);
            trails
                .map(|quantity| trail(scene, quantity))
                .chain(history::steady(histories, units))
                .collect()
        }
    };
    plots.truncate(room);
    for ((panel, _), &index) in plots.iter_mut().zip(replayed.iter().cycle()) {
        panel.add_pointer("current", Mark::Rule(index as f64, Pen::new(Ink::Highlight, 1.5)));
    }
    plots
}

fn trail(scene: &Scene<'_>, quantity: Quantity) -> (Panel, &'static str) {
    let trail = &scene.content.live.trail;
    let lengths = Span(0.09, 2.2).map(|times| times / scene.parameters.delta);
    let length_axis = |name| Axis::log(name).in_unit(scene.view.units.length()).over(lengths);
    let x = match trail.slider {
        Slider::Delta => {
            Axis::log(DELTA).over(Span(0.9 * limits::DELTA.min, 1.1 * limits::DELTA.max))
        }
        Slider::Theta => Axis::linear(THETA).over(Span(0.0, 1.0)),
        Slider::HeldLength => length_axis("Lⁿ"),
        Slider::ForkLength => length_axis("Lᶠ"),
    };
    let plot =
        |point: &Solution| Vec2::new(trail.slider.value(&point.parameters), (quantity.of)(point));
    let found = trail.points.iter().filter(|point| point.is_converged());
    let (fine, coarse): (Vec<&Solution>, Vec<_>) =
        found.clone().partition(|point| point.parameters.level >= scene.parameters.level);

    let values = Span::around(found.map(|point| quantity.unit.factor * (quantity.of)(point)));
    let y = values.map_or(Span(1.0, 10.0), |values| settled(values, trail.slider));
    let y = Axis::log("").in_unit(quantity.unit).over(y.map(|end| end / quantity.unit.factor));
    let mut panel = Panel::chart(quantity.unit.title(quantity.name), x, y);
    panel.add(
        "previews",
        Mark::Points(coarse.into_iter().map(plot).collect(), Ink::Muted, Symbol::Dot),
    );
    panel.add(
        "trail",
        Mark::line(fine.into_iter().map(plot).collect(), Pen::new(Ink::Series(0), 1.5)),
    );
    let latest = trail.latest.iter().filter(|point| point.is_converged()).map(plot);
    panel.add_pointer("current", Mark::Points(latest.collect(), Ink::Highlight, Symbol::Dot));
    (panel, "The trail of the slider that moved last. Grey dots come from coarser meshes.")
}

/// A round range around `values`. A trail only grows, so it changes a few times in a drag at most.
fn settled(values: Span, slider: Slider) -> Span {
    let steps_per_decade = if matches!(slider, Slider::Delta | Slider::Theta) { 1.0 } else { 5.0 };
    let steps = values.map(|end| steps_per_decade * end.log10());
    let rounded = Span((steps.0 - 0.05).floor(), (steps.1 + 0.05).ceil());
    rounded.scaled(1.12, rounded.at(0.5)).map(|step| 10_f64.powf(step / steps_per_decade))
}
