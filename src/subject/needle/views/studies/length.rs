//! The energy against a held needle length, after the paper's Figure 4.

use figure::{Axis, Figure, Ink, Panel, Pen};
use physics::model::Vec2;
use physics::solve::Solution;
use physics::study::fit::PowerLaw;
use physics::study::{Study, paper};

use crate::subject::needle::{Given, chains, chart, given};
use crate::subject::{Control, Need, Numbers, Restriction, Scene, View};

pub(crate) const VIEW: View = View {
    name: "length",
    title: "Energy against length",
    search_words: "linearised linear finite study",
    summary: "The elastic energy of a needle that is held at each length",
    sentence,
    controls: &[Control::DELTA, Control::THETA, Control::LEVEL, Control::MATERIAL, Control::METHOD],
    numbers: Numbers::Headlines,
    needs: &[Need::Needle, Need::Study(Study::Length)],
    restriction: Some(Restriction::PapersNeedle),
    given: |scene| given::all_but(scene, &[Given::Model]),
    draw: figure,
    ..super::USUAL
};

fn sentence(scene: &Scene<'_>) -> &'static str {
    if scene.parameters.is_alloy() {
        "The energy is least at one length. The linearised theory, which has no best length, needs the paper's material."
    } else {
        "Only finite elasticity has an optimal length. In the linearised theory a longer needle is always cheaper."
    }
}

fn figure(scene: &Scene<'_>) -> Figure {
    let x = Axis::log("Lⁿ").in_unit(scene.options.units.length());
    let mut panel = Panel::chart("Energy at a held length", x, scene.energy().log_axis());
    let plot = |point: &Solution| Vec2::new(point.shape.needle_length, point.energy);
    let papers = paper::linear_points(scene.parameters).iter();
    let papers = papers.map(|point| Vec2::new(point.needle_length, point.energy));
    chart::draw_paper_points(&mut panel, "the paper's linear points", papers);
    let names: &[_] =
        if scene.parameters.is_alloy() { &["finite"] } else { &["finite", "linearised"] };
    for (index, name) in names.iter().enumerate() {
        chart::draw_error_bars(&mut panel, scene.chain(index), &plot, chart::energy_error);
        let pen = Pen::new(Ink::Series(index), 1.3);
        chart::draw_series(&mut panel, Some(name), pen, scene.chain(index), &plot);
    }
    chart::mark_current(
        &mut panel,
        scene.current().map(plot),
        Control::NEEDLE_LENGTH.drag_along_x(),
    );
    chart::fit_and_mark_failures(&mut panel, scene, &|case| case.needle_length);
    if let Some(law) = PowerLaw::of_energy(scene.chain(chains::LINEARISED)) {
        chart::draw_inverse_law(&mut panel, "∝ 1/Lⁿ".to_owned(), law.inverse_factor);
    }
    Figure::stack(vec![Panel { aspect: 0.65, ..panel }])
}
