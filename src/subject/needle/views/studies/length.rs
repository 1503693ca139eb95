//! The energy against a held needle length, after the paper's Figure 4.

use crate::figure::{Axis, Figure, Ink, Panel, Pen};
use crate::model::{Model, Vec2};
use crate::solve::Solution;
use crate::study::fit::PowerLaw;
use crate::study::{Study, paper};
use crate::subject::needle::{Given, chart, given};
use crate::subject::{Control, Need, Numbers, Restriction, Scene, View};

pub(crate) const VIEW: View = View {
    name: "length",
    title: "Energy against length",
    summary: "The energy against the needle length, in finite and in linearised elasticity",
    sentence: |_| "Only finite elasticity has an optimal length. In the linearised theory a longer needle is always cheaper.",
    controls: &[Control::Delta, Control::Theta, Control::Level, Control::Method, Control::Material],
    numbers: Numbers::Headlines,
    needs: &[Need::Needle, Need::Study(Study::Length)],
    restriction: Some(Restriction::PapersNeedle),
    given: |scene| given::all_but(scene, &[Given::Model]),
    details: |_| vec![REMARK.to_owned()],
    draw: figure,
    ..super::USUAL
};

/// The paper's finite density has half the moduli of its linear one, so on a shared chart the
/// linear energy is halved.
const LINEAR_SHARE: f64 = 0.5;
const REMARK: &str = "The paper's finite energy has half the moduli of its linearised one. To compare the two, \
    linearised energies are drawn at half of the value that the results give.";

fn figure(scene: &Scene<'_>) -> Figure {
    let x = Axis::log("Lⁿ").in_unit(scene.options.units.length());
    let y = Axis::log("E").in_unit(scene.options.units.energy(Model::Finite));
    let mut panel = Panel::chart("Energy at a held length", x, y);
    let plot = |point: &Solution| {
        let share = if point.parameters.model == Model::Linear { LINEAR_SHARE } else { 1.0 };
        Vec2::new(point.shape.needle_length, share * point.energy)
    };
    let papers = paper::linear_points(scene.parameters).iter();
    let papers = papers.map(|point| Vec2::new(point.needle_length, LINEAR_SHARE * point.energy));
    chart::paper_points(&mut panel, "the paper's linear points, at half", papers);
    for (index, name) in ["finite", "linearised, at half its energy"].into_iter().enumerate() {
        chart::error_bars(&mut panel, scene.chain(index), &plot, chart::energy_error);
        let pen = Pen::new(Ink::Series(index), 1.3);
        chart::series(&mut panel, Some(name), pen, scene.chain(index), &plot);
    }
    chart::marker(&mut panel, scene.current().map(plot));
    chart::finish(&mut panel, scene, &|case| case.needle_length);
    if let Some(law) = PowerLaw::of_energy(scene.chain(1)) {
        chart::inverse_law(&mut panel, "∝ 1/Lⁿ".to_owned(), LINEAR_SHARE * law.inverse_factor);
    }
    Figure { remark: REMARK, ..Figure::stack(vec![Panel { aspect: 0.65, ..panel }]) }
}
