//! The alloy's numbers that a lesson can quote.

use physics::alloy::{Law, slope};

use super::front::views::balance::PlainTwins;
use super::loading::{FittedLaw, Trials, shown_candidates};
use super::views::trial_plane::TrialPlane;
use crate::subject::{Digits, Fact, Scene};

pub(crate) const FACTS: &[Fact] = &[
    Fact::new("variants", "", |s| Some(s.results.alloy()?.variant_count() as f64)),
    Fact::new("habit-planes", "", |s| Some(s.results.alloy()?.habit_plane_count() as f64)),
    Fact::new("fitting-theta", "", |s| s.twin().and_then(|(_, twin)| twin.fraction())),
    Fact::percentage("misfit", |s| {
        let (_, twin) = s.twin()?;
        Some(100.0 * (twin.middle_stretch(s.options.alloy.plate_theta(twin)) - 1.0).abs())
    }),
    Fact::new("middle-stretch", "", |s| Some(s.results.alloy()?.stretches()[1])),
    Fact::new("plane-angle", "°", |s| Some(trial_plane(s)?.angle)).with(Digits::Decimals(0)),
    Fact::new("plane-stretch", "", |s| Some(trial_plane(s)?.across())),
    Fact::new("plain-period", " nm", |s| Some(PlainTwins::of(s)?.period)),
    Fact::new("front-cost", " mJ/m²", |s| PlainTwins::of(s).map(|twins| twins.costs()[0])),
    Fact::new("boundary-cost", " mJ/m²", |s| PlainTwins::of(s).map(|twins| twins.costs()[1])),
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

fn trial_plane(scene: &Scene<'_>) -> Option<TrialPlane> {
    scene.twin().map(|(_, twin)| TrialPlane::new(&scene.options.alloy, twin))
}

fn law(scene: &Scene<'_>) -> Option<Law> {
    Some(FittedLaw::of(scene)?.ok()?.law)
}
