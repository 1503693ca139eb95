//! The screen's state, and how it follows the settings.

use std::sync::Arc;
use std::time::Duration;

use egui::Context;
use physics::model::Parabolas;
use physics::solve::{Rival, Solution};
use physics::study::ForkTrials;
use web_time::Instant;

use super::playback::Replay;
use super::readout::Readout;
use super::session::Session;
use super::study::StudyInView;
use crate::app::Shared;
use crate::settings::Settings;
use crate::subject::needle::{
    Curve, CurveRequest, ForkRequest, HistoryRequest, LivePlots, OwnFaces, OwnNeedle,
    OwnNeedleRequest, OwnShape, Pull, RivalRequest, SampledNeedle,
};
use crate::subject::{Need, Numbers, Supply};
use crate::worker::{Job, Wake};

pub struct NeedleScreen {
    pub session: Session,
    pub study: StudyInView,
    pub(super) curve: LiveCurve,
    /// A kind of needle that beats the one on show.
    rival: Option<Rival>,
    /// The last of the pinned needles, for the readout.
    pinned: Option<Solution>,
    /// Whether the readout has a row on forks.
    has_fork_row: bool,
    /// The trials for that row, once they are solved.
    forks: Option<ForkTrials>,
    pub replay: Option<Replay>,
    pub(super) ghost: Ghost,
    /// How the needle was held in the last frame.
    pull: Option<Pull>,
    /// How many live plots fit under the canvas.
    pub(super) room_for_plots: Option<usize>,
}

impl NeedleScreen {
    pub fn new(wake: &Wake) -> Self {
        Self {
            session: Session::new(wake),
            study: StudyInView::default(),
            curve: LiveCurve::default(),
            rival: None,
            pinned: None,
            has_fork_row: false,
            forks: None,
            replay: None,
            ghost: Ghost::default(),
            pull: None,
            room_for_plots: None,
        }
    }

    pub fn readout(&self, settings: &Settings) -> Readout {
        let readout = Readout::new(&self.session, self.replay.as_ref(), settings, self.rival)
            .of_own(self.pulled(), self.session.springing.as_ref())
            .against(self.pinned.as_ref());
        if self.has_fork_row { readout.with_forks(self.forks.as_ref()) } else { readout }
    }

    /// Finds what the readout compares the needle with.
    pub(super) fn find_comparisons(
        &mut self,
        Shared { document, results, supply, is_dragging, .. }: &mut Shared,
    ) {
        let has_numbers = document.view.numbers != Numbers::None;
        let pins =
            if has_numbers { results.needle.pins(&document.options, supply) } else { Vec::new() };
        self.pinned = pins.last().and_then(|needle| needle.converged().copied());
        self.rival = None;
        self.has_fork_row = false;
        self.forks = None;
        let Some(shown) = self.session.latest else { return };
        if document.view.numbers != Numbers::All {
            return;
        }
        let solved = if *is_dragging { None } else { supply.get(RivalRequest(shown), None) };
        // Until the solver has been asked, the slender law answers.
        self.rival = solved.unwrap_or_else(|| Rival::estimate(&shown));
        if let Some(request) = ForkRequest::new(&document.parameters, &document.options.units) {
            self.has_fork_row = true;
            if !*is_dragging {
                self.forks = supply.get(request, None);
            }
        }
    }

    /// Whether the needle is being pulled, or has been let go and has not begun to spring back.
    fn is_pulled(&self) -> bool {
        self.pull.is_some()
            || matches!(self.session.job(), Some(Job::Release(_, OwnFaces::Pulled(_))))
    }

    /// The needle that a pull has taken away from the optimum.
    pub(super) fn pulled(&self) -> Option<&OwnNeedle> {
        let held = self.session.own.as_ref().filter(|_| self.is_pulled());
        let own = self.session.springing.as_ref().map(|springing| &springing.own).or(held);
        own.filter(|own| matches!(own.faces, OwnFaces::Pulled(_)))
    }

