//! Carrying out actions, and taking in what file jobs bring back.

use base::notation::Choice;
use physics::study::paper::CITATION;

use super::window::{Dialog, Window};
use crate::app::dialogs::export::ExportDialog;
use crate::app::dialogs::open::{OpenDialog, PhaseDialog};
use crate::app::dialogs::share::ShareDialog;
use crate::app::{Action, Clipping, LessonProgress, Outcome};
use crate::export::{self, ExportKind};
use crate::lesson::{Lesson, LessonPlace};
use crate::platform::{ABILITIES, page};
use crate::settings::{Carrier, Settings};
use crate::subject::alloy::TableRequest;
use crate::subject::alloy::views::hysteresis;
use crate::subject::needle::views::look::plots;
use crate::subject::{Control, Subject};

const ALLOW_COPYING: &str = "Allow it to use the clipboard, and try again.";

/// The seconds that the menu and any tooltip get to vanish before a screenshot.
const SCREENSHOT_DELAY: f64 = 0.4;

impl Window {
    pub fn perform(&mut self, action: Action, context: &egui::Context) {
        let view = self.shared.document.view;
        let document = &mut self.shared.document;
        match action {
            Action::Open if !ABILITIES.has_folders => page::pick_file(),
            Action::Open => self.dialog = Some(Dialog::Open(OpenDialog::default())),
            Action::Help(page) => self.dialog = Some(Dialog::Help(page)),
            Action::ChooseView => self.dialog = Some(Dialog::Views(Default::default())),
            Action::Recap => self.dialog = Some(Dialog::Recap),
            Action::SaveSettings => self.open_export_dialog(ExportKind::Settings),
            Action::Export => self.open_export_dialog(ExportKind::Pdf),
            Action::ExportPlots => self.export_plots(),
            Action::ExportData => {
                let main_table = view.tables[0];
                self.open_export_dialog(ExportKind::Table(main_table));
            }
            Action::CopyFigure => self.copy_figure(),
            Action::CopyCaption => self.copy_caption(context),
            Action::CopyCitation => {
                let citation = Clipping::Text(CITATION.to_owned());
                self.clipboard.copy(context, "citation", ALLOW_COPYING, citation);
            }
            Action::Share => {
                self.dialog = Some(Dialog::Share(ShareDialog::new(
                    self.link().fragment(),
                    &self.shared.document,
                )));
            }
            Action::OpenInTab => {
                let link =
                    format!("{}#{}", page::address().unwrap_or_default(), document.to_link());
                context.open_url(egui::OpenUrl::new_tab(link));
            }
            Action::Keep => self.keep(),
            Action::Turn(steps) => self.turn(steps),
            Action::Screenshot => {
                self.screenshot_time = Some(context.input(|input| input.time) + SCREENSHOT_DELAY);
            }
            Action::Quit => context.send_viewport_cmd(egui::ViewportCommand::Close),
            Action::Undo
            | Action::Redo
            | Action::Replay
            | Action::Reset
            | Action::Pin
            | Action::Tray(_)
            | Action::Walk(_)
                if self.lesson.is_some() => {}
            Action::Walk(steps) => {
                if let Some(view) = self.trail.go(steps) {
                    document.show(view);
                }
            }
            Action::Undo => {
                document.undo();
                self.pause();
            }
            Action::Redo => {
                document.redo();
                self.pause();
            }
            Action::Pause => self.pause(),
            Action::Reset => self.reset(),
            Action::Pin => self.pin(),
            Action::Tray(action) => self.perform_on_tray(action),
            Action::Replay | Action::NoteChange(_) | Action::PlayTo(_) => {
                self.screens.of(view.subject()).perform(action, context, &mut self.shared);
            }
            Action::Press(control) => {
                if let Some(lesson) = self.lesson.as_ref().filter(|_| control == Control::PLAY) {
                    lesson.rewind_if_ended(document);
                }
                self.note_attempt();
                self.screens.of(view.subject()).perform(action, context, &mut self.shared);
            }
            Action::TryExample => self.file_jobs.open_example(&self.shared.wake),
            Action::ResetView => {
                document.edit(|draft| draft.options.locks.unlock_axes());
            }
            Action::Present if self.lesson.as_ref().is_some_and(|progress| progress.is_talk) => {
                self.leave_lesson();
            }
            Action::Present => self.shared.is_presenting = !self.shared.is_presenting,
            Action::GoTo(subject) => {
                self.leave_lesson();
                self.shared.document.go_to(subject);
            }
            Action::Show(view) => document.show(view),
            Action::Reproduce(figure) => {
                document.edit(|draft| draft.reproduce(figure));
                document.start_afresh();
            }
            Action::SetTheme(theme) => self.theme = theme,
            Action::StartLesson(name) => {
                self.start_lesson(name.lesson().clone(), Lesson::FIRST_STEP);
            }
            Action::Retry(LessonPlace { lesson, step }) => {
                self.start_lesson(lesson.lesson().clone(), step);
            }
            Action::NoteAttempt => self.note_attempt(),
            Action::LeaveLesson => self.leave_lesson(),
        }
    }

