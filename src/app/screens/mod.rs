//! The list of all screens. Each is a folder with its side panel, its state and its background work.

mod alloy;
pub(super) mod controls;
mod micrograph;
pub(super) mod needle;
mod screen;
mod transform;

pub use screen::Screen;

use crate::subject::Subject;
use crate::worker::Wake;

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
