//! What a fit has found.

use serde::{Deserialize, Serialize};

use super::row::{Member, Row, mean, spacing};
use super::verdict::{MOST_UNCERTAINTY, Verdict};
use crate::micrograph::marks::MarkedRow;
use crate::micrograph::picture::Picture;
use crate::micrograph::placed::Placed;
use crate::model::{Needle, Vec2};
use crate::notation::{Choice, format};

/// What no scatter shows, as a share of δ and of the lengths: the error of the solver's mesh, and
/// that of taking the blur for a Gaussian.
const SYSTEMATIC: f64 = 0.005;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Fit {
    pub verdict: Verdict,
    pub kind: Needle,
    /// In the order of the marks. Like the summary, they are there only if the fit holds.
    pub needles: Vec<Measured>,
    pub summary: Option<Summary>,
    /// The other kinds that were tried, from the best, with their residual as a multiple of this one's.
    pub rivals: Vec<(Needle, f64)>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Measured {
    pub placed: Placed,
    /// The standard error of δ from this needle's own noise.
    pub delta_error: f64,
    /// In pixels.
    pub taper_length: f64,
    /// The root mean square over its patches, as a share of the contrast.
    pub residual: f64,
    /// Points (distance from the tip, thickness), in periods.
    pub thickness: Vec<Vec2>,
}

/// Means over the needles. Lengths are in pixels.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(crate) struct Summary {
    pub delta: Estimate,
    pub theta: Estimate,
    /// The mean spacing of the marked needles.
    pub period: Estimate,
    pub taper_length: Estimate,
    pub residual: Estimate,
    /// δ from the tilt of the line of tips alone.
    pub tilt_delta: Estimate,
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(crate) struct Estimate {
    pub value: f64,
    /// One standard uncertainty.
    pub error: f64,
}

impl Estimate {
    /// From values with their own errors. A few values can agree by chance, so their scatter does
    /// not replace those errors, but adds to them.
    fn mean_of(values: impl Iterator<Item = (f64, f64)> + Clone, systematic: f64) -> Self {
        let (count, value) =
            (values.clone().count() as f64, mean(values.clone().map(|pair| pair.0)));
        let squares: f64 = values.clone().map(|pair| (pair.0 - value).powi(2)).sum();
        let variance = squares / (count - 1.0).max(1.0) + mean(values.map(|pair| pair.1.powi(2)));
        Self { value, error: (variance / count).sqrt().hypot(systematic * value) }
    }

    pub fn times(self, factor: f64) -> Self {
        Self { value: factor * self.value, error: factor * self.error }
    }

    /// As many as reach the error's second digit.
    pub fn decimals(self) -> usize {
        (1.0 - self.error.max(1e-3 * self.value.abs()).log10().floor()).clamp(0.0, 6.0) as usize
    }
}

impl std::fmt::Display for Estimate {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(
            &[self.value, self.error]
                .map(|number| format::fixed(number, self.decimals()))
                .join(" ± "),
        )
    }
}

impl Fit {
    pub(super) fn refused(kind: Needle, verdict: Verdict) -> Self {
        Self { verdict, kind, needles: Vec::new(), summary: None, rivals: Vec::new() }
    }

    pub(super) fn of(picture: &Picture, marked: &MarkedRow, kind: Needle, row: &Row) -> Self {
        let (verdict, members) = (Verdict::of(picture, row), Vec::from_iter(row.marked()));
        if verdict != Verdict::Holds {
            return Self::refused(kind, verdict);
        }
        let mut needles: Vec<_> = members.iter().map(|member| Measured::of(member)).collect();
        let summary = Summary::of(&members, &needles);
        if summary.delta.error > MOST_UNCERTAINTY * summary.delta.value {
            return Self::refused(kind, Verdict::Uncertain);
        }
        for (needle, &index) in needles.clone().into_iter().zip(&marked.order) {
            needles[index] = needle;
        }
        Self { verdict, kind, needles, summary: Some(summary), rivals: Vec::new() }
    }

