//! The numbers of a whole run, for its data files.

use base::notation::choice;
use base::watch::Watch;
use physics::transform::{
    Conditions, Crystal, GrownPlate, Lag, Readings, Setup, TransformError,
    TransformationTemperatures,
};
use serde::{Deserialize, Serialize};
use web_time::Instant;

use super::{SnapshotRequest, run_warnings};
use crate::subject::WorkError;

choice! {
    pub(crate) enum RunEnding {
        Finished = ("finished", "Finished"),
        Unstable = ("unstable", "Unstable"),
        Interrupted = ("interrupted", "Interrupted"),
    }
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(crate) struct LogEntry {
    /// The number of its leg, from 1.
    pub leg: usize,
    pub step: u32,
    /// Since the run began.
    pub seconds: f64,
    pub readings: Readings,
    pub plate: Option<GrownPlate>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct RunLog {
    pub setup: Setup,
    pub ending: RunEnding,
    pub message: Option<String>,
    /// They include the last step that was taken in each leg.
    pub entries: Vec<LogEntry>,
    pub lag: Lag,
    pub temperatures: TransformationTemperatures,
    /// The last state. It is written where it was computed, so it never has to travel.
    #[serde(skip)]
    pub crystal: Option<Crystal>,
}

impl RunLog {
    /// Sentences on its lag, and on its last plate.
    pub fn warnings(&self) -> Vec<&'static str> {
        run_warnings(self.lag, self.entries.last().and_then(|entry| entry.plate), &self.setup)
    }

    /// Reads the crystal at the end of each leg and, for a `whole_curve`, every hundred steps too.
    /// A run that is cancelled keeps what it has.
    pub fn record(
        request: &SnapshotRequest,
        threads: usize,
        whole_curve: bool,
        watch: &dyn Watch,
    ) -> Result<Self, WorkError> {
        let (SnapshotRequest { setup, programme, step, .. }, mut run) =
            (request, request.start(threads)?);
        let legs = programme.timed(Conditions::first(setup.specimen));
        let (ends, began) =
            (Vec::from_iter(legs.map(|(start, _, leg)| start + leg.steps)), Instant::now());
        let entry = |crystal: &Crystal| LogEntry {
            leg: 1 + ends.partition_point(|&end| end < crystal.steps()),
            step: crystal.steps(),
            seconds: began.elapsed().as_secs_f64(),
            readings: crystal.readings(),
            plate: crystal.plate(),
        };
        let mut entries = vec![entry(run.crystal())];
        let outcome = run.seek(programme, *step, watch, |crystal| {
            if whole_curve || ends.binary_search(&crystal.steps()).is_ok() {
                entries.push(entry(crystal));
            }
        });
        entries.push(entry(run.crystal()));
        entries.dedup_by_key(|entry| entry.step);
        let ending = match &outcome {
            Err(TransformError::Unstable(_)) => RunEnding::Unstable,
            Err(error) => return Err(WorkError::bad_input(error)),
            Ok(()) if run.crystal().steps() < *step => RunEnding::Interrupted,
            Ok(()) => RunEnding::Finished,
        };
        let (message, crystal) =
            (outcome.err().map(|error| error.to_string()), Some(run.crystal().clone()));
        let curve = run.curve();
        let (lag, temperatures) =
            (Lag::of(&curve, programme, setup), TransformationTemperatures::of(&curve));
        Ok(Self { setup: *setup, ending, message, entries, lag, temperatures, crystal })
    }
}
