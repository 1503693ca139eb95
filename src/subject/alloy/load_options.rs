//! What the user can set for an alloy under load.

use physics::alloy::{Indices, LatentHeat, Loading, Product, Temperatures, TestPoint, Vec3};
use serde::{Deserialize, Serialize};

pub(crate) mod load_limits {
    use base::notation::{Limits, dimension};

    /// The range of an applied stress, in MPa.
    pub const APPLIED: Limits = Limits::new(0.0, 3000.0).measured_in(&dimension::STRESS);
    pub const DETWINNING: Limits = Limits { min: 0.1, ..APPLIED };
    pub const SLOPE: Limits = Limits::new(0.1, 100.0).measured_in(&dimension::SLOPE);
    pub const STRAIN: Limits = Limits::new(0.1, 30.0).measured_in(&dimension::PER_CENT);
    pub const MODULUS: Limits = Limits::new(1.0, 1000.0).measured_in(&dimension::MODULUS);
    pub const MAX_PATH_POINTS: usize = 400;
}

/// The numbers that the user has typed in place of the alloy's own.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Measurements {
    pub temperatures: Temperatures<Option<f64>>,
    pub latent_heat: Option<LatentHeat>,
    pub density: Option<f64>,
    /// The Clausius–Clapeyron slope, in MPa/K.
    pub slope: Option<f64>,
    /// The recoverable strain, in per cent.
    pub strain: Option<f64>,
    /// Young's modulus, in GPa.
    pub modulus: Option<f64>,
    /// The stress that turns cold twins into one variant, in MPa.
    pub detwinning_stress: Option<f64>,
    /// σ₀, in MPa.
    pub orienting_stress: Option<f64>,
}

/// The load and the tests that the user has set. Whatever is `None` or empty is chosen to suit the alloy.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct LoadOptions {
    pub direction: Indices,
    pub loading: Loading,
    pub product: Product,
    pub measured: Measurements,
    pub temperature: Option<f64>,
    pub stress: Option<f64>,
    pub loop_temperatures: LoopTemperatures,
    pub path: LoadPath,
    /// How far around the cycle its marker is.
    pub cycle_progress: Option<f64>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct LoopTemperatures(pub Vec<f64>);

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct LoadPath(pub Vec<TestPoint>);

impl Default for LoadOptions {
    fn default() -> Self {
        Self {
            direction: Indices(Vec3::new(0.0, 1.0, 1.0)),
            loading: Loading::Tension,
            product: Product::Plate,
            measured: Measurements::default(),
            temperature: None,
            stress: None,
            loop_temperatures: LoopTemperatures::default(),
            path: LoadPath::default(),
            cycle_progress: None,
        }
    }
}
