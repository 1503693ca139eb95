//! The commands `inspect`, `trace` and `fit`, which read a picture.

use std::path::{Path, PathBuf};

use base::notation::unit::length_text;
use base::notation::{Choice, format};
use micrograph::{Fit, Micrograph, Survey, Verdict};
use physics::model::Needle;
use serde_json::{Value, json};

use super::output::{Output, Progress, aligned, wants_json, warn_all};
use super::{Failure, UsageError};
use crate::export::ExportKind;
use crate::settings::Settings;
use crate::subject::micrograph::{
    Fitting, Source, fit_lines, fit_table, open_picture, survey_lines, survey_table, tables,
};
use crate::subject::{Results, ready};

/// Prints the size and scale of each picture. One that cannot be read does not stop the others,
/// but fails the run at the end.
pub(super) fn inspect(
    settings: &Settings,
    files: &[PathBuf],
    as_json: bool,
) -> Result<(), Failure> {
    let page = settings.options.micrograph.picture().page;
    let open = |file: &PathBuf| open_picture(&Source::File(file.clone()), page);
    if let [file] = files {
        let micrograph = open(file).map_err(|error| Failure::Pictures(vec![error]))?;
        return Output::Standard.write(if as_json {
            format!("{:#}\n", tables::describe_picture(&micrograph))
        } else {
            picture_report(&micrograph)
        });
    }
    let mut objects = Vec::new();
    let mut reports = Vec::new();
    let mut errors = Vec::new();
    for file in files {
        let name = file.display().to_string();
        let mut object = match open(file) {
            Ok(micrograph) => {
                reports.push(aligned([("File", name.clone())]) + &picture_report(&micrograph));
                tables::describe_picture(&micrograph)
            }
            Err(error) => {
                let object = json!({ "error": error.to_string() });
                errors.push(error);
                object
            }
        };
        object["file"] = name.into();
        objects.push(object);
    }
    Output::Standard.write(if as_json {
        format!("{:#}\n", Value::from(objects))
    } else {
        reports.join("\n")
    })?;
    if errors.is_empty() { Ok(()) } else { Err(Failure::Pictures(errors)) }
}

fn picture_report(Micrograph { picture, scale, pages, .. }: &Micrograph) -> String {
    let scale = match scale.pixel_size {
        Some(size) => format!("{}, from {}", length_text(format::rounded(size, 5)), scale.source),
        None => format!("unknown: {}", scale.source),
    };
    let size = format!("{} × {} pixels", picture.width, picture.height);
    aligned([("Size", size), ("Pixel size", scale), ("Pages", pages.to_string())])
}

/// Traces the lines and writes what they measure. It fails if no line follows a layer.
pub(super) fn trace(
    settings: Settings,
    file: Option<PathBuf>,
    as_json: bool,
    as_profiles: bool,
    out: Option<&Path>,
) -> Result<(), Failure> {
    let source = file.map_or(settings.options.micrograph.source.clone(), Source::File);
    let settings = settings.with(|draft| draft.options.micrograph.source = source)?;
    if settings.options.micrograph.lines.is_empty() {
        return Err(UsageError::NoLines.into());
    }
    let table = if as_profiles {
        tables::THICKNESS
    } else if wants_json(as_json, out) {
        tables::TRACES_JSON
    } else {
        tables::TRACES
    };
    let output = Output::new(out, ExportKind::Table(table))?;
    let (bytes, results) =
        ExportKind::Table(table).make(&settings, output.path(), Results::default(), &())?;
    let found = ready(results.micrograph())?;
    let survey = &found.survey;
    let pixel_size = settings.options.micrograph.pixel_size(&found.micrograph);
    let is_for_reading = table == tables::TRACES && out.is_none();
    output.write(if is_for_reading {
        trace_report(survey, pixel_size).into_bytes()
    } else {
        bytes
    })?;
    warn_all(&survey.warnings);
    if has_needle(survey) { Ok(()) } else { Err(Failure::NothingTraced) }
}

fn has_needle(survey: &Survey) -> bool {
    survey.traces.iter().any(|trace| trace.width().is_some())
}

fn trace_report(survey: &Survey, pixel_size: Option<f64>) -> String {
    let row = |[number, cells @ ..]: &[String; 5]| {
        format!("{number:>2}{}\n", cells.each_ref().map(|cell| format!("{cell:>14}")).concat())
    };
    let table: String = survey_table(survey, pixel_size).iter().map(row).collect();
    table + &aligned(survey_lines(survey, pixel_size))
}

/// The settings with the picture and the kind that the command names.
pub(super) fn settings_for_fit(
    settings: Settings,
    file: Option<PathBuf>,
    kind: Option<Needle>,
) -> Result<Settings, Failure> {
    let mut draft = settings.draft();
    let options = &mut draft.options.micrograph;
    if let Some(file) = file {
        options.source = Source::File(file);
    }
    if let Some(needle) = kind {
        options.fitting = Fitting::of(needle).ok_or(UsageError::CannotFit(needle))?;
    } else if options.fitting == Fitting::None {
        options.fitting = Fitting::Best;
    }
    options.marks.row().map_err(UsageError::Marks)?;
    Ok(draft.finish()?)
}

pub(super) fn fit(settings: Settings, as_json: bool, out: Option<&Path>) -> Result<(), Failure> {
    let is_json = wants_json(as_json, out);
    let kind = ExportKind::Table(if is_json { tables::FIT_JSON } else { tables::FIT });
    let output = Output::new(out, kind)?;
    let results = kind.compute(&settings, output.path(), Results::default(), &Progress::new())?;
    let found = ready(results.micrograph())?;
    let pixel_size = settings.options.micrograph.pixel_size(&found.micrograph);
    if !is_json && out.is_none() {
        output.write(found.fit().map(|fit| fit_report(fit, pixel_size)).unwrap_or_default())?;
    } else if is_json || found.fit().is_some_and(|fit| fit.summary.is_some()) {
        output.write(kind.write(&settings, output.path(), &results, &())?)?;
    }
    judge(&results)
}

/// Fails if there is a fit that does not hold.
pub(super) fn judge(results: &Results) -> Result<(), Failure> {
    match results.micrograph().and_then(|found| found.fit()) {
        Some(fit) if fit.verdict != Verdict::Holds => Err(Failure::NoFit(fit.verdict)),
        _ => Ok(()),
    }
}

/// The report of `fit`. A fit that does not hold has only what could be traced.
fn fit_report(fit: &Fit, pixel_size: Option<f64>) -> String {
    let Some(summary) = &fit.summary else {
        let is_traced = has_needle(&fit.survey);
        return if is_traced { trace_report(&fit.survey, pixel_size) } else { String::new() };
    };
    let (lines, agreement) = fit_lines(summary, pixel_size);
    let head = [("Status", fit.verdict.word().to_owned()), ("Needle", fit.kind.word().to_owned())];
    let row =
        |row: &[String; 6]| row.iter().map(|cell| format!("{cell:>9}")).collect::<String>() + "\n";
    let table: String = fit_table(fit, summary, pixel_size).iter().map(row).collect();
    let comparison = fit.comparison().map(|sentence| sentence + "\n").unwrap_or_default();
    format!("{}\n{table}\n{agreement}\n{comparison}", aligned(head.into_iter().chain(lines)))
}
