//! The window: a shell around a list of screens. `shell/frame.rs` has the order of things in one
//! frame, and is the place to start.

mod action;
mod dialogs;
pub(crate) mod headless;
mod screens;
mod shell;
mod state;
#[cfg(test)]
mod tests;
mod widgets;

use std::path::PathBuf;

pub(crate) use action::{Action, Command, HelpPage, TrayAction};
use shell::Window;
pub(crate) use state::document::{Document, DocumentEvent, SetError};
pub(crate) use state::file_jobs::{Clipboard, Clipping, FileJobs, Outcome};
pub(crate) use state::lesson_progress::{Choices, LessonOverlay, LessonProgress};
pub(crate) use state::memory::{Autosave, Memory, Recalled};
pub(crate) use state::notices::Notices;
pub(crate) use state::previews::Previews;
pub(crate) use state::trail::Trail;
use widgets::style;

use crate::lesson::Lesson;
use crate::platform::window;
use crate::subject::needle::Pull;
use crate::subject::{Format, Results, Scene};
use crate::worker::{BackgroundSupply, Wake};

/// What the shell, the screens and the widgets all work on.
pub(crate) struct Shared {
    pub document: Document,
    /// What there is so far of the results that the view needs.
    pub results: Results,
    pub supply: BackgroundSupply,
    pub wake: Wake,
    pub notices: Notices,
    /// What has been asked for in this frame. The shell carries it out once all is drawn.
    pub actions: Vec<Action>,
    pub is_presenting: bool,
    pub is_in_lesson: bool,
    pub has_dialog: bool,
    /// Whether a file is being read.
    pub is_opening: bool,
    /// Whether the settings are in motion: under the pointer, under a key, or in a lesson's glide.
    pub is_dragging: bool,
    /// How the needle is held in this frame, if it is.
    pub pull: Option<Pull>,
    /// Whether the picture has changed as a whole, so that the old one should fade out.
    pub needs_fade: bool,
}

impl Shared {
    /// Runs some widgets. If the user changes anything with them, a lesson counts that as an attempt.
    pub fn noting_attempts<T>(&mut self, widgets: impl FnOnce(&mut Self) -> T) -> T {
        let before = self.document.edit_count();
        let outcome = widgets(self);
        if self.is_in_lesson && self.document.edit_count() > before {
            self.actions.push(Action::NoteAttempt);
        }
        outcome
    }

    /// The view with its results.
    pub fn scene(&self, format: Format) -> Scene<'_> {
        self.document.scene(&self.results, format)
    }
}

/// What the window starts with.
#[derive(Default)]
pub(crate) struct Launch {
    pub recalled: Recalled,
    pub lesson: Option<Lesson>,
    pub is_presenting: bool,
    /// A file to open at once.
    pub file: Option<PathBuf>,
}

pub(crate) fn open(launch: Launch) -> Result<(), impl std::error::Error> {
    window::run(style::MIN_WINDOW, icon, move |context| {
        shell::page::install_probe(context);
        Box::new(Window::new(context, launch))
    })
}

fn icon() -> Result<egui::IconData, String> {
    let icon = crate::export::icon(128).map_err(|error| error.to_string())?;
    Ok(egui::IconData { rgba: icon.pixels, width: icon.width, height: icon.height })
}
