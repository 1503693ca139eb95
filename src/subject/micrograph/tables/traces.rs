//! The needles that are traced in the user's picture, as JSON and CSV.

use base::notation::Choice;
use micrograph::{Estimate, Survey, Trace};
use serde::Serialize;
use serde_json::{Value, json};

use crate::subject::{WorkError, csv_bytes};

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
pub(super) struct OriginColumns {
    pub pixel_size_nm: Option<f64>,
    pub picture: String,
    pub page: usize,
    pub warnings: String,
}

impl SpacingColumns {
    fn of(survey: &Survey, pixel_size: Option<f64>) -> Self {
        let (period_pixels, period_pixels_error) = parts(survey.period, Some(1.0));
        let (period_nm, period_nm_error) = parts(survey.period, pixel_size);
        let (theta, theta_error) = parts(survey.theta, Some(1.0));
        Self { period_pixels, period_pixels_error, period_nm, period_nm_error, theta, theta_error }
    }
}

/// A value and its error, times a factor.
fn parts(estimate: Option<Estimate>, factor: Option<f64>) -> (Option<f64>, Option<f64>) {
    estimate
        .zip(factor)
        .map(|(estimate, factor)| (factor * estimate.value, factor * estimate.error))
        .unzip()
}

fn needle_rows(survey: &Survey, pixel_size: Option<f64>) -> impl Iterator<Item = NeedleRow> {
    (1..).zip(&survey.traces).map(move |(needle_number, trace)| {
        let length = trace.tapering().map(|taper| taper.length);
        let (width_pixels, width_pixels_error) = parts(trace.width(), Some(1.0));
        let (taper_length_pixels, taper_length_pixels_error) = parts(length, Some(1.0));
        let (width_nm, width_nm_error) = parts(trace.width(), pixel_size);
        let (taper_length_nm, taper_length_nm_error) = parts(length, pixel_size);
        let (bend_degrees, bend_degrees_error) = parts(trace.bend, Some(1.0));
        NeedleRow {
            needle_number,
            status: trace.finding.word(),
            width_pixels,
            width_pixels_error,
            taper_length_pixels,
            taper_length_pixels_error,
            width_nm,
            width_nm_error,
            taper_length_nm,
            taper_length_nm_error,
            bend_degrees,
            bend_degrees_error,
            tip_shape: trace.tip_shape().map(Choice::word),
        }
    })
}

pub(super) fn csv(survey: &Survey, origin: &OriginColumns) -> Result<Vec<u8>, WorkError> {
    #[derive(Serialize)]
    struct Row<'a> {
        measured: NeedleRow,
        spacing: &'a SpacingColumns,
        origin: &'a OriginColumns,
    }
    let spacing = &SpacingColumns::of(survey, origin.pixel_size_nm);
    let needles = needle_rows(survey, origin.pixel_size_nm);
    csv_bytes(needles.map(|measured| Row { measured, spacing, origin }))
}

pub(super) fn profiles(survey: &Survey, origin: &OriginColumns) -> Result<Vec<u8>, WorkError> {
    let pixel_size = origin.pixel_size_nm;
    let rows = |(needle_number, trace): (usize, &Trace)| {
        Vec::from_iter(trace.stations.iter().map(|station| {
            let (distance, middle) =
                (station.along - trace.origin(), trace.line.point(station.along, station.centre));
            StationRow {
                needle_number,
                distance_pixels: distance,
                thickness_pixels: station.thickness,
                distance_nm: pixel_size.map(|size| size * distance),
                thickness_nm: pixel_size.map(|size| size * station.thickness),
                x: middle.x,
                y: middle.y,
            }
        }))
    };
    csv_bytes((1..).zip(&survey.traces).flat_map(rows).map(|row| (row, origin)))
}

pub(super) fn json(survey: &Survey, pixel_size: Option<f64>, warnings: &[String]) -> Value {
    let mut object = json!(SpacingColumns::of(survey, pixel_size));
    object["pixel_size_nm"] = json!(pixel_size);
    object["needles"] = json!(Vec::from_iter(needle_rows(survey, pixel_size)));
    object["warnings"] = json!(warnings);
    object
}
