//! The command `transform`.

use super::Failure;
use super::output::Output;
use super::progress::Progress;
use crate::export::{ExportKind, extension};
use crate::platform::{Interrupt, terminal};
use crate::settings::Settings;
use crate::subject::Results;
use crate::subject::transform::{RunEnding, RunLog, SnapshotRequest, tables, usual_threads};
use std::path::Path;
use std::sync::Arc;

/// With nothing else to do, the crystal is cooled.
pub(super) fn with_a_run(settings: Settings) -> Result<Settings, Failure> {
    if !settings.options.experiment.full_programme().0.is_empty() {
        return Ok(settings);
    }
    terminal::remark("No programme or temperature was given, so the crystal is cooled to −1.");
    Ok(settings.with(|draft| draft.options.experiment.temperature = Some(-1.0))?)
}

pub(super) fn run(
    settings: Settings,
    as_json: bool,
    threads: Option<usize>,
    out: Option<&Path>,
) -> Result<(), Failure> {
    let table = match out.and_then(extension).as_deref() {
        _ if as_json => tables::LEGS,
        Some("json") => tables::LEGS,
        Some("vtu") => tables::FIELDS,
        Some(_) | None => tables::CURVE,
    };

    let settings = with_a_run(settings)?;
    let kind = ExportKind::Table(table);
    let output = Output::new(out, kind)?;
    let interrupt = Interrupt::catch().map_err(|error| Failure::Other(error.to_string()))?;

    let request = SnapshotRequest::of(&settings.options, &settings.parameters);
    let threads = threads.unwrap_or_else(|| usual_threads(&request.setup));
    let progress = Progress::until(&interrupt);
    let log = Arc::new(RunLog::record(&request, threads, table == tables::CURVE, &progress)?);
    let output = if log.ending == RunEnding::Interrupted { output.for_partial() } else { output };
    let mut results = Results::default();
    results.transform.log = Some(Arc::clone(&log));
    output.write(kind.write(&settings, output.path(), &results, &())?)?;
    match (log.ending, interrupt.exit_code()) {
        (RunEnding::Finished, _) => Ok(()),
        (RunEnding::Interrupted, Some(code)) => {
            let step = log.entries.last().map_or(0, |entry| entry.step);
            Err(Failure::Interrupted(code, format!("kept the run up to step {step}, in {output}")))
        }
        (RunEnding::Interrupted | RunEnding::Unstable, _) => {
            Err(Failure::Other(log.message.clone().unwrap_or_default()))
        }
    }
}
