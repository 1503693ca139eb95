//! The results of a run, and how they are computed.

use std::sync::Arc;

use base::notation::choice;
use base::watch::{Quiet, Watch};
use physics::study::all_cores;
use physics::transform::{
    Conditions, Crystal, CurvePoint, GrownPlate, Lag, Readings, Setup, TransformError,
    TransformationTemperatures,
};
use serde::{Deserialize, Serialize};
use web_time::Instant;

use super::{RunError, Snapshot, SnapshotRequest, run_warnings};
use crate::subject::{
    Answered, Colouring, Need, Options, Pin, Request, Schedule, Supply, Wanted, WorkError,
};

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct TransformResults {
    pub snapshot: Option<Arc<Snapshot>>,
    pub log: Option<Arc<RunLog>>,
    /// The curves of the pinned runs, as far as they are computed.
    pub pinned: Vec<PinnedCurve>,
    /// Why there is no crystal.
    pub refusal: Option<String>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct PinnedCurve {
    pub request: SnapshotRequest,
    pub curve: Arc<Vec<CurvePoint>>,
    pub warnings: Vec<String>,
}

impl PinnedCurve {
    fn of(request: SnapshotRequest, snapshot: &Snapshot) -> Self {
        let mut warnings: Vec<_> = snapshot.warnings().into_iter().map(String::from).collect();
        warnings.extend(snapshot.failure.clone());
        Self { request, curve: Arc::new(snapshot.curve.clone()), warnings }
    }
}

impl Pin {
    fn request(&self) -> Result<SnapshotRequest, RunError> {
        let setup = self.experiment.setup(&self.parameters, &self.alloy)?;
        let request = SnapshotRequest::plain(setup, &self.experiment);
        setup.check()?;
        request.programme.check(setup.specimen)?;
        Ok(request)
    }
}

impl Options {
    /// The pinned runs that stand in the charts, each with its request.
    pub fn charted_pins(&self) -> impl Iterator<Item = Result<(&Pin, SnapshotRequest), RunError>> {
        self.pinned_runs().map(|pin| Ok((pin, pin.request()?)))
    }
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
struct PinsRequest(Vec<SnapshotRequest>);

impl Request for PinsRequest {
    type Answer = Vec<PinnedCurve>;
    const NAME: &str = "The pinned runs";
    const SCHEDULE: Schedule = Schedule::Restart;

    fn answer(self, known: Option<Self::Answer>, watch: &dyn Watch) -> Answered<Self> {
        let curve = |request: SnapshotRequest| {
            if let Some(known) = known.iter().flatten().find(|known| known.request == request) {
                return Ok(known.clone());
            }
            let snapshot = request.clone().answer(None, watch)?;
            Ok(PinnedCurve::of(request, &snapshot))
        };
        self.0.into_iter().map(curve).collect()
    }
}

impl TransformResults {
    pub fn find(wanted: &Wanted<'_>, known: Self, supply: &mut impl Supply) -> Self {
        if !wanted.has(Need::Crystal) && !wanted.has(Need::RunLog) {
            return Self::default();
        }
        let (request, pins) = match requests(wanted) {
            Ok(requests) => requests,
            Err(error) => return Self { refusal: Some(error.to_string()), ..Self::default() },
        };
        // The run that has just been pinned is the one on show.
        let mut curves = known.pinned;
        if let Some(shown) = &known.snapshot
            && shown.answers(&shown.request)
        {
            let plain = SnapshotRequest { colouring: Colouring::Variant, ..shown.request.clone() };
            if pins.contains(&plain) {
                curves.push(PinnedCurve::of(plain, shown));
            }
        }
        let mut found = Self::default();
        if !pins.is_empty() {
            found.pinned = supply.get(PinsRequest(pins), Some(curves)).unwrap_or_default();
        }
        if wanted.has(Need::Crystal) {
            found.snapshot = supply.get(request.clone(), known.snapshot);
        }
        if wanted.has(Need::RunLog) {
            found.log = supply.get(LogRequest(request), None);
        }
        found
    }
}

/// The request for the run itself, and those for the pinned runs that its charts show.
fn requests(wanted: &Wanted<'_>) -> Result<(SnapshotRequest, Vec<SnapshotRequest>), RunError> {
    let own = SnapshotRequest::of(wanted.options, wanted.parameters)?;
    let mut pins = Vec::new();
    if wanted.has(Need::Crystal) {
        for pin in wanted.options.charted_pins() {
            let (_, request) = pin.map_err(|error| RunError::Pinned(error.into()))?;
            pins.push(request);
        }
    }
    Ok((own, pins))
}

/// The number of threads for a run: one for each core, within limits. Many threads, or threads with
/// few cells each, mostly wait for each other.
pub(crate) fn usual_threads(setup: &Setup) -> usize {
    const MIN_CELLS_PER_THREAD: usize = 12_000;
    const MAX_THREADS: usize = 4;
    all_cores().min(setup.cell_count() / MIN_CELLS_PER_THREAD).clamp(1, MAX_THREADS)
}

impl Request for SnapshotRequest {
    type Answer = Arc<Snapshot>;
    const NAME: &str = "The crystal";
    const SCHEDULE: Schedule = Schedule::ByScreen;

    fn answer(self, known: Option<Self::Answer>, watch: &dyn Watch) -> Answered<Self> {
        if let Some(known) = known.filter(|known| known.answers(&self)) {
            return Ok(known);
        }
        // One thread, since the window's own crystal may be running beside it.
        let snapshot = self.clone().take(&mut self.start(1)?, watch);
        if snapshot.answers(&self) { Ok(snapshot) } else { Err(WorkError::Cancelled) }
    }
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
struct LogRequest(SnapshotRequest);

impl Request for LogRequest {
    type Answer = Arc<RunLog>;
    const NAME: &str = "The run";
    const SCHEDULE: Schedule = Schedule::Replace;

    fn answer(self, _: Option<Self::Answer>, watch: &dyn Watch) -> Answered<Self> {
        let whole_curve = true;
        RunLog::record(&self.0, usual_threads(&self.0.setup), whole_curve, watch).map(Arc::new)
    }
}

/// Snapshots at even steps through the whole run, each with the line of its demonstration.
pub(crate) fn run_frames(
    count: u32,
    wanted: &Wanted<'_>,
    watch: &dyn Watch,
) -> Result<Vec<(String, Arc<Snapshot>)>, WorkError> {
    let whole =
        SnapshotRequest::of(wanted.options, wanted.parameters).map_err(WorkError::bad_input)?;
    let last = u64::from(whole.programme.steps());
    if last == 0 {
        return Err(WorkError::bad_input(
            "there is no run to animate; cool the crystal first, or play a demonstration",
        ));
    }
    let mut run = whole.start(usual_threads(&whole.setup))?;
    let count = count.min(last as u32 + 1);
    let demonstration = wanted.options.experiment.demonstration();
    let frame = |index: u32| {
        watch.progress(index as f32 / count as f32, format_args!("state {} of {count}", index + 1));
        let step = (last * u64::from(index) / u64::from(count.max(2) - 1)) as u32;
        let snapshot = SnapshotRequest { step, ..whole.clone() }.take(&mut run, &Quiet(watch));
        watch.stop_if_cancelled()?;
        Ok((demonstration.map_or("", |shown| shown.line(step)).to_owned(), snapshot))
    };
    (0..count).map(frame).collect()
}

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
    /// The time since the run began.
    pub seconds: f64,
    pub readings: Readings,
    pub plate: Option<GrownPlate>,
}

/// The numbers of a whole run, for its data files.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct RunLog {
    pub setup: Setup,
    pub ending: RunEnding,
    pub message: Option<String>,
    /// The readings of the run. They include the last step that was taken in each leg.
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
        let SnapshotRequest { setup, programme, step, .. } = request;
        let mut run = request.start(threads)?;
        let legs = programme.timed(Conditions::first(setup.specimen));
        let ends = legs.map(|(start, _, leg)| start + leg.steps).collect::<Vec<_>>();
        let began = Instant::now();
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
        let message = outcome.err().map(|error| error.to_string());
        let crystal = Some(run.crystal().clone());
        let curve = run.curve();
        let lag = Lag::of(&curve, programme, setup);
        let temperatures = TransformationTemperatures::of(&curve);
        Ok(Self { setup: *setup, ending, message, entries, lag, temperatures, crystal })
    }
}