    /// Asks the solver's thread for the needle under the hand, or else for what the view wants.
    pub(super) fn ask_for_needles(&mut self, shared: &Shared) {
        let quick = OwnNeedle::quick(&shared.document.parameters);
        match (std::mem::replace(&mut self.pull, shared.pull), shared.pull) {
            (_, Some(pull)) => {
                self.replay = None;
                self.ghost = Ghost::default();
                self.session.ask_in_turn(Job::Hold(quick, OwnFaces::Pulled(pull)));
            }
            (Some(last), None) => self.session.ask(Job::Release(quick, OwnFaces::Pulled(last))),
            // While a needle springs back, the handles follow it and ask for nothing.
            (None, None) if self.session.springing.is_some() => {}
            (None, None) => self.session.ask_for_wanted(&shared.supply, shared.is_dragging),
        }
    }

    pub(super) fn advance_spring(&mut self, context: &Context, shared: &mut Shared) {
        // Grabbing a needle that has been let go stops it.
        self.session.springing.take_if(|_| shared.is_dragging);
        let Some(springing) = &mut self.session.springing else { return };
        let has_begun = springing.has_begun();
        let is_over = springing.advance(context);
        let own = springing.own.clone();
        if let OwnFaces::Pulled(_) = own.faces {
            self.session.history = Some(springing.spring.history.clone());
            shared.needs_fade |= is_over;
        } else if let Some(faces) = Parabolas::of(&own.sampled.deformation.design) {
            let shape = OwnShape::of(&faces, &shared.document.parameters);
            // The first shape begins the step of Undo, and the others belong to it.
            if has_begun {
                shared
                    .document
                    .edit_without_undo_step(|draft| draft.options.needle.own_shape = shape);
            } else {
                shared.document.edit(|draft| draft.options.needle.own_shape = shape);
            }
        }
        if is_over {
            if own.sampled.converged().is_none() {
                let advice =
                    "From this shape the optimiser finds no slender needle. Try a longer one.";
                shared.notices.tell(advice);
            }
            self.session.own = Some(own);
            self.session.springing = None;
        }
    }

    /// Adds the needles of the solver's thread, with the replay's iterate in place of the result.
    pub(super) fn add_needles(&mut self, shared: &mut Shared) {
        let replay = self.session.replay.take().or(self.replay.take());
        self.replay = replay.filter(|replay| replay.suits(&shared.document));
        self.session.springing.take_if(|springing| !springing.suits(&shared.document));
        if !self.is_pulled() {
            self.session.forget_pull();
        }
        let needles = &mut shared.results.needle;
        needles.optimum =
            self.replay.as_ref().map(Replay::sampled).or(self.session.needle.as_ref()).cloned();
        needles.own = if shared.supply.wanted::<OwnNeedleRequest>().is_some() {
            let springing = self.session.springing.as_ref();
            springing.map(|springing| &springing.own).or(self.session.own.as_ref()).cloned()
        } else {
            self.pulled().cloned()
        };
        needles.before_drag =
            if shared.document.view.has_live_plots { self.ghost.needle.clone() } else { None };
    }

    /// What the live plots show.
    pub(super) fn live_plots(&mut self, shared: &mut Shared) -> LivePlots {
        let view = shared.document.view;
        let parameters = shared.document.parameters;
        let are_shown =
            view.needs(Need::LivePlots) || (view.has_live_plots && !shared.is_in_lesson);
        // The needle comes before its curve.
        let curve = if are_shown && self.session.latest.is_some() {
            self.curve.get(shared)
        } else {
            self.curve.stop_waiting();
            Curve::default()
        };
        let compares = self.replay.is_some() && shared.document.options.needle.compares_optimizers;
        let compared = if compares {
            shared.supply.get(HistoryRequest { parameters, compares }, None)
        } else {
            None
        };
        let replay = self.replay.as_ref();
        LivePlots {
            curve,
            latest: self.session.latest,
            histories: match replay {
                Some(replay) => compared.unwrap_or_else(|| vec![replay.recording.history()]),
                None => self.session.history.iter().cloned().collect(),
            },
            replayed: replay.map(|replay| replay.index),
            steps_taken: (self.session.springing.as_ref())
                .filter(|springing| springing.has_begun())
                .map(|springing| springing.steps_taken),
            room: self.room_for_plots,
        }
    }
}

