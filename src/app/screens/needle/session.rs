//! The window's side of the solver: what to ask for, and what has come back.

use std::sync::Arc;
use std::time::Duration;

use physics::model::Parameters;
use physics::solve::{IterateSummary, Solution};
use web_time::Instant;

use super::playback::Replay;
use super::spring::Springing;
use crate::platform::Ticket;
use crate::subject::needle::{
    History, NeedleRequest, OwnFaces, OwnNeedle, OwnNeedleRequest, SampledNeedle,
};
use crate::worker::{BackgroundSupply, Job, NeedleWorker, SolverMessage, Wake};

/// A job that ends sooner than this is not announced, so that a drag does not flicker.
pub const UNNOTICED: Duration = Duration::from_millis(150);

pub struct Session {
    pub worker: NeedleWorker,
    running: Option<(Ticket, Job)>,
    busy_since: Instant,
    /// The request that the newest news belonged to.
    heard: Ticket,
    /// The job that `needle` comes from, or will.
    needle_job: Option<Job>,
    /// The job that `own` comes from, or will.
    own_job: Option<Job>,
    /// The history from before the running job, which stays if that job has nothing to add.
    earlier_history: Option<History>,

    pub needle: Option<Arc<SampledNeedle>>,
    /// The problem that `needle` answers or is on its way to, at the level that it has reached.
    shown: Option<Parameters>,
    /// The last finished solve. It stays while the iterates of the next one are shown.
    pub latest: Option<Solution>,
    pub history: Option<History>,
    pub own: Option<OwnNeedle>,
    /// A recording that has just arrived, for the screen to take.
    pub replay: Option<Replay>,
    /// The user's own needle, from when it has been let go until it is at rest.
    pub springing: Option<Springing>,
    /// The message of a panic in the last job.
    pub failure: Option<String>,
}

impl Session {
    pub fn new(wake: &Wake) -> Self {
        Self {
            worker: NeedleWorker::start(wake),
            running: None,
            busy_since: Instant::now(),
            heard: Ticket::default(),
            needle_job: None,
            own_job: None,
            earlier_history: None,
            needle: None,
            shown: None,
            latest: None,
            history: None,
            own: None,
            replay: None,
            springing: None,
            failure: None,
        }
    }

    pub fn job(&self) -> Option<Job> {
        self.running.map(|(_, job)| job)
    }

    /// How long the worker has gone without finishing anything.
    pub fn waited(&self) -> Option<Duration> {
        self.running.map(|_| self.busy_since.elapsed())
    }

    /// The newest iterate of the running job.
    pub fn latest_step(&self) -> Option<&IterateSummary> {
        let (ticket, _) = self.running?;
        if ticket != self.heard {
            return None;
        }
        self.history.as_ref()?.steps.last()
    }

    /// Asks for whatever is wanted and the worker has not been asked for.
    pub fn ask_for_wanted(&mut self, supply: &BackgroundSupply, is_dragging: bool) {
        let Some(&NeedleRequest(parameters)) = supply.wanted() else { return };
        let own_job =
            supply.wanted().map(|&OwnNeedleRequest(quick, faces)| Job::Hold(quick, faces));
        // A change of level alone needs no preview: the needle on show is a better one.
        let is_solved = match self.needle_job {
            Some(Job::Solve(asked)) => asked.at_level(parameters.level) == parameters,
            _ => false,
        };
        let needle_job = if is_dragging && !is_solved {
            Job::Preview(parameters)
        } else {
            Job::Solve(parameters)
        };
        let may_interrupt = match self.job() {
            Some(Job::Replay(replayed)) => replayed != parameters,
            Some(Job::Release(released, _)) => released != OwnNeedle::quick(&parameters),
            Some(Job::Hold(..)) => own_job.is_none(),
            Some(Job::Solve(_) | Job::Preview(_)) | None => true,
            #[cfg(test)]
            Some(Job::Panic) => true,
        };
        // “Let go” may have interrupted the job that holds this very shape. Asking for that job again
        // would interrupt “Let go” in turn.
        let released = match self.job() {
            Some(Job::Release(quick, faces)) => Some(Job::Hold(quick, faces)),
            _ => None,
        };
        if let Some(job) = own_job
            && own_job != self.own_job
            && own_job != released
        {
            self.ask_in_turn(job);
        } else if self.needle_job != Some(needle_job) && may_interrupt {
            self.ask(needle_job);
        }
    }

