//! Where each panel goes.

use eframe::egui::{self, CentralPanel, Panel, ScrollArea, Ui};

use super::menu::Menu;
use super::results::Results;
use super::{lesson, micrograph, picture_bars, plots, problem, toolbar, view_bar};
use crate::app::action::Action;
use crate::app::dialogs::help;
use crate::app::state::course::Course;
use crate::app::widgets::style;
use crate::app::window::{Dialog, Window};
use crate::figure::{Content, Ink, ViewKind};
use crate::model::Parameters;
use crate::settings::Settings;

impl Window {
    pub fn panels(&mut self, ui: &mut Ui, results: &Results, actions: &mut Vec<Action>) {
        let (em, content) = (style::em(ui), self.content());
        let menu = Menu {
            lessons_done: &self.lessons_done,
            view: self.settings.view.kind,
            theme: self.theme,
            can_undo: self.undo.can_undo() && self.lesson.is_none(),
            can_redo: self.undo.can_redo() && self.lesson.is_none(),
            is_in_lesson: self.lesson.is_some(),
            is_presenting: self.is_presenting,
        };
        Panel::top("menu")
            .frame(style::panel_frame(ui, Ink::Surface, 0.4, 0.3))
            .show(ui, |ui| menu.ui(ui, actions));
        let side = Panel::left("side").resizable(false).exact_size(22.5 * em);
        side.frame(style::panel_frame(ui, Ink::Surface, 0.9, 0.7))
            .show(ui, |ui| self.side(ui, results, actions));

        if self.lesson.is_none() && self.settings.view.kind == ViewKind::Micrograph {
            self.around_picture(ui, &content, actions);
        } else if self.lesson.is_none() {
            if !self.is_presenting {
                let bar = Panel::top("toolbar")
                    .show_separator_line(false)
                    .frame(style::panel_frame(ui, Ink::Paper, 0.6, 0.4));
                bar.show(ui, |ui| {
                    toolbar::show(
                        ui,
                        &mut self.settings,
                        self.canvas.stretch,
                        self.replay.is_some(),
                        actions,
                    )
                });
            }
            self.under_canvas(ui, &content, actions);
        }
        CentralPanel::no_frame().frame(style::panel_frame(ui, Ink::Paper, 0.1, 0.0)).show(
            ui,
            |ui| {
                if self.lesson.as_mut().is_some_and(|lesson| std::mem::take(&mut lesson.has_cut)) {
                    self.camera.refit();
                    self.canvas.fade();
                }
                let (parameters, length) = (self.drawn(&content), self.needle_length(&content));
                let window = self.camera.window(ui.ctx(), &parameters, length);
                let stage = self.lesson.as_ref().map(Course::stage).unwrap_or_default();
                self.canvas.ui(
                    ui,
                    &mut self.settings,
                    &content,
                    (window, &stage),
                    self.is_presenting,
                );
            },
        );
        self.dialog(ui, &content, actions);
    }

    /// The settings' problem, with the kind of needle that is on the canvas.
    fn drawn(&self, content: &Content) -> Parameters {
        let (wanted, drawn) = (self.settings.parameters, content.needle.as_ref());
        drawn.map_or(wanted, |needle| wanted.with_needle(needle.deformation.parameters.needle))
    }

    /// The length that the camera should keep in view. Iterates do not move it, and nor does a
    /// length that the optimiser failed to find.
    fn needle_length(&self, content: &Content) -> Option<f64> {
        let needle = self.session.needle.as_ref()?;
        let blueprint = needle.cell().blueprint;
        let is_known = needle.converged().is_some() || blueprint.length_mode().is_none();
        let length = (is_known && blueprint.tapers()).then(|| needle.cell().shaped_length())?;
        let own = content.own.as_ref().filter(|_| self.settings.view.kind == ViewKind::Shape);
        Some(own.map_or(length, |own| length.max(own.specimen.cell().shaped_length())))
    }

