//! The order of things in one frame.

use std::sync::Arc;

use eframe::egui::{self, Ui};

use super::action::Action;
use super::panels::results::Results;
use super::state::course::Course;
use super::state::playback::Origin;
use super::state::session::UNNOTICED;
use super::widgets::style;
use super::window::Window;
use crate::figure::{Fitting, Outlined, OwnShape, Theme, ViewKind};
use crate::micrograph::Marks;
use crate::model::{Parabolas, Parameters};
use crate::platform::{ABILITIES, page};

impl Window {
    /// One frame: take in what has arrived, draw from the state, and ask for what is now missing.
    pub fn frame(&mut self, ui: &mut Ui) {
        let context = ui.ctx().clone();
        self.dress(ui);
        let before = self.settings.clone();
        self.session.collect();
        page::arrived_fragment().into_iter().for_each(|fragment| self.follow_link(&fragment));
        self.finish_file_jobs(&context);
        self.follow_lesson(&context);
        self.follow_replay(&context);
        self.follow_view_results(is_dragging(&context));
        self.examination.follow(&mut self.settings, &self.wake);

        let rival = self.view_results.rival(self.session.trail.latest.as_ref());
        let results = Results::new(&self.session, self.replay.as_ref(), &self.settings, rival)
            .against(self.view_results.pinned());
        let mut actions =
            if self.dialog.is_none() { Action::from_keys(&context) } else { Vec::new() };
        let untouched = (self.settings.parameters, self.settings.view.micrograph.marks.clone());
        self.panels(ui, &results, &mut actions);
        self.let_overlay_follow(untouched);
        self.notices_or_screenshot(ui);
        for &action in &actions {
            self.perform(action, &context);
        }
        let has_view_changed = self.settings.view.kind != before.view.kind;
        self.settings
            .reconcile(has_view_changed)
            .into_iter()
            .for_each(|what| self.notices.tell(what));
        if let Some(level) = self.settings.coarsen_to(ABILITIES.most_unknowns) {
            let way_out = ABILITIES.way_out;
            self.notices.tell(format!("Level {level} of this mesh is too large{way_out}."));
        }

        let is_dragging =
            is_dragging(&context) || self.lesson.as_ref().is_some_and(Course::is_gliding);
        // While a released needle is played back, the handles follow it and ask for nothing.
        if !self.replay.as_ref().is_some_and(|replay| replay.origin == Origin::OwnShape) {
            self.session.follow(&self.settings, is_dragging);
        }
        if !is_dragging && self.lesson.is_none() {
            self.undo.note(&self.settings);
        }
        self.autosave.follow(&context, self.memory(), &self.wake, &mut self.notices);
        self.update_address();
        self.tell_probe(&context);
        if self.settings != before || !actions.is_empty() {
            context.request_repaint();
        }
        if let Some(left) = self.session.waited().and_then(|waited| UNNOTICED.checked_sub(waited)) {
            context.request_repaint_after(left);
        }
    }

    /// A fit is of its marks, and its outlines give way to the sliders once those move.
    fn let_overlay_follow(&mut self, (parameters, marks): (Parameters, Marks)) {
        let (is_in_view, view) =
            (self.settings.view.kind == ViewKind::Micrograph, &mut self.settings.view.micrograph);
        if view.marks != marks {
            view.fitting = Fitting::None;
        }
        if is_in_view && self.settings.parameters != parameters && view.fitting != Fitting::None {
            view.outlined = Outlined::Sliders;
        }
    }

    fn dress(&mut self, ui: &mut Ui) {
        // The size of the screen is not known until the window is on it.
        if ui.ctx().cumulative_frame_nr() == 1 {
            style::fit_to_screen(ui.ctx());
        }
        let font_size = style::fitting_size(ui.ctx(), self.is_presenting, self.lesson.is_some());
        style::limit_zoom(ui.ctx(), font_size);
        if std::mem::replace(&mut self.font_size, font_size) != font_size {
            style::apply(ui.ctx(), font_size);
        }
        ui.ctx().set_theme(match self.theme {
            Some(Theme::Light) => egui::ThemePreference::Light,
            Some(Theme::Dark) => egui::ThemePreference::Dark,
            None => egui::ThemePreference::System,
        });
        ui.reset_style();
    }

