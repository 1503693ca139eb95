//! The needle against the volume fraction.

use base::notation::unit::Unit;
use figure::{Axis, Figure};
use physics::model::Vec2;
use physics::solve::Solution;
use physics::study::Study;

use crate::subject::needle::{Given, NeedleForm, Quantity, THETA, XAxes, chart, given};
use crate::subject::{Control, Need, Numbers, Scene, View};

pub(crate) const VIEW: View = View {
    name: "theta",
    title: "Needle against θ",
    summary: "The needle against the volume fraction θ",
    sentence: |_| "How the needle changes as the green layers grow thicker. Click a point to load it.",
    controls: Control::PROBLEM,
    numbers: Numbers::Headlines,
    needs: &[Need::Needle, Need::Study(Study::Theta)],
    given: |scene| given::all_but(scene, &[Given::Theta]),
    draw: figure,
    ..super::USUAL
};

fn figure(scene: &Scene<'_>) -> Figure {
    let panel = |quantity: Quantity| {
        let mut panel = quantity.chart_against(Axis::linear(THETA));
        let plot = |point: &Solution| Vec2::new(point.parameters.theta, quantity.coordinate(point));
        chart::draw_computed(&mut panel, scene, &plot, quantity);
        chart::mark_current(&mut panel, scene.current().map(plot));
        chart::fit_and_mark_failures(&mut panel, scene, &|case| Some(case.theta));
        panel
    };
    let has_parabolas = scene.needle_form() == NeedleForm::Parabolas;
    let name = if has_parabolas { "Length Lⁿ" } else { "Taper length" };
    let length = scene.length().map(|length| Quantity { name, ..length });
    let place = match scene.needle_form() {
        NeedleForm::Flat => None,
        NeedleForm::Parabolas => {
            Some(scene.in_periods("Tip above centre line, (θ/2 − Δ)", |point| {
                Some(point.parameters.theta / 2.0 - point.shape.tip_offset?)
            }))
        }
        NeedleForm::Fork => Some(scene.in_periods("Tip gap", |point| point.measures.tip_gap)),
        NeedleForm::Taper => Some(scene.in_periods("Halfway", |point| point.measures.halfway)),
    };
    let energy = Quantity { name: "Energy E", ..scene.energy() };
    let value = |point: &Solution| Some(point.bending_degrees);
    let bending =
        Quantity { name: "Bending at the tip", unit: Unit::plain("°"), value, error: |_| None };
    let quantities = length.into_iter().chain([energy]).chain(place).chain([bending]);
    scene.two_columns(quantities.map(panel).collect(), XAxes::Shared)
}
