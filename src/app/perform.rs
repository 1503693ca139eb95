//! Carrying out actions, and taking in what file jobs bring back.

use eframe::egui;

use super::action::Action;
use super::dialogs::export::ExportDialog;
use super::dialogs::open::OpenDialog;
use super::state::course::Course;
use super::state::file_jobs::{Outcome, image};
use super::window::{Dialog, Window};
use crate::export::Product;
use crate::figure::{self, Outlined, OwnNeedle, ViewKind};
use crate::lesson::Lesson;
use crate::model::{Needle, PaperOnly, Parameters};
use crate::notation::format;
use crate::platform::{ABILITIES, page};
use crate::settings::Settings;
use crate::worker::Job;

impl Window {
    pub(super) fn perform(&mut self, action: Action, context: &egui::Context) {
        let (parameters, kind) = (self.settings.parameters, self.settings.view.kind);
        match action {
            Action::Open if !ABILITIES.has_folders => page::pick_file(),
            Action::Open => self.dialog = Some(Dialog::Open(OpenDialog::default())),
            Action::Help => self.dialog = Some(Dialog::Help),
            Action::SaveSettings => self.export(Product::Settings),
            Action::Export => self.export(Product::Pdf),
            Action::ExportPlots => {
                self.view_behind_dialog = Some(self.settings.clone());
                self.settings.show(ViewKind::Plots);
                self.export(Product::Pdf);
            }
            Action::ExportData => self.export(match kind {
                ViewKind::History => Product::History,
                ViewKind::Micrograph => Product::Fit,
                _ if kind.study().is_some() => Product::Study,
                _ => Product::Profiles,
            }),
            Action::CopyFigure if kind.study().is_some() && self.view_results.awaits_run() => {
                self.notices.tell("This study is not complete. Run it, and then copy it.")
            }
            Action::CopyFigure => {
                self.file_jobs.copy_figure(self.settings.clone(), self.content(), &self.wake)
            }
            Action::CopyCaption => {
                context.copy_text(figure::caption(
                    &self.settings.view,
                    &parameters,
                    &self.content(),
                ));
                self.notices.tell("The caption is on the clipboard.");
            }
            Action::CopyLink => self.copy_link(context),
            Action::Screenshot => self.shutter = Some(context.input(|input| input.time) + 0.4),
            Action::Quit => context.send_viewport_cmd(egui::ViewportCommand::Close),
            Action::Undo | Action::Redo | Action::Replay | Action::Reset | Action::Pin
                if self.lesson.is_some() => {}
            Action::Undo => self.undo.undo(&mut self.settings),
            Action::Redo => self.undo.redo(&mut self.settings),
            Action::Reset => {
                self.settings.parameters = Parameters::default();
                self.perform(Action::ResetView, context);
            }
            Action::Pin => {
                self.settings.pinned = self.settings.pinned.is_none().then_some(parameters)
            }
            Action::Replay if self.replay.is_some() => self.replay = None,
            Action::Replay => {
                if kind != ViewKind::Pattern {
                    self.settings.show(ViewKind::Needle);
                }
                // Space is to pause it, and not to go to a slider.
                context.memory_mut(|memory| memory.stop_text_input());
                self.session.ask(Job::Replay(parameters));
            }
            Action::Reveal => self.lesson.iter_mut().for_each(Course::note_try),
            Action::TryExample => self.file_jobs.open_example(&self.wake),
            Action::FitMicrograph => self.examination.ask_for_fit(&mut self.settings),
            // Only the paper's needle has handles, though a lesson may offer the button with any.
            Action::LetGo if parameters.needle != Needle::Paper => {
                self.notices.tell("Only the paper's needle can be shaped and let go.")
            }
            Action::LetGo => {
                self.lesson.iter_mut().for_each(Course::note_try);
                let faces = self.settings.view.own_shape.parabolas(&parameters);
                self.session.ask(Job::Release(OwnNeedle::quick(&parameters), faces));
            }
            Action::ResetView => {
                self.settings.view.unlock_axes();
                self.camera.refit();
            }
            Action::Present => self.is_presenting = !self.is_presenting,
            Action::Show(kind) => self.settings.show(kind),
            Action::Choose(needle) => self.choose(needle),
            Action::Reproduce(figure) => {
                self.settings.reproduce(figure);
                self.camera.refit();
            }
            Action::SetTheme(theme) => self.theme = theme,
            Action::StartLesson(index) => self.start_lesson(Lesson::built_in()[index].clone()),
            Action::LeaveLesson => self.leave_lesson(),
        }
    }

