//! The files of numbers that a picture gives.

use base::notation::Choice;
use micrograph::{Estimate, Fit, Measured, Micrograph, Summary, Survey};
use physics::model::Twinning;
use serde::Serialize;
use serde_json::{Value, json};

use super::PictureRequest;
use super::words::fit_warning;
use crate::subject::{
    Need, Scene, Table, WorkError, csv_bytes, escape_formula, json_bytes, json_warnings, ready,
};

pub(crate) const FIT: Table = Table {
    name: "The fitted needles as CSV",
    extension: "csv",
    needs: &[Need::Micrograph, Need::Fit],
    write: |scene| {
        let fit = fitted(scene)?;
        let Some(summary) = &fit.summary else {
            return Err(WorkError::BadInput(fit.verdict.sentence().unwrap_or_default()));
        };
        let origin = origin(scene, fit_warning(fit));
        csv_bytes(FitRow::all(fit, summary, pixel_size(scene)).map(|row| (row, &origin)))
    },
};

pub(crate) const FIT_JSON: Table = Table {
    name: "The fit as JSON",
    extension: "json",
    needs: &[Need::Micrograph, Need::Fit],
    write: |scene| {
        let fit = fitted(scene)?;
        let warnings = json_warnings(scene, with_flaw(scene, fit_warning(fit)));
        json_bytes(fit_json(fit, pixel_size(scene), &warnings))
    },
};

pub(crate) const TRACES: Table = Table {
    name: "The traced needles as CSV",
    extension: "csv",
    needs: &[Need::Micrograph],
    write: traces_csv,
};

pub(crate) const THICKNESS: Table = Table {
    name: "Their thickness profiles as CSV",
    extension: "csv",
    needs: &[Need::Micrograph],
    write: profiles_csv,
};

pub(crate) const TRACES_JSON: Table = Table {
    name: "All measurements as JSON",
    extension: "json",
    needs: &[Need::Micrograph],
    write: |scene| {
        let survey = traced(scene)?;
        let warnings = json_warnings(scene, with_flaw(scene, survey.warnings.clone()));
        json_bytes(traces_json(survey, pixel_size(scene), &warnings))
    },
};

fn fitted<'a>(scene: &Scene<'a>) -> Result<&'a Fit, WorkError> {
    ready(scene.results.micrograph())?
        .fit()
        .ok_or_else(|| WorkError::bad_input("nothing is fitted yet"))
}

fn traced<'a>(scene: &Scene<'a>) -> Result<&'a Survey, WorkError> {
    let survey = &*ready(scene.results.micrograph())?.survey;
    if survey.traces.is_empty() {
        Err(WorkError::bad_input("no line is drawn yet"))
    } else {
        Ok(survey)
    }
}

fn origin(scene: &Scene<'_>, warnings: impl IntoIterator<Item = String>) -> OriginColumns {
    let PictureRequest { source, page } = scene.options.micrograph.picture();
    OriginColumns {
        pixel_size_nm: pixel_size(scene),
        picture: escape_formula(&source.name()),
        page,
        warnings: with_flaw(scene, warnings).join(" "),
    }
}

fn pixel_size(scene: &Scene<'_>) -> Option<f64> {
    scene.options.micrograph.pixel_size(&scene.results.micrograph()?.micrograph)
}

/// The warnings, and then any about the picture's file.
fn with_flaw(scene: &Scene<'_>, warnings: impl IntoIterator<Item = String>) -> Vec<String> {
    let flaw = scene.results.micrograph().and_then(|found| found.micrograph.flaw());
    warnings.into_iter().chain(flaw).collect()
}

#[derive(Serialize)]
struct NeedleRow {
    needle_number: usize,
    status: &'static str,
    width_pixels: Option<f64>,
    width_pixels_error: Option<f64>,
    taper_length_pixels: Option<f64>,
    taper_length_pixels_error: Option<f64>,
    width_nm: Option<f64>,
    width_nm_error: Option<f64>,
    taper_length_nm: Option<f64>,
    taper_length_nm_error: Option<f64>,
    bend_degrees: Option<f64>,
    bend_degrees_error: Option<f64>,
    tip_shape: Option<&'static str>,
}

