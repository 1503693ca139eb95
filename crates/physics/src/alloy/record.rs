//! All that is known of one alloy, with the source of each number.

use serde::Deserialize;

use super::{Material, Temperatures};

/// Whatever is `None` is not known.
#[derive(Debug, Default, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct AlloyRecord {
    /// As flags and files spell it.
    pub id: String,
    pub name: String,
    /// Further names that are understood.
    #[serde(default)]
    pub aliases: Vec<String>,
    pub lattice: Option<LatticeParameters>,
    pub elasticity: Option<Elasticity>,
    pub temperatures: Option<MeasuredTemperatures>,
    pub latent_heat: Option<MeasuredHeat>,
}

impl AlloyRecord {
    /// Whether it has all four temperatures and a latent heat.
    pub fn has_whole_law(&self) -> bool {
        self.latent_heat.is_some()
            && self.temperatures.as_ref().is_some_and(|known| !known.celsius.all().contains(&None))
    }

    /// Where its temperatures and its latent heat come from, with no source twice.
    pub fn thermal_sources(&self) -> Vec<&str> {
        let of_temperatures = self.temperatures.iter().map(|known| known.source.as_str());
        let of_heat = self.latent_heat.iter().map(|known| known.source.as_str());
        let mut sources: Vec<_> = of_temperatures.chain(of_heat).collect();
        sources.dedup();
        sources
    }
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct LatticeParameters {
    /// The edge of the austenite's cube, in Å.
    pub parent: f64,
    /// The martensite's a, b and c in Å, and its α, β and γ in degrees.
    pub cell: [f64; 6],
    pub source: String,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Elasticity {
    /// The name of the specimen, which need not be the one whose lattice was measured.
    pub specimen: String,
    pub constants: Material,
    pub source: String,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct MeasuredTemperatures {
    pub celsius: Temperatures<Option<f64>>,
    pub source: String,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct MeasuredHeat {
    pub joules_per_cm3: f64,
    pub source: String,
}