    fn side(&mut self, ui: &mut Ui, results: &Results, actions: &mut Vec<Action>) {
        let em = style::em(ui);
        if let Some(course) = &mut self.lesson {
            let foot = Panel::bottom("foot").show_separator_line(false).frame(egui::Frame::new());
            foot.show(ui, |ui| lesson::navigation(ui, course, &mut self.settings, actions));
            ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
                lesson::show(ui, course, &mut self.settings, actions);
                use ViewKind::{History, Needle, Pattern, Plots, Profile};
                let kind = self.settings.view.kind;
                let is_about_results = matches!(kind, Needle | Pattern | Profile | History | Plots)
                    || kind.study().is_some();
                if is_about_results && course.shows_results() {
                    ui.separator();
                    results.ui(ui, 2);
                }
            });
            return;
        }
        if self.settings.view.kind == ViewKind::Micrograph {
            let is_opening = self.file_jobs.is_opening();
            ScrollArea::vertical().id_salt("micrograph").auto_shrink(false).show(ui, |ui| {
                micrograph::show(ui, &mut self.settings, &mut self.examination, is_opening, actions)
            });
            return;
        }
        // However many folds are open, the result stays in sight: all of it, or in a low window its head.
        let spare = ui.available_height() - 25.5 * em;
        let for_results =
            if self.is_presenting { 6.0 * em } else { spare.clamp(6.5 * em, 16.5 * em) };
        let controls = ScrollArea::vertical()
            .id_salt("controls")
            .max_height(ui.available_height() - for_results);
        controls.auto_shrink([false, true]).show(ui, |ui| {
            problem::sliders(ui, &mut self.settings, actions);
            match self.is_presenting {
                true => problem::held_length(ui, &mut self.settings, actions),
                false => problem::folds(ui, &mut self.settings, actions),
            }
        });
        ui.separator();
        ScrollArea::vertical().id_salt("results").auto_shrink(false).show(ui, |ui| {
            if self.settings.view.kind == ViewKind::Shape {
                ui.weak(match self.replay {
                    Some(_) => "Your needle, on its way:",
                    None => "The optimal needle, not yours:",
                });
            }
            results.ui(ui, if self.is_presenting { 2 } else { usize::MAX });
            results.rival_ui(ui, actions);
            if !self.is_presenting {
                ui.add_space(0.3 * em);
                Action::Reset.button(ui, false, actions);
                if self.is_offering_lessons {
                    ui.add_space(0.3 * em);
                    self.is_offering_lessons = !lesson::offer(ui, actions);
                }
            }
        });
    }

    fn around_picture(&mut self, ui: &mut Ui, content: &Content, actions: &mut Vec<Action>) {
        let Some(examined) = content.examined.as_ref().filter(|_| !self.is_presenting) else {
            return;
        };
        let (settings, micrograph) = (&mut self.settings, &examined.micrograph);
        Panel::top("contrast")
            .show_separator_line(false)
            .frame(style::panel_frame(ui, Ink::Paper, 0.6, 0.4))
            .show(ui, |ui| {
                picture_bars::contrast(ui, &mut settings.view.micrograph, micrograph, actions)
            });
        Panel::bottom("scale")
            .frame(style::panel_frame(ui, Ink::Surface, 0.9, 0.45))
            .show(ui, |ui| {
                picture_bars::scale(ui, settings, micrograph, &mut self.canvas.marking.ruler)
            });
    }

    fn under_canvas(&mut self, ui: &mut Ui, content: &Content, actions: &mut Vec<Action>) {
        let frame = style::panel_frame(ui, Ink::Surface, 0.9, 0.45);
        let kind = self.settings.view.kind;
        if matches!(
            kind,
            ViewKind::Plots | ViewKind::Laminate | ViewKind::Variants | ViewKind::Ladder
        ) {
            return;
        }
        if !matches!(kind, ViewKind::Needle | ViewKind::Pattern) {
            let bar = |ui: &mut Ui| {
                view_bar::show(ui, &mut self.settings, &mut self.view_results, actions)
            };
            if Panel::bottom(kind).frame(frame).show(ui, bar).inner
                && let Some(study) = &mut self.view_results.study
            {
                study.start(&self.session.worker, &self.wake);
            }
            return;
        }
        let (em, room) = (style::em(ui), ui.available_size());
        // In a low window the needle comes first.
        if !self.is_presenting && room.y > if self.replay.is_some() { 33.0 } else { 30.0 } * em {
            self.room_for_plots = Some(plots::room(room.x / em));
            Panel::bottom("plots")
                .exact_size((0.24 * room.y).clamp(9.5 * em, 14.0 * em))
                .frame(frame)
                .show(ui, |ui| plots::show(ui, &self.settings, content));
        }
        if let Some(replay) = &mut self.replay {
            let settings = &mut self.settings;
            if Panel::bottom("replay").frame(frame).show(ui, |ui| replay.ui(ui, settings)).inner {
                actions.push(Action::Replay);
            }
        }
    }

    fn dialog(&mut self, ui: &Ui, content: &Content, actions: &mut Vec<Action>) {
        let Some(dialog) = &mut self.dialog else { return };
        let frame = egui::Frame::popup(ui.style()).inner_margin(style::em(ui));
        let id = egui::Id::unique(std::mem::discriminant(dialog));
        // A stray click beside a dialog should not throw away a running export.
        let modal = egui::Modal::new(id).frame(frame).show(ui.ctx(), |ui| match dialog {
            Dialog::Help => help::show(ui),
            Dialog::Open(open) => open
                .ui(ui, &self.wake)
                .into_iter()
                .for_each(|path| self.file_jobs.open(path, &self.wake)),
            Dialog::Export(export) => {
                if let Some(path) = export.ui(ui, &mut self.settings, content, &self.wake, actions)
                {
                    self.notices.tell(format!("Saved {}", path.display()));
                    self.folder = path.parent().map(Into::into).unwrap_or_default();
                    ui.close();
                }
            }
        });
        let is_saving = matches!(dialog, Dialog::Export(export) if export.saving.is_some());
        if modal.should_close() && !(is_saving && modal.backdrop_response.clicked()) {
            self.dialog = None;
            if let Some(Settings { view, sweep, .. }) = self.view_behind_dialog.take() {
                (self.settings.view, self.settings.sweep) = (view, sweep);
            }
        }
    }
}
