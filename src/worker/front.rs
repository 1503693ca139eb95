//! The thread that solves the front with austenite, and follows a drag.

use std::cell::Cell;
use std::sync::Arc;

use base::watch::{Cancelled, Quiet};
use crossbeam_channel::{Receiver, unbounded};
use physics::fem::Topology;
use physics::solve::{Effort, FrontProblem, FrontSolver};

use super::Wake;
use crate::platform::{Report, Reporter, Runner, Ticket};
use crate::subject::alloy::front::SampledFront;

/// A step of a drag on such a mesh takes about as long as two frames.
const MOST_UNKNOWNS_IN_DRAG: usize = 5000;

type Job = (FrontProblem, Effort);

/// The window's end of that thread, which in a browser is a Web Worker.
pub(crate) struct FrontWorker {
    runner: Runner<Job>,
    news: Receiver<(Ticket, Result<Arc<SampledFront>, String>)>,
    asked: Option<Job>,
    running: Option<Ticket>,
    pub latest: Option<Arc<SampledFront>>,
}

impl FrontWorker {
    pub fn start(wake: Wake) -> Self {
        let (sender, news) = unbounded();
        let runner = Runner::new(serve, move |ticket, report| {
            if let Report::Ended(outcome) = report {
                // If the window has gone, nobody wants the result.
                _ = sender.send((ticket, outcome));
                wake();
            }
        });
        Self { runner, news, asked: None, running: None, latest: None }
    }

    pub fn is_busy(&self) -> bool {
        self.running.is_some()
    }

    /// Takes in what has arrived. Returns the message of a panic, if there was one.
    pub fn collect(&mut self) -> Option<String> {
        let (ticket, outcome) = self.news.try_iter().last()?;
        self.running.take_if(|running| *running == ticket);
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
            (self.asked, self.running) = (Some(job), Some(self.runner.ask(job)));
        }
    }
}

fn serve((problem, effort): Job, reporter: &Reporter<'_>) -> Result<Arc<SampledFront>, Cancelled> {
    thread_local!(static KEPT: Cell<FrontSolver> = Cell::default());
    // The solver is taken out, so that a panic leaves a fresh one.
    let mut solver = KEPT.take();
    let outcome = SampledFront::solve(&mut solver, problem, effort, &Quiet(reporter));
    KEPT.set(solver);
    outcome
}
