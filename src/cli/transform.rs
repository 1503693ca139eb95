//! The command `transform`.

use super::Failure;
use super::output::Output;
use super::progress::Progress;
use crate::export::{ExportKind, extension};
use crate::platform::{Interrupt, files, terminal};
use crate::settings::Settings;
use crate::subject::transform::{
    RunEnding, RunLog, SnapshotRequest, run_warnings, tables, usual_threads,
};
use crate::subject::{Results, vtu};
use crate::transform::Lag;
use std::path::Path;
use std::sync::Arc;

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

pub(super) fn run(
    settings: Settings,
    as_json: bool,
    threads: Option<usize>,
    frames: Option<u32>,
    out: Option<&Path>,
) -> Result<(), Failure> {
    let settings = with_a_run(settings)?;
    let request =
        SnapshotRequest::of(&settings.options, &settings.parameters).map_err(Failure::BadInput)?;
    let threads = threads.unwrap_or_else(|| usual_threads(&request.setup));
    match out.filter(|out| extension(out).as_deref() == Some("pvd") && !as_json) {
        Some(out) => return series(&request, threads, frames.unwrap_or(USUAL_STATES), out),
        None if frames.is_some() => {
            return Err(Failure::BadInput(
                "--frames: only a series has frames; give --out NAME.pvd".to_owned(),
            ));
        }
        None => {}
    }
    let table = match out.and_then(extension).as_deref() {
        _ if as_json => tables::LEGS,
        Some("json") => tables::LEGS,
        Some("vtu") => tables::FIELDS,
        Some(_) | None => tables::CURVE,
    };

    let kind = ExportKind::Table(table);
    let output = Output::new(out, kind)?;
    let interrupt = Interrupt::catch().map_err(|error| Failure::Other(error.to_string()))?;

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

/// Writes states at even steps beside `out`, which lists them. If the run ends early, it lists those so far.
fn series(
    request: &SnapshotRequest,
    threads: usize,
    count: u32,
    out: &Path,
) -> Result<(), Failure> {
    files::check_destination(out)?;
    let interrupt = Interrupt::catch().map_err(|error| Failure::Other(error.to_string()))?;
    let (mut run, progress, count) =
        (request.start(threads)?, Progress::until(&interrupt), count.min(request.step + 1));
    let (stem, mut written) = (out.file_stem().unwrap_or_default().to_string_lossy(), Vec::new());
    let mut outcome = Ok(());
    for index in 0..count {
        let step =
            (u64::from(request.step) * u64::from(index) / u64::from(count.max(2) - 1)) as u32;
        outcome = run
            .seek(&request.programme, step, &progress, |_| ())
            .map_err(|error| Failure::Other(error.to_string()));
        if let Some(code) = interrupt.exit_code() {
            outcome = Err(Failure::Interrupted(
                code,
                format!("kept {index} of {count} states, in {}", out.display()),
            ));
        }
        if outcome.is_err() {
            break;
        }
        let name = format!("{stem}-{index:03}.vtu");
        files::save(&out.with_file_name(&name), &tables::crystal_vtu(run.crystal()))?;
        written.push((step, name));
    }
    files::save(out, vtu::collection(&written).as_bytes())?;
    let lag = Lag::of(&run.curve(), &request.programme, &request.setup);
    run_warnings(lag, run.crystal().plate(), &request.setup).iter().for_each(terminal::warn);
    outcome
}