    fn copy_caption(&mut self, context: &egui::Context) {
        let document = &self.shared.document;
        let of_tray = match &self.dialog {
            Some(Dialog::Export(export)) => export.caption_of_tray(),
            _ => None,
        };
        let caption = Clipping::Text(
            of_tray.unwrap_or_else(|| export::caption(document, &self.shared.results)),
        );
        self.clipboard.copy(context, "caption", ALLOW_COPYING, caption);
    }

    fn reset(&mut self) {
        let document = &mut self.shared.document;
        document.edit(|draft| {
            draft.inputs = Default::default();
            draft.take_papers_material();
            draft.options.locks.unlock_axes();
        });
        document.start_afresh();
    }

    fn export_plots(&mut self) {
        let document = &mut self.shared.document;
        self.behind_dialog = Some(document.bookmark());
        document.end_gesture();
        document.show(plots::VIEW);
        self.open_export_dialog_in_gesture(ExportKind::Pdf);
    }

    fn turn(&mut self, steps: isize) {
        match &mut self.lesson {
            Some(progress) if steps > 0 => progress.go_on(&mut self.shared),
            Some(progress) if progress.index > 0 => {
                progress.go_to(progress.index - 1, &mut self.shared);
            }
            _ => {}
        }
    }

    fn note_attempt(&mut self) {
        if let Some(lesson) = &mut self.lesson {
            lesson.note_attempt();
        }
    }

    fn pause(&mut self) {
        for &subject in Subject::ALL {
            self.screens.of(subject).pause();
        }
    }

    fn copy_figure(&mut self) {
        let settings = self.shared.document.clone();
        let results = self.shared.results.clone();
        let is_incomplete =
            results.needle.findings.as_ref().is_some_and(|found| !found.is_complete());
        if is_incomplete && !self.is_busy() {
            self.shared.notices.tell("This study is not complete. Run it, and then copy it.");
        } else {
            self.file_jobs.copy_figure(settings, results, &self.shared.wake);
        }
    }

    pub(super) fn finish_file_jobs(&mut self, context: &egui::Context) {
        let dropped = context.input(|input| {
            input.raw.dropped_files.iter().map(|file| file.path().to_owned()).collect::<Vec<_>>()
        });
        for path in dropped.into_iter().chain(std::iter::from_fn(page::arrived_file)) {
            self.file_jobs.open(path, &self.shared.wake);
        }
        for outcome in self.file_jobs.take_finished(&self.shared.wake) {
            match (outcome, &mut self.dialog) {
                (Ok(outcome), _) => self.take_outcome(outcome, context),
                (Err(message), Some(Dialog::Open(open))) => open.error = Some(message),
                (Err(message), _) => self.shared.notices.warn(message),
            }
        }
    }

