//! The order of things in one frame.

use base::machine::{LIMIT_HINT, MAX_UNKNOWNS};
use base::notation::{Choice, format};
use egui::{Event, Ui};
use figure::Theme;

use super::window::Window;
use crate::app::widgets::style;
use crate::app::{Action, DocumentEvent, LessonProgress, Shared};
use crate::platform::page;
use crate::subject::{Results, Subject};

impl Window {
    /// One frame: take in what has arrived, draw from the state, and ask for what is now missing.
    pub fn frame(&mut self, ui: &mut Ui) {
        if !page::is_in_sight() {
            return;
        }
        let context = ui.ctx().clone();
        self.apply_style(ui);
        let before = self.shared.document.clone();
        if let Some(fragment) = page::arrived_fragment() {
            self.follow_link(&fragment);
        }
        self.finish_file_jobs(&context);
        self.update_lesson(&context);
        self.update_flags(&context);
        self.find_results();

        self.previews.poll(&context);
        if self.dialog.is_none() && !self.is_embedded {
            if self.lesson.is_some() {
                self.shared.actions.extend(self.keyboard.turn(&context, self.is_in_talk()));
            }
            self.shared.actions.extend(Action::from_keys(&context));
        }
        self.keyboard.before_widgets(&context);
        self.clipboard.report_outcome(&mut self.shared.notices);
        self.shared.pull = None;
        self.show_panels(ui);
        self.keyboard.after_widgets(ui);
        self.take_screenshot_when_due(ui);
        let has_acted = self.perform_all(&context);
        self.limit_mesh();

        self.update_flags(&context);
        if has_acted || self.are_results_outdated() {
            self.find_results();
        }
        for &subject in Subject::ALL {
            self.screens.of(subject).advance(&context, &mut self.shared);
        }
        self.keep_record(&context);
        if *self.shared.document != before || has_acted || self.shared.notices.has_news {
            context.request_repaint();
        }
    }

    /// Takes what there is of the view's results, and starts the work on the rest.
    pub(super) fn find_results(&mut self) {
        let Shared { document, results, supply, .. } = &mut self.shared;
        supply.begin_round(document.view);
        *results =
            Results::find(&document.wanted(document.view.needs), std::mem::take(results), supply);
        self.found_for.clone_from(document);
        for &subject in Subject::ALL {
            self.screens.of(subject).add_results(&mut self.shared);
        }
        for failure in self.shared.supply.end_round() {
            self.shared.notices.warn(failure);
        }
    }

    pub(super) fn are_results_outdated(&self) -> bool {
        *self.shared.document != self.found_for
    }

    /// Carries out what was asked for in this frame, and what follows from that. Returns whether
    /// there was anything.
    fn perform_all(&mut self, context: &egui::Context) -> bool {
        let mut has_acted = false;
        loop {
            let Shared { document, actions, notices, .. } = &mut self.shared;
            for event in document.events.drain(..) {
                match event {
                    DocumentEvent::Set(key) => actions.push(Action::NoteChange(key)),
                    DocumentEvent::GaveWay(remark) => notices.tell(remark),
                    DocumentEvent::Refused(conflict) => {
                        notices.warn_for_now(format::sentence(conflict));
                    }
                }
            }
            if actions.is_empty() {
                return has_acted;
            }
            has_acted = true;
            for action in std::mem::take(actions) {
                self.perform(action, context);
            }
        }
    }

    fn update_flags(&mut self, context: &egui::Context) {
        let is_gliding = self.lesson.as_ref().is_some_and(LessonProgress::is_gliding);
        self.shared.is_dragging = is_dragging(context) || is_gliding;
        self.shared.is_in_lesson = self.lesson.is_some();
        self.shared.has_dialog = self.dialog.is_some();
        self.shared.is_opening = self.file_jobs.is_opening();
    }

    /// Keeps the meshes within what this platform can solve.
    fn limit_mesh(&mut self) {
        if let Some((coarser, level)) = self.shared.document.coarsened_to(MAX_UNKNOWNS) {
            self.shared.document.edit_without_undo_step(|draft| *draft = coarser);
            self.shared
                .notices
                .tell(format!("Level {level} of this mesh is too large{LIMIT_HINT}."));
        }
    }

    /// Notes the new state for Undo and Back, for the next start, and in the page's address.
    fn keep_record(&mut self, context: &egui::Context) {
        // A drag, a turn of the wheel and a visit to a dialog are each one gesture.
        let is_scrolling = context.input(|input| input.is_scrolling());
        let is_in_gesture = self.shared.is_dragging || is_scrolling || self.dialog.is_some();
        if !is_in_gesture {
            self.shared.document.end_gesture();
        }
        if self.lesson.is_none() && self.dialog.is_none() {
            self.trail.note(self.shared.document.view);
        }
        self.autosave.store_after_rest(
            context,
            self.memory(),
            &self.shared.wake,
            &mut self.shared.notices,
        );
        self.update_address();
        self.tell_probe(context);
    }

    fn apply_style(&mut self, ui: &mut Ui) {
        // The size of the screen is not known until the window is on it.
        if ui.ctx().cumulative_frame_nr() == 1 {
            style::fit_to_screen(ui.ctx());
        }
        let is_large = self.shared.is_presenting || (self.is_in_talk() && !self.is_embedded);
        let font_size = style::fitting_size(ui.ctx(), is_large, self.lesson.is_some());
        style::limit_zoom(ui.ctx(), font_size);
        if self.font_size != Some(font_size) {
            self.font_size = Some(font_size);
            style::apply(ui.ctx(), font_size);
        }
        ui.ctx().set_theme(match self.theme {
            Some(Theme::Light) => egui::ThemePreference::Light,
            Some(Theme::Dark) => egui::ThemePreference::Dark,
            None => egui::ThemePreference::System,
        });
        ui.reset_style();
    }

    fn take_screenshot_when_due(&mut self, ui: &Ui) {
        let Some(screenshot_time) = self.screenshot_time else { return };
        self.deferred.push(Event::PointerGone);
        ui.ctx().request_repaint();
        if ui.input(|input| input.time) > screenshot_time {
            self.screenshot_time = None;
            self.file_jobs.ask_for_screenshot(ui.ctx(), &self.shared.wake);
        }
    }

    fn update_lesson(&mut self, context: &egui::Context) {
        let Some(progress) = &mut self.lesson else { return };
        let is_running = self.screens.of(Subject::Transform).is_busy();
        progress.update(context, is_running, &mut self.shared);
        self.predictions.extend(progress.place().zip(progress.was_right()));
        // A talk has no button that would start a long study.
        self.screens.needle.study.is_asked_for |= progress.is_talk;
        if progress.is_finished() {
            self.lessons_done.extend(progress.lesson.name());
        }
    }
}

/// Whether the mouse button is down, or an arrow key, which moves a slider just as the mouse does.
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
        let is_press = |event: &Event| matches!(event, Event::PointerButton { pressed: true, .. });
        let is_release =
            |event: &Event| matches!(event, Event::PointerButton { pressed: false, .. });
        if let Some(press) = input.events.iter().position(is_press)
            && input.events[press..].iter().any(is_release)
        {
            self.deferred = input.events.split_off(press + 1);
            context.request_repaint();
        }
    }

    fn on_exit(&mut self, _: Option<&eframe::glow::Context>) {
        self.autosave.finish(&self.memory());
    }
}