#[derive(Serialize)]
struct StationRow {
    needle_number: usize,
    distance_pixels: f64,
    thickness_pixels: f64,
    distance_nm: Option<f64>,
    thickness_nm: Option<f64>,
    x: f64,
    y: f64,
}

/// What the needles have in common. Each row repeats it, so that rows can be copied out alone.
#[derive(Serialize)]
struct SpacingColumns {
    period_pixels: Option<f64>,
    period_pixels_error: Option<f64>,
    period_nm: Option<f64>,
    period_nm_error: Option<f64>,
    theta: Option<f64>,
    theta_error: Option<f64>,
}

/// What follows each row of every table.
#[derive(Serialize)]
struct OriginColumns {
    pixel_size_nm: Option<f64>,
    picture: String,
    page: usize,
    warnings: String,
}

impl SpacingColumns {
    fn of(survey: &Survey, pixel_size: Option<f64>) -> Self {
        let period_nm = in_nm(survey.period, pixel_size);
        Self {
            period_pixels: value(survey.period),
            period_pixels_error: error(survey.period),
            period_nm: value(period_nm),
            period_nm_error: error(period_nm),
            theta: value(survey.theta),
            theta_error: error(survey.theta),
        }
    }
}

fn value(estimate: Option<Estimate>) -> Option<f64> {
    Some(estimate?.value)
}

fn error(estimate: Option<Estimate>) -> Option<f64> {
    Some(estimate?.error)
}

fn in_nm(pixels: Option<Estimate>, pixel_size: Option<f64>) -> Option<Estimate> {
    Some(pixels?.times(pixel_size?))
}

fn needle_rows(survey: &Survey, pixel_size: Option<f64>) -> impl Iterator<Item = NeedleRow> {
    (1..).zip(&survey.traces).map(move |(needle_number, trace)| {
        let length = trace.tapering().map(|taper| taper.length);
        NeedleRow {
            needle_number,
            status: trace.finding.word(),
            width_pixels: value(trace.width()),
            width_pixels_error: error(trace.width()),
            taper_length_pixels: value(length),
            taper_length_pixels_error: error(length),
            width_nm: value(in_nm(trace.width(), pixel_size)),
            width_nm_error: error(in_nm(trace.width(), pixel_size)),
            taper_length_nm: value(in_nm(length, pixel_size)),
            taper_length_nm_error: error(in_nm(length, pixel_size)),
            bend_degrees: value(trace.bend),
            bend_degrees_error: error(trace.bend),
            tip_shape: trace.tip_shape().map(Choice::word),
        }
    })
}

fn traces_csv(scene: &Scene<'_>) -> Result<Vec<u8>, WorkError> {
    #[derive(Serialize)]
    struct Row<'a> {
        measured: NeedleRow,
        spacing: &'a SpacingColumns,
        origin: &'a OriginColumns,
    }
    let survey = traced(scene)?;
    let origin = &origin(scene, survey.warnings.clone());
    let spacing = &SpacingColumns::of(survey, origin.pixel_size_nm);
    let needles = needle_rows(survey, origin.pixel_size_nm);
    csv_bytes(needles.map(|measured| Row { measured, spacing, origin }))
}

fn profiles_csv(scene: &Scene<'_>) -> Result<Vec<u8>, WorkError> {
    let survey = traced(scene)?;
    let origin = &origin(scene, survey.warnings.clone());
    let mut rows = Vec::new();
    for (needle_number, trace) in (1..).zip(&survey.traces) {
        for station in &trace.stations {
            let distance = station.along - trace.origin();
            let middle = trace.line.point(station.along, station.centre);
            rows.push(StationRow {
                needle_number,
                distance_pixels: distance,
                thickness_pixels: station.thickness,
                distance_nm: origin.pixel_size_nm.map(|size| size * distance),
                thickness_nm: origin.pixel_size_nm.map(|size| size * station.thickness),
                x: middle.x,
                y: middle.y,
            });
        }
    }
    csv_bytes(rows.into_iter().map(|row| (row, origin)))
}

