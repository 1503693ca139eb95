//! The front's numbers and warnings as text, for the window, the figures and the command line.

use base::notation::format;
use base::notation::unit::length_text;
use physics::alloy::Elasticity;
use physics::model::Branching;
use physics::solve::Front;

use crate::subject::Scene;
use crate::subject::alloy::words::Readings;

/// A layer thinner than this, in nm, is one plane of atoms or less.
const ATOMIC_SPACING: f64 = 0.3;

/// A computed length in nm, to three digits.
pub(super) fn length(nanometres: f64) -> String {
    length_text(format::rounded(nanometres, 3))
}

/// Whose elastic constants the front has, in a few words.
pub(super) fn constants_owner(scene: &Scene<'_>) -> Option<&'static str> {
    let material = scene.options.alloy.material();
    Elasticity::preset_with(&material).map(|preset| preset.specimen.as_str())
}

/// A sentence on whose elastic constants the front has.
pub(crate) fn constants_in_words(scene: &Scene<'_>) -> String {
    if let Some(warning) = scene.options.alloy.example_warning() {
        return warning;
    }
    match constants_owner(scene) {
        Some(owner) => format!("All three phases share the elastic constants of {owner}."),
        None => "All three phases share the elastic constants that you have set.".to_owned(),
    }
}

/// The twin energy as text, such as “σ = 50 mJ/m² (an example)”.
pub(super) fn twin_energy_in_words(scene: &Scene<'_>) -> String {
    let units = &scene.options.units;
    let remark = if units.twin_energy.is_none() { " (an example)" } else { "" };
    format!("σ = {} mJ/m²{remark}", format::short(units.twin_energy_or_example()))
}

/// An energy with its error, such as “8.13 MJ/m³ ± 2.3 %”.
pub(super) fn energy_in_words(energy: f64, error: Option<f64>) -> String {
    let energy = format::quantity(energy, "MJ/m³");
    match error {
        Some(error) => format!("{energy} ± {}", format::percent(error)),
        None => energy,
    }
}

fn known_readings(rows: impl IntoIterator<Item = (&'static str, Option<String>)>) -> Readings {
    rows.into_iter().filter_map(|(name, value)| Some((name, value?))).collect()
}

/// The numbers that the front has.
pub(crate) fn front_readings(front: &Front) -> Readings {
    let energy = |value: Option<f64>, error| Some(energy_in_words(value?, error));
    let of_layer = |share| format!("{} of the layer", format::percent(share));
    let in_periods = |depth| format!("{} H", format::significant(depth, 2));
    known_readings([
        ("Shaped front Γ", energy(front.energy, front.energy_error)),
        ("Flat front Γ", energy(front.flat_energy, front.flat_energy_error)),
        ("Volume fraction θ", front.fraction.map(|theta| format::significant(theta, 3))),
        ("Angle to the layers", front.angle_degrees.map(|angle| format::quantity(angle, "°"))),
        ("Width at the front", front.opening.map(of_layer)),
        ("Depth of the zigzag", front.tooth.map(in_periods)),
    ])
}

pub(crate) fn spacing_readings(scene: &Scene<'_>) -> Readings {
    let pattern = scene.results.front.branching(scene.options);
    let stiffness = scene.results.front.front().and_then(|front| front.branching_stiffness);
    let reading = |text: fn(&Branching) -> String| pattern.as_ref().map(text);
    known_readings([
        ("Twin period H", reading(|pattern| length(pattern.period_nm))),
        ("Period at the front", reading(|pattern| length(pattern.finest_period_nm()))),
        ("Doublings", reading(|pattern| pattern.generations().to_string())),
        ("Energy per area", reading(|pattern| format::quantity(pattern.energy_per_area, "J/m²"))),
        ("Branching stiffness K", stiffness.map(|k| format::quantity(k, "MJ/m³"))),
    ])
}

/// Sentences on what makes the front's numbers doubtful.
pub(crate) fn front_warnings(scene: &Scene<'_>) -> Vec<String> {
    scene.results.front.front().map(Front::warnings).unwrap_or_default()
}

/// The front's warnings, and then those on the twin spacing.
pub(crate) fn spacing_warnings(scene: &Scene<'_>) -> Vec<String> {
    let Some(front) = scene.results.front.front() else { return Vec::new() };
    let mut warnings = front.warnings();
    if let Some(pattern) = scene.results.front.branching(scene.options) {
        let finest = pattern.finest_period_nm();
        if scene.options.alloy.front.layer_length < 2.0 * finest {
            warnings.push("The layers are shorter than two periods, so the strain of the two fronts overlaps, and this spacing is only rough.".to_owned());
        }
        if front.fraction.is_some_and(|theta| theta * finest < ATOMIC_SPACING) {
            warnings.push("The thinnest layers would be thinner than one plane of atoms, where elasticity no longer holds.".to_owned());
        }
    }
    warnings
}
