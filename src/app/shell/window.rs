//! The window's state.

use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;
use std::sync::Arc;

use figure::Theme;

use super::canvas::Canvas;
use super::keyboard::Keyboard;
use crate::app::dialogs::export::ExportDialog;
use crate::app::dialogs::open::{OpenDialog, PhaseDialog};
use crate::app::dialogs::share::ShareDialog;
use crate::app::dialogs::views::ViewGallery;
use crate::app::screens::Screens;
use crate::app::widgets::style;
use crate::app::{
    Autosave, Clipboard, Document, FileJobs, HelpPage, Launch, LessonProgress, Memory, Notices,
    Previews, Recalled, Shared, Trail,
};
use crate::lesson::{Lesson, LessonName, LessonPlace};
use crate::platform::page;
use crate::settings::{Bookmark, Settings};
use crate::worker::{BackgroundSupply, Wake};

pub enum Dialog {
    Open(OpenDialog),
    Export(Box<ExportDialog>),
    Help(HelpPage),
    Phases(PhaseDialog),
    Recap,
    Views(ViewGallery),
    /// The kept state with this index.
    State(usize),
    Share(ShareDialog),
}

/// What the page's address stands for.
#[derive(Clone, PartialEq)]
pub struct Linked {
    pub settings: Settings,
    /// The open lesson. If there is one, the address names it in place of the settings.
    pub lesson: Option<LessonPlace>,
    pub is_presenting: bool,
}

pub(crate) struct Window {
    pub shared: Shared,
    pub screens: Screens,
    /// The settings for which the results were last found.
    pub found_for: Settings,
    pub theme: Option<Theme>,
    pub is_offering_lessons: bool,
    /// The built-in lessons that have been finished.
    pub lessons_done: BTreeSet<LessonName>,
    /// For each step of those lessons that has been explained, whether the last prediction was right.
    pub predictions: BTreeMap<LessonPlace, bool>,

    pub file_jobs: FileJobs,
    pub autosave: Autosave,
    pub clipboard: Clipboard,
    pub keyboard: Keyboard,
    pub linked: Option<Linked>,

    /// Where the user has put the HTML file, for the links that a desktop makes.
    pub address: String,
    /// Whether it is a figure in someone's web page.
    pub is_embedded: bool,

    pub previews: Previews,
    pub trail: Trail,
    pub canvas: Canvas,
    pub lesson: Option<LessonProgress>,
    pub dialog: Option<Dialog>,
    /// The view that comes back when the dialog closes.
    pub behind_dialog: Option<Bookmark>,
    /// The time at which to take a screenshot. Until then, notices and tooltips keep away.
    pub screenshot_time: Option<f64>,

    /// Where the last export went.
    pub folder: PathBuf,
    /// The size for which the style was last set up.
    pub font_size: Option<f32>,
    /// Input that is held back for the next frame.
    pub deferred: Vec<egui::Event>,
}

impl Window {
    pub fn new(context: &egui::Context, launch: Launch) -> Self {
        let Launch { recalled, lesson, is_presenting, file } = launch;
        style::install_font(context);
        let Recalled { memory, path, notice } = recalled;
        let Memory {
            settings,
            theme,
            has_offered_lessons,
            lessons_done,
            predictions,
            lesson: left_open,
            choices,
            shelf,
            address,
        } = memory;
        let repainter = context.clone();
        let wake: Wake = Arc::new(move || repainter.request_repaint());
        let repainter = context.clone();
        page::wake_on_arrival(move || repainter.request_repaint());
        let mut notices = Notices::default();
        if let Some(notice) = notice {
            notices.warn(notice);
        }
        let mut shared = Shared {
            document: Document::new(settings.clone(), shelf),
            results: Default::default(),
            supply: BackgroundSupply::new(&wake),
            wake,
            notices,

            actions: Vec::new(),
            is_presenting,
            is_in_lesson: false,
            has_dialog: false,
            is_opening: false,
            is_dragging: false,
            pull: None,
            needs_fade: false,
        };
        let lesson = match (lesson, left_open) {
            (Some(lesson), _) => {
                Some(LessonProgress::start(lesson, Lesson::FIRST_STEP, &mut shared))
            }
            (None, Some(LessonPlace { lesson: name, step })) => {
                let mut progress = LessonProgress::start(name.lesson().clone(), step, &mut shared);
                progress.restore(&choices);
                Some(progress)
            }
            (None, None) => None,
        };
        let mut window = Self {
            is_offering_lessons: !has_offered_lessons && lesson.is_none(),
            lesson,
            screens: Screens::new(&shared.wake),
            address,
            is_embedded: false,
            previews: Previews::default(),
            trail: Trail::new(settings.view),
            found_for: settings,
            file_jobs: FileJobs::default(),
            autosave: Autosave::new(path),
            clipboard: Clipboard::default(),
            keyboard: Keyboard::default(),
            linked: None,
            canvas: Canvas::default(),
            dialog: None,
            behind_dialog: None,
            screenshot_time: None,
            // Without a working folder, a bare file name still does.
            folder: std::env::current_dir().unwrap_or_default(),
            font_size: None,
            deferred: Vec::new(),
            theme,
            lessons_done,
            predictions,
            shared,
        };
        if let Some(file) = file {
            window.file_jobs.open(file, &window.shared.wake);
        }
        window
    }

    /// Whether any result is still on its way.
    pub fn is_busy(&self) -> bool {
        self.screens.is_busy()
            || self.shared.supply.is_busy()
            || self.lesson.as_ref().is_some_and(LessonProgress::is_busy)
            || self.file_jobs.is_busy()
            || self.previews.is_busy()
    }

    pub fn is_in_talk(&self) -> bool {
        self.lesson.as_ref().is_some_and(|progress| progress.is_talk)
    }

    /// What to store for the next start. During a lesson, that is the user's own settings and not the
    /// lesson's scene. While the export dialog is open, it is the settings that Cancel would restore.
    pub fn memory(&self) -> Memory {
        let document = self.lesson.as_ref().map_or(&self.shared.document, |lesson| &lesson.saved);
        let is_exporting = matches!(self.dialog, Some(Dialog::Export(_)));
        let settings: &Settings = if is_exporting { document.before_gesture() } else { document };
        Memory {
            settings: settings.clone(),
            theme: self.theme,
            has_offered_lessons: true,
            lessons_done: self.lessons_done.clone(),
            predictions: self.predictions.clone(),
            lesson: self.lesson.as_ref().and_then(LessonProgress::place),
            choices: self.lesson.as_ref().map(LessonProgress::choices).unwrap_or_default(),
            shelf: document.shelf.clone(),
            address: self.address.clone(),
        }
    }
}
