//! The cycle of shape memory, and a superelastic loop beside it.

use base::notation::{choice, format};
use physics::alloy::{Response, Temperatures, TestPoint};

use super::trials::yield_warning;
use super::{FittedLaw, Trials};
use crate::subject::alloy::LoadOptions;

choice! {
    pub(super) enum Stage {
        Cooling = ("cooling", "cool"),
        Detwinning = ("detwinning", "load and unload, cold"),
        Warming = ("warming", "warm"),
        Superelastic = ("superelastic", "load and unload, hot"),
    }
}

impl Stage {
    pub fn what_happens(self) -> &'static str {
        match self {
            Self::Cooling => "Cooling makes twins, and no strain",
            Self::Detwinning => "A load removes the twins, and the strain stays",
            Self::Warming => "Warming brings the shape back",
            Self::Superelastic => "When hot, the strain goes with the load",
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct CyclePoint {
    pub at: TestPoint,
    pub strain: f64,
    pub martensite: f64,
}

impl From<&Response> for CyclePoint {
    fn from(&Response { at, strain, martensite, .. }: &Response) -> Self {
        Self { at, strain, martensite }
    }
}

pub(super) struct Cycle {
    /// The corners of each stage, in order.
    pub stages: [(Stage, Vec<CyclePoint>); 4],
    pub warnings: Vec<String>,
}

/// In MPa. The example is a fifth of the hot plateau, so that both show on one scale.
pub(crate) fn detwinning_stress(trials: &Trials<'_>) -> f64 {
    let example = || format::rounded(0.2 * trials.peak(trials.above_af(0.5)), 1).max(0.1);
    trials.options.measured.detwinning_stress.unwrap_or_else(example)
}

impl Cycle {
    pub fn new(fitted: &FittedLaw, options: &LoadOptions) -> Self {
        let trials = Trials { law: &fitted.law, options };
        let (hot, cold, plateau) =
            (trials.above_af(0.5), trials.above_af(-1.3), detwinning_stress(&trials));
        let Temperatures { ms, mf, r#as, af } = fitted.law.temperatures;
        let point =
            |(temperature, stress, detwinned, martensite): (f64, f64, f64, f64)| CyclePoint {
                at: TestPoint::new(temperature, stress),
                strain: stress / fitted.law.modulus + detwinned * fitted.detwinned_strain,
                martensite,
            };
        let cooling = [(hot, 0.0), (ms, 0.0), (mf, 1.0), (cold, 1.0)]
            .map(|(temperature, share)| point((temperature, 0.0, 0.0, share)));
        let detwinning =
            [(0.0, 0.0), (plateau, 0.0), (plateau, 1.0), (1.5 * plateau, 1.0), (0.0, 1.0)]
                .map(|(stress, share)| point((cold, stress, share, 1.0)));
        let warming = [(cold, 1.0), (r#as, 1.0), (af, 0.0), (hot, 0.0)]
            .map(|(temperature, share)| point((temperature, 0.0, share, share)));
        let stages = [
            (Stage::Cooling, cooling.to_vec()),
            (Stage::Detwinning, detwinning.to_vec()),
            (Stage::Warming, warming.to_vec()),
            (Stage::Superelastic, trials.tensile_test(hot).iter().map(CyclePoint::from).collect()),
        ];
        let example =
            options.measured.detwinning_stress.is_none().then_some("the detwinning stress");
        let mut warnings = fitted.warnings(true, example.as_slice());
        warnings.extend(yield_warning(
            stages.iter().flat_map(|(_, points)| points).map(|point| point.at),
        ));
        Self { stages, warnings }
    }

    pub fn points(&self) -> impl Iterator<Item = &CyclePoint> {
        self.stages.iter().flat_map(|(_, points)| points)
    }
}
