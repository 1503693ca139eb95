//! The needle's length against δ, after the paper's Figure 3.

use base::notation::format;
use figure::{Align, Axis, Figure, Ink, Mark, Panel, Pen, Span};
use physics::model::{Place, Variant, Vec2};
use physics::solve::Solution;
use physics::study::fit::PowerLaw;
use physics::study::{SHOWCASE_DELTAS, Study, paper};

use crate::subject::needle::{
    Configuration, DELTA, Framing, Given, Outlines, chains, chart, crystal, given, variant_ink,
};
use crate::subject::{Control, Need, Numbers, Scene, View};

pub(crate) const VIEW: View = View {
    name: "delta",
    title: "Length against δ",
    search_words: "delta shear law scaling study",
    thumbnail: "panels = 1",
    summary: "The optimal needle length against the shear δ",
    sentence: |_| "The weaker the shear, the longer the needle. Click a point to load it.",
    controls: Control::PROBLEM,
    tools: &[Control::VERTICAL_SCALE],
    numbers: Numbers::Headlines,
    needs: &[Need::Needle, Need::Study(Study::Delta)],
    given: |scene| given::all_but(scene, &[Given::Delta, Given::Model]),
    draw: figure,
    ..super::USUAL
};

/// The x range of the paper's drawings, in periods.
const MIN_VIEW_LENGTH: f64 = 14.5;

fn figure(scene: &Scene<'_>) -> Figure {
    let reference = shapes(scene, "Reference", Configuration::Reference);
    let deformed = Panel { shares_x: true, ..shapes(scene, "Deformed", Configuration::Deformed) };
    if scene.format.is_narrow {
        Figure::stack(vec![law(scene), reference, deformed])
    } else {
        let law = Panel { aspect: 0.8, ..law(scene) };
        Figure::side_by_side([(1.0, vec![law]), (1.0, vec![reference, deformed])])
    }
}

fn law(scene: &Scene<'_>) -> Panel {
    // A blunt end has no length to plot.
    let shown = scene.length().unwrap_or(scene.energy());
    let fit = PowerLaw::fit(scene.chain(chains::ONLY), |point| {
        Some((point.parameters.delta, (shown.value)(point)?))
    });
    let title = fit.map_or("Against the shear".to_owned(), |fit| {
        format!("Fitted exponent {}", format::fixed(fit.exponent, 3))
    });
    let mut panel = Panel::chart(title, Axis::log(DELTA), shown.log_axis());
    let plot = |point: &Solution| Vec2::new(point.parameters.delta, shown.coordinate(point));
    let papers = paper::delta_points(scene.parameters).iter();
    let papers = papers.map(|p| Vec2::new(p.delta, p.needle_length));
    chart::draw_paper_points(&mut panel, "the paper's points", papers);
    chart::draw_computed(&mut panel, scene, &plot, shown);
    let is_on_chart = |point: &&Solution| point.parameters.held_length().is_none();
    chart::mark_current(
        &mut panel,
        scene.current().filter(is_on_chart).map(plot),
        Control::DELTA.drag_along_x(),
    );
    chart::fit_and_mark_failures(&mut panel, scene, &|case| Some(case.delta));
    if let Some(PowerLaw { inverse_factor: c, .. }) = scene.length().and(fit) {
        chart::draw_inverse_law(&mut panel, format!("c/δ with c = {}", shown.unit.write(c, 3)), c);
    }
    panel
}

/// The showcase needles, one below the other.
fn shapes(scene: &Scene<'_>, title: &str, configuration: Configuration) -> Panel {
    let options = scene.options;
    let drawn = scene.drawn_parameters();
    let longest = drawn.with(|p| p.delta = SHOWCASE_DELTAS[0]).unwrap_or(*drawn);
    let is_short = drawn.blueprint().length_mode().is_some();
    let length = if is_short { MIN_VIEW_LENGTH } else { 1.05 * longest.nominal_length() };
    let x = Span(-0.028 * length.max(MIN_VIEW_LENGTH), length.max(MIN_VIEW_LENGTH));
    let mut framing = Framing::of_cell(drawn);
    framing.x = x;
    let thickness = drawn.twinning().share_of(drawn.blueprint().variant);
    let pitch = thickness + if drawn.blueprint().crotch().is_some() { 0.4 } else { 0.2 };
    let room_to_swing = if framing.swings { 2.0 } else { 0.0 };
    let y = Span(-3.1 * pitch, 0.6 * pitch + room_to_swing);
    let widening = if framing.swings { 1.0 } else { x.1 / MIN_VIEW_LENGTH };
    let stretch = framing.stretch(options.needle.vertical_scale) * widening;
    let mut panel = crystal::panel(options, title, x, y, format::rounded(stretch, 2));
    panel.fit_aspect(1.0);
    panel.y = Axis::bare(y);
    let around =
        if drawn.blueprint().variant == Variant::One { Variant::Two } else { Variant::One };
    let corners = [-1.0, 1.0].map(|side| Vec2::repeat(side * 10.0 * x.1));
    panel.add("around", Mark::Tiles(vec![(corners, variant_ink(around))]));
    let solved = scene.findings().into_iter().flat_map(|findings| &findings.shapes);
    for (row, solved) in solved.enumerate().filter(|(_, solved)| solved.solution.is_converged()) {
        let deformation = &solved.deformation;
        let variant = solved.deformation.cell.blueprint.variant;
        let position = |place| configuration.pick(deformation.positions(place));
        let middle = |along| position(Place { along, across: -0.5 });
        let shift = -middle(0.0) - row as f64 * pitch * Vec2::y();
        let mut outlines = Outlines::new(&deformation.cell, |place| position(place) + shift);
        outlines.run_on(10.0 * x.1);
        for layer in outlines.layers_of(variant) {
            panel.fill("needles", layer.polygon(), variant_ink(variant));
        }
        panel.lines("needles", outlines.faces, Pen::new(Ink::OnFill, 0.8));
        if deformation.cell.blueprint.has_needle_length() {
            let cut = [-1.0, 0.0].map(|across| position(Place { along: 1.0, across }) + shift);
            panel
                .line("length", cut.to_vec(), Pen::new(Ink::Highlight, 1.8))
                .named("the end of the taper, at Lⁿ");
        }
        let name = format!("δ = {}", format::short(deformation.parameters.delta));
        let at = Vec2::new(0.88 * x.1, (middle(2.0) + shift).y);
        panel.label("needles", at, name, Align::End, 0.0);
    }
    panel
}
