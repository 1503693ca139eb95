//! The window's state, and the order of things in one frame.

use std::path::PathBuf;
use std::sync::Arc;

use eframe::egui::{self, Ui};

use super::action::Action;
use super::autosave::Autosave;
use super::camera::Camera;
use super::canvas::Canvas;
use super::companions::Companions;
use super::errands::Errands;
use super::export_dialog::ExportDialog;
use super::lesson_panel::LessonPanel;
use super::notices::Notices;
use super::open_dialog::OpenDialog;
use super::replay::{Origin, Replay};
use super::results::Results;
use super::session::{Session, UNNOTICED};
use super::style;
use super::undo::Undo;
use crate::export::{Memory, Recalled};
use crate::figure::{Content, OwnShape, Theme, ViewKind};
use crate::lesson::Lesson;
use crate::model::Parabolas;
use crate::settings::Settings;
use crate::worker::Wake;

pub(super) enum Dialog {
    Open(OpenDialog),
    Export(Box<ExportDialog>),
    Help,
}

pub(crate) struct Window {
    pub settings: Settings,
    pub(super) theme: Option<Theme>,
    pub(super) is_presenting: bool,
    pub(super) is_offering_lessons: bool,

    pub(super) wake: Wake,
    pub(super) session: Session,
    pub(super) companions: Companions,
    pub(super) errands: Errands,
    autosave: Autosave,

    pub(super) camera: Camera,
    pub(super) canvas: Canvas,
    pub(super) replay: Option<Replay>,
    pub(super) lesson: Option<LessonPanel>,
    pub(super) dialog: Option<Dialog>,
    pub(super) notices: Notices,
    pub(super) undo: Undo,
    /// Where the last export went.
    pub(super) folder: PathBuf,
    font_size: f32,
    /// Input that is held back for the next frame.
    deferred: Vec<egui::Event>,
}

impl Window {
    pub fn new(
        context: &egui::Context,
        recalled: Recalled,
        lesson: Option<Lesson>,
        is_presenting: bool,
    ) -> Self {
        style::install_font(context);
        let Recalled { memory: Memory { mut settings, theme, has_offered_lessons }, path, notice } =
            recalled;
        let repainter = context.clone();
        let wake: Wake = Arc::new(move || repainter.request_repaint());
        let mut notices = Notices::default();
        notice.into_iter().for_each(|notice| notices.warn(notice));
        Self {
            undo: Undo::new(settings.parameters),
            is_offering_lessons: !has_offered_lessons && lesson.is_none(),
            lesson: lesson.map(|lesson| LessonPanel::start(lesson, &mut settings)),
            session: Session::new(&wake),
            companions: Companions::default(),
            errands: Errands::default(),
            autosave: Autosave::new(path),
            camera: Camera::default(),
            canvas: Canvas::default(),
            replay: None,
            dialog: None,
            folder: std::env::current_dir().unwrap_or_default(),
            font_size: 0.0,
            deferred: Vec::new(),
            settings,
            theme,
            is_presenting,
            wake,
            notices,
        }
    }

    /// One frame: take in what has arrived, draw from the state, and ask for what is now missing.
    pub fn frame(&mut self, ui: &mut Ui) {
        let context = ui.ctx().clone();
        self.dress(ui);
        let before = self.settings.clone();
        self.session.collect();
        self.finish_errands(&context);
        self.follow_replay(&context);
        self.follow_companions(is_dragging(&context));

        let rival = self.companions.rival(self.session.finished.as_ref());
        let results = Results::new(&self.session, self.replay.as_ref(), &self.settings, rival);
        let mut actions =
            if self.dialog.is_none() { Action::from_keys(&context) } else { Vec::new() };
        self.panels(ui, &results, &mut actions);
        for &action in &actions {
            self.perform(action, &context);
        }
        let has_view_changed = self.settings.view.kind != before.view.kind;
        self.settings
            .reconcile(has_view_changed)
            .into_iter()
            .for_each(|what| self.notices.tell(what));

        let is_dragging = is_dragging(&context);
        // While a released needle is played back, the handles follow it and ask for nothing.
        if !self.replay.as_ref().is_some_and(|replay| replay.origin == Origin::OwnShape) {
            self.session.follow(&self.settings, is_dragging);
        }
        if !is_dragging && self.lesson.is_none() {
            self.undo.note(self.settings.parameters);
        }
        self.autosave.follow(&context, self.memory(), &self.wake, &mut self.notices);
        if self.settings != before || !actions.is_empty() {
            context.request_repaint();
        }
        if let Some(left) = self.session.waited().and_then(|waited| UNNOTICED.checked_sub(waited)) {
            context.request_repaint_after(left);
        }
    }

    /// Whether any result is still on its way.
    pub fn is_busy(&self) -> bool {
        self.session.job().is_some() || self.companions.is_busy() || self.errands.is_busy()
    }

    /// The results to draw from, with the replay's iterate in place of the needle.
    pub(super) fn content(&self) -> Content {
        let mut content = Content {
            needle: self.session.needle.clone(),
            own: self.session.own.clone(),
            ..Content::default()
        };
        match (&self.replay, &mut content.own) {
            (Some(replay), Some(own)) if replay.origin == Origin::OwnShape => {
                own.specimen = Arc::clone(replay.specimen())
            }
            (Some(replay), _) => content.needle = Some(Arc::clone(replay.specimen())),
            (None, _) => {}
        }
        self.companions.add_to(&mut content, &self.settings);
        content
    }

    fn dress(&mut self, ui: &mut Ui) {
        let font_size = style::fitting_size(ui.ctx(), self.is_presenting);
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

    fn follow_companions(&mut self, is_dragging: bool) {
        let (settings, wake) = (&self.settings, &self.wake);
        let is_comparing = self.replay.is_some() && settings.view.compares_optimizers;
        self.companions.follow_pin(settings, self.session.needle.as_ref(), wake);
        self.companions.follow_rival(self.session.finished.filter(|_| !is_dragging), wake);
        self.companions.follow_histories(
            settings,
            settings.view.kind == ViewKind::History || is_comparing,
            wake,
        );
        self.companions.follow_study(settings, is_dragging, &self.session.worker, wake);
    }

    /// During a lesson, the state worth remembering is the one from before it.
    fn memory(&self) -> Memory {
        let settings = self.lesson.as_ref().map_or(&self.settings, |lesson| &lesson.saved).clone();
        Memory { settings, theme: self.theme, has_offered_lessons: true }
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
