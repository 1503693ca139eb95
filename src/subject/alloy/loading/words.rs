//! The numbers of an alloy under load as text, for the window, the figures and the command line.

use base::notation::{Choice, format};
use physics::alloy::{Alloy, Candidates, Product, Strains, Transition, direction_indices, slope};

use super::FittedLaw;
use crate::subject::alloy::LoadOptions;
use crate::subject::alloy::words::Readings;

/// A fraction, such as “5.08 %”.
pub(super) fn percent(strain: f64) -> String {
    format!("{} %", format::fixed(100.0 * strain, 2))
}

pub(super) fn celsius(temperature: f64) -> String {
    format!("{} °C", format::short(temperature))
}

/// The load as text, such as “tension along [0 1 1]”.
pub(super) fn load_in_words(options: &LoadOptions) -> String {
    format!("{} along {}", options.loading.word(), direction_indices(&options.direction.0))
}

/// The variant or the plate that the load favours.
pub(super) fn favourite(all: &Candidates, options: &LoadOptions) -> String {
    let favoured = all.favoured(&options.direction.0, options.loading);
    let first = favoured.first().copied().unwrap_or_default();
    let name = all.plates.get(first).map_or_else(
        || format!("variant {}", first + 1),
        |plate| format!("twin {}, habit plane {}", plate.twin, plate.habit),
    );
    if favoured.len() > 1 { format!("{name} (one of {})", favoured.len()) } else { name }
}

pub(crate) fn strain_readings(alloy: &Alloy, options: &LoadOptions) -> Readings {
    let strains = Strains::of(alloy, &options.direction.0);
    let rows = [
        ("Plates, tension", strains.plate_tension),
        ("Plates, compression", strains.plate_compression),
        ("Variant, tension", strains.variant_tension),
        ("Variant, compression", strains.variant_compression),
    ];
    rows.map(|(name, strain)| (name, strain.map_or("none".to_owned(), percent))).to_vec()
}

/// The candidates that the user wants to see. An alloy with no habit plane has only variants.
pub(crate) fn shown_candidates(
    alloy: &Alloy,
    options: &LoadOptions,
) -> Option<(Product, Candidates)> {
    [options.product, Product::Variant]
        .into_iter()
        .find_map(|product| Some((product, Candidates::of(alloy, product)?)))
}

pub(super) fn slope_in_words(fitted: &FittedLaw) -> String {
    slope(fitted.law.kelvins_per_mpa)
        .map_or("none".to_owned(), |slope| format::quantity(slope, "MPa/K"))
}

pub(crate) fn law_readings(fitted: &FittedLaw) -> Readings {
    vec![
        ("Recoverable strain", percent(fitted.law.strain)),
        ("Slope C", slope_in_words(fitted)),
        ("Young's modulus", format::quantity(fitted.law.modulus / 1e3, "GPa")),
    ]
}

/// The law's numbers as parts of a caption.
pub(super) fn law_in_words(fitted: &FittedLaw) -> Vec<String> {
    let temperatures =
        Transition::ALL.map(Transition::symbol).into_iter().zip(fitted.law.temperatures.all());
    let mut parts: Vec<_> =
        temperatures.map(|(name, value)| format!("{name} = {}", celsius(value))).collect();
    parts.extend(
        fitted.latent_heat.map(|heat| format!("latent heat {}", format::quantity(heat, "J/cm³"))),
    );
    parts.push(format!("recoverable strain {}", percent(fitted.law.strain)));
    parts.push(format!("C = {}", slope_in_words(fitted)));
    parts.push(format!("σ₀ = {} MPa", format::short(fitted.law.orienting_stress)));
    parts.push(format!("E = {}", format::quantity(fitted.law.modulus / 1e3, "GPa")));
    parts
}
