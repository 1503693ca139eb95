//! The numbers of an alloy under load that a lesson can quote.

use physics::alloy::{Law, slope};

use super::words::shown_candidates;
use super::{FittedLaw, Trials};
use crate::subject::{Fact, Scene};

pub(crate) const FACTS: &[Fact] = &[
    Fact::new("recoverable-strain", " %", |s| {
        let options = &s.options.alloy.load;
        let (_, all) = shown_candidates(s.results.alloy()?, options)?;
        Some(
            100.0 * options.loading.sign() * all.recoverable(&options.direction.0, options.loading),
        )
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
