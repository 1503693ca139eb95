//! What a fit has found.

use base::notation::format;
use base::picture::Picture;
use physics::model::{Needle, Vec2};
use serde::{Deserialize, Serialize};

use super::row::{Member, Row, mean, spacing};
use super::verdict::{MAX_UNCERTAINTY, Verdict};
use crate::marks::MarkedRow;
use crate::{Estimate, PlacedNeedle, Survey};

/// An allowance for errors that all needles share, and that their scatter therefore cannot show:
/// that of the solver's mesh, and that of taking the blur for a Gaussian. It is a share of the value.
const SYSTEMATIC: f64 = 0.005;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Fit {
    pub verdict: Verdict,
    pub kind: Needle,
    /// The needles, in the order of the marks. Like the summary, they are there only if the fit
    /// holds.
    pub needles: Vec<Measured>,
    pub summary: Option<Summary>,
    /// The other kinds that were tried, from the best, with their residual as a multiple of this one's.
    pub rivals: Vec<(Needle, f64)>,
    /// The marked layers as they are traced with no model, whether the fit holds or not.
    pub survey: Survey,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Measured {
    pub placed: PlacedNeedle,
    /// The standard error of δ from this needle's own noise.
    pub delta_error: f64,
    /// The length of the taper, in pixels.
    pub taper_length: f64,
    /// The root mean square over its bins, as a share of the contrast.
    pub residual: f64,
    /// Points (distance from the tip, thickness), in periods.
    pub thickness: Vec<Vec2>,
}

/// Means over the needles. Lengths are in pixels.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Summary {
    pub delta: Estimate,
    pub theta: Estimate,
    /// The mean distance between neighbours among the marked needles.
    pub period: Estimate,
    pub taper_length: Estimate,
    pub residual: Estimate,
    /// δ from the tilt of the line of tips alone.
    pub tilt_delta: Estimate,
}

impl Fit {
    pub(super) fn refused(kind: Needle, verdict: Verdict) -> Self {
        Self {
            verdict,
            kind,
            needles: Vec::new(),
            summary: None,
            rivals: Vec::new(),
            survey: Survey::default(),
        }
    }

    pub(super) fn of(picture: &Picture, marked: &MarkedRow, kind: Needle, row: &Row) -> Self {
        let verdict = Verdict::of(picture, marked, row);
        let members = row.marked().collect::<Vec<_>>();
        if verdict != Verdict::Holds {
            return Self::refused(kind, verdict);
        }
        let mut needles: Vec<_> = members.iter().map(|member| Measured::of(member)).collect();
        let summary = Summary::of(&members, &needles);
        if summary.delta.error > MAX_UNCERTAINTY * summary.delta.value {
            return Self::refused(kind, Verdict::Uncertain);
        }
        for (needle, &index) in needles.clone().into_iter().zip(&marked.order) {
            needles[index] = needle;
        }
        Self { needles, summary: Some(summary), ..Self::refused(kind, verdict) }
    }

    /// How the other kinds compare, if any were tried.
    pub fn comparison(&self) -> Option<String> {
        let rival = |&(kind, ratio): &(Needle, f64)| {
            let ratio = format::significant(ratio, if ratio < 2.0 { 3 } else { 2 });
            format!("{ratio} times as large for {}", kind.phrase())
        };
        let rivals: Vec<_> = self.rivals.iter().map(rival).collect();
        let best = format::capitalised(self.kind.phrase());
        let others = rivals.join(", and ");
        (!rivals.is_empty() && self.summary.is_some())
            .then(|| format!("{best} fits best. The residual is {others}."))
    }
}

impl Measured {
    fn of(member: &Member) -> Self {
        let needle = member.needle();
        let fitted = &member.fitted;
        let [start, end] = needle.taper();
        let residuals = fitted.model.residuals(&member.band);
        let pixels = || member.band.bins.iter().map(|bin| bin.pixels);
        let squares: f64 =
            pixels().zip(residuals).map(|(pixels, residual)| pixels * residual.powi(2)).sum();
        Self {
            placed: needle.clone(),
            delta_error: needle.twinning.delta * fitted.errors.log_delta,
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
        let mean_over = |estimate: fn(&Member, &Measured) -> Estimate, systematic| {
            let pairs = members.iter().zip(needles);
            Estimate::mean_of(pairs.map(|(member, needle)| estimate(member, needle)), systematic)
        };
        let delta = |_: &Member, needle: &Measured| Estimate {
            value: needle.placed.twinning.delta,
            error: needle.delta_error,
        };
        let theta = |member: &Member, needle: &Measured| Estimate {
            value: needle.placed.twinning.theta,
            error: member.fitted.errors.theta,
        };
        let taper_length = |member: &Member, needle: &Measured| Estimate {
            value: needle.taper_length,
            error: needle.taper_length * member.fitted.errors.log_delta,
        };
        let residual =
            |_: &Member, needle: &Measured| Estimate { value: needle.residual, error: 0.0 };
        // A needle's own period also counts its unmarked neighbour, which is no part of the row.
        let gap = |[a, b]: &[&Member; 2]| {
            let gap = spacing(a.needle(), b.needle());
            Estimate {
                value: gap,
                error: gap * a.fitted.errors.across.hypot(b.fitted.errors.across),
            }
        };
        let theta = mean_over(theta, SYSTEMATIC / 2.0);
        Self {
            delta: mean_over(delta, SYSTEMATIC),
            theta,
            period: Estimate::mean_of(members.array_windows().map(gap), SYSTEMATIC / 5.0),
            taper_length: mean_over(taper_length, SYSTEMATIC),
            residual: mean_over(residual, 0.0),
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
    let angles = members.iter().map(|member| Estimate { value: member.needle().angle, error: 0.0 });
    let angle = Estimate::mean_of(angles, 0.0);
    let layers = PlacedNeedle { angle: angle.value, ..members[0].needle().clone() };
    let tips: Vec<_> =
        members.iter().map(|member| layers.geometry().local(member.needle().tip)).collect();
    let count = tips.len() as f64;
    let centre = tips.iter().sum::<Vec2>() / tips.len() as f64;
    let sum = |term: &dyn Fn(Vec2) -> f64| tips.iter().map(|tip| term(tip - centre)).sum::<f64>();
    let spread = sum(&|tip| tip.y * tip.y);
    let slope = sum(&|tip| tip.x * tip.y) / spread;
    let scatter = sum(&|tip| (tip.x - slope * tip.y).powi(2)) / (count - 2.0).max(1.0);
    let own = mean(
        members.iter().map(|member| (member.needle().period * member.fitted.errors.along).powi(2)),
    );
    Estimate {
        value: -slope,
        error: ((scatter + own) / spread).sqrt().hypot(angle.error).hypot(SYSTEMATIC * slope),
    }
}
