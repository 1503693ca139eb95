//! The command `transform`.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use physics::transform::{Lag, Specimen};

use super::alloy::{Flags, has_flag};
use super::output::{Output, Progress, warn_all};
use super::{Failure, Kept, UsageError};
use crate::export::{ExportKind, FRAMES, extension};
use crate::platform::{Interrupt, WriteError, files, terminal};
use crate::settings::{Kept as KeptState, Key, Settings, keys};
use crate::subject::transform::{
    RunEnding, RunLog, SnapshotRequest, run_warnings, tables, usual_threads,
};
use crate::subject::{Need, Results, vtu};

/// The default number of states in a series. Each file holds the whole grid, and takes about 15 MB
/// for a plate.
const USUAL_STATES: u32 = 21;

/// The settings, with a cooling added if they give the crystal nothing to do.
pub(super) fn with_a_run(settings: Settings) -> Result<Settings, Failure> {
    if !settings.options.experiment.full_programme().0.is_empty() {
        return Ok(settings);
    }
    terminal::remark("No programme or temperature was given, so the crystal is cooled to −1.");
    Ok(settings.with(|draft| draft.options.experiment.temperature = Some(-1.0))?)
}

/// A warning on each flag that the specimen has no use for.
pub(super) fn unused_flags(settings: &Settings, flags: &Flags) -> Vec<String> {
    let specimen = settings.options.experiment.specimen;
    let is_hidden = |state: &KeptState| {
        state.is_pinned
            && state.settings.view.needs(Need::Crystal)
            && state.settings.options.experiment.specimen != specimen
    };
    let has_hidden_pin = settings.tray.iter().any(is_hidden);
    let is_given = |key: &Key| settings.view.needs(Need::Crystal) && has_flag(flags, &[key]);
    let mut warnings = Vec::new();
    if is_given(&keys::DELTA) && specimen == Specimen::Plate {
        warnings.push("The plate has its alloy's own shear, so --delta is not used.");
    }
    if is_given(&keys::THETA) && !specimen.starts_with_layers() {
        warnings.push(
            "Only the interface and the macrotwin start with layers, so --theta is not used.",
        );
    }
    if is_given(&keys::LEFT_PERIODS) && specimen != Specimen::Macrotwin {
        warnings.push("Only the macrotwin has two laminates, so --left-periods is not used.");
    }
    if is_given(&keys::HABIT) && specimen != Specimen::Plate {
        warnings.push("Only the plate has a habit plane, so --habit is not used.");
    }
    if is_given(&keys::PINNED_RUNS) && has_hidden_pin {
        warnings.push("A pinned run of another specimen is not drawn.");
    }
    warnings.into_iter().map(str::to_owned).collect()
}

