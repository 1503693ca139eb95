//! Choosing a file to open.

use std::path::PathBuf;

use egui::Ui;
use figure::Ink;

use crate::app::widgets::{PathField, Purpose, button, coloured, primary_button, style};
use crate::platform::system;
use crate::worker::Wake;

#[derive(Default)]
pub struct OpenDialog {
    path: PathField,
    /// Why the last file did not open.
    pub error: Option<String>,
}

impl OpenDialog {
    /// Returns the file to try.
    pub fn ui(&mut self, ui: &mut Ui, wake: &Wake) -> Option<PathBuf> {
        ui.set_width(style::dialog_width(ui, 36.0));
        ui.heading("Open");
        ui.label("A micrograph, a CIF file, a table of alloys, a settings file, a lesson, or an exported figure.");
        ui.weak(match system::takes_dropped_files() {
            true => "You can also drop one on the window.",
            false => "On Wayland, files cannot be dropped on the window.",
        });
        let mut should_open = self.path.ui(ui, Purpose::Open, wake);
        if let Some(error) = &self.error {
            coloured(ui, error, Ink::Warning);
        }
        ui.horizontal(|ui| {
            let open = ui.add_enabled(self.path.path().is_some(), primary_button(ui, "Open file"));
            should_open |= open.on_hover_text("Read this file.").clicked();
            if button(ui, "Cancel", "Keep the current settings.") {
                ui.close();
            }
        });
        self.path.path().filter(|_| should_open)
    }
}