    fn take_outcome(&mut self, outcome: Outcome, context: &egui::Context) {
        if matches!(outcome, Outcome::Settings { .. } | Outcome::Lesson(..) | Outcome::Tray(..)) {
            self.shared.notices.note_arrival();
        }
        match outcome {
            Outcome::Settings { settings, carrier, path, warnings } => {
                for warning in warnings {
                    self.shared.notices.warn_for_now(warning);
                }
                self.receive(&settings, carrier);
                self.shared.notices.tell(format!("Opened {}", path.display()));
            }
            Outcome::Lesson(lesson, warnings) => {
                for warning in warnings {
                    self.shared.notices.warn_for_now(warning);
                }
                self.dialog = None;
                self.start_lesson(lesson, Lesson::FIRST_STEP);
            }
            Outcome::Tray(arrived, warnings) => {
                for warning in warnings {
                    self.shared.notices.warn_for_now(warning);
                }
                self.take_tray(&arrived);
            }
            Outcome::Picture(found) => {
                self.leave_lesson();
                self.dialog = None;
                self.screens.micrograph.take_picture(found, &mut self.shared);
            }
            Outcome::Structures(structures) => {
                self.go_to_alloy();
                let dialog = PhaseDialog::new(structures);
                if dialog.is_ambiguous() {
                    self.dialog = Some(Dialog::Phases(dialog));
                } else {
                    dialog.apply(&mut self.shared);
                }
            }
            Outcome::Table(path) => {
                self.go_to_alloy();
                self.shared.supply.forget::<TableRequest>();
                self.shared.document.show(hysteresis::VIEW);
                self.shared.document.edit(|draft| {
                    draft.options.alloy.table = Some(path);
                    draft.options.alloy.columns = Default::default();
                });
            }
            Outcome::Copied(figure) => {
                self.clipboard.copy(context, "figure", "Export it as a PNG instead.", figure);
            }
            Outcome::Saved(path) => self.shared.notices.tell(format!("Saved {}", path.display())),
        }
    }

    fn go_to_alloy(&mut self) {
        self.leave_lesson();
        self.dialog = None;
        self.shared.document.go_to(Subject::Alloy);
    }

    fn open_export_dialog(&mut self, kind: ExportKind) {
        self.shared.document.end_gesture();
        self.open_export_dialog_in_gesture(kind);
    }

    pub(super) fn open_export_of_tray(&mut self, kind: ExportKind) {
        self.open_export_dialog(kind);
        if let Some(Dialog::Export(export)) = &mut self.dialog {
            export.take_tray(true, &self.shared.document);
        }
    }

    /// Opens the dialog within the gesture that is going on, so that Cancel takes that back too.
    fn open_export_dialog_in_gesture(&mut self, kind: ExportKind) {
        // A tooltip would stay on top of the dialog until the pointer moves.
        self.deferred.push(egui::Event::PointerGone);
        self.dialog = Some(Dialog::Export(
            ExportDialog::new(
                kind,
                &self.shared.document,
                &self.shared.results,
                self.folder.clone(),
            )
            .into(),
        ));
    }

    pub(super) fn receive(&mut self, settings: &Settings, carrier: Carrier) {
        self.leave_lesson();
        // The other screens show their remarks above the picture.
        if settings.view.subject() == Subject::Needle {
            for remark in settings.remarks() {
                self.shared.notices.warn_for_now(remark);
            }
        }
        self.shared.document.receive(settings, carrier);
        self.pause();
        self.screens.needle.study.is_asked_for = true;
        self.dialog = None;
        self.behind_dialog = None;
    }

    pub(super) fn start_lesson(&mut self, lesson: Lesson, step: usize) {
        self.leave_lesson();
        self.is_offering_lessons = false;
        self.lesson = Some(LessonProgress::start(lesson, step, &mut self.shared));
    }

    pub(super) fn leave_lesson(&mut self) {
        if let Some(lesson) = self.lesson.take() {
            self.shared.document = lesson.saved;
            self.pause();
        }
    }
}
