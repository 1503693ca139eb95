//! The crystal's numbers that a lesson can quote.

use physics::transform::TransformationTemperatures;

use super::Snapshot;
use crate::subject::{Digits, Fact, Scene};

#[rustfmt::skip]
pub(crate) const FACTS: &[Fact] = &[
    Fact::new("martensite", " %", |s| Some(100.0 * crystal(s)?.now.martensite)).with(Digits::Decimals(0)),
    Fact::new("green-share", " %", |s| Some(100.0 * crystal(s)?.now.variant_1)).with(Digits::Decimals(0)),
    Fact::new("strain", " %", |s| Some(100.0 * crystal(s)?.now.strain)).with(Digits::Decimals(1)),
    Fact::new("full-strain", " %", |s| Some(100.0 * crystal(s)?.request.setup.full_strain())).with(Digits::Decimals(1)),
    Fact::new("load", "", |s| Some(crystal(s)?.now.load)).with(Digits::Decimals(2)),
    Fact::new("martensite-start", "", |s| TransformationTemperatures::of(&crystal(s)?.curve).ms).with(Digits::Decimals(2)),
    Fact::new("austenite-finish", "", |s| TransformationTemperatures::of(&crystal(s)?.curve).af).with(Digits::Decimals(2)),
    Fact::new("grown-theta", "", |s| Some(crystal(s)?.plate?.measures?.fraction)).with(Digits::Decimals(2)),
    Fact::new("grown-angle", "°", |s| Some(crystal(s)?.plate?.measures?.angle_degrees())).with(Digits::Decimals(0)),
    Fact::new("grown-taper", " H", |s| crystal(s)?.now.taper_length),
];

fn crystal<'a>(scene: &Scene<'a>) -> Option<&'a Snapshot> {
    scene.results.transform.snapshot.as_deref()
}
