//! The alloy's numbers that a lesson can quote.

use physics::alloy::{Law, slope};

use super::loading::{FittedLaw, Trials, shown_candidates};
use crate::subject::{Fact, Scene};

pub(crate) const FACTS: &[Fact] = &[
    Fact::new("variants", "", |s| Some(s.results.alloy()?.variant_count() as f64)),
    Fact::new("habit-planes", "", |s| Some(s.results.alloy()?.habit_plane_count() as f64)),
    Fact::new("fitting-theta", "", |s| s.twin().and_then(|(_, twin)| twin.fraction())),
    Fact::percentage("misfit", |s| {
        let (_, twin) = s.twin()?;
        Some(100.0 * (twin.middle_stretch(s.options.alloy.plate_theta(twin)) - 1.0).abs())
    }),
    Fact::new("middle-stretch", "", |s| Some(s.results.alloy()?.stretches()[1])),
    Fact::new("front-energy", " MJ/m³", |s| s.results.front.front()?.energy),
    Fact::new("flat-front-energy", " MJ/m³", |s| s.results.front.front()?.flat_energy),
    Fact::new("twin-period", " nm", |s| Some(s.results.front.branching(s.options)?.period_nm)),
    Fact::percentage("recoverable-strain", |s| {
        let options = &s.options.alloy.load;
        let (_, all) = shown_candidates(s.results.alloy()?, options)?;
        let strain = all.recoverable(&options.direction.0, options.loading);
        Some(100.0 * options.loading.sign() * strain)
    }),
    Fact::new("slope", " MPa/K", |s| slope(law(s)?.kelvins_per_mpa)),
    Fact::new("plateau", " MPa", |s| {
        let law = &law(s)?;
        let temperature = Trials { law, options: &s.options.alloy.load }.point().temperature;
        slope(law.kelvins_per_mpa).map(|_| law.stress_to_shift(law.temperatures.ms, temperature))
    }),
];

fn law(scene: &Scene<'_>) -> Option<Law> {
    Some(FittedLaw::of(scene)?.ok()?.law)
}
