//! The window: a shell around a list of screens. `shell/frame.rs` has the order of things in one
//! frame, and is the place to start.

mod action;
mod dialogs;
pub(crate) mod headless;
mod screens;
mod shared;
mod shell;
mod state;
#[cfg(test)]
mod tests;
mod widgets;

use std::path::PathBuf;

pub(crate) use action::{Action, Command, HelpPage};
pub(crate) use shared::Shared;
use shell::Window;
pub(crate) use state::autosave::Autosave;
pub(crate) use state::clipboard::{Clipboard, Clipping};
pub(crate) use state::document::{Document, DocumentEvent};
pub(crate) use state::file_jobs::{FileJobs, Outcome};
pub(crate) use state::lesson_progress::{LessonOverlay, LessonProgress};
pub(crate) use state::memory::{Memory, Recalled};
pub(crate) use state::notices::Notices;
use widgets::style;

use crate::lesson::Lesson;
use crate::platform::window;

pub(crate) fn open(
    recalled: Recalled,
    lesson: Option<Lesson>,
    is_presenting: bool,
    file: Option<PathBuf>,
) -> Result<(), impl std::error::Error> {
    window::run(style::LEAST_WINDOW, icon, move |context| {
        shell::probe::install(context);
        let mut window = Window::new(context, recalled, lesson, is_presenting);
        file.into_iter().for_each(|file| window.file_jobs.open(file, &window.shared.wake));
        Box::new(window)
    })
}

fn icon() -> Result<egui::IconData, String> {
    let icon = crate::export::icon(128).map_err(|error| error.to_string())?;
    Ok(egui::IconData { rgba: icon.pixels, width: icon.width, height: icon.height })
}
