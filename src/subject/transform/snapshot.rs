//! One state of the transforming crystal, sampled for drawing.

use std::sync::Arc;

use base::notation::format;
use base::watch::Watch;
use figure::{Levels, Shading, Span, TexturedGrid};
use physics::model::{Parameters, Vec2};
use physics::transform::{
    CellState, Crystal, CurvePoint, GrownPlate, Lag, Programme, Run, Setup, Specimen,
};
use serde::{Deserialize, Serialize};

use super::{Experiment, RunError, run_warnings};
use crate::subject::{Colouring, Options, Scene, WorkError};

/// All that decides a snapshot.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct SnapshotRequest {
    pub setup: Setup,
    pub programme: Programme,
    pub step: u32,
    pub colouring: Colouring,
}

impl SnapshotRequest {
    /// The request for these settings, or why the alloy has no plate to grow.
    pub fn of(options: &Options, parameters: &Parameters) -> Result<Self, RunError> {
        let setup = options.experiment.setup(parameters, &options.alloy)?;
        Ok(Self { colouring: options.colouring, ..Self::plain(setup, &options.experiment) })
    }

    /// The request for a picture in the colours of the phases.
    pub(super) fn plain(setup: Setup, experiment: &Experiment) -> Self {
        let programme = experiment.full_programme();
        let step = experiment.position();
        Self { setup, programme, step, colouring: Colouring::Variant }
    }

    /// A run at its first step.
    pub fn start(&self, threads: usize) -> Result<Run, WorkError> {
        let mut crystal = Crystal::new(&self.setup).map_err(WorkError::bad_input)?;
        crystal.set_threads(threads);
        Ok(Run::new(crystal))
    }

    /// Takes the `kept` run to the step, or a new one if that is of another crystal.
    pub fn resume(
        self,
        kept: &mut Option<Run>,
        threads: usize,
        watch: &dyn Watch,
    ) -> Result<Arc<Snapshot>, WorkError> {
        let run = match kept.take().filter(|run| *run.crystal().setup() == self.setup) {
            Some(run) => run,
            None => self.start(threads)?,
        };
        Ok(self.take(kept.insert(run), watch))
    }

    /// Takes `run` to the step. If the watch cancels, the snapshot shows how far it has got.
    pub fn take(self, run: &mut Run, watch: &dyn Watch) -> Arc<Snapshot> {
        let failure = run.seek(&self.programme, self.step, watch, |_| ()).err();
        Snapshot::new(self, run, failure.map(format::sentence))
    }
}

#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct Snapshot {
    /// What was asked for. The crystal may still be on its way to that step.
    pub request: SnapshotRequest,
    pub now: CurvePoint,
    pub curve: Vec<CurvePoint>,
    pub is_at_rest: bool,
    pub lag: Lag,
    pub plate: Option<GrownPlate>,
    /// Why it can go no further.
    pub failure: Option<String>,
    /// The deformed grid with its colours. Its unit of length is one cell.
    pub grid: Arc<TexturedGrid>,
    /// The centres of the grains, in undeformed cells.
    pub grains: Vec<Vec2>,
    /// For the interface: the share of variant 1 against the distance from the block, in periods.
    pub profile: Vec<Vec2>,
}

impl Snapshot {
    fn new(request: SnapshotRequest, run: &Run, failure: Option<String>) -> Arc<Self> {
        let crystal = run.crystal();
        let position = |column, row| Vec2::from(crystal.position(column, row));
        let grid = TexturedGrid::new(crystal.size(), position, shading(crystal, request.colouring));
        let is_interface = request.setup.specimen == Specimen::Interface;
        let curve = run.curve();
        Arc::new(Self {
            now: crystal.curve_point(),
            lag: Lag::of(&curve, &request.programme, &request.setup),
            plate: crystal.plate(),
            curve,
            is_at_rest: crystal.is_at_rest(),
            failure,
            grid: Arc::new(grid),
            grains: crystal.grains().iter().map(|&centre| centre.into()).collect(),
            profile: if is_interface { profile(crystal) } else { Vec::new() },
            request,
        })
    }

    pub fn warnings(&self) -> Vec<&'static str> {
        run_warnings(self.lag, self.plate, &self.request.setup)
    }

    /// Whether it has come as far as `request` can be taken.
    pub fn answers(&self, request: &SnapshotRequest) -> bool {
        self.request == *request && (self.now.step == request.step || self.failure.is_some())
    }
}

impl<'a> Scene<'a> {
    pub(crate) fn snapshot(&self) -> Option<&'a Snapshot> {
        self.results.transform.snapshot.as_deref()
    }
}

/// The colours of the cells. Their ranges are fixed, so that a colour means the same throughout a run.
fn shading(crystal: &Crystal, colouring: Colouring) -> Shading {
    let field = |value: fn(&CellState) -> f64, span| {
        Some((Levels::of(crystal.cells().map(|cell| value(&cell)), span), span))
    };
    let turn = (1.2 * crystal.setup().strain_scale()).to_degrees();
    let field = match colouring {
        Colouring::Stress => field(|cell| cell.stress, Span(0.0, 1.2)),
        Colouring::Energy => field(|cell| cell.energy, Span(0.0, 0.25)),
        Colouring::Rotation => field(|cell| cell.rotation().to_degrees(), Span(-turn, turn)),
        _ => None,
    };
    let phases = crystal.phases();
    let levels =
        |index: usize, span| Levels::of(phases.iter().map(|phase| phase[index].into()), span);
    Shading { balance: levels(0, Span(-1.0, 1.0)), cover: levels(1, Span(0.0, 1.0)), field }
}

fn profile(crystal: &Crystal) -> Vec<Vec2> {
    let [_, rows] = crystal.size();
    let block = rows / 2;
    let period = crystal.columns_per_period();
    let point = |(column, share): (usize, f64)| Vec2::new((column as f64 + 0.5) / period, share);
    crystal.profile().into_iter().skip(block).enumerate().map(point).collect()
}
