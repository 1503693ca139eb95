//! The real window with no screen behind it, for timing its frames.

use std::time::Instant;

use super::{Document, Launch};
use crate::app::shell::Window;

pub(crate) struct Headless {
    context: egui::Context,
    window: Window,
}

impl Headless {
    pub fn new() -> Self {
        let context = egui::Context::default();
        Self { window: Window::new(&context, Launch::default()), context }
    }

    pub fn document(&mut self) -> &mut Document {
        &mut self.window.shared.document
    }

    pub fn is_busy(&self) -> bool {
        self.window.is_busy()
    }

    pub fn is_solving(&self) -> bool {
        self.window.screens.needle.session.job().is_some()
    }

    /// Builds and tessellates one frame of 1920 × 1080, and returns the seconds that it took.
    pub fn frame(&mut self) -> f64 {
        self.timed_frame(false)
    }

    /// The same with the mouse button down.
    pub fn frame_in_drag(&mut self) -> f64 {
        self.timed_frame(true)
    }

    fn timed_frame(&mut self, is_dragging: bool) -> f64 {
        let button = egui::Event::PointerButton {
            pos: egui::pos2(100.0, 1070.0),
            button: egui::PointerButton::Primary,
            pressed: is_dragging,
            modifiers: egui::Modifiers::NONE,
        };
        let screen_rect =
            Some(egui::Rect::from_min_size(egui::Pos2::ZERO, egui::vec2(1920.0, 1080.0)));
        let input = egui::RawInput { screen_rect, events: vec![button], ..Default::default() };
        let began = Instant::now();
        let mut output = self.context.run_ui(input, |ui| self.window.frame(ui));
        std::hint::black_box(
            self.context.tessellate(std::mem::take(&mut output.shapes), output.pixels_per_point),
        );
        output.drop_without_applying_deltas();
        began.elapsed().as_secs_f64()
    }
}
