//! The window's supply of results. It never waits: it starts the work, and returns what there is.

use std::any::{Any, TypeId};
use std::collections::HashMap;
use std::sync::{Arc, Mutex, PoisonError};

use super::{LatestTask, Task, Wake};
use crate::platform::Reporter;
use crate::subject::{Answered, Request, Schedule, Supply, View};

/// Answers requests in the background. They come in rounds, from [`Self::begin_round`] to
/// [`Self::end_round`].
pub(crate) struct BackgroundSupply {
    wake: Wake,
    /// One for each type of request.
    lanes: HashMap<TypeId, Box<dyn AnyLane>>,
    round: Round,
}

#[derive(Clone, Copy, Default, PartialEq)]
struct Round {
    number: u64,
    view: View,
}

struct Lane<R: Request> {
    work: LatestTask<R, R::Answer>,
    /// The newest unfinished answer of the running task.
    partial: Arc<Mutex<Option<R::Answer>>>,
    last_asked: Round,
    /// Whether its last task has ended, and nobody has heard of that yet.
    has_news: bool,
}

trait AnyLane: Any {
    /// Returns a sentence, if its work has just failed.
    fn end_round(&mut self, round: Round) -> Option<String>;
    fn is_busy(&self) -> bool;
}

impl<R: Request> AnyLane for Lane<R> {
    fn end_round(&mut self, round: Round) -> Option<String> {
        // Work that a screen no longer needs is cancelled, but that of a hidden screen goes on.
        let asked = self.last_asked;
        let is_unwanted = asked != round && asked.view.subject() == round.view.subject();
        if is_unwanted && self.is_busy() {
            self.work = LatestTask::default();
        }
        self.has_news |= self.work.poll();
        if std::mem::take(&mut self.has_news) { self.work.failure(R::NAME) } else { None }
    }

    fn is_busy(&self) -> bool {
        self.work.task.is_some()
    }
}

impl BackgroundSupply {
    pub fn new(wake: &Wake) -> Self {
        Self { wake: Arc::clone(wake), lanes: HashMap::new(), round: Round::default() }
    }

    pub fn begin_round(&mut self, view: View) {
        self.round = Round { number: self.round.number + 1, view };
    }

    /// Returns a sentence on each piece of work that has failed since the last round.
    pub fn end_round(&mut self) -> Vec<String> {
        self.lanes.values_mut().filter_map(|lane| lane.end_round(self.round)).collect()
    }

    pub fn is_busy(&self) -> bool {
        self.lanes.values().any(|lane| lane.is_busy())
    }

    /// What was asked for in this round. That is how a screen learns what its own thread is to do.
    pub fn wanted<R: Request>(&self) -> Option<&R> {
        self.lane::<R>().filter(|lane| lane.last_asked == self.round)?.work.key.as_ref()
    }

    /// What the work on a request is doing, while it runs.
    pub fn activity<R: Request>(&self) -> Option<String> {
        Some(self.lane::<R>()?.work.task.as_ref()?.activity())
    }

    /// Drops an answer, so that it is computed again.
    pub fn forget<R: Request>(&mut self) {
        self.lanes.remove(&TypeId::of::<R>());
    }

    /// Takes an answer that has been computed elsewhere.
    pub fn provide<R: Request>(&mut self, request: R, answer: R::Answer) {
        self.lane_mut::<R>().work =
            LatestTask { key: Some(request), task: None, result: Some(Ok(answer)) };
    }

    fn lane<R: Request>(&self) -> Option<&Lane<R>> {
        (&**self.lanes.get(&TypeId::of::<R>())? as &dyn Any).downcast_ref()
    }

    fn lane_mut<R: Request>(&mut self) -> &mut Lane<R> {
        let lane = self.lanes.entry(TypeId::of::<R>()).or_insert_with(|| {
            Box::new(Lane::<R> {
                work: LatestTask::default(),
                partial: Arc::default(),
                last_asked: Round::default(),
                has_news: false,
            })
        });
        (&mut **lane as &mut dyn Any).downcast_mut().expect("a lane is filed under its own type")
    }
}

impl Supply for BackgroundSupply {
    fn get<R: Request>(&mut self, request: R, known: Option<R::Answer>) -> Option<R::Answer> {
        let round = self.round;
        let wake = Arc::clone(&self.wake);
        let Lane { work, partial, last_asked, has_news } = self.lane_mut::<R>();
        let before = std::mem::replace(last_asked, round);
        *has_news |= work.poll();
        if work.key.as_ref() != Some(&request) {
            // An earlier answer stays on show only if it was on show just now, in this same view.
            let was_on_show = before.number + 1 >= round.number && before.view == round.view;
            if !was_on_show || R::SCHEDULE == Schedule::Replace {
                *work = LatestTask::default();
            }
            match R::SCHEDULE {
                Schedule::ByScreen => work.key = Some(request),
                Schedule::AtOnce => {
                    work.result =
                        Some(request.clone().answer(known, &()).map_err(|error| error.to_string()));
                    work.key = Some(request);
                }
                Schedule::InTurn if work.task.is_some() => {}
                Schedule::InTurn | Schedule::Restart | Schedule::Replace => {
                    *partial = Arc::default();
                    let latest = Arc::clone(partial);
                    let known = known.or(work.value().cloned());
                    let keep = move |answer| {
                        *latest.lock().unwrap_or_else(PoisonError::into_inner) = Some(answer);
                    };
                    work.task =
                        Some(Task::streaming(&wake, (request.clone(), known), answer, keep));
                    work.key = Some(request);
                }
            }
        }
        if work.task.is_some()
            && let Some(unfinished) = &*partial.lock().unwrap_or_else(PoisonError::into_inner)
        {
            return Some(unfinished.clone());
        }
        work.value().cloned()
    }
}

fn answer<R: Request>(
    (request, known): (R, Option<R::Answer>),
    reporter: &Reporter<'_, R::Answer>,
) -> Answered<R> {
    request.answer_in_stages(known, reporter, &|unfinished| reporter.send(unfinished))
}
