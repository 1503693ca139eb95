//! The window. `frame.rs` has the order of things in one frame, and is the place to start.

mod action;
mod address;
mod dialogs;
mod frame;
pub(crate) mod headless;
mod panels;
mod perform;
mod probe;
mod state;
#[cfg(test)]
mod tests;
mod widgets;
mod window;

use eframe::egui;
pub(crate) use state::memory::Memory;
use state::memory::Recalled;
use widgets::style;
use window::Window;

use crate::export;
use crate::lesson::Lesson;
use crate::platform;

pub(crate) fn open(
    recalled: Recalled,
    lesson: Option<Lesson>,
    is_presenting: bool,
) -> Result<(), impl std::error::Error> {
    platform::window::run(style::LEAST_WINDOW, icon, move |context| {
        probe::install(context);
        Box::new(Window::new(context, recalled, lesson, is_presenting))
    })
}

fn icon() -> Result<egui::IconData, String> {
    let icon = export::icon(128).map_err(|error| error.to_string())?;
    Ok(egui::IconData { rgba: icon.pixels, width: icon.width, height: icon.height })
}
