//! What the curve of a whole run shows: its transformation temperatures, and whether the crystal lagged.

use serde::{Deserialize, Serialize};

use super::{Conditions, CurvePoint, Programme, Setup};
use crate::alloy::{Temperatures, Transition};

/// The shares of martensite at which a transformation counts as started, and as finished.
const START: f64 = 0.02;
const FINISH: f64 = 0.98;

/// In the run's first cooling and in its first warming. A run that does not pass one has `None`.
pub type TransformationTemperatures = Temperatures<Option<f64>>;

impl TransformationTemperatures {
    pub fn of(curve: &[CurvePoint]) -> Self {
        Self::between(curve, START, FINISH)
    }

    /// As if the transformation started and finished at these shares of martensite.
    pub fn between(curve: &[CurvePoint], start: f64, finish: f64) -> Self {
        // `sign` is 1 where martensite grows while the temperature falls.
        let passing = |share: f64, sign: f64| {
            let passes = |[a, b]: &&[CurvePoint; 2]| {
                sign * (a.martensite - share) < 0.0
                    && sign * (b.martensite - share) >= 0.0
                    && sign * (b.temperature - a.temperature) < 0.0
            };
            let [a, b] = curve.array_windows().find(passes)?;
            Some(
                a.temperature
                    + (b.temperature - a.temperature) * (share - a.martensite)
                        / (b.martensite - a.martensite),
            )
        };
        Self {
            ms: passing(start, 1.0),
            mf: passing(finish, 1.0),
            r#as: passing(finish, -1.0),
            af: passing(start, -1.0),
        }
    }

    /// The share of martensite at which a run passes one of them.
    pub fn martensite_at(transition: Transition) -> f64 {
        match transition {
            Transition::Ms | Transition::Af => START,
            Transition::Mf | Transition::As => FINISH,
        }
    }
}

/// What the crystal could not keep up with. The loop of such a run says more about its speed than about
/// the material.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Lag {
    pub behind_load: bool,
    pub behind_temperature: bool,
}

/// A crystal needs about this many steps for each column of cells to follow a change. In that time,
/// sound crosses it three times.
const RESPONSE_PER_COLUMN: u32 = 5;

/// Within one time of response, these changes are too fast: of the temperature, and of the strain in
/// units of that of variant 1. The second holds the bar back by a load of about 0.05.
const FAST_TEMPERATURE: f64 = 0.2;
const FAST_STRAIN: f64 = 0.1;

/// A run lags if this much of a whole transformation, or of a whole stretch, happens too fast.
const LAGGING_SHARE: f64 = 0.3;

impl Lag {
    pub fn of(curve: &[CurvePoint], programme: &Programme, setup: &Setup) -> Self {
        let (response, first) =
            (RESPONSE_PER_COLUMN * setup.grid().columns as u32, Conditions::first(setup.specimen));
        let (mut transformed, mut stretched) = (0.0, 0.0);
        for [a, b] in curve.array_windows() {
            let (change, strain) = (
                (b.martensite - a.martensite).abs(),
                (b.strain - a.strain).abs() / setup.full_strain(),
            );
            let earlier = || programme.at(first, b.step.saturating_sub(response)).temperature;
            if change > 0.0 && (b.temperature - earlier()).abs() > FAST_TEMPERATURE {
                transformed += change;
            }
            let is_pulled = b.is_gripped || b.load > 0.02;
            if is_pulled && strain * f64::from(response) > FAST_STRAIN * f64::from(b.step - a.step)
            {
                stretched += strain;
            }
        }
        Self {
            behind_load: stretched > LAGGING_SHARE,
            behind_temperature: transformed > LAGGING_SHARE,
        }
    }
}