/// In a drag, a curve is computed again only after a pause this long. Without the pause, each move
/// would start a curve and the next move would cancel it.
const PAUSE: Duration = Duration::from_millis(100);

/// Which curve the live plots show, and when it is computed again.
#[derive(Default)]
pub struct LiveCurve {
    asked: Option<CurveRequest>,
    /// A newer request that waits for a pause in the drag, and since when.
    waiting: Option<(CurveRequest, Instant)>,
}

impl LiveCurve {
    pub fn get(&mut self, shared: &mut Shared) -> Curve {
        let wanted =
            CurveRequest::new(shared.document.options.needle.plotted, &shared.document.parameters);
        let earlier = self.waiting.take().filter(|(waiting, _)| *waiting == wanted);
        let since = earlier.map_or_else(Instant::now, |(_, since)| since);
        let request = match &self.asked {
            Some(asked)
                if shared.is_dragging
                    && asked.slider == wanted.slider
                    && *asked != wanted
                    && since.elapsed() < PAUSE =>
            {
                self.waiting = Some((wanted, since));
                // A resting hand causes no frames, so the pause would go unnoticed.
                (shared.wake)();
                asked
            }
            _ => self.asked.insert(wanted),
        };
        shared.supply.get(request.clone(), None).unwrap_or_default()
    }

    pub fn is_waiting(&self) -> bool {
        self.waiting.is_some()
    }

    /// Drops the waiting request, for a view that has no live plots.
    pub fn stop_waiting(&mut self) {
        self.waiting = None;
    }
}

/// How long the outline stays after the drag, in seconds.
const LINGERS: f64 = 2.5;

/// The needle from before a drag of δ. Its outline stays in the picture, as a yardstick for how much
/// the needle has grown.
#[derive(Default)]
pub struct Ghost {
    pub needle: Option<Arc<SampledNeedle>>,
    /// The time at which the drag ended.
    released: Option<f64>,
}

impl Ghost {
    /// Keeps the needle that is `shown`, if a drag of δ has just begun.
    pub fn begin(&mut self, shown: Option<&Arc<SampledNeedle>>, shared: &Shared) {
        let is_new_drag = self.needle.is_none() || self.released.is_some();
        if shared.is_dragging
            && is_new_drag
            && let Some(shown) = shown.filter(|shown| is_yardstick(shown, shared))
        {
            *self = Self { needle: Some(Arc::clone(shown)), released: None };
        }
    }

    pub fn fade(&mut self, context: &Context, shared: &Shared) {
        let Some(needle) = &self.needle else { return };
        let now = context.input(|input| input.time);
        if !shared.is_dragging {
            self.released.get_or_insert(now);
        }
        let Some(left) = self.released.map(|released| released + LINGERS - now) else { return };
        if left > 0.0 && is_yardstick(needle, shared) {
            context.request_repaint_after_secs(left as f32);
        } else {
            *self = Self::default();
            context.request_repaint();
        }
    }
}

/// Whether `needle` is an optimum whose problem differs from the current one in δ alone.
fn is_yardstick(needle: &SampledNeedle, shared: &Shared) -> bool {
    let wanted = shared.document.parameters;
    needle.converged().is_some_and(|Solution { parameters: old, .. }| {
        let moved = old.with(|p| {
            p.delta = wanted.delta;
            p.level = wanted.level;
        });
        moved == Ok(wanted) && old.delta != wanted.delta
    })
}
