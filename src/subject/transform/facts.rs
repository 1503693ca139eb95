//! The crystal's numbers that a lesson can quote.

use physics::transform::TransformationTemperatures;

use crate::subject::{Digits, Fact};

#[rustfmt::skip]
pub(crate) const FACTS: &[Fact] = &[
    Fact::percentage("martensite", |s| Some(100.0 * s.snapshot()?.now.martensite)).with(Digits::Decimals(0)),
    Fact::percentage("green-share", |s| Some(100.0 * s.snapshot()?.now.variant_1)).with(Digits::Decimals(0)),
    Fact::percentage("strain", |s| Some(100.0 * s.snapshot()?.now.strain)).with(Digits::Decimals(1)),
    Fact::percentage("full-strain", |s| Some(100.0 * s.snapshot()?.request.setup.full_strain())).with(Digits::Decimals(1)),
    Fact::new("load", "", |s| Some(s.snapshot()?.now.load)).with(Digits::Decimals(2)),
    Fact::new("energy-gap", "", |s| s.snapshot().map(|shown| shown.request.setup.martensite_excess(shown.now.temperature))).with(Digits::Decimals(2)),
    Fact::new("load-work", "", |s| s.snapshot().map(|shown| shown.request.setup.work_of_load(shown.now.load))).with(Digits::Decimals(2)),
    Fact::new("martensite-start", "", |s| TransformationTemperatures::of(&s.snapshot()?.curve).ms).with(Digits::Decimals(2)),
    Fact::new("austenite-finish", "", |s| TransformationTemperatures::of(&s.snapshot()?.curve).af).with(Digits::Decimals(2)),
    Fact::new("grown-theta", "", |s| Some(s.snapshot()?.plate?.measures?.fraction)).with(Digits::Decimals(2)),
    Fact::new("grown-angle", "°", |s| Some(s.snapshot()?.plate?.measures?.angle_degrees())).with(Digits::Decimals(0)),
    Fact::new("grown-taper", " H", |s| s.snapshot()?.now.taper_length),
];