fn traces_json(survey: &Survey, pixel_size: Option<f64>, warnings: &[String]) -> Value {
    let mut object = json!(SpacingColumns::of(survey, pixel_size));
    object["pixel_size_nm"] = json!(pixel_size);
    object["needles"] = json!(needle_rows(survey, pixel_size).collect::<Vec<_>>());
    object["warnings"] = json!(warnings);
    object
}

/// What a row of the fit's table is about.
#[derive(Serialize)]
#[serde(untagged)]
enum RowName {
    /// A needle, counted from 1.
    Needle(usize),
    /// `mean` or `uncertainty`.
    Summary(&'static str),
}

/// One needle, or the mean or the uncertainty of all.
#[derive(Serialize)]
struct FitRow {
    needle_number: RowName,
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
    /// The kind of needle.
    needle: &'static str,
}

impl FitRow {
    fn new(
        name: RowName,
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
            delta_error: None,
            delta_from_tilt: None,
            tip_x: None,
            tip_y: None,
            angle_degrees: None,
            needle: fit.kind.word(),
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
                ..Self::new(RowName::Needle(index + 1), fit, values, pixel_size)
            }
        })
    }

    /// Each needle, and then the means and their uncertainties.
    fn all(fit: &Fit, summary: &Summary, pixel_size: Option<f64>) -> impl Iterator<Item = Self> {
        let Summary { period, theta, delta, taper_length, residual, tilt_delta } = *summary;
        let last = |name: &'static str, part: fn(Estimate) -> f64| {
            let values = [period, theta, delta, taper_length, residual].map(part);
            Self {
                delta_from_tilt: Some(part(tilt_delta)),
                ..Self::new(RowName::Summary(name), fit, values, pixel_size)
            }
        };
        Self::of_needles(fit, pixel_size)
            .chain([last("mean", |mean| mean.value), last("uncertainty", |mean| mean.error)])
    }
}

/// The fit as JSON. One that does not hold has no numbers of its own, so that they cannot slip into
/// a table.
fn fit_json(fit: &Fit, pixel_size: Option<f64>, warnings: &[String]) -> Value {
    let mut other_kinds = Vec::new();
    if fit.summary.is_some() {
        for (kind, ratio) in &fit.rivals {
            other_kinds.push(json!({ "needle": kind.word(), "residual_ratio": ratio }));
        }
    }
    json!({
        "status": fit.verdict.word(),
        "message": fit.verdict.sentence(),
        "needle": fit.summary.map(|_| fit.kind.word()),
        "delta": value(fit.summary.map(|summary| summary.delta)),
        "delta_error": error(fit.summary.map(|summary| summary.delta)),
        "theta": value(fit.summary.map(|summary| summary.theta)),
        "theta_error": error(fit.summary.map(|summary| summary.theta)),
        "period_pixels": value(fit.summary.map(|summary| summary.period)),
        "period_pixels_error": error(fit.summary.map(|summary| summary.period)),
        "taper_length_pixels": value(fit.summary.map(|summary| summary.taper_length)),
        "taper_length_pixels_error": error(fit.summary.map(|summary| summary.taper_length)),
        "delta_from_tilt": value(fit.summary.map(|summary| summary.tilt_delta)),
        "delta_from_tilt_error": error(fit.summary.map(|summary| summary.tilt_delta)),
        "pixel_size_nm": pixel_size,
        "period_nm": value(in_nm(fit.summary.map(|summary| summary.period), pixel_size)),
        "needles": FitRow::of_needles(fit, pixel_size).collect::<Vec<_>>(),
        "other_kinds": other_kinds,
        "warnings": warnings,
        "measurements": traces_json(&fit.survey, pixel_size, &fit.survey.warnings),
    })
}

pub(crate) fn describe_picture(micrograph: &Micrograph) -> Value {
    let Micrograph { picture, scale, pages, is_simulated, .. } = micrograph;
    json!({
        "width": picture.width,
        "height": picture.height,
        "pixel_size_nm": scale.pixel_size,
        "scale_source": scale.source,
        "pages": pages,
        "specimen_rows": picture.specimen_rows,
        "simulated": is_simulated,
    })
}
