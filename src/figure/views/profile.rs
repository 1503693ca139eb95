//! Thickness, lattice rotation and energy along the needle, beside what the slender law says.

use super::{Scene, crystal};
use crate::figure::description::{Axis, Figure, Mark, Panel, Pen, Role, Span, Symbol};
use crate::figure::palette::Ink;
use crate::figure::specimen::{Configuration, Specimen, Station};
use crate::model::slender::{Costs, Taper};
use crate::model::{Measures, Model, Unit, Variant, Vec2};

pub(super) fn figure(scene: &Scene<'_>) -> Figure {
    let (specimen, units) = (scene.content.needle.as_deref(), scene.view.units);
    let mut picture = crystal::close_up(scene, specimen, Configuration::Reference);
    // The charts need the height, so the picture shows the needle alone.
    let blueprint = scene.drawn().blueprint();
    let spread = if blueprint.crotch().is_some() { 0.2 } else { 0.1 };
    let half = 0.5 * scene.parameters.twinning().share_of(blueprint.variant) + spread;
    (picture.y.span, picture.aspect) = (Span(-half, half), 0.22);
    let Some(specimen) = specimen else { return Figure::stack(vec![picture]) };
    let (stations, cursor) = (specimen.profile(), specimen.station(scene.view.cursor.along));
    let rule = || Mark::Rule(cursor.section.x, Pen::new(Ink::Highlight, 1.0));
    picture.add("cursor", rule());

    let chart = |name: &str, unit: Unit, stations: &[Station], of: fn(&Station) -> f64| {
        let title = match scene.format.hides_markers {
            true => name.to_owned(),
            false => format!("{name}: {}", unit.write(reading(stations, &cursor, of), 3)),
        };
        let y = Axis { factor: unit.factor, ..Axis::linear(unit.symbol.replace('°', "degrees")) };
        let mut panel = Panel::chart(title, picture.x.clone(), y);
        (panel.role, panel.shares_x, panel.aspect) =
            (Role::Along, true, if scene.format.is_narrow { 0.3 } else { 0.16 });
        let computed = Mark::line(curve(stations, of), Pen::new(Ink::Series(0), 1.6));
        panel.add("profile", computed).named("computed");
        panel.fit();
        panel.add("cursor", rule());
        let at = Vec2::new(cursor.section.x, of(&cursor));
        panel.add("cursor", Mark::Points(vec![at], Ink::Highlight, Symbol::Dot));
        panel
    };
    // The left block's large turn would dwarf the bending, so its curve starts at the tip.
    let behind_tip = &stations[stations.partition_point(|station| station.along < 0.0)..];
    let mut thickness = chart("Thickness", units.length(), stations, |s| s.section.thickness());
    let mut rotation =
        chart("Lattice rotation", Unit::plain("°"), behind_tip, |s| s.mean.rotation.to_degrees());
    let per_length = units.energy_per_length(specimen.cell().model);
    let mut energy = chart("Energy per length", per_length, stations, |s| s.mean.energy_density);

    let twinning = specimen.cell().twinning;
    let bending =
        curve(behind_tip, |station| twinning.bending(station.section.share()).to_degrees());
    let formula = match blueprint.variant {
        Variant::One => "−2δ(θ − thickness)",
        Variant::Two => "2δ(1 − θ − thickness)",
    };
    rotation.add("law", Mark::line(bending, Pen::dashed(Ink::Series(1), 1.6))).named(formula);
    if blueprint.tapers() && specimen.cell().model == Model::Finite {
        add_law_thickness(&mut thickness, specimen);
        add_law_costs(&mut energy, specimen, behind_tip);
    }
    Figure {
        colour_bar: crystal::colour_bar(scene.view, Some(specimen)),
        ..Figure::stack(vec![picture, thickness, rotation, energy])
    }
}

fn curve(stations: &[Station], of: impl Fn(&Station) -> f64) -> Vec<Vec2> {
    stations.iter().map(|station| Vec2::new(station.section.x, of(station))).collect()
}

fn add_law_thickness(panel: &mut Panel, specimen: &Specimen) {
    let cell = specimen.cell();
    let taper = Taper { twinning: cell.twinning, variant: cell.blueprint.variant };
    let mut profile = taper.profile(Measures::of(cell).halfway.unwrap_or_default());
    profile.retain(|point| (0.0..cell.right_end()).contains(&point.x));
    let name =
        if cell.blueprint.crotch().is_some() { "slender law, unforked" } else { "slender law" };
    panel.add("law", Mark::line(profile, Pen::dashed(Ink::Text, 1.2))).named(name);
}

/// The law's two terms for the computed faces. In the best taper they are equal.
fn add_law_costs(panel: &mut Panel, specimen: &Specimen, stations: &[Station]) {
    let material = &specimen.deformation.parameters.material;
    let costs = |station: &Station| Costs::at(specimen.cell(), material, station.along);
    let sloping = curve(stations, |station| costs(station).sloping_faces);
    let missed = curve(stations, |station| costs(station).missed_period);
    panel.add("law", Mark::line(sloping, Pen::new(Ink::Series(2), 1.3))).named("sloping faces");
    panel.add("law", Mark::line(missed, Pen::dashed(Ink::Series(3), 1.6))).named("missed period");
}

/// The value at the cursor. What is rounding noise beside the curve's peak reads as zero.
fn reading(stations: &[Station], cursor: &Station, of: fn(&Station) -> f64) -> f64 {
    let peak = stations.iter().map(|station| of(station).abs()).fold(0.0, f64::max);
    if of(cursor).abs() < 1e-4 * peak { 0.0 } else { of(cursor) }
}