    /// How the other kinds compare, if any were tried.
    pub fn comparison(&self) -> Option<String> {
        let rival = |&(kind, ratio): &(Needle, f64)| {
            format!(
                "{} ×{}",
                kind.word(),
                format::significant(ratio, if ratio < 2.0 { 3 } else { 2 })
            )
        };
        let rivals: Vec<_> = self.rivals.iter().map(rival).collect();
        (!rivals.is_empty() && self.summary.is_some()).then(|| {
            format!(
                "{} fits best (residual of {}).",
                format::capitalised(self.kind.phrase()),
                rivals.join(", ")
            )
        })
    }
}

impl Measured {
    fn of(member: &Member) -> Self {
        let (needle, fitted) = (member.needle(), &member.fitted);
        let [start, end] = needle.taper();
        let residuals = fitted.model.residuals(&member.band);
        let pixels = || member.band.patches.iter().map(|patch| patch.pixels);
        let squares: f64 =
            pixels().zip(residuals).map(|(pixels, residual)| pixels * residual.powi(2)).sum();
        Self {
            placed: needle.clone(),
            delta_error: needle.twinning.delta * fitted.errors[1],
            taper_length: end - start,
            residual: (squares / pixels().sum::<f64>()).sqrt() / fitted.model.contrast().abs(),
            thickness: fitted
                .model
                .measure_thickness(&member.band)
                .iter()
                .map(|at| at / needle.period)
                .collect(),
        }
    }
}

impl Summary {
    fn of(members: &[&Member], needles: &[Measured]) -> Self {
        let over = |value: &dyn Fn(&Member, &Measured) -> (f64, f64), systematic| {
            let values: Vec<_> = members.iter().zip(needles).map(|(a, b)| value(a, b)).collect();
            Estimate::mean_of(values.into_iter(), systematic)
        };
        let theta = over(
            &|member, _| (member.needle().twinning.theta, member.fitted.errors[2]),
            SYSTEMATIC / 2.0,
        );
        let gaps = members.array_windows().map(|[a, b]| (spacing(a.needle(), b.needle()), 0.0));
        Self {
            delta: over(
                &|_, needle| (needle.placed.twinning.delta, needle.delta_error),
                SYSTEMATIC,
            ),
            theta,
            period: Estimate::mean_of(gaps, 1e-3),
            taper_length: over(
                &|member, needle| {
                    (needle.taper_length, needle.taper_length * member.fitted.errors[1])
                },
                SYSTEMATIC,
            ),
            residual: over(&|_, needle| (needle.residual, 0.0), 0.0),
            tilt_delta: tilt(members).times((1.0 - theta.value).recip()),
        }
    }

    /// How far apart the two values of δ are, in their joint uncertainty.
    pub fn disagreement(&self) -> f64 {
        (self.delta.value - self.tilt_delta.value).abs()
            / self.delta.error.hypot(self.tilt_delta.error)
    }
}

/// The tangent of the angle from the layers' normal to the line of tips, which is δ(1 − θ).
fn tilt(members: &[&Member]) -> Estimate {
    let angle = Estimate::mean_of(members.iter().map(|member| (member.needle().angle, 0.0)), 0.0);
    let layers = Placed { angle: angle.value, ..members[0].needle().clone() };
    let tips: Vec<_> =
        members.iter().map(|member| layers.geometry().local(member.needle().tip)).collect();
    let (count, centre) = (tips.len() as f64, tips.iter().sum::<Vec2>() / tips.len() as f64);
    let sum = |term: &dyn Fn(Vec2) -> f64| tips.iter().map(|tip| term(tip - centre)).sum::<f64>();
    let spread = sum(&|tip| tip.y * tip.y);
    let slope = sum(&|tip| tip.x * tip.y) / spread;
    let scatter = sum(&|tip| (tip.x - slope * tip.y).powi(2)) / (count - 2.0).max(1.0);
    let own = mean(
        members.iter().map(|member| (member.needle().period * member.fitted.errors[0]).powi(2)),
    );
    Estimate {
        value: -slope,
        error: ((scatter + own) / spread).sqrt().hypot(angle.error).hypot(SYSTEMATIC * slope),
    }
}
