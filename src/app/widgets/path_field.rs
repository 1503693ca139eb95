//! A path that can be typed, or picked in the system's file dialog where there is one.

use std::convert::Infallible;
use std::path::PathBuf;
use std::time::Duration;

use egui::Ui;
use egui::text::{CCursor, CCursorRange};
use web_time::Instant;

use super::{aside, from_right};
use crate::platform::{ABILITIES, files};
use crate::worker::{Task, Wake};

/// A dialog that closes sooner than this never opened. A system with no dialog answers just as a user
/// who cancels does, only faster.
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
        let at_home = text.strip_prefix("~/").and_then(|rest| Some(files::home()?.join(rest)));
        at_home.or((!text.is_empty()).then(|| text.into()))
    }

    /// Shows the field. Returns whether the user pressed Enter in it, or picked a file to open.
    pub fn ui(&mut self, ui: &mut Ui, purpose: Purpose, wake: &Wake) -> bool {
        let mut is_entered = false;
        match Task::finish(&mut self.browsing) {
            Some(Ok(Some(path))) => {
                self.text = path.display().to_string();
                is_entered = purpose == Purpose::Open;
            }
            Some(_) => {
                self.has_no_dialog =
                    self.browsing_since.is_some_and(|since| since.elapsed() < NO_DIALOG_WITHIN);
            }
            None => {}
        }
        ui.horizontal(|ui| {
            ui.label("File");
            from_right(ui, |ui| {
                let tip = if ABILITIES.has_folders {
                    let browse =
                        ui.add_enabled(self.browsing.is_none(), egui::Button::new("Browse…"));
                    if browse.on_hover_text("Pick the file in the system's dialog.").clicked() {
                        self.browse(purpose, wake);
                    }
                    "The path of the file. ~ is your home folder."
                } else {
                    "The name to download it under."
                };
                let mut output = egui::TextEdit::singleline(&mut self.text)
                    .desired_width(f32::INFINITY)
                    .show(ui);
                let field = output
                    .response
                    .response
                    .clone()
                    .accessible_name("File path")
                    .on_hover_text(tip);
                // On a touch screen, the focus would bring up a keyboard over the dialog.
                if !self.has_been_shown && !ui.input(|input| input.has_touch_screen()) {
                    field.request_focus();
                }
                self.has_been_shown = !ui.is_sizing_pass();
                // Typing then replaces the name, and keeps the folder.
                if field.gained_focus() {
                    let name = self.text.rfind(std::path::is_separator).map_or(0, |at| at + 1);
                    let [start, end] = [&self.text[..name], &self.text]
                        .map(|text| CCursor::new(text.chars().count()));
                    output.state.cursor.set_char_range(Some(CCursorRange::two(start, end)));
                    output.state.store(ui.ctx(), field.id);
                }
                is_entered |=
                    field.lost_focus() && ui.input(|input| input.key_pressed(egui::Key::Enter));
            });
        });
        if self.has_no_dialog {
            aside(ui, "This system has no file dialog. Type the path instead.");
        }
        is_entered
    }

    fn browse(&mut self, purpose: Purpose, wake: &Wake) {
        let start =
            self.path().map(|path| std::path::absolute(&path).unwrap_or(path)).unwrap_or_default();
        self.browsing_since = Some(Instant::now());
        let browse = match purpose {
            Purpose::Open => files::browse_to_open,
            Purpose::Save => files::browse_to_save,
        };
        let ask = move || Ok::<_, Infallible>(browse(&start));
        self.browsing = Some(Task::waiting(wake, ask));
    }
}
