//! The window's state.

use std::collections::BTreeSet;
use std::path::PathBuf;
use std::sync::Arc;

use eframe::egui::{self};

use super::dialogs::export::ExportDialog;
use super::dialogs::open::OpenDialog;
use super::panels::canvas::Canvas;
use super::state::autosave::Autosave;
use super::state::camera::Camera;
use super::state::course::Course;
use super::state::examination::Examination;
use super::state::file_jobs::FileJobs;
use super::state::memory::{Memory, Recalled};
use super::state::notices::Notices;
use super::state::playback::{Origin, Replay};
use super::state::session::Session;
use super::state::undo::Undo;
use super::state::view_results::ViewResults;
use super::widgets::style;
use crate::figure::{Content, Live, Theme, ViewKind};
use crate::lesson::Lesson;
use crate::platform::page;
use crate::settings::Settings;
use crate::worker::Wake;

pub enum Dialog {
    Open(OpenDialog),
    Export(Box<ExportDialog>),
    Help,
}

/// What the page's address stands for.
#[derive(Clone, PartialEq)]
pub enum Linked {
    Settings(Box<Settings>),
    /// The index of a built-in one.
    Lesson(usize),
}

pub(crate) struct Window {
    pub settings: Settings,
    pub theme: Option<Theme>,
    pub is_presenting: bool,
    pub is_offering_lessons: bool,
    /// The indices of the built-in lessons that have been finished.
    pub lessons_done: BTreeSet<usize>,

    pub wake: Wake,
    pub session: Session,
    pub view_results: ViewResults,
    pub examination: Examination,
    pub file_jobs: FileJobs,
    pub autosave: Autosave,
    pub linked: Option<Linked>,

    pub camera: Camera,
    pub canvas: Canvas,
    pub replay: Option<Replay>,
    pub lesson: Option<Course>,
    pub dialog: Option<Dialog>,
    /// The settings whose view comes back when the dialog closes.
    pub view_behind_dialog: Option<Settings>,
    /// The time at which to take a screenshot. Until then, notices and tooltips keep away.
    pub shutter: Option<f64>,
    /// How many live plots fit under the canvas.
    pub room_for_plots: Option<usize>,
    pub notices: Notices,
    pub undo: Undo,
    /// Where the last export went.
    pub folder: PathBuf,
    pub font_size: f32,
    /// Input that is held back for the next frame.
    pub deferred: Vec<egui::Event>,
}

impl Window {
    pub fn new(
        context: &egui::Context,
        recalled: Recalled,
        lesson: Option<Lesson>,
        is_presenting: bool,
    ) -> Self {
        style::install_font(context);
        let Recalled {
            memory: Memory { mut settings, theme, has_offered_lessons, lessons_done },
            path,
            notice,
        } = recalled;
        let repainter = context.clone();
        let wake: Wake = Arc::new(move || repainter.request_repaint());
        let repainter = context.clone();
        page::wake_on_arrival(move || repainter.request_repaint());
        let mut notices = Notices::default();
        notice.into_iter().for_each(|notice| notices.warn(notice));
        Self {
            undo: Undo::new(&settings),
            is_offering_lessons: !has_offered_lessons && lesson.is_none(),
            lesson: lesson.map(|lesson| Course::start(lesson, &mut settings)),
            session: Session::new(&wake),
            view_results: ViewResults::default(),
            examination: Examination::default(),
            file_jobs: FileJobs::default(),
            autosave: Autosave::new(path),
            linked: None,
            camera: Camera::default(),
            canvas: Canvas::default(),
            replay: None,
            dialog: None,
            view_behind_dialog: None,
            shutter: None,
            room_for_plots: None,
            folder: std::env::current_dir().unwrap_or_default(),
            font_size: 0.0,
            deferred: Vec::new(),
            settings,
            theme,
            is_presenting,
            lessons_done,
            wake,
            notices,
        }
    }

    /// Whether any result is still on its way.
    pub fn is_busy(&self) -> bool {
        self.session.job().is_some()
            || self.lesson.as_ref().is_some_and(Course::is_busy)
            || self.view_results.is_busy()
            || self.examination.is_busy()
            || self.file_jobs.is_busy()
    }

    /// The results to draw from, with the replay's iterate in place of the needle.
    pub fn content(&self) -> Content {
        let mut content = Content {
            needle: self.session.needle.clone(),
            own: self.session.own.clone(),
            examined: self
                .examination
                .examined()
                .filter(|_| self.settings.view.kind == ViewKind::Micrograph),
            ..Content::default()
        };
        match (&self.replay, &mut content.own) {
            (Some(replay), Some(own)) if replay.origin == Origin::OwnShape => {
                own.specimen = Arc::clone(replay.specimen())
            }
            (Some(replay), _) => content.needle = Some(Arc::clone(replay.specimen())),
            (None, _) => {}
        }
        self.view_results.add_to(&mut content, &self.settings);
        let replay = self.replay.as_ref().filter(|replay| replay.origin == Origin::Wedge);
        content.live = Live {
            trail: self.session.trail.clone(),
            histories: match replay {
                Some(_) if content.histories.len() > 1 => content.histories.clone(),
                Some(replay) => vec![replay.history()],
                None => Vec::from_iter(self.session.history.clone()),
            },
            replayed: replay.map(|replay| replay.index),
            room: self.room_for_plots,
        };
        content
    }

    /// During a lesson, the state worth remembering is the one from before it.
    pub fn memory(&self) -> Memory {
        let before_lesson = self.lesson.as_ref().map(|lesson| &lesson.saved);
        let settings =
            before_lesson.or(self.view_behind_dialog.as_ref()).unwrap_or(&self.settings).clone();
        Memory {
            settings,
            theme: self.theme,
            has_offered_lessons: true,
            lessons_done: self.lessons_done.clone(),
        }
    }
}
