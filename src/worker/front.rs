//! The thread that solves the front with austenite, and follows a drag.

use std::sync::Arc;

use base::watch::Watch;
use physics::fem::Topology;
use physics::solve::{Effort, FrontProblem, FrontSolver};

use super::Wake;
use super::service::{Service, Worker};
use crate::subject::WorkError;
use crate::subject::alloy::front::SampledFront;

/// A step of a drag on such a mesh takes about as long as two frames.
const MOST_UNKNOWNS_IN_DRAG: usize = 5000;

impl Service for FrontSolver {
    type Job = (FrontProblem, Effort);
    type News = Arc<SampledFront>;

    fn work(
        &mut self,
        (problem, effort): Self::Job,
        watch: &dyn Watch,
        _: &dyn Fn(Self::News),
    ) -> Result<Self::News, WorkError> {
        Ok(SampledFront::solve(self, problem, effort, watch)?)
    }
}

pub(crate) struct FrontWorker {
    worker: Worker<FrontSolver>,
    asked: Option<(FrontProblem, Effort)>,
    pub latest: Option<Arc<SampledFront>>,
}

impl FrontWorker {
    pub fn start(wake: &Wake) -> Self {
        Self { worker: Worker::start(wake), asked: None, latest: None }
    }

    pub fn is_busy(&self) -> bool {
        self.worker.is_busy()
    }

    /// Takes in what has arrived. Returns the message of a panic, if there was one.
    pub fn collect(&mut self) -> Option<String> {
        let (_, outcome) = self.worker.news().pop()?;
        self.latest = outcome.as_ref().ok().cloned();
        outcome.err()
    }

    /// During a drag it asks for previews, on a mesh that can keep up, and lets each one finish.
    pub fn follow(&mut self, mut wanted: FrontProblem, is_dragging: bool) {
        if self.asked == Some((wanted, Effort::Checked)) {
            return;
        }
        if let (true, Ok(case)) = (is_dragging, &mut wanted.case) {
            while case.level > 3 && Topology::unknowns_for(case) > MOST_UNKNOWNS_IN_DRAG {
                case.level -= 1;
            }
        }
        let job = (wanted, if is_dragging { Effort::Quick } else { Effort::Checked });
        let is_previewing = self.is_busy() && matches!(self.asked, Some((_, Effort::Quick)));
        if self.asked != Some(job) && !(is_dragging && is_previewing) {
            self.asked = Some(job);
            self.worker.ask(job);
        }
    }
}
