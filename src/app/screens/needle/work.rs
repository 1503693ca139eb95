//! The screen's state, and how it follows the settings.

use std::sync::Arc;

use egui::Context;
use physics::model::Parabolas;
use physics::solve::{Rival, Solution};
use physics::study::ForkTrials;

use super::curve::LiveCurve;
use super::ghost::Ghost;
use super::playback::{Origin, Replay};
use super::readout::Readout;
use super::session::Session;
use super::study::StudyInView;
use crate::app::Shared;
use crate::settings::Settings;
use crate::subject::needle::views::reasons::shape::Handle;
use crate::subject::needle::{
    Curve, ForkRequest, HistoryRequest, LivePlots, OwnNeedleRequest, OwnShape, RivalRequest,
};
use crate::subject::{Need, Numbers, Supply};
use crate::worker::Wake;

pub struct NeedleScreen {
    pub session: Session,
    pub study: StudyInView,
    pub(super) curve: LiveCurve,
    /// A kind of needle that beats the one on show, and the pinned needle, for the readout.
    rival: Option<Rival>,
    pinned: Option<Solution>,
    /// Whether the readout has a row on forks, and the trials for it once they are solved.
    has_fork_row: bool,
    forks: Option<ForkTrials>,
    pub replay: Option<Replay>,
    pub(super) ghost: Ghost,
    /// The handle of the user's own needle that is being dragged.
    pub(super) held: Option<Handle>,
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
            held: None,
            room_for_plots: None,
        }
    }

    pub fn readout(&self, settings: &Settings) -> Readout {
        let readout = Readout::new(&self.session, self.replay.as_ref(), settings, self.rival)
            .against(self.pinned.as_ref());
        if self.has_fork_row { readout.with_forks(self.forks.as_ref()) } else { readout }
    }

    /// Finds what the readout compares the needle with.
    pub(super) fn find_comparisons(
        &mut self,
        Shared { document, results, supply, is_dragging, .. }: &mut Shared,
    ) {
        let pinned = document.pinned().filter(|_| document.view.numbers != Numbers::None);
        self.pinned =
            pinned.and_then(|pinned| results.needle.pin(pinned, supply)?.converged().copied());
        let shown = self.session.latest.filter(|_| document.view.numbers == Numbers::All);
        let solved =
            shown.filter(|_| !*is_dragging).and_then(|shown| supply.get(RivalRequest(shown), None));
        // Until the solver has been asked, the slender law answers.
        self.rival = solved.unwrap_or_else(|| Rival::estimate(shown.as_ref()?));
        let forks = shown.and(ForkRequest::new(&document.parameters, &document.options.units));
        self.has_fork_row = forks.is_some();
        self.forks = forks.filter(|_| !*is_dragging).and_then(|request| supply.get(request, None));
    }

    /// Whether the user's own needle has been let go, and is on its way to the optimum.
    pub(super) fn is_settling(&self) -> bool {
        self.replay.as_ref().is_some_and(|replay| replay.origin == Origin::OwnShape)
    }

    pub(super) fn follow_replay(&mut self, context: &Context, shared: &mut Shared) {
        // Grabbing a needle that has been let go stops it.
        self.replay.take_if(|replay| replay.origin == Origin::OwnShape && shared.is_dragging);
        let Some(replay) = &mut self.replay else { return };
        replay.advance(context);
        if replay.origin != Origin::OwnShape {
            return;
        }
        if let Some(faces) = Parabolas::of(&replay.sampled().deformation.design) {
            let shape = OwnShape::of(&faces, &shared.document.parameters);
            // The first iterate begins the step of Undo, and the others belong to it.
            if replay.index == 0 {
                shared.document.edit(|draft| draft.options.needle.own_shape = shape);
            } else {
                shared.document.advance(|draft| draft.options.needle.own_shape = shape);
            }
        }
        if replay.index == replay.last() {
            if replay.sampled().converged().is_none() {
                let advice =
                    "From this shape the optimiser finds no slender needle. Try a longer one.";
                shared.notices.tell(advice);
            }
            self.session.own.iter_mut().for_each(|own| own.sampled = Arc::clone(replay.sampled()));
            self.replay = None;
        }
    }

    /// Adds the needles of the solver's thread, with the replay's iterate in place of the result.
    pub(super) fn add_needles(&mut self, shared: &mut Shared) {
        let replay = self.session.replay.take().or(self.replay.take());
        self.replay = replay.filter(|replay| replay.suits(&shared.document));
        let needles = &mut shared.results.needle;
        needles.optimum = self.session.needle.clone();
        needles.own = shared.supply.wanted::<OwnNeedleRequest>().and(self.session.own.clone());
        needles.before_drag =
            self.ghost.needle.clone().filter(|_| shared.document.view.has_live_plots);
        match (&self.replay, &mut needles.own) {
            (Some(replay), Some(own)) => own.sampled = Arc::clone(replay.sampled()),
            (Some(replay), None) => needles.optimum = Some(Arc::clone(replay.sampled())),
            (None, _) => {}
        }
    }

    /// What the live plots show.
    pub(super) fn live_plots(&mut self, shared: &mut Shared) -> LivePlots {
        let (view, parameters) = (shared.document.view, shared.document.parameters);
        let are_shown =
            view.needs(Need::LivePlots) || (view.has_live_plots && !shared.is_in_lesson);
        // The needle comes before its curve.
        let curve = if are_shown && self.session.latest.is_some() {
            self.curve.get(shared)
        } else {
            self.curve.rest();
            Curve::default()
        };
        let compares = self.replay.is_some() && shared.document.options.needle.compares_optimizers;
        let compared = compares
            .then(|| shared.supply.get(HistoryRequest { parameters, compares }, None))
            .flatten();
        let replay = self.replay.as_ref().filter(|replay| replay.origin == Origin::Wedge);
        LivePlots {
            curve,
            latest: self.session.latest,
            histories: match replay {
                Some(replay) => compared.unwrap_or_else(|| vec![replay.history()]),
                None => Vec::from_iter(self.session.history.clone()),
            },
            replayed: replay.map(|replay| replay.index),
            room: self.room_for_plots,
        }
    }
}
