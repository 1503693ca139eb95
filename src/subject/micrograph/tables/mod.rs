//! The files of numbers that a picture gives.

use micrograph::{Fit, Survey};

use crate::subject::micrograph::{PictureRequest, fit_warning};
use crate::subject::{
    Need, Scene, Table, WorkError, csv_bytes, escape_formula, json_bytes, json_warnings, ready,
};

mod fit;
mod traces;

pub(crate) const FIT: Table = Table {
    name: "The fitted needles as CSV",
    extension: "csv",
    needs: &[Need::Micrograph, Need::Fit],
    write: |scene| match (fitted(scene)?, pixel_size(scene)) {
        (fit @ Fit { summary: Some(summary), .. }, pixel_size) => {
            let origin = origin(scene, fit_warning(fit));
            csv_bytes(fit::FitRow::all(fit, summary, pixel_size).map(|row| (row, &origin)))
        }
        (fit, _) => Err(WorkError::BadInput(fit.verdict.sentence().unwrap_or_default())),
    },
};

pub(crate) const FIT_JSON: Table = Table {
    name: "The fit as JSON",
    extension: "json",
    needs: &[Need::Micrograph, Need::Fit],
    write: |scene| {
        let fit = fitted(scene)?;
        let warnings = json_warnings(scene, with_flaw(scene, fit_warning(fit)));
        json_bytes(fit::json(fit, pixel_size(scene), &warnings))
    },
};

pub(crate) const TRACES: Table = Table {
    name: "The traced needles as CSV",
    extension: "csv",
    needs: &[Need::Micrograph],
    write: |scene| traces::csv(traced(scene)?, &origin(scene, traced(scene)?.warnings.clone())),
};

pub(crate) const THICKNESS: Table = Table {
    name: "Their thickness profiles as CSV",
    extension: "csv",
    needs: &[Need::Micrograph],
    write: |scene| {
        traces::profiles(traced(scene)?, &origin(scene, traced(scene)?.warnings.clone()))
    },
};

pub(crate) const TRACES_JSON: Table = Table {
    name: "All measurements as JSON",
    extension: "json",
    needs: &[Need::Micrograph],
    write: |scene| {
        let survey = traced(scene)?;
        let warnings = json_warnings(scene, with_flaw(scene, survey.warnings.clone()));
        json_bytes(traces::json(survey, pixel_size(scene), &warnings))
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

fn origin(scene: &Scene<'_>, warnings: impl IntoIterator<Item = String>) -> traces::OriginColumns {
    let PictureRequest { source, page } = scene.options.micrograph.picture();
    traces::OriginColumns {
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
