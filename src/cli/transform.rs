//! The command `transform`.

use std::path::Path;
use std::sync::Arc;

use physics::transform::Specimen;

use super::alloy::{Flags, has};
use super::output::Output;
use super::progress::Progress;
use super::{Failure, UsageError, series};
use crate::export::{ExportKind, extension};
use crate::platform::{Interrupt, terminal};
use crate::settings::{Key, Settings, keys};
use crate::subject::transform::{RunEnding, RunLog, SnapshotRequest, tables, usual_threads};
use crate::subject::{Need, Results};

/// Each file of a series holds the whole grid, and takes about 15 MB for a plate.
const USUAL_STATES: u32 = 21;

/// With nothing else to do, the crystal is cooled.
pub(super) fn with_a_run(settings: Settings) -> Result<Settings, Failure> {
    if !settings.options.experiment.full_programme().0.is_empty() {
        return Ok(settings);
    }
    terminal::remark("No programme or temperature was given, so the crystal is cooled to −1.");
    Ok(settings.with(|draft| draft.options.experiment.temperature = Some(-1.0))?)
}

/// A warning on each flag that the specimen has no use for.
pub(super) fn unused_flags(settings: &Settings, flags: &Flags) -> Vec<String> {
    let (options, specimen) = (&settings.options, settings.options.experiment.specimen);
    let has_hidden_pin = options.pinned_runs.0.iter().any(|run| !run.is_of(specimen));
    let cases: [(&Key, bool, &str); 4] = [
        (
            &keys::DELTA,
            specimen == Specimen::Plate,
            "The plate has its alloy's own shear, so --delta is not used.",
        ),
        (
            &keys::THETA,
            specimen != Specimen::Interface,
            "Only the interface starts with layers, so --theta is not used.",
        ),
        (
            &keys::HABIT,
            specimen != Specimen::Plate,
            "Only the plate has a habit plane, so --habit is not used.",
        ),
        (&keys::PINNED_RUNS, has_hidden_pin, "A pinned run of another specimen is not drawn."),
    ];
    let is_given = |key| settings.view.needs(Need::Crystal) && has(flags, &[key]);
    let unused = cases.into_iter().filter(|&(key, is_unused, _)| is_unused && is_given(key));
    unused.map(|(.., warning)| warning.to_owned()).collect()
}

pub(super) fn run(
    settings: Settings,
    as_json: bool,
    threads: Option<usize>,
    frames: Option<u32>,
    out: Option<&Path>,
) -> Result<(), Failure> {
    let settings = with_a_run(settings)?;
    let request =
        SnapshotRequest::of(&settings.options, &settings.parameters).map_err(Failure::bad_input)?;
    let threads = threads.unwrap_or_else(|| usual_threads(&request.setup));
    let typed = if as_json { Some("json".to_owned()) } else { out.and_then(extension) };
    let table = match (typed.as_deref(), out) {
        (Some("pvd"), Some(out)) => {
            return series::write(&request, threads, frames.unwrap_or(USUAL_STATES), out);
        }
        _ if frames.is_some() => return Err(UsageError::FramesWithoutSeries.into()),
        (Some("json"), _) => tables::LEGS,
        (Some("vtu"), _) => tables::FIELDS,
        _ => tables::CURVE,
    };

    let kind = ExportKind::Table(table);
    let output = Output::new(out, kind)?;
    let interrupt = Interrupt::catch().map_err(Failure::CatchSignals)?;

    let progress = Progress::until(&interrupt);
    let log = Arc::new(RunLog::record(&request, threads, table == tables::CURVE, &progress)?);
    let output = if log.ending == RunEnding::Interrupted { output.for_partial() } else { output };
    let mut results = Results::default();
    results.transform.log = Some(Arc::clone(&log));
    output.write(kind.write(&settings, output.path(), &results, &())?)?;
    log.warnings().iter().for_each(terminal::warn);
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
