//! A run as a series for ParaView: one `.vtu` file for each state, and a `.pvd` file that lists them.

use std::path::{Path, PathBuf};

use physics::transform::Lag;

use super::Failure;
use super::progress::Progress;
use crate::export::FRAMES;
use crate::platform::{Interrupt, WriteError, files, terminal};
use crate::subject::transform::{SnapshotRequest, run_warnings, tables};
use crate::subject::vtu;

/// The files of one series, by the path of its list.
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
        let rest = self
            .possible_states()
            .skip(steps.len())
            .take_while(|state| had_list && files::exists(state));
        rest.chain([new.0.clone()]).try_for_each(|path| files::remove(&path))
    }
}

/// Writes `count` states at even steps beside `out`. If the run ends early, those so far are kept.
pub(super) fn write(
    request: &SnapshotRequest,
    threads: usize,
    count: u32,
    out: &Path,
) -> Result<(), Failure> {
    let (wanted, count) = (Series(out.to_owned()), count.min(request.step + 1));
    files::check_destination(out)?;
    wanted
        .possible_states()
        .take(count as usize)
        .try_for_each(|state| files::check_destination(&state))?;
    let interrupt = Interrupt::catch().map_err(Failure::CatchSignals)?;
    let (series, progress) = (wanted.for_writing(), Progress::until(&interrupt));
    let (mut run, mut steps) = (request.start(threads)?, Vec::new());
    for index in 0..count {
        let step =
            (u64::from(request.step) * u64::from(index) / u64::from(count.max(2) - 1)) as u32;
        let outcome = run.seek(&request.programme, step, &progress, |_| ());
        let kept = format!("kept {index} of {count} states, in {}", series.0.display());
        if let Some(code) = interrupt.exit_code() {
            return Err(Failure::Interrupted(code, kept));
        }
        outcome.map_err(|error| Failure::Series { error, kept })?;
        files::save(&series.state(steps.len()), &tables::crystal_vtu(run.crystal()))?;
        steps.push(step);
        series.save_list(&steps)?;
    }
    if series != wanted {
        wanted.replace_with(&series, &steps)?;
    }
    let lag = Lag::of(&run.curve(), &request.programme, &request.setup);
    run_warnings(lag, run.crystal().plate(), &request.setup).iter().for_each(terminal::warn);
    Ok(())
}