    pub(super) fn finish_file_jobs(&mut self, context: &egui::Context) {
        let dropped = context
            .input(|input| input.raw.dropped_files.last().map(|file| file.path().to_owned()));
        if let Some(path) = dropped.or_else(page::arrived_file) {
            self.file_jobs.open(path, &self.wake);
        }
        for outcome in self.file_jobs.finished(&self.wake) {
            match (outcome, &mut self.dialog) {
                (Ok(Outcome::Settings(settings, path, warnings)), _) => {
                    warnings.into_iter().for_each(|warning| self.notices.warn(warning));
                    self.replace_settings(*settings);
                    self.notices.tell(format!("Opened {}", path.display()));
                }
                (Ok(Outcome::Lesson(lesson, warnings)), _) => {
                    warnings.into_iter().for_each(|warning| self.notices.warn(warning));
                    self.dialog = None;
                    self.start_lesson(lesson);
                }
                (Ok(Outcome::Picture(examined)), _) => {
                    self.leave_lesson();
                    (self.dialog, self.canvas.marking) = (None, Default::default());
                    self.examination.take_in(examined, &mut self.settings);
                }
                (Ok(Outcome::Copied(bitmap)), _) => {
                    bitmap.iter().for_each(|bitmap| context.copy_image(image(bitmap)));
                    self.notices.tell("The figure is on the clipboard.");
                }
                (Ok(Outcome::Saved(path)), _) => {
                    self.notices.tell(format!("Saved {}", path.display()))
                }
                (Err(message), Some(Dialog::Open(open))) => open.error = Some(message),
                (Err(message), _) => self.notices.warn(message),
            }
        }
    }

    fn choose(&mut self, needle: Needle) {
        let parameters = self.settings.parameters;
        let given_up: Vec<_> = PaperOnly::among(*parameters).map(PaperOnly::name).collect();
        if needle != Needle::Paper && !given_up.is_empty() {
            let (kind, choices) = (format::capitalised(needle.phrase()), given_up.join(" or "));
            self.notices.tell(format!("{kind} cannot take {choices}, so that is now off."));
        }
        self.settings.parameters = parameters.with_needle(needle);
        if self.settings.view.kind == ViewKind::Micrograph {
            self.settings.view.micrograph.outlined = Outlined::Sliders;
        }
    }

    fn export(&mut self, product: Product) {
        // A tooltip would stay on top of the dialog until the pointer moves.
        self.deferred.push(egui::Event::PointerGone);
        self.dialog = Some(Dialog::Export(
            ExportDialog::new(product, &self.settings, self.folder.clone()).into(),
        ));
    }

    pub(super) fn replace_settings(&mut self, settings: Settings) {
        self.leave_lesson();
        (self.settings, self.dialog, self.view_behind_dialog) = (settings, None, None);
    }

    pub(super) fn start_lesson(&mut self, lesson: Lesson) {
        self.leave_lesson();
        self.is_offering_lessons = false;
        self.lesson = Some(Course::start(lesson, &mut self.settings));
    }

    fn leave_lesson(&mut self) {
        if let Some(lesson) = self.lesson.take() {
            self.settings = lesson.saved;
        }
        self.replay = None;
        self.camera.refit();
    }
}
