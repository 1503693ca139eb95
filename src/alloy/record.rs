//! All that is known of one alloy, with the source of each number.

use serde::Deserialize;

use super::Material;

/// Whatever is `None` is not known.
#[derive(Debug, Default, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct AlloyRecord {
    /// As flags and files spell it.
    pub id: String,
    pub name: String,
    /// Further names that are understood.
    #[serde(default)]
    pub aliases: Vec<String>,
    pub lattice: Option<LatticeParameters>,
    pub elasticity: Option<Elasticity>,
    #[cfg_attr(not(test), expect(dead_code, reason = "no view shows temperatures"))]
    pub temperatures: Option<Temperatures>,
    #[cfg_attr(not(test), expect(dead_code, reason = "no view shows a latent heat"))]
    pub latent_heat: Option<LatentHeat>,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct LatticeParameters {
    /// The edge of the austenite's cube, in Å.
    pub parent: f64,
    /// The martensite's a, b and c in Å, and its α, β and γ in degrees.
    pub cell: [f64; 6],
    pub source: String,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Elasticity {
    /// The name of the specimen, which need not be the one whose lattice was measured.
    pub specimen: String,
    pub constants: Material,
    pub source: String,
    /// What the source leaves to the user.
    pub note: String,
}

/// The start and the finish of martensite and of austenite, in °C.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
#[cfg_attr(not(test), expect(dead_code, reason = "no view shows temperatures"))]
pub(crate) struct Temperatures {
    pub martensite: [f64; 2],
    pub austenite: [f64; 2],
    pub source: String,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
#[cfg_attr(not(test), expect(dead_code, reason = "no view shows a latent heat"))]
pub(crate) struct LatentHeat {
    pub joules_per_cm3: f64,
    pub source: String,
}
