//! The needle against the volume fraction.

use base::notation::format;
use base::notation::unit::Unit;
use figure::{Axis, Figure, Panel, Span};
use physics::model::Vec2;
use physics::solve::Solution;
use physics::study::Study;

use crate::subject::needle::{
    Given, NeedleForm, Quantity, THETA, XAxes, chart, crystal, given, grips,
};
use crate::subject::{Control, Need, Numbers, Scene, View};

pub(crate) const VIEW: View = View {
    name: "theta",
    title: "Needle against θ",
    search_words: "theta thickness study",
    thumbnail: "panels = 2",
    summary: "The needle against the volume fraction θ",
    sentence: |_| "How the needle changes as the green layers grow thicker. Drag the red ring, or click a point.",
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
        chart::mark_current(&mut panel, scene.current().map(plot), Control::THETA.drag_along_x());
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
    let mut panels: Vec<_> = quantities.map(panel).collect();
    let picture = picture(scene);
    if scene.format.is_narrow {
        let mut figure = scene.two_columns(panels, XAxes::Shared);
        figure.columns[0].panels.push(Panel { aspect: 0.4, ..picture });
        return figure;
    }
    for (index, panel) in panels.iter_mut().enumerate() {
        panel.shares_x = index > 0;
        panel.aspect = 0.26;
    }
    Figure::side_by_side([(1.0, panels), (1.0, vec![picture])])
}

/// Three periods of the needle that the sliders have.
fn picture(scene: &Scene<'_>) -> Panel {
    let reach = 1.5 * scene.drawn_parameters().nominal_length();
    let x =
        Axis::linear("x").in_unit(scene.options.units.length()).over(Span(-0.15 * reach, reach));
    let title =
        format!("The needle at θ\u{a0}=\u{a0}{}", format::short(scene.drawn_parameters().theta));
    let mut panel = Panel::filling(title, x, Span(-1.5, 1.5), 1.1);
    if let Some(sampled) = scene.optimum() {
        crystal::paint_endless(&mut panel, sampled.cell());
        grips::add_thickness(&mut panel, sampled);
    }
    panel
}
