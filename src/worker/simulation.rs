//! The thread of the transforming crystal.
//!
//! A Web Worker cannot listen while it computes. So the window sends one request at a time, and the
//! thread answers each within a short time, with the crystal as far as it has got. It keeps the run
//! from one request to the next.

use std::cell::Cell;
use std::sync::Arc;
use std::time::Duration;

use base::watch::{Until, Watch};
use crossbeam_channel::{Receiver, unbounded};
use physics::study::all_cores;
use physics::transform::Run;
use web_time::Instant;

use super::Wake;
use crate::platform::{Report, Reporter, Runner};
use crate::subject::WorkError;
use crate::subject::transform::{Snapshot, SnapshotRequest, usual_threads};

/// The longest that it works before it shows a state and looks at the settings again.
const SLICE: Duration = Duration::from_millis(60);

pub(crate) struct Simulation {
    runner: Runner<SnapshotRequest>,
    answers: Receiver<Result<Arc<Snapshot>, String>>,
    pub is_working: bool,
}

impl Simulation {
    pub fn start(wake: &Wake) -> Self {
        let ((sender, answers), wake) = (unbounded(), Arc::clone(wake));
        let runner = Runner::new(serve, move |_, report| {
            if let Report::Ended(answer) = report {
                // If the simulation was dropped, nobody wants its state.
                _ = sender.send(answer);
                wake();
            }
        });
        Self { runner, answers, is_working: false }
    }

    pub fn ask(&mut self, request: SnapshotRequest) {
        self.runner.ask(request);
        self.is_working = true;
    }

    pub fn answer(&mut self) -> Option<Result<Arc<Snapshot>, String>> {
        self.answers.try_recv().ok().inspect(|_| self.is_working = false)
    }
}

fn serve(request: SnapshotRequest, reporter: &Reporter<'_>) -> Result<Arc<Snapshot>, WorkError> {
    thread_local!(static KEPT: Cell<Option<Run>> = const { Cell::new(None) });
    let kept = KEPT.take().filter(|run| *run.crystal().setup() == request.setup);
    // One core is left to the window.
    let threads = usual_threads(&request.setup).min(all_cores() - 1);
    let mut run = kept.map_or_else(|| request.start(threads), Ok)?;
    let began = Instant::now();
    let snapshot =
        request.take(&mut run, &Until(|| began.elapsed() > SLICE || reporter.is_cancelled()));
    KEPT.set(Some(run));
    Ok(snapshot)
}
