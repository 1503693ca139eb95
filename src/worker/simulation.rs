//! The thread of the transforming crystal.
//!
//! A Web Worker cannot listen while it computes. So the window sends one request at a time, and the
//! thread answers each within a short time, with the crystal as far as it has got. It keeps the run
//! from one request to the next.

use std::sync::Arc;
use std::time::Duration;

use base::watch::{Until, Watch};
use physics::study::all_cores;
use physics::transform::Run;
use web_time::Instant;

use super::service::Service;
use crate::subject::WorkError;
use crate::subject::transform::{Snapshot, SnapshotRequest, usual_threads};

/// The longest that it works before it shows a state and looks at the settings again.
const SLICE: Duration = Duration::from_millis(60);

#[derive(Default)]
pub(crate) struct Simulation(Option<Run>);

impl Service for Simulation {
    type Job = SnapshotRequest;
    type News = Arc<Snapshot>;

    fn work(
        &mut self,
        request: SnapshotRequest,
        watch: &dyn Watch,
        _: &dyn Fn(Self::News),
    ) -> Result<Self::News, WorkError> {
        let kept = self.0.take().filter(|run| *run.crystal().setup() == request.setup);
        // One core is left to the window.
        let threads = usual_threads(&request.setup).min(all_cores() - 1);
        let run = self.0.insert(kept.map_or_else(|| request.start(threads), Ok)?);
        let began = Instant::now();
        Ok(request.take(run, &Until(|| began.elapsed() > SLICE || watch.is_cancelled())))
    }
}