    /// Asks for a shape to be held, unless that is done. One that is being solved is not cut short, or
    /// under a quick hand none would ever be finished.
    pub fn ask_in_turn(&mut self, hold: Job) {
        if self.own_job != Some(hold) && !matches!(self.job(), Some(Job::Hold(..))) {
            self.ask(hold);
        }
    }

    /// Drops the needle that was pulled, so that the next pull does not begin with it.
    pub fn forget_pull(&mut self) {
        self.own.take_if(|own| matches!(own.faces, OwnFaces::Pulled(_)));
        self.own_job.take_if(|job| matches!(job, Job::Hold(_, OwnFaces::Pulled(_))));
    }

    pub fn ask(&mut self, job: Job) {
        if self.running.is_none() {
            self.busy_since = Instant::now();
        }
        // Whatever is cut short must be asked for again.
        let cut_short = self.job();
        self.needle_job.take_if(|asked| Some(*asked) == cut_short);
        self.own_job.take_if(|asked| Some(*asked) == cut_short);
        if matches!(job, Job::Solve(_) | Job::Preview(_)) {
            self.needle_job = Some(job);
        } else if matches!(job, Job::Hold(..)) {
            self.own_job = Some(job);
        }
        self.running = Some((self.worker.ask(job), job));
    }

    pub fn poll(&mut self) {
        for (ticket, news) in self.worker.news() {
            self.receive(ticket, news);
        }
    }

    pub fn receive(&mut self, ticket: Ticket, news: SolverMessage) {
        if ticket < self.heard {
            return;
        }
        let is_first = self.heard != ticket;
        self.heard = ticket;
        if !matches!(news, SolverMessage::Iterate(..)) {
            self.running.take_if(|(running, _)| *running == ticket);
            self.busy_since = Instant::now();
        }
        self.failure = None;
        match news {
            SolverMessage::Iterate(parameters, step, sampled) => {
                if is_first {
                    self.earlier_history = self.history.take();
                }
                self.history
                    .get_or_insert(History { parameters, steps: Vec::new() })
                    .steps
                    .push(step);
                let reached = parameters.at_level(step.level);
                if !self.shows_better_than(&reached) {
                    self.needle = Some(sampled);
                    self.shown = Some(reached);
                }
            }
            SolverMessage::Solved(sampled, history) => {
                self.latest = sampled.solution;
                self.shown = Some(history.parameters);
                let found_by =
                    self.earlier_history.take().filter(|earlier| history.only_confirms(earlier));
                self.needle = Some(sampled);
                self.history = found_by.or(Some(history));
            }
            SolverMessage::Held(own) => {
                if let Some(Solution { parameters, .. }) = own.optimum.solution
                    && !self.shows_better_than(&parameters)
                {
                    self.needle = Some(Arc::clone(&own.optimum));
                    self.needle_job = None;
                    self.shown = Some(parameters);
                }
                self.own = Some(own);
            }
            SolverMessage::Replayed(recording) => self.replay = recording.map(Replay::new),
            SolverMessage::Released(own, spring) => {
                self.springing = spring.map(|spring| Springing::new(own, spring));
            }
            SolverMessage::Panicked(message) => self.failure = Some(message),
        }
    }

    /// Whether the needle on show is of the same problem, and on a finer mesh or finished on this one.
    fn shows_better_than(&self, parameters: &Parameters) -> bool {
        let is_finished = self.needle.as_ref().is_some_and(|needle| needle.solution.is_some());
        self.shown.is_some_and(|shown| {
            let is_further =
                shown.level > parameters.level || (shown.level == parameters.level && is_finished);
            shown.at_level(parameters.level) == *parameters && is_further
        })
    }
}
