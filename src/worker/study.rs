//! A study on the spare cores, whose points arrive one by one.

use std::sync::{Arc, Condvar, Mutex, PoisonError};

use base::watch::{Cancelled, Until, Watch};
use crossbeam_channel::{Receiver, bounded};
use physics::study::{Finding, Findings, Plan, all_cores};
use serde::{Deserialize, Serialize};

use super::{NeedleWorker, Task, Wake};
use crate::platform::Reporter;

pub(crate) struct StudyRun {
    pub findings: Arc<Findings>,
    running: Option<Task<()>>,
    arrivals: Option<Receiver<Finding>>,
}

impl StudyRun {
    /// A study that waits to be started.
    pub fn new(findings: Findings) -> Self {
        Self { findings: Arc::new(findings), running: None, arrivals: None }
    }

    /// Starts each unfinished chain from its first point. It pauses whenever `worker` has a job.
    pub fn start(&mut self, worker: &NeedleWorker, wake: &Wake) {
        *self = Self::new(self.findings.carried_over(self.findings.plan.clone()));
        let plan = self.findings.remaining();
        let (sender, arrivals) = bounded(plan.size());
        let gate = worker.gate.clone();
        self.arrivals = Some(arrivals);
        // If the run was dropped, nobody wants its points.
        let take = move |finding| _ = sender.try_send(finding);
        self.running = Some(Task::streaming(wake, (plan, gate), solve_points, take));
    }

    pub fn cancel(&mut self) {
        self.running = None;
    }

    pub fn is_running(&self) -> bool {
        self.running.is_some()
    }

    /// Takes in the points that have arrived. Returns the message, if the run itself has failed.
    pub fn poll(&mut self) -> Option<String> {
        let ending = Task::finish(&mut self.running);
        for finding in self.arrivals.iter().flat_map(Receiver::try_iter) {
            Arc::make_mut(&mut self.findings).add(finding);
        }
        ending?.err()
    }
}

fn solve_points(
    (plan, gate): (Plan, Gate),
    reporter: &Reporter<'_, Finding>,
) -> Result<(), Cancelled> {
    let is_cancelled = || {
        gate.wait_until_open();
        reporter.is_cancelled()
    };
    plan.run(all_cores() - 1, &Until(is_cancelled), &|finding| reporter.send(finding))
}

/// Lets studies stand aside while a slider is being served.
///
/// Only threads can share one. A Web Worker gets its own, and so its study never pauses.
#[derive(Clone, Default, Serialize, Deserialize)]
pub(crate) struct Gate {
    #[serde(skip)]
    shared: Arc<(Mutex<bool>, Condvar)>,
}

impl Gate {
    /// Closes the gate. It opens again when the result is dropped, by a panic too.
    pub(super) fn close(&self) -> Closed<'_> {
        self.set_closed(true);
        Closed(self)
    }

    pub(super) fn wait_until_open(&self) {
        let (is_closed, changed) = &*self.shared;
        let guard = is_closed.lock().unwrap_or_else(PoisonError::into_inner);
        drop(changed.wait_while(guard, |is_closed| *is_closed));
    }

    fn set_closed(&self, closed: bool) {
        let (is_closed, changed) = &*self.shared;
        *is_closed.lock().unwrap_or_else(PoisonError::into_inner) = closed;
        changed.notify_all();
    }
}

pub(super) struct Closed<'a>(&'a Gate);

impl Drop for Closed<'_> {
    fn drop(&mut self) {
        self.0.set_closed(false);
    }
}
