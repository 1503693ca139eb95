//! The Needle screen, as the shell sees it.

use base::notation::Choice;
use egui::{Context, Panel, Ui};
use figure::Ink;
use physics::model::Needle;
use physics::transform::Demonstration;

use super::session::UNNOTICED;
use super::work::NeedleScreen;
use super::{pointer, study};
use crate::app::screens::transform::start_demonstration;
use crate::app::screens::{Screen, controls};
use crate::app::widgets::{PointerUse, Pointing, plots, scrolling, side_area, style};
use crate::app::{Action, Shared};
use crate::settings::{Settings, keys};
use crate::subject::needle::views::look;
use crate::subject::needle::{OwnFaces, OwnNeedle, Slider};
use crate::subject::transform::views::crystal;
use crate::subject::{Control, Format, Need, Numbers, View};
use crate::worker::Job;

impl Screen for NeedleScreen {
    fn add_results(&mut self, shared: &mut Shared) {
        self.session.poll();
        self.add_needles(shared);
        self.find_comparisons(shared);
        shared.results.needle.findings = self.study.update(&self.session.worker, shared);
        shared.results.needle.live = self.live_plots(shared);
    }

    fn advance(&mut self, context: &Context, shared: &mut Shared) {
        self.ghost.fade(context, shared);
        self.advance_spring(context, shared);
        self.ask_for_needles(shared);
        if let Some(replay) = &mut self.replay {
            replay.advance(context);
        }
        if let Some(left) = self.session.waited().and_then(|waited| UNNOTICED.checked_sub(waited)) {
            context.request_repaint_after(left);
        }
    }

    fn pause(&mut self) {
        self.session.springing = None;
        self.ghost = Default::default();
    }

    fn is_busy(&self) -> bool {
        self.session.job().is_some()
            || self.session.springing.is_some()
            || self.study.is_running()
            || self.curve.is_waiting()
    }

    /// The view's controls, and under them its numbers.
    fn show_side(&mut self, ui: &mut Ui, shared: &mut Shared) {
        let em = style::em(ui);
        let view = shared.document.view;
        let numbers = match view.numbers {
            Numbers::All if shared.is_presenting => Numbers::Headlines,
            Numbers::None | Numbers::Headlines | Numbers::All => view.numbers,
        };
        // However many folds are open, the result stays in sight: in a low window, at least its first rows.
        let for_numbers = match numbers {
            Numbers::None => 0.0,
            Numbers::Headlines => 6.0 * em,
            Numbers::All => (ui.available_height() - 29.5 * em).clamp(6.0 * em, 18.0 * em),
        };
        let for_study = if view.study().is_some() { 3.0 * em } else { 0.0 };
        let readout = self.readout(&shared.document);
        let has_rival = view.numbers == Numbers::All && readout.rival.is_some();
        // The offer of a better needle stays in sight too. It comes first if the numbers must scroll.
        let is_rival_first = has_rival && ui.available_height() < 44.0 * em;
        let for_rival = if is_rival_first { 2.8 * em } else { 0.0 };
        let area = side_area("controls")
            .max_height(ui.available_height() - for_numbers - for_rival - for_study);
        scrolling::show(area, ui, |ui| {
            controls::of_view(ui, shared);
            study::range(ui, &mut shared.document);
        });
        if view.study().is_some() {
            ui.separator();
            ui.horizontal(|ui| self.study.progress_ui(ui, &self.session.worker, &shared.wake));
        }
        if numbers != Numbers::None {
            ui.separator();
            scrolling::show(side_area("results"), ui, |ui| {
                if is_rival_first {
                    readout.rival_ui(ui, shared);
                }
                readout.ui(ui, numbers);
                if has_rival && !is_rival_first {
                    readout.rival_ui(ui, shared);
                }
            });
        }
    }

    fn show_beside_lesson(&mut self, ui: &mut Ui, shared: &mut Shared) {
        if shared.document.view.numbers != Numbers::None {
            ui.separator();
            self.readout(&shared.document).ui(ui, Numbers::Headlines);
        }
    }

    fn show_buttons(&mut self, ui: &mut Ui, shared: &mut Shared) {
        let view = shared.document.view;
        if view.has_live_plots {
            Action::Replay.toggle_button(ui, self.replay.is_some(), &mut shared.actions);
        }
        if view.needs(Need::Pinned) {
            let is_pinned = shared
                .document
                .options
                .pinned_needles()
                .any(|pin| pin.parameters == shared.document.parameters);
            Action::Pin.toggle_button(ui, is_pinned, &mut shared.actions);
        }
    }

    fn show_bars(&mut self, ui: &mut Ui, shared: &mut Shared) {
        if shared.is_in_lesson || !shared.document.view.has_live_plots {
            return;
        }
        let em = style::em(ui);
        let room = ui.available_size();
        let frame = style::panel_frame(ui, Ink::Surface, 0.9, 0.45);
        // In a low window the needle comes first.
        let least_height = if self.replay.is_some() { 33.0 * em } else { 30.0 * em };
        if !shared.is_presenting && room.y > least_height {
            self.room_for_plots = Some(plots::room(room.x / em));
            let panels = look::plots::plots(&shared.scene(Format::default()));
            let strip =
                Panel::bottom("plots").exact_size((0.24 * room.y).clamp(9.5 * em, 14.0 * em));
            if let Some(change) = strip.frame(frame).show(ui, |ui| plots::show(ui, &panels)).inner {
                controls::apply(change, shared);
            }
        }
        if let Some(replay) = &mut self.replay {
            Panel::bottom("replay").frame(frame).show(ui, |ui| replay.ui(ui, shared));
        }
    }

    fn interact(&mut self, ui: &Ui, pointing: &Pointing<'_>, shared: &mut Shared) -> PointerUse {
        // A tooltip would hide the needle just as it springs back.
        if self.pulled().is_none() {
            pointer::interact(ui, pointing, shared);
        }
        PointerUse::Nothing
    }

    fn perform(&mut self, action: Action, _: &Context, shared: &mut Shared) {
        let parameters = shared.document.parameters;
        if let Action::NoteChange(key) = action
            && !shared.is_in_lesson
        {
            // The plots follow the slider that the user moved last. Each slider is named after its key.
            if let Ok(slider) = Slider::parse(key.name) {
                shared.document.edit(|draft| draft.options.needle.plotted = slider);
            }
            if key.is_among(&[&keys::DELTA]) {
                self.ghost.begin(self.session.needle.as_ref(), shared);
            }
        } else if action == Action::Replay && self.replay.is_some() {
            self.replay = None;
        } else if action == Action::Replay {
            if !shared.document.view.has_live_plots {
                shared.document.show(View::default());
            }
            self.session.ask(Job::Replay(parameters));
        } else if action == Action::Press(Control::MACROTWIN) {
            shared.actions.push(Action::Show(crystal::VIEW));
            start_demonstration(Demonstration::Macrotwin, shared);
        } else if action == Action::Press(Control::LET_GO) {
            // A lesson may offer the button with any kind of needle.
            if parameters.needle != Needle::Paper {
                let why = "Only the paper's needle can be shaped by hand and then optimised.";
                shared.notices.tell(why);
                return;
            }
            let faces = shared.document.options.needle.own_shape.parabolas(&parameters);
            self.session
                .ask(Job::Release(OwnNeedle::quick(&parameters), OwnFaces::Parabolas(faces)));
        }
    }

    fn warning(&self, settings: &Settings) -> Option<String> {
        let is_relevant = settings.view.numbers != Numbers::None || self.session.failure.is_some();
        if is_relevant { self.readout(settings).detail } else { None }
    }
}
