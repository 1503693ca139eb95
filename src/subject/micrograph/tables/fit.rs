//! The needles that are fitted to the picture, as JSON and CSV.

use base::notation::Choice;
use micrograph::{Estimate, Fit, Measured, Summary};
use physics::model::Twinning;
use serde::Serialize;
use serde_json::{Value, json};

use super::traces;

/// One needle, or the mean or the uncertainty of all.
#[derive(Default, Serialize)]
pub(crate) struct FitRow {
    /// From 1, or else `mean` or `uncertainty`.
    needle_number: String,
    period_pixels: f64,
    period_nm: Option<f64>,
    theta: f64,
    delta: f64,
    taper_length_pixels: f64,
    taper_length_nm: Option<f64>,
    residual: f64,
    delta_error: Option<f64>,
    delta_from_tilt: Option<f64>,
    tip_x: Option<f64>,
    tip_y: Option<f64>,
    angle_degrees: Option<f64>,
    /// The kind.
    needle: &'static str,
}

impl FitRow {
    fn new(
        name: String,
        fit: &Fit,
        [period, theta, delta, taper, residual]: [f64; 5],
        pixel_size: Option<f64>,
    ) -> Self {
        Self {
            needle_number: name,
            period_pixels: period,
            period_nm: pixel_size.map(|size| size * period),
            theta,
            delta,
            taper_length_pixels: taper,
            taper_length_nm: pixel_size.map(|size| size * taper),
            residual,
            needle: fit.kind.word(),
            ..Self::default()
        }
    }

    fn of_needles(fit: &Fit, pixel_size: Option<f64>) -> impl Iterator<Item = Self> {
        fit.needles.iter().enumerate().map(move |(index, needle)| {
            let Measured { placed, delta_error, taper_length, residual, .. } = needle;
            let Twinning { theta, delta } = placed.twinning;
            let values = [placed.period, theta, delta, *taper_length, *residual];
            Self {
                delta_error: Some(*delta_error),
                tip_x: Some(placed.tip.x),
                tip_y: Some(placed.tip.y),
                angle_degrees: Some(placed.angle.to_degrees()),
                ..Self::new((index + 1).to_string(), fit, values, pixel_size)
            }
        })
    }

    /// Each needle, and then the means and their uncertainties.
    pub fn all(
        fit: &Fit,
        summary: &Summary,
        pixel_size: Option<f64>,
    ) -> impl Iterator<Item = Self> {
        let Summary { period, theta, delta, taper_length, residual, tilt_delta } = *summary;
        let last = |name: &str, part: fn(Estimate) -> f64| {
            let values = [period, theta, delta, taper_length, residual].map(part);
            Self {
                delta_from_tilt: Some(part(tilt_delta)),
                ..Self::new(name.to_owned(), fit, values, pixel_size)
            }
        };
        Self::of_needles(fit, pixel_size)
            .chain([last("mean", |mean| mean.value), last("uncertainty", |mean| mean.error)])
    }
}

/// A fit that does not hold has no numbers of its own, so that they cannot slip into a table.
pub(super) fn json(fit: &Fit, pixel_size: Option<f64>, warnings: &[String]) -> Value {
    let value = |of: fn(Summary) -> Estimate| fit.summary.map(|summary| of(summary).value);
    let error = |of: fn(Summary) -> Estimate| fit.summary.map(|summary| of(summary).error);
    let rival = |(kind, ratio): &(_, f64)| json!({ "needle": Choice::word(*kind), "residual_ratio": ratio });
    json!({
        "status": fit.verdict.word(),
        "message": fit.verdict.sentence(),
        "needle": fit.summary.map(|_| fit.kind.word()),
        "delta": value(|s| s.delta),
        "delta_error": error(|s| s.delta),
        "theta": value(|s| s.theta),
        "theta_error": error(|s| s.theta),
        "period_pixels": value(|s| s.period),
        "period_pixels_error": error(|s| s.period),
        "taper_length_pixels": value(|s| s.taper_length),
        "taper_length_pixels_error": error(|s| s.taper_length),
        "delta_from_tilt": value(|s| s.tilt_delta),
        "delta_from_tilt_error": error(|s| s.tilt_delta),
        "pixel_size_nm": pixel_size,
        "period_nm": value(|s| s.period).zip(pixel_size).map(|(period, size)| period * size),
        "needles": Vec::from_iter(FitRow::of_needles(fit, pixel_size)),
        "other_kinds": Vec::from_iter(fit.rivals.iter().filter(|_| fit.summary.is_some()).map(rival)),
        "warnings": warnings,
        "measurements": traces::json(&fit.survey, pixel_size, &fit.survey.warnings),
    })
}
