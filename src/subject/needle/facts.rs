//! The needle's numbers that a lesson can quote.

use figure::Span;
use physics::model::{Costs, Needle, Strip, TwinInterface, Variant, rotation_angle};
use physics::solve::Solution;
use physics::study::Study;
use physics::study::fit::{Extrapolation, PowerLaw};

use super::{Cut, EnergyShares, SampledNeedle, chains};
use crate::subject::{Digits, Fact, Scene};

#[rustfmt::skip]
pub(crate) const FACTS: &[Fact] = &[
    Fact::new("delta", "", |s| Some(s.parameters.delta)),
    Fact::new("theta", "", |s| Some(s.parameters.theta)),
    Fact::new("level", "", |s| Some(s.parameters.level.into())),
    Fact::new("shear-angle", "°", |s| Some(s.parameters.delta.atan().to_degrees())),
    Fact::new("cell-area", "", |s| Some(s.parameters.twinning().stretch(Variant::One).determinant())),
    Fact::new("average-shear", "", |s| Some(s.parameters.twinning().average().m12)),
    Fact::percentage("tear", |s| Some(100.0 * interface(s).mismatch.abs())),
    Fact::new("twin-rotation", "°", twin_rotation),
    Fact::new("q-angle", "°", |s| Some(s.parameters.twinning().left_rotation().to_degrees())),
    Fact::new("tilt", "°", |s| Some(s.parameters.twinning().tilt().to_degrees())),
    Fact::new("needle-length", " H", |s| s.current()?.length()),
    Fact::new("length-times-delta", " H", |s| Some(s.current()?.length()? * s.parameters.delta)),
    Fact::new("tip-offset", " H", |s| s.current()?.shape.tip_offset),
    Fact::new("energy", " GPa·H²", |s| Some(s.current()?.energy)).with(Digits::Significant(3)),
    Fact::new("paper-energy", " GPa·H²", |s| s.current()?.paper_energy()).with(Digits::Significant(3)),
    Fact::new("stress", " MPa", |s| Some(1e3 * s.current()?.stress?)),
    Fact::new("bending", "°", |s| Some(s.current()?.bending_degrees)),
    Fact::new("left-rotation", "°", |s| Some(needle(s)?.cut(-0.9).mean.rotation.to_degrees())),
    Fact::new("cursor-thickness", " H", |s| Some(cursor(s)?.section.thickness())),
    Fact::new("cursor-rotation", "°", |s| Some(cursor(s)?.mean.rotation.to_degrees())),
    Fact::new("cursor-turn", "°", |s| Some(cursor(s)?.mean.rotation.to_degrees().abs())).with(Digits::Decimals(1)),
    Fact::new("cursor-law", "°", |s| Some(s.parameters.twinning().bending(cursor(s)?.section.share()).to_degrees())),
    Fact::percentage("left-share", |s| energy_share(s, |_| Span(f64::NEG_INFINITY, 0.0))),
    Fact::percentage("needle-share", |s| energy_share(s, |length| Span(0.0, length))),
    Fact::percentage("laminate-share", |s| energy_share(s, |length| Span(length, f64::INFINITY))),
    Fact::new("unknowns", "", |s| Some(s.current()?.unknowns as f64)).with(Digits::Count),
    Fact::percentage("energy-error", |s| Some(100.0 * s.current()?.error?.energy)),
    Fact::percentage("length-error", |s| Some(100.0 * s.current()?.length_error()?)),
    Fact::new("own-length", " H", |s| Some(s.options.needle.own_shape.parabolas(s.parameters).length)),
    Fact::percentage("excess", |s| Some(100.0 * s.results.needle.own.as_ref()?.excess()?)),
    Fact::new("exponent", "", |s| Some(PowerLaw::of_length(chain(s, Study::Delta, chains::ONLY)?)?.exponent)),
    Fact::new("order", "", |s| Some(Extrapolation::new(chain(s, Study::Convergence, chains::TRIANGLES_DOWN)?, |point| point.energy)?.order)).with(Digits::Significant(3)),
    Fact::new("taper-length", " H", |s| s.current()?.measures.taper_length),
    Fact::new("tapering-variant", "", |s| Some(s.current()?.needle.blueprint().variant.number().into())),
    Fact::new("fitting-turn", "°", |s| Some(strip(s).turn.to_degrees().abs())),
    Fact::new("gap", "°", |s| Some((strip(s).turn * (1.0 - s.options.needle.strip_turn)).to_degrees().abs())),
    Fact::percentage("too-tall", |s| Some(100.0 * strip(s).excess)),
    Fact::new("sloping-cost", " GPa·H²", |s| Some(costs(s).sloping_faces)).with(Digits::Significant(3)),
    Fact::new("missed-cost", " GPa·H²", |s| Some(costs(s).missed_period)).with(Digits::Significant(3)),
    Fact::new("law-length", " H", |s| Some(Costs::best_length(&s.parameters.with_needle(Needle::Paper)))),
    Fact::percentage("strain-share", |s| Some(100.0 * last_shares(s)?.elastic)),
    Fact::percentage("total-share", |s| last_shares(s).map(|shares| 100.0 * (shares.elastic + shares.surface))),
    Fact::percentage("mesh-error", |s| Some(100.0 * (last_shares(s)?.elastic - 1.0))),
];

fn interface(scene: &Scene<'_>) -> TwinInterface {
    let angle = scene.options.needle.interface_angle.to_radians();
    TwinInterface::new(scene.parameters.twinning(), angle)
}

fn twin_rotation(scene: &Scene<'_>) -> Option<f64> {
    let unsheared = scene.parameters.twinning().stretch(Variant::Two).try_inverse()?;
    Some(rotation_angle(&(interface(scene).gradients[1] * unsheared)).to_degrees().abs())
}

fn needle<'a>(scene: &'a Scene<'_>) -> Option<&'a SampledNeedle> {
    scene.current().and(scene.optimum())
}

fn cursor(scene: &Scene<'_>) -> Option<Cut> {
    Some(needle(scene)?.cut(scene.options.needle.cursor.along))
}

/// In per cent, within a range of x that depends on the needle's length.
fn energy_share(scene: &Scene<'_>, range: fn(f64) -> Span) -> Option<f64> {
    needle(scene).map(|needle| 100.0 * needle.energy_share(range(needle.cell().shaped_length())))
}

fn chain<'a>(scene: &'a Scene<'_>, study: Study, index: usize) -> Option<&'a [Solution]> {
    (scene.findings()?.plan.study == study).then(|| scene.chain(index))
}

fn strip(scene: &Scene<'_>) -> Strip {
    Strip::new(scene.parameters.twinning(), scene.options.needle.strip_share)
}

fn costs(scene: &Scene<'_>) -> Costs {
    let paper = scene.parameters.with_needle(Needle::Paper);
    Costs::of_needle(&paper, scene.options.needle.own_shape.parabolas(&paper).length)
}

/// The elastic and the surface energy of the last needle of a comparison.
fn last_shares(scene: &Scene<'_>) -> Option<EnergyShares> {
    scene.results.needle.comparison.shares(&scene.options.units).pop()
}
