//! Where each panel goes.

use egui::{CentralPanel, Panel, Ui};
use figure::Ink;

use super::menu::TopBar;
use super::messages::MessageRow;
use super::window::{Dialog, Window};
use super::{lesson, stage, toolbar, tray};
use crate::app::dialogs::{help, state};
use crate::app::widgets::style;
use crate::app::{Clipping, LessonProgress};
use crate::settings::Draft;

impl Window {
    pub(super) fn show_panels(&mut self, ui: &mut Ui) {
        match &self.lesson {
            Some(progress) if progress.is_talk => {
                stage::show(ui, progress, self.is_embedded, &mut self.shared);
            }
            _ => self.show_bar_and_side(ui),
        }
        if self.are_results_outdated() {
            self.find_results();
        }
        CentralPanel::no_frame()
            .frame(style::panel_frame(ui, Ink::Paper, 0.0, 0.0))
            .show(ui, |ui| self.show_picture(ui));
        self.show_dialog(ui);
    }

    fn show_bar_and_side(&mut self, ui: &mut Ui) {
        let top_bar = TopBar {
            lessons_done: &self.lessons_done,
            theme: self.theme,
            can_undo: self.shared.document.can_undo() && self.lesson.is_none(),
            can_redo: self.shared.document.can_redo() && self.lesson.is_none(),
        };
        Panel::top("menu")
            .frame(style::panel_frame(ui, Ink::Surface, 0.4, 0.3))
            .show(ui, |ui| top_bar.ui(ui, &mut self.shared));
        if self.lesson.is_none() {
            tray::show(ui, &mut self.previews, &mut self.shared);
        }
        self.side_panel(ui)
            .frame(style::panel_frame(ui, Ink::Surface, 0.9, 0.7))
            .show(ui, |ui| self.show_side(ui));
    }

    /// The panel of the controls. It stands beside the picture, or in an upright window under it.
    fn side_panel(&self, ui: &Ui) -> Panel {
        let em = style::em(ui);
        let room = ui.available_size();
        let panel = if style::is_upright(ui.ctx()) {
            let share = if self.lesson.is_some() { 0.53 } else { 0.44 };
            Panel::bottom("under").exact_size((share * room.y).min(30.0 * em))
        } else if self.lesson.is_some() {
            Panel::left("side").exact_size((0.28 * room.x).clamp(22.5 * em, 28.0 * em))
        } else {
            Panel::left("side").exact_size(22.5 * em)
        };
        panel.resizable(false)
    }

    fn show_side(&mut self, ui: &mut Ui) {
        let screen = self.screens.of(self.shared.document.view.subject());
        if let Some(progress) = &mut self.lesson {
            lesson::show(ui, progress, screen, &mut self.shared);
            return;
        }
        // In a low window the sliders come first, and only the Lessons menu offers the lessons.
        let is_high = ui.available_height() > 44.0 * style::em(ui);
        if self.is_offering_lessons && !self.shared.is_presenting && is_high {
            let foot = Panel::bottom("offer").show_separator_line(false).frame(egui::Frame::new());
            let is_answered = foot.show(ui, |ui| lesson::offer(ui, &mut self.shared.actions)).inner;
            self.is_offering_lessons = !is_answered;
        }
        screen.show_side(ui, &mut self.shared);
    }

    /// The canvas, with the rows above it and the screen's own bars.
    fn show_picture(&mut self, ui: &mut Ui) {
        let is_in_talk = self.is_in_talk();
        let shared = &mut self.shared;
        let screen = self.screens.of(shared.document.view.subject());
        let spacing = std::mem::take(&mut ui.spacing_mut().item_spacing.y);
        if self.lesson.is_none() {
            style::panel_frame(ui, Ink::Paper, 0.7, 0.4).show(ui, |ui| {
                ui.spacing_mut().item_spacing.y = spacing;
                toolbar::show(ui, screen, &self.trail, shared);
            });
        }
        let messages = (!is_in_talk).then(|| MessageRow::reserve(ui, shared));
        ui.spacing_mut().item_spacing.y = spacing;
        screen.show_bars(ui, shared);
        if std::mem::take(&mut shared.needs_fade) {
            self.canvas.fade();
        }
        let overlay = self.lesson.as_ref().map(LessonProgress::overlay).unwrap_or_default();
        let centre = CentralPanel::no_frame().frame(style::panel_frame(ui, Ink::Paper, 0.1, 0.0));
        let drawn = centre.show(ui, |ui| self.canvas.ui(ui, screen, &overlay, shared));
        if let Some(messages) = messages {
            messages.show(ui, drawn.inner, self.screenshot_time.is_none(), shared);
        }
    }

    fn show_dialog(&mut self, ui: &Ui) {
        let Some(dialog) = &mut self.dialog else { return };
        let shared = &mut self.shared;
        let frame = egui::Frame::popup(ui.style()).inner_margin(style::em(ui));
        let id = egui::Id::unique(std::mem::discriminant(dialog));
        let mut has_saved = false;
        let modal = egui::Modal::new(id).frame(frame).show(ui.ctx(), |ui| match dialog {
            Dialog::Help(page) => help::show(ui, page, &mut shared.actions),
            Dialog::Phases(phases) => phases.ui(ui, shared),
            Dialog::Views(gallery) => gallery.ui(ui, shared),
            Dialog::State(index) => state::show(ui, *index, &mut shared.document),
            Dialog::Share(share) => {
                if let Some((name, text)) = share.ui(ui, &mut self.address, shared) {
                    self.clipboard.copy(
                        ui.ctx(),
                        name,
                        "Select it, and copy it by hand.",
                        Clipping::Text(text),
                    );
                }
            }
            Dialog::Recap => {
                help::recap(ui, &self.lessons_done, &self.predictions, &mut shared.actions);
            }
            Dialog::Open(open) => {
                if let Some(path) = open.ui(ui, &shared.wake) {
                    self.file_jobs.open(path, &shared.wake);
                }
            }
            Dialog::Export(export) => {
                if let Some(path) = export.ui(ui, shared) {
                    has_saved = true;
                    shared.notices.tell(format!("Saved {}", path.display()));
                    self.folder = path.parent().map(Into::into).unwrap_or_default();
                    ui.close();
                }
            }
        });
        // A stray click beside a dialog should not throw away a running export.
        let is_saving = matches!(dialog, Dialog::Export(export) if export.saving.is_some());
        if modal.should_close() && !(is_saving && modal.backdrop_response.clicked()) {
            let closed = self.dialog.take();
            let is_cancelled = matches!(closed, Some(Dialog::Export(_))) && !has_saved;
            let bookmark = self.behind_dialog.take();
            if is_cancelled {
                // The page's settings change nothing on screen, and serve Copy figure too, so they stay.
                let before = shared.document.before_gesture().draft();
                shared.document.edit(|draft| *draft = Draft { page: draft.page.clone(), ..before });
            } else if let Some(bookmark) = bookmark {
                shared.document.edit(|draft| draft.return_to(bookmark));
            }
        }
    }
}
