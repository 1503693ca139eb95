//! Thickness, lattice rotation and energy along the needle, beside what the slender law says.

use base::notation::unit::Unit;
use figure::{Axis, Figure, Freedom, Ink, Mark, Panel, Pen, Role, Span, Symbol};
use physics::model::slender::Taper;
use physics::model::{Costs, Measures, Model, Variant, Vec2};

use crate::subject::needle::{Configuration, Cut, SampledNeedle, crystal};
use crate::subject::{Control, Need, Numbers, Part, Scene, View};

pub(crate) const VIEW: View = View {
    name: "profile",
    title: "Along the needle",
    search_words: "bending turn slender law cursor",
    thumbnail: "panels = 1; 2",
    summary: "Thickness, lattice rotation and energy along the needle",
    sentence: |_| "From the tip to the flat layers: how thick the needle is, how far its lattice turns, and where its energy lies.",
    controls: &[
        Control::DELTA,
        Control::THETA,
        Control::CURSOR_ALONG,
        Control::LEVEL,
        Control::NEEDLE,
        Control::MATERIAL,
        Control::METHOD,
    ],
    tools: Control::DRAWING,
    numbers: Numbers::Headlines,
    needs: &[Need::Needle, Need::Pinned],
    details: crystal::close_up_details,
    draw: figure,
    ignored: &["turns"],
    ..super::USUAL
};

fn figure(scene: &Scene<'_>) -> Figure {
    let sampled = scene.optimum();
    let units = scene.options.units;
    let mut picture = crystal::close_up(scene, sampled, Configuration::Reference);
    // The charts need the height, so the picture shows the needle alone.
    let blueprint = scene.drawn_parameters().blueprint();
    let spread = if blueprint.crotch().is_some() { 0.2 } else { 0.1 };
    let half = 0.5 * scene.parameters.twinning().share_of(blueprint.variant) + spread;
    picture.y.span = Span(-half, half);
    picture.aspect = 0.22;
    let Some(sampled) = sampled else { return Figure::stack(vec![picture]) };
    let cuts = sampled.profile();
    let cursor = sampled.cut(scene.options.needle.cursor.along);
    let rule = || Mark::Rule(cursor.section.x, Pen::new(Ink::Highlight, 1.0));
    let cell = *sampled.cell();
    let drag =
        Control::CURSOR_ALONG.drag_to(Freedom::Sideways, move |motion| cell.along(motion.to.x));
    picture.add_pointer("cursor", rule()).draggable(drag.clone());

    let chart = |name: &str, unit: Unit, cuts: &[Cut], value: fn(&Cut) -> f64| {
        let title = if scene.hides(Part::Markers) {
            name.to_owned()
        } else {
            format!("{name}: {}", unit.write(reading(cuts, &cursor, value), 3))
        };
        let y = Axis { factor: unit.factor, ..Axis::linear(unit.symbol) };
        let mut panel = Panel::chart(title, picture.x.clone(), y);
        panel.role = Role::Along;
        panel.shares_x = true;
        panel.aspect = if scene.format.is_narrow { 0.3 } else { 0.16 };
        let computed = Mark::line(curve(cuts, value), Pen::new(Ink::Series(0), 1.6));
        panel.add("profile", computed).named("computed");
        panel.fit();
        panel.add_pointer("cursor", rule()).draggable(drag.clone());
        let at = Vec2::new(cursor.section.x, value(&cursor));
        panel.add_pointer("cursor", Mark::Points(vec![at], Ink::Highlight, Symbol::Dot));
        panel
    };
    // The left block's large turn would dwarf the bending, so its curve starts at the tip.
    let behind_tip = &cuts[cuts.partition_point(|cut| cut.along < 0.0)..];
    let mut thickness = chart("Thickness", units.length(), cuts, |s| s.section.thickness());
    let mut rotation =
        chart("Lattice rotation", Unit::plain("°"), behind_tip, |s| s.mean.rotation.to_degrees());
    rotation.y.title = "degrees".to_owned();
    let per_length = units.energy_per_length();
    let mut energy = chart("Energy per length", per_length, cuts, |s| s.mean.energy_density);

    let twinning = sampled.deformation.parameters.twinning();
    let bending = curve(behind_tip, |cut| twinning.bending(cut.section.share()).to_degrees());
    let formula = match blueprint.variant {
        Variant::One => "−2δ(θ − thickness)",
        Variant::Two => "2δ(1 − θ − thickness)",
    };
    rotation.line("law", bending, Pen::dashed(Ink::Series(1), 1.6)).named(formula);
    if blueprint.tapers() && sampled.deformation.parameters.model == Model::Finite {
        add_law_thickness(&mut thickness, sampled);
        add_law_costs(&mut energy, sampled, behind_tip);
    }
    let figure = Figure::stack(vec![picture, thickness, rotation, energy]);
    crystal::with_colours(figure, scene, Some(sampled))
}

fn curve(cuts: &[Cut], value: impl Fn(&Cut) -> f64) -> Vec<Vec2> {
    cuts.iter().map(|cut| Vec2::new(cut.section.x, value(cut))).collect()
}

fn add_law_thickness(panel: &mut Panel, sampled: &SampledNeedle) {
    let cell = sampled.cell();
    let parameters = &sampled.deformation.parameters;
    let taper = Taper { twinning: parameters.twinning(), variant: cell.blueprint.variant };
    let halfway = Measures::of(cell).halfway.unwrap_or_default();
    let mut profile = taper.profile(&parameters.slender_moduli(), halfway);
    profile.retain(|point| (0.0..cell.right_end()).contains(&point.x));
    let name =
        if cell.blueprint.crotch().is_some() { "slender law, unforked" } else { "slender law" };
    panel.line("law", profile, Pen::dashed(Ink::Text, 1.2)).named(name);
}

/// Draws the law's two terms for the computed faces. In the best taper they are equal.
fn add_law_costs(panel: &mut Panel, sampled: &SampledNeedle, cuts: &[Cut]) {
    let parameters = &sampled.deformation.parameters;
    let costs = |cut: &Cut| Costs::at(sampled.cell(), parameters, cut.along);
    let sloping = curve(cuts, |cut| costs(cut).sloping_faces);
    let missed = curve(cuts, |cut| costs(cut).missed_period);
    panel.line("law", sloping, Pen::new(Ink::Series(2), 1.3)).named("sloping faces");
    panel.line("law", missed, Pen::dashed(Ink::Series(3), 1.6)).named("missed period");
}

/// The value at the cursor. What is rounding noise beside the curve's peak reads as zero.
fn reading(cuts: &[Cut], cursor: &Cut, value: fn(&Cut) -> f64) -> f64 {
    let peak = cuts.iter().map(|cut| value(cut).abs()).fold(0.0, f64::max);
    if value(cursor).abs() < 1e-4 * peak { 0.0 } else { value(cursor) }
}
