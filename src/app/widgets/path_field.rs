//! A path that can be typed, or picked in the system's file dialog where there is one.

use std::convert::Infallible;
use std::path::PathBuf;
use std::time::{Duration, Instant};

use eframe::egui::{self, Align, Layout, RichText, Ui};

use crate::worker::{Task, Wake};

/// A system with no dialog answers just as a user who cancels does, only faster than any user.
const NO_DIALOG_WITHIN: Duration = Duration::from_millis(700);

#[derive(Default)]
pub struct PathField {
    pub text: String,
    browsing: Option<Task<Option<PathBuf>>>,
    browsing_since: Option<Instant>,
    has_no_dialog: bool,
    has_been_shown: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Purpose {
    Open,
    Save,
}

impl PathField {
    /// The typed path, without the quotes that a file manager adds, and with `~` as the home folder.
    pub fn path(&self) -> Option<PathBuf> {
        let text = self.text.trim().trim_matches(['"', '\'']);
        let at_home = text.strip_prefix("~/").and_then(|rest| Some(dirs::home_dir()?.join(rest)));
        at_home.or((!text.is_empty()).then(|| text.into()))
    }

    /// Returns whether the user pressed Enter in the field, or picked a file to open.
    pub fn ui(&mut self, ui: &mut Ui, purpose: Purpose, wake: &Wake) -> bool {
        let mut is_entered = false;
        match Task::finish(&mut self.browsing) {
            Some(Ok(Some(path))) => {
                (self.text, is_entered) = (path.display().to_string(), purpose == Purpose::Open)
            }
            Some(_) => {
                self.has_no_dialog =
                    self.browsing_since.is_some_and(|since| since.elapsed() < NO_DIALOG_WITHIN)
            }
            None => {}
        }
        ui.horizontal(|ui| {
            ui.label("File");
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                let browse = ui.add_enabled(self.browsing.is_none(), egui::Button::new("Browse…"));
                if browse.on_hover_text("Pick the file in the system's dialog.").clicked() {
                    self.browse(purpose, wake);
                }
                let field =
                    ui.add(egui::TextEdit::singleline(&mut self.text).desired_width(f32::INFINITY));
                let field = field
                    .accessible_name("File path")
                    .on_hover_text("The path of the file. ~ is your home folder.");
                if !std::mem::replace(&mut self.has_been_shown, !ui.is_sizing_pass()) {
                    field.request_focus();
                }
                is_entered |=
                    field.lost_focus() && ui.input(|input| input.key_pressed(egui::Key::Enter));
            });
        });
        if self.has_no_dialog {
            ui.label(
                RichText::new("This system has no file dialog. Type the path instead.")
                    .small()
                    .weak(),
            );
        }
        is_entered
    }

    fn browse(&mut self, purpose: Purpose, wake: &Wake) {
        let start =
            self.path().map(|path| std::path::absolute(&path).unwrap_or(path)).unwrap_or_default();
        self.browsing_since = Some(Instant::now());
        self.browsing = Some(Task::start(wake, move |_| {
            // A dialog that is sent to a missing folder does not open at all.
            let folder = start.ancestors().find(|folder| folder.is_dir());
            let dialog =
                folder.into_iter().fold(rfd::FileDialog::new(), rfd::FileDialog::set_directory);
            Ok::<_, Infallible>(match purpose {
                Purpose::Open => dialog.pick_file(),
                Purpose::Save => dialog
                    .set_file_name(start.file_name().unwrap_or_default().to_string_lossy())
                    .save_file(),
            })
        }));
    }
}
