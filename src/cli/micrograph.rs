//! The subcommand `fit`.

use std::path::{Path, PathBuf};

use base::notation::Choice;
use micrograph::Fit;

use super::Failure;
use super::output::{Output, wants_json};
use super::progress::Progress;
use super::report::aligned;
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
        (true, _) => Fitting::of(needle).ok_or_else(|| {
            Failure::BadInput(format!(
                "--needle: {} cannot be fitted; expected paper, free, reverse or best",
                needle.phrase()
            ))
        })?,
        (false, Fitting::None) => Fitting::Best,
        (false, stored) => stored,
    };
    view.marks.row().map_err(|lack| Failure::BadInput(format!("--tips, --toward: {lack}")))?;
    Ok(draft.finish()?)
}

pub(super) fn fit(settings: Settings, as_json: bool, out: Option<&Path>) -> Result<(), Failure> {
    let is_json = wants_json(as_json, out);
    let kind = ExportKind::Table(if is_json { tables::FIT_JSON } else { tables::FIT });
    let output = Output::new(out, kind)?;
    let results = kind.compute(&settings, output.path(), Results::default(), &Progress::new())?;
    let found = ready(results.micrograph())?;
    let pixel_size = settings.options.micrograph.pixel_size(&found.micrograph);
    match found.fit().and_then(|fit| report(fit, pixel_size)) {
        Some(report) if !is_json && out.is_none() => output.write(report)?,
        None if !is_json && out.is_none() => {
            let measured = found
                .fit()
                .map(|fit| &fit.survey)
                .filter(|survey| survey.traces.iter().any(|trace| trace.width().is_some()));
            output.write(
                measured.map(|survey| super::trace::report(survey, pixel_size)).unwrap_or_default(),
            )?
        }
        None if !is_json => {}
        _ => output.write(kind.write(&settings, output.path(), &results, &())?)?,
    }
    judge(&results)
}

/// A fit that does not hold is a failure.
pub(super) fn judge(results: &Results) -> Result<(), Failure> {
    let refusal = results.micrograph().and_then(|found| found.fit()?.verdict.sentence());
    refusal.map_or(Ok(()), |sentence| Err(Failure::Other(sentence)))
}

fn report(fit: &Fit, pixel_size: Option<f64>) -> Option<String> {
    let summary = fit.summary.as_ref()?;
    let (lines, agreement) = fit_lines(summary, pixel_size);
    let head = [("Status", fit.verdict.word().to_owned()), ("Needle", fit.kind.word().to_owned())];
    let row =
        |row: &[String; 6]| row.iter().map(|cell| format!("{cell:>9}")).collect::<String>() + "\n";
    let table: String = fit_table(fit, summary, pixel_size).iter().map(row).collect();
    let comparison = fit.comparison().map(|sentence| sentence + "\n").unwrap_or_default();
    Some(format!("{}\n{table}\n{agreement}\n{comparison}", aligned(head.into_iter().chain(lines))))
}
