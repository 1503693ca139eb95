//! The real window with no screen behind it, for timing its frames.

use std::time::Instant;

use super::{Document, Launch};
use crate::app::shell::Window;

/// A place where the mouse touches nothing.
const ASIDE: egui::Pos2 = egui::pos2(100.0, 1070.0);

pub(crate) struct Headless {
    context: egui::Context,
    window: Window,
    /// The pointer's shape in the last frame.
    cursor: egui::CursorIcon,
}

impl Headless {
    pub fn new() -> Self {
        let context = egui::Context::default();
        Self {
            window: Window::new(&context, Launch::default()),
            context,
            cursor: Default::default(),
        }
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
        self.frame_with_mouse(ASIDE, false)
    }

    /// The same with the mouse button down.
    pub fn frame_in_drag(&mut self) -> f64 {
        self.frame_with_mouse(ASIDE, true)
    }

    /// Finds the needle's upper face, and pulls it up and down. Returns the time of each frame that
    /// shows a new shape, if the needle has followed.
    pub fn pull(&mut self, frame_count: u16) -> Option<Vec<f64>> {
        let mut column = (150_u16..500).map(|y| egui::pos2(900.0, y.into()));
        let face = column.find(|&at| {
            self.frame_with_mouse(at, false);
            self.cursor == egui::CursorIcon::ResizeVertical
        })?;
        self.frame_with_mouse(face, true);
        let shape = |this: &Self| Some(this.window.shared.results.needle.own.as_ref()?.faces);
        let time_of_step = |step: u16| {
            let lift = 30.0 + 20.0 * (f32::from(step) / 10.0).sin();
            let old = shape(self);
            // Frames follow each other without a pause, as they do in the other measurements.
            (0..1000).find_map(|_| {
                let time = self.frame_with_mouse(face - egui::vec2(0.0, lift), true);
                (shape(self) != old).then_some(time)
            })
        };
        (0..frame_count).map(time_of_step).collect()
    }

    fn frame_with_mouse(&mut self, pos: egui::Pos2, is_down: bool) -> f64 {
        let button = egui::Event::PointerButton {
            pos,
            button: egui::PointerButton::Primary,
            pressed: is_down,
            modifiers: egui::Modifiers::NONE,
        };
        let screen_rect =
            Some(egui::Rect::from_min_size(egui::Pos2::ZERO, egui::vec2(1920.0, 1080.0)));
        let mut events = vec![egui::Event::PointerMoved(pos)];
        if self.context.input(|input| input.pointer.primary_down()) != is_down {
            events.push(button);
        }
        let input = egui::RawInput { screen_rect, events, ..Default::default() };
        let began = Instant::now();
        let mut output = self.context.run_ui(input, |ui| self.window.frame(ui));
        std::hint::black_box(
            self.context.tessellate(std::mem::take(&mut output.shapes), output.pixels_per_point),
        );
        self.cursor = output.platform_output.cursor_icon;
        output.drop_without_applying_deltas();
        began.elapsed().as_secs_f64()
    }
}