pub(super) fn run(
    settings: Settings,
    as_json: bool,
    threads: Option<usize>,
    frames: Option<u32>,
    out: Option<&Path>,
) -> Result<(), Failure> {
    let settings = with_a_run(settings)?;
    let request = SnapshotRequest::of(&settings.options, &settings.parameters)?;
    let threads = threads.unwrap_or_else(|| usual_threads(&request.setup));
    let typed = if as_json { Some("json".to_owned()) } else { out.and_then(extension) };
    let table = match (typed.as_deref(), out) {
        (Some("pvd"), Some(out)) => {
            return write_series(&request, threads, frames.unwrap_or(USUAL_STATES), out);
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
    warn_all(log.warnings());
    match (log.ending, interrupt.exit_code()) {
        (RunEnding::Finished, _) => Ok(()),
        (RunEnding::Interrupted, Some(code)) => {
            let step = log.entries.last().map_or(0, |entry| entry.step);
            Err(Failure::Interrupted { code, kept: Kept::Steps { step, output } })
        }
        (RunEnding::Interrupted | RunEnding::Unstable, _) => {
            Err(Failure::RunEndedEarly { message: log.message.clone().unwrap_or_default() })
        }
    }
}

/// A series for ParaView, by the path of its `.pvd` file, which lists a `.vtu` file for each state.
#[derive(PartialEq)]
struct Series(PathBuf);

impl Series {
    fn state(&self, index: usize) -> PathBuf {
        self.renamed(&format!("-{index:03}.vtu"))
    }

    fn renamed(&self, ending: &str) -> PathBuf {
        let mut name = self.0.file_stem().unwrap_or_default().to_owned();
        name.push(ending);
        self.0.with_file_name(name)
    }

    fn possible_states(&self) -> impl Iterator<Item = PathBuf> {
        (0..FRAMES.max as usize).map(|index| self.state(index))
    }

    fn is_free(&self) -> bool {
        !files::would_overwrite(&self.0)
            && !self.possible_states().any(|state| files::exists(&state))
    }

    /// Where to write while the run goes on, so that an older series stays whole until the end.
    fn for_writing(&self) -> Self {
        let partial = |number: u32| match number {
            0 => Self(self.0.clone()),
            1 => Self(self.renamed("-partial.pvd")),
            _ => Self(self.renamed(&format!("-partial-{number}.pvd"))),
        };
        (0..).map(partial).find(Self::is_free).expect("a folder has a limited number of files")
    }

    fn save_list(&self, steps: &[u32]) -> Result<(), WriteError> {
        let name = |index| {
            self.state(index).file_name().unwrap_or_default().to_string_lossy().into_owned()
        };
        let entries: Vec<_> =
            steps.iter().enumerate().map(|(index, &step)| (step, name(index))).collect();
        files::save(&self.0, vtu::collection(&entries).as_bytes())
    }

    /// Takes the states of a `new` series in place of all its own.
    fn replace_with(&self, new: &Self, steps: &[u32]) -> Result<(), WriteError> {
        let had_list = files::exists(&self.0);
        for index in 0..steps.len() {
            files::rename(&new.state(index), &self.state(index))?;
        }
        self.save_list(steps)?;
        // ParaView groups files by their names, so the rest of a longer series would join this one.
        for state in self.possible_states().skip(steps.len()) {
            if !had_list || !files::exists(&state) {
                break;
            }
            files::remove(&state)?;
        }
        files::remove(&new.0)
    }
}

/// Writes `count` states at even steps beside `out`. If the run ends early, those so far are kept.
fn write_series(
    request: &SnapshotRequest,
    threads: usize,
    count: u32,
    out: &Path,
) -> Result<(), Failure> {
    let wanted = Series(out.to_owned());
    let count = count.min(request.step + 1);
    files::check_destination(out)?;
    for state in wanted.possible_states().take(count as usize) {
        files::check_destination(&state)?;
    }
    let interrupt = Interrupt::catch().map_err(Failure::CatchSignals)?;
    let series = wanted.for_writing();
    let progress = Progress::until(&interrupt);
    let mut run = request.start(threads)?;
    let mut steps = Vec::new();
    for index in 0..count {
        let step =
            (u64::from(request.step) * u64::from(index) / u64::from(count.max(2) - 1)) as u32;
        let outcome = run.seek(&request.programme, step, &progress, |_| ());
        let kept = Kept::States { count: index, total: count, list: series.0.clone() };
        if let Some(code) = interrupt.exit_code() {
            return Err(Failure::Interrupted { code, kept });
        }
        outcome.map_err(|error| Failure::Series { error: Box::new(error), kept })?;
        files::save(&series.state(steps.len()), &tables::crystal_vtu(run.crystal()))?;
        steps.push(step);
        series.save_list(&steps)?;
    }
    if series != wanted {
        wanted.replace_with(&series, &steps)?;
    }
    let lag = Lag::of(&run.curve(), &request.programme, &request.setup);
    warn_all(run_warnings(lag, run.crystal().plate(), &request.setup));
    Ok(())
}
