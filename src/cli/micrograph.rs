//! The subcommand `fit`.

use std::path::{Path, PathBuf};

use base::notation::Choice;
use micrograph::Fit;

use super::output::{Output, wants_json};
use super::progress::Progress;
use super::report::aligned;
use super::{Failure, UsageError, trace};
use crate::export::ExportKind;
use crate::settings::Settings;
use crate::subject::micrograph::{Fitting, Source, fit_lines, fit_table, tables};
use crate::subject::{Results, ready};

/// The settings with the picture and the kind that the command names.
pub(super) fn to_fit(
    settings: Settings,
    file: Option<PathBuf>,
    names_kind: bool,
) -> Result<Settings, Failure> {
    let mut draft = settings.draft();
    let (needle, view) = (settings.parameters.needle, &mut draft.options.micrograph);
    if let Some(file) = file {
        view.source = Source::File(file);
    }
    view.fitting = match (names_kind, view.fitting) {
        (true, _) => Fitting::of(needle).ok_or(UsageError::CannotFit(needle))?,
        (false, Fitting::None) => Fitting::Best,
        (false, stored) => stored,
    };
    view.marks.row().map_err(UsageError::Marks)?;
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
        output.write(found.fit().map(|fit| report(fit, pixel_size)).unwrap_or_default())?;
    } else if is_json || found.fit().is_some_and(|fit| fit.summary.is_some()) {
        output.write(kind.write(&settings, output.path(), &results, &())?)?;
    }
    judge(&results)
}

/// A fit that does not hold is a failure.
pub(super) fn judge(results: &Results) -> Result<(), Failure> {
    let refusal = results.micrograph().and_then(|found| found.fit()?.verdict.sentence());
    refusal.map_or(Ok(()), |sentence| Err(Failure::Other(sentence)))
}

/// A fit that does not hold has only what could be traced.
fn report(fit: &Fit, pixel_size: Option<f64>) -> String {
    let Some(summary) = &fit.summary else {
        let is_traced = trace::has_needle(&fit.survey);
        return if is_traced { trace::report(&fit.survey, pixel_size) } else { String::new() };
    };
    let (lines, agreement) = fit_lines(summary, pixel_size);
    let head = [("Status", fit.verdict.word().to_owned()), ("Needle", fit.kind.word().to_owned())];
    let row =
        |row: &[String; 6]| row.iter().map(|cell| format!("{cell:>9}")).collect::<String>() + "\n";
    let table: String = fit_table(fit, summary, pixel_size).iter().map(row).collect();
    let comparison = fit.comparison().map(|sentence| sentence + "\n").unwrap_or_default();
    format!("{}\n{table}\n{agreement}\n{comparison}", aligned(head.into_iter().chain(lines)))
}
