//! The screens, and what the shell asks of them. Each is a folder with its side panel, its state and
//! its background work.

mod alloy;
pub(super) mod controls;
mod micrograph;
pub(super) mod needle;
mod transform;

use egui::{Context, Ui};

use crate::app::widgets::{PointerUse, Pointing};
use crate::app::{Action, Shared};
use crate::settings::Settings;
use crate::subject::Subject;
use crate::worker::Wake;

/// One screen of the window. The first four methods are called on every screen, and the others on the
/// one in view. A hidden screen keeps its work.
pub trait Screen {
    /// Adds the results that only this screen has, to those that have just been found.
    fn add_results(&mut self, _shared: &mut Shared) {}

    /// Moves on, and asks its own thread for what is now wanted, once the user has had their say.
    fn advance(&mut self, _context: &Context, _shared: &mut Shared) {}

    /// Stops changing the settings by itself.
    fn pause(&mut self) {}

    /// Whether any result of its own is still on its way.
    fn is_busy(&self) -> bool {
        false
    }

    fn show_side(&mut self, ui: &mut Ui, shared: &mut Shared);

    /// Shows the few numbers that a lesson has under its text.
    fn show_beside_lesson(&mut self, _ui: &mut Ui, _shared: &mut Shared) {}

    /// Shows the screen's buttons in the row above the picture, from the right.
    fn show_buttons(&mut self, _ui: &mut Ui, _shared: &mut Shared) {}

    /// Shows the screen's panels above and below the picture.
    fn show_bars(&mut self, _ui: &mut Ui, _shared: &mut Shared) {}

    /// Whether the picture's handles can be dragged now.
    fn has_handles(&self) -> bool {
        true
    }

    fn interact(&mut self, _ui: &Ui, _pointing: &Pointing<'_>, _shared: &mut Shared) -> PointerUse {
        PointerUse::Nothing
    }

    /// Carries out an action that the shell leaves to the screens.
    fn perform(&mut self, _action: Action, _context: &Context, _shared: &mut Shared) {}

    /// What is wrong with the result on show, if the figure itself does not say.
    fn warning(&self, _settings: &Settings) -> Option<String> {
        None
    }
}

pub struct Screens {
    pub needle: needle::NeedleScreen,
    pub transform: transform::TransformScreen,
    pub alloy: alloy::AlloyScreen,
    pub micrograph: micrograph::MicrographScreen,
}

impl Screens {
    pub fn new(wake: &Wake) -> Self {
        Self {
            needle: needle::NeedleScreen::new(wake),
            transform: Default::default(),
            alloy: Default::default(),
            micrograph: Default::default(),
        }
    }

    pub fn is_busy(&self) -> bool {
        let all: [&dyn Screen; 4] = [&self.needle, &self.transform, &self.alloy, &self.micrograph];
        all.iter().any(|screen| screen.is_busy())
    }

    pub fn of(&mut self, subject: Subject) -> &mut dyn Screen {
        match subject {
            Subject::Needle => &mut self.needle,
            Subject::Transform => &mut self.transform,
            Subject::Alloy => &mut self.alloy,
            Subject::Micrograph => &mut self.micrograph,
        }
    }
}
