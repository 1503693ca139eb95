//! Opening a file: choosing it, and then the two phases if a CIF file has more.

use std::path::PathBuf;

use egui::Ui;
use figure::Ink;
use physics::alloy::Structure;

use crate::app::Shared;
use crate::app::widgets::{PathField, Purpose, button, coloured, primary_button, scrolling, style};
use crate::platform::system;
use crate::worker::Wake;

#[derive(Default)]
pub struct OpenDialog {
    path: PathField,
    /// Why the last file did not open.
    pub error: Option<String>,
}

impl OpenDialog {
    /// Shows the dialog. Returns the file to try.
    pub fn ui(&mut self, ui: &mut Ui, wake: &Wake) -> Option<PathBuf> {
        ui.set_width(style::dialog_width(ui, 36.0));
        ui.heading("Open");
        ui.label("A micrograph, a CIF file, a table of alloys, a settings file, a lesson, or an exported figure.");
        let hint = if system::takes_dropped_files() {
            "You can also drop one on the window."
        } else {
            "On Wayland, files cannot be dropped on the window."
        };
        ui.weak(hint);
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
        if should_open { self.path.path() } else { None }
    }
}

pub struct PhaseDialog {
    phases: Vec<Structure>,
    /// The index of the phase that is the austenite. `None` keeps the current alloy's.
    austenite: Option<usize>,
    /// The same for the martensite.
    martensite: Option<usize>,
}

impl PhaseDialog {
    /// Proposes the first cubic phase as the austenite, and the first other one as the martensite.
    pub fn new(phases: Vec<Structure>) -> Self {
        let austenite = phases.iter().position(|phase| phase.cube.is_some());
        let other_cube = (phases.len() > 1).then_some(1);
        let martensite = phases.iter().position(|phase| phase.cube.is_none()).or(other_cube);
        Self { phases, austenite, martensite }
    }

    /// Whether the file has more than one phase that is cubic, or more than one that is not.
    pub fn is_ambiguous(&self) -> bool {
        let cubes = self.phases.iter().filter(|phase| phase.cube.is_some()).count();
        cubes > 1 || self.phases.len() - cubes > 1
    }

    pub fn apply(&self, shared: &mut Shared) {
        let parent = self.austenite.and_then(|index| self.phases[index].cube);
        let martensite = self.martensite.map(|index| &self.phases[index]);
        let sentences =
            shared.document.edit(|draft| draft.options.alloy.take_phases(parent, martensite));
        for sentence in sentences.unwrap_or_default() {
            shared.notices.explain(sentence);
        }
    }

    pub fn ui(&mut self, ui: &mut Ui, shared: &mut Shared) {
        ui.set_width(style::dialog_width(ui, 40.0));
        ui.heading("Choose the phases");
        ui.label("This file has several phases. Which two are your alloy's?");
        let height = ui.ctx().content_rect().height() - 12.0 * style::em(ui);
        scrolling::show(egui::ScrollArea::vertical().max_height(height), ui, |ui| {
            ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Wrap);
            let all = self.phases.iter().enumerate();
            let cubic = all.clone().filter(|(_, phase)| phase.cube.is_some());
            list(ui, "austenite", &mut self.austenite, cubic);
            list(ui, "martensite", &mut self.martensite, all);
        });
        ui.separator();
        ui.horizontal(|ui| {
            let take =
                ui.add_enabled(self.austenite != self.martensite, primary_button(ui, "Take these"));
            if take
                .on_hover_text("Analyse this alloy.")
                .on_disabled_hover_text("Choose two different phases.")
                .clicked()
            {
                self.apply(shared);
                ui.close();
            }
            if button(ui, "Cancel", "Keep the current alloy.") {
                ui.close();
            }
        });
    }
}

fn list<'a>(
    ui: &mut Ui,
    role: &str,
    chosen: &mut Option<usize>,
    phases: impl Iterator<Item = (usize, &'a Structure)>,
) {
    ui.separator();
    ui.strong(format!("The {role}"));
    for (index, phase) in phases {
        ui.radio_value(chosen, Some(index), phase.to_string());
    }
    ui.radio_value(chosen, None, format!("Keep the current {role}"));
}
