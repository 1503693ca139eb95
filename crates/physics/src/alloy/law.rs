//! The engineer's law of a shape-memory alloy under load. `docs/loading.md` states it.
//!
//! Stresses are in MPa and temperatures in °C. Stress and strain count in the direction of the load.

use base::notation::dimension::ZERO_CELSIUS;
use serde::{Deserialize, Serialize};

use super::Temperatures;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Law {
    pub temperatures: Temperatures,
    /// How far each MPa raises all four. It is 1/C, and 0 where the load favours no martensite.
    pub kelvins_per_mpa: f64,
    /// The strain of martensite which forms under a high load.
    pub strain: f64,
    /// σ₀. Martensite that forms under σ takes the share 1 − exp(−σ/σ₀) of that strain.
    pub orienting_stress: f64,
    /// Young's modulus.
    pub modulus: f64,
}

/// What is imposed on the specimen.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct TestPoint {
    pub temperature: f64,
    pub stress: f64,
}

impl TestPoint {
    pub fn new(temperature: f64, stress: f64) -> Self {
        Self { temperature, stress }
    }

    pub fn toward(self, other: Self, share: f64) -> Self {
        let between = |from: f64, to: f64| from + share * (to - from);
        Self::new(between(self.temperature, other.temperature), between(self.stress, other.stress))
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Response {
    pub at: TestPoint,
    pub strain: f64,
    pub martensite: f64,
    /// The part of that share which the load has oriented. The plates of the rest cancel each other's strain.
    oriented: f64,
    /// The part that formed with no load at all.
    pub unloaded: f64,
}

/// A start and its finish count as at least this far apart, so that a jump is a very steep ramp.
const MIN_WIDTH: f64 = 1e-6;

/// Where a curve bends, it is given by this many straight pieces.
const PIECES_IN_A_BEND: u32 = 16;

/// 1/C by Clausius and Clapeyron, from the latent heat in J/cm³.
pub fn kelvins_per_mpa(ms: f64, af: f64, strain: f64, latent_heat: f64) -> f64 {
    ((ms + af) / 2.0 + ZERO_CELSIUS) * strain.max(0.0) / latent_heat
}

/// The slope C in MPa/K, unless the load favours no martensite.
pub fn slope(kelvins_per_mpa: f64) -> Option<f64> {
    (kelvins_per_mpa > 1e-9).then(|| kelvins_per_mpa.recip())
}

impl Law {
    /// The stress that raises a transformation temperature of `unloaded` to `temperature`.
    pub fn stress_to_shift(&self, unloaded: f64, temperature: f64) -> f64 {
        (temperature - unloaded).max(0.0) / self.kelvins_per_mpa.max(1e-12)
    }

    /// The corners of the curve along a path of straight legs. The specimen comes to the first
    /// temperature as cooling austenite, and is then loaded.
    pub fn follow(&self, path: &[TestPoint]) -> Vec<Response> {
        let Some(first) = path.first() else { return Vec::new() };
        let unloaded = TestPoint::new(first.temperature, 0.0);
        let hot =
            Response { at: unloaded, strain: 0.0, martensite: 0.0, oriented: 0.0, unloaded: 0.0 };
        let mut last = self.respond(hot, unloaded);
        let mut curve = vec![last];
        for &end in path {
            let start = last.at;
            if start == end {
                continue;
            }
            let corners =
                self.corners(&last, end).into_iter().map(|share| start.toward(end, share));
            for corner in corners.chain([end]) {
                let from = last.at;
                let pieces = self.pieces(last, corner);
                let inner =
                    (1..pieces).map(|k| from.toward(corner, f64::from(k) / f64::from(pieces)));
                for at in inner.chain([corner]) {
                    last = self.respond(last, at);
                    curve.push(last);
                }
            }
        }
        curve
    }

    /// The number of straight pieces up to `corner`. The curve bends where martensite forms under a
    /// stress that changes how far it is oriented.
    fn pieces(&self, last: Response, corner: TestPoint) -> u32 {
        let [from, to] = [last.at.stress, corner.stress].map(|at| self.orientation(at, at));
        let is_forming = self.respond(last, corner).martensite > last.martensite;
        if is_forming && (to - from).abs() > 1e-4 { PIECES_IN_A_BEND } else { 1 }
    }

    /// The mean of 1 − exp(−σ/σ₀), as σ goes evenly from one stress to the other.
    fn orientation(&self, from: f64, to: f64) -> f64 {
        if self.orienting_stress == 0.0 {
            return if from.max(to) > 0.0 { 1.0 } else { 0.0 };
        }
        let least = from.min(to) / self.orienting_stress;
        let width = (to - from).abs() / self.orienting_stress;
        let mean_decay = if width > 0.0 { -(-width).exp_m1() / width } else { 1.0 };
        1.0 - (-least).exp() * mean_decay
    }

    /// The temperature at which an unloaded specimen would be as far from transforming.
    fn equivalent(&self, at: TestPoint) -> f64 {
        at.temperature - self.kelvins_per_mpa * at.stress
    }

    /// The ramps of cooling and of warming. Each is the temperature at which there is no
    /// martensite, and how far below it there is no austenite.
    fn ramps(&self) -> [(f64, f64); 2] {
        let Temperatures { ms, mf, r#as, af } = self.temperatures;
        [(ms, (ms - mf).max(MIN_WIDTH)), (af, (af - r#as).max(MIN_WIDTH))]
    }

    /// The shares of a leg at which the transformation sets in and ends.
    fn corners(&self, last: &Response, end: TestPoint) -> Vec<f64> {
        let [cooling, warming] = self.ramps();
        let (from, to) = (self.equivalent(last.at), self.equivalent(end));
        let ((top, width), goal) = if to < from { (cooling, 1.0) } else { (warming, 0.0) };
        if last.martensite == goal {
            return Vec::new();
        }
        let share = |martensite: f64| (top - martensite * width - from) / (to - from);
        let shares = [share(last.martensite), share(goal)];
        shares.into_iter().filter(|&share| 1e-12 < share && share < 1.0 - 1e-12).collect()
    }

    fn respond(&self, last: Response, at: TestPoint) -> Response {
        let share = |(top, width): (f64, f64)| {
            // Rounding must not leave a trace of either phase.
            (1e9 * (top - self.equivalent(at)) / width).round().clamp(0.0, 1e9) / 1e9
        };
        let [least, most] = self.ramps().map(share);
        let martensite = last.martensite.min(most).max(least);
        let Response { mut oriented, mut unloaded, .. } = last;
        let gain = martensite - last.martensite;
        if gain < 0.0 {
            oriented *= martensite / last.martensite;
            unloaded *= martensite / last.martensite;
        } else if last.at.stress.max(at.stress) > 0.0 {
            oriented += gain * self.orientation(last.at.stress, at.stress);
        } else {
            unloaded += gain;
        }
        let strain = at.stress / self.modulus + self.strain * oriented;
        Response { at, strain, martensite, oriented, unloaded }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Its slope is 8 MPa/K.
    const LAW: Law = Law {
        temperatures: Temperatures { ms: 20.0, mf: 5.0, r#as: 35.0, af: 55.0 },
        kelvins_per_mpa: 0.125,
        strain: 0.05,
        orienting_stress: 0.0,
        modulus: 50_000.0,
    };

    fn follow(law: &Law, path: &[(f64, f64)]) -> Vec<Response> {
        let path = path.iter().map(|&(temperature, stress)| TestPoint::new(temperature, stress));
        law.follow(&path.collect::<Vec<_>>())
    }

    fn last_strain(path: &[(f64, f64)]) -> f64 {
        follow(&LAW, path).last().unwrap().strain
    }

    fn area(curve: &[Response]) -> f64 {
        let strip = |[a, b]: &[Response; 2]| (a.at.stress + b.at.stress) * (b.strain - a.strain);
        curve.array_windows().map(strip).sum::<f64>() / 2.0
    }

    #[test]
    fn a_loop_above_af_closes_and_has_the_area_worked_out_by_hand() {
        let curve = follow(&LAW, &[(70.0, 600.0), (70.0, 0.0)]);
        let stresses: Vec<_> = curve.iter().map(|point| point.at.stress.round()).collect();
        assert_eq!(stresses, [0.0, 400.0, 520.0, 600.0, 280.0, 120.0, 0.0]);
        assert!((curve[3].strain - 0.062).abs() < 1e-12);
        assert_eq!(curve[6].strain, 0.0);
        // The plateaus lie at 460 and 200 MPa on average, and are 5 % long.
        assert!((area(&curve) - 13.0).abs() < 1e-6);
        let sharp = Law { temperatures: [20.0, 20.0, 50.0, 50.0].into(), ..LAW };
        assert!((area(&follow(&sharp, &[(70.0, 600.0), (70.0, 0.0)])) - 12.0).abs() < 1e-4);
    }

    #[test]
    fn a_loop_below_af_keeps_its_strain_until_it_is_warmed() {
        for (temperature, kept) in [(30.0, 0.05), (50.0, 0.0125), (14.0, 0.03), (0.0, 0.0)] {
            let path = [(temperature, 600.0), (temperature, 0.0), (55.0, 0.0)];
            assert!((last_strain(&path[..2]) - kept).abs() < 1e-9, "{temperature}");
            assert_eq!(last_strain(&path), 0.0);
        }
    }

    #[test]
    fn the_plateau_rises_with_the_slope_of_clausius_and_clapeyron() {
        // T₀ is 310.65 K.
        let law = Law { kelvins_per_mpa: kelvins_per_mpa(20.0, 55.0, 0.05, 155.325), ..LAW };
        let start = |temperature| follow(&law, &[(temperature, 2000.0)])[1].at.stress;
        assert!((start(70.0) - 500.0).abs() < 1e-6);
        assert!((start(90.0) - 700.0).abs() < 1e-6);
        assert!((slope(law.kelvins_per_mpa).unwrap() - 10.0).abs() < 1e-9);
        assert_eq!(slope(kelvins_per_mpa(20.0, 55.0, -0.01, 155.0)), None);
    }

    /// The strain that cooling under this stress adds, in per cent.
    fn strain_on_cooling(law: &Law, stress: f64) -> f64 {
        let curve = follow(law, &[(200.0, stress), (-50.0, stress)]);
        100.0 * (curve.last().unwrap().strain - stress / law.modulus)
    }

    #[test]
    fn a_small_stress_orients_only_a_part_of_the_martensite() {
        let law = Law { orienting_stress: 100.0, ..LAW };
        assert!((strain_on_cooling(&law, 0.01) - 5e-4).abs() < 1e-7);
        assert!((strain_on_cooling(&law, 100.0) - 3.160_603).abs() < 1e-6);
        // At Ms the plateau runs from 0 to 120 MPa, and its mean orientation is 1 − (1 − e^−1.2)/1.2.
        let curve = follow(&law, &[(20.0, 600.0), (20.0, 0.0)]);
        assert!((curve.last().unwrap().strain - 0.05 * 0.417_661_8).abs() < 1e-8);
        assert!(curve.len() > PIECES_IN_A_BEND as usize);
    }

    /// `docs/validation.md` has the sources, and the fitted ε and σ₀.
    #[test]
    fn the_law_follows_two_measured_series() {
        let hafnium = [(7, 0.20), (50, 0.93), (100, 1.52), (200, 2.22), (300, 2.68), (400, 3.06)];
        let cobalt = [(50, 1.81), (150, 3.20), (200, 3.43)];
        for (strain, orienting_stress, series, allowed) in [
            (0.0328, 166.0, &hafnium[..], 0.08),
            (0.0357, 66.0, &cobalt[..], 0.10),
            (0.0357, 66.0, &[(7, 0.71)], 0.355),
        ] {
            let law = Law { strain, orienting_stress, ..LAW };
            for &(stress, measured) in series {
                let miss = strain_on_cooling(&law, f64::from(stress)) - measured;
                assert!(miss.abs() < allowed, "{miss} at {stress} MPa");
            }
        }
    }

    #[test]
    fn cooling_strains_only_under_load_and_a_turn_within_the_hysteresis_changes_nothing() {
        assert_eq!(last_strain(&[(80.0, 0.0), (0.0, 0.0)]), 0.0);
        let curve = follow(&LAW, &[(80.0, 80.0), (0.0, 80.0), (80.0, 80.0)]);
        let temperatures: Vec<_> = curve.iter().map(|point| point.at.temperature.round()).collect();
        assert_eq!(temperatures, [80.0, 80.0, 30.0, 15.0, 0.0, 45.0, 65.0, 80.0]);
        assert!((curve[4].strain - 0.0516).abs() < 1e-12);
        let halfway = follow(&LAW, &[(80.0, 80.0), (22.5, 80.0), (54.0, 80.0)]);
        assert_eq!(halfway.last().unwrap().martensite, 0.5);
    }
}
