//! The subcommand `trace`.

use std::path::{Path, PathBuf};

use micrograph::Survey;

use super::output::{Output, wants_json};
use super::report::aligned;
use super::{Failure, UsageError};
use crate::export::ExportKind;
use crate::platform::terminal;
use crate::settings::Settings;
use crate::subject::micrograph::{Source, survey_lines, survey_table, tables};
use crate::subject::{Results, ready};

/// It fails if no line follows a layer.
pub(super) fn run(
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
    let table = match (as_profiles, wants_json(as_json, out)) {
        (true, _) => tables::THICKNESS,
        (false, true) => tables::TRACES_JSON,
        (false, false) => tables::TRACES,
    };
    let output = Output::new(out, ExportKind::Table(table))?;
    let (bytes, results) =
        ExportKind::Table(table).make(&settings, output.path(), Results::default(), &())?;
    let found = ready(results.micrograph())?;
    let (survey, pixel_size) =
        (&found.survey, settings.options.micrograph.pixel_size(&found.micrograph));
    let is_for_reading = table == tables::TRACES && out.is_none();
    output.write(if is_for_reading { report(survey, pixel_size).into_bytes() } else { bytes })?;
    survey.warnings.iter().for_each(terminal::warn);
    if has_needle(survey) { Ok(()) } else { Err(Failure::NothingTraced) }
}

pub(super) fn has_needle(survey: &Survey) -> bool {
    survey.traces.iter().any(|trace| trace.width().is_some())
}

pub(super) fn report(survey: &Survey, pixel_size: Option<f64>) -> String {
    let row = |[number, cells @ ..]: &[String; 5]| {
        format!("{number:>2}{}\n", cells.each_ref().map(|cell| format!("{cell:>14}")).concat())
    };
    let table: String = survey_table(survey, pixel_size).iter().map(row).collect();
    table + &aligned(survey_lines(survey, pixel_size))
}
