//! The numbers from a picture that a lesson can quote.

use crate::subject::{Digits, Fact, Scene};

#[rustfmt::skip]
pub(crate) const FACTS: &[Fact] = &[
    Fact::new("traced-theta", "", |s| Some(s.results.micrograph()?.survey.theta?.value)).with(Digits::Decimals(2)),
    Fact::new("traced-taper", " H", mean_taper_in_periods).with(Digits::Decimals(1)),
    Fact::new("fitted-delta", "", |s| Some(s.results.micrograph()?.fit()?.summary?.delta.value)).with(Digits::Decimals(3)),
];

fn mean_taper_in_periods(scene: &Scene<'_>) -> Option<f64> {
    let survey = &scene.results.micrograph()?.survey;
    let tapers = survey.traces.iter().filter_map(|trace| trace.tapering());
    let lengths: Vec<_> = tapers.map(|taper| taper.length.value).collect();
    if lengths.is_empty() {
        return None;
    }
    Some(lengths.iter().sum::<f64>() / lengths.len() as f64 / survey.period?.value)
}