    fn notices_or_screenshot(&mut self, ui: &Ui) {
        let Some(shutter) = self.shutter else { return self.notices.ui(ui) };
        self.deferred.push(egui::Event::PointerGone);
        ui.ctx().request_repaint();
        if ui.input(|input| input.time) > shutter {
            self.shutter = None;
            self.file_jobs.ask_for_screenshot(ui.ctx(), &self.wake);
        }
    }

    fn follow_lesson(&mut self, context: &egui::Context) {
        let Some(course) = &mut self.lesson else { return };
        course.follow(context, &mut self.settings, &self.wake);
        if course.is_finished() {
            self.lessons_done.extend(course.lesson.built_in_index());
        }
        // A needle that was let go would fight the glide for the handles.
        self.replay.take_if(|_| course.is_gliding());
    }

    fn follow_replay(&mut self, context: &egui::Context) {
        self.replay = self
            .session
            .replay
            .take()
            .or(self.replay.take())
            .filter(|replay| replay.suits(&self.settings));
        // Grabbing a needle that has been let go stops it.
        self.replay.take_if(|replay| replay.origin == Origin::OwnShape && is_dragging(context));
        let Some(replay) = &mut self.replay else { return };
        replay.advance(context);
        if replay.origin == Origin::OwnShape {
            if let Some(faces) = Parabolas::of(&replay.specimen().deformation.design) {
                self.settings.view.own_shape = OwnShape::of(&faces, &self.settings.parameters);
            }
            if replay.index == replay.last() {
                if replay.specimen().converged().is_none() {
                    self.notices.tell(
                        "From this shape the optimiser finds no slender needle. Try a longer one.",
                    );
                }
                self.session
                    .own
                    .iter_mut()
                    .for_each(|own| own.specimen = Arc::clone(replay.specimen()));
                self.replay = None;
            }
        }
    }

    fn follow_view_results(&mut self, is_dragging: bool) {
        let (settings, wake) = (&self.settings, &self.wake);
        let is_comparing = self.replay.is_some() && settings.view.compares_optimizers;
        self.view_results.follow_pin(settings, self.session.needle.as_ref(), wake);
        self.view_results.follow_rival(self.session.trail.latest.filter(|_| !is_dragging), wake);
        self.view_results.follow_histories(
            settings,
            settings.view.kind == ViewKind::History || is_comparing,
            wake,
        );
        self.view_results.follow_exhibits(settings, wake);
        self.view_results.follow_study(settings, is_dragging, &self.session.worker, wake);
        self.view_results.failures.drain(..).for_each(|message| self.notices.warn(message));
    }
}

/// A held arrow key moves a slider just as the mouse does.
fn is_dragging(context: &egui::Context) -> bool {
    let arrows =
        [egui::Key::ArrowLeft, egui::Key::ArrowRight, egui::Key::ArrowUp, egui::Key::ArrowDown];
    context.input(|input| {
        input.pointer.primary_down() || arrows.iter().any(|&key| input.key_down(key))
    })
}

impl eframe::App for Window {
    fn ui(&mut self, ui: &mut Ui, _: &mut eframe::Frame) {
        self.frame(ui);
    }

    /// A slider misses a tap whose press and release fall into one frame, so the release waits.
    fn raw_input_hook(&mut self, context: &egui::Context, input: &mut egui::RawInput) {
        input.events.splice(..0, self.deferred.drain(..));
        let is_button = |event: &egui::Event, is_down| matches!(event, egui::Event::PointerButton { pressed, .. } if *pressed == is_down);
        let press = input.events.iter().position(|event| is_button(event, true));
        if let Some(press) =
            press.filter(|&press| input.events[press..].iter().any(|event| is_button(event, false)))
        {
            self.deferred = input.events.split_off(press + 1);
            context.request_repaint();
        }
    }

    fn on_exit(&mut self, _: Option<&eframe::glow::Context>) {
        self.autosave.finish(&self.memory());
    }
}
