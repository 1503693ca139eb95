//! Where the pointer is on the micrograph.

use base::picture::Picture;
use egui::{Key, Pos2, Response, Ui, vec2};
use figure::Viewport;
use physics::model::Vec2;

use crate::app::widgets::{on_page, style};
use crate::subject::micrograph::views::photo::flipped;

pub struct Surface<'a> {
    pub ui: &'a Ui,
    pub response: &'a Response,
    pub frame: &'a Viewport,
    pub picture: &'a Picture,
}

impl Surface<'_> {
    /// A tenth of a pixel is finer than any click, and reads well in a settings file.
    pub fn in_picture(&self, position: Pos2) -> Vec2 {
        flipped(self.frame.unproject(on_page(self.response, position)))
            .map(|x| (10.0 * x).round() / 10.0)
    }

    /// The nearest point of the specimen.
    pub fn in_specimen(&self, position: Pos2) -> Vec2 {
        let corner = Vec2::new(self.picture.width as f64, self.picture.specimen_rows as f64);
        self.in_picture(position).sup(&Vec2::zeros()).inf(&corner)
    }

    pub fn on_screen(&self, point: Vec2) -> Pos2 {
        let at = self.frame.project(flipped(point));
        self.response.rect.min + vec2(at.x, at.y)
    }

    fn is_in_frame(&self, position: &Pos2) -> bool {
        self.frame.rect.contains(on_page(self.response, *position))
    }

    /// Where the drag that is going on began.
    pub fn pressed(&self) -> Option<Pos2> {
        let origin = self.ui.input(|input| input.pointer.press_origin());
        origin.filter(|origin| self.is_in_frame(origin) && self.response.dragged())
    }

    pub fn pointer(&self) -> Option<Pos2> {
        self.response.interact_pointer_pos().or(self.response.hover_pos())
    }

    pub fn hover(&self) -> Option<Pos2> {
        self.pointer().filter(|position| self.is_in_frame(position))
    }

    /// The nearest of these things, if it is within reach of a position.
    pub fn nearest<T: Copy>(&self, things: &[(Vec2, T)], position: Pos2) -> Option<T> {
        let distances =
            things.iter().map(|&(at, thing)| (self.on_screen(at).distance(position), thing));
        let near = distances.filter(|near| near.0 < 0.65 * style::em(self.ui));
        near.min_by(|a, b| a.0.total_cmp(&b.0)).map(|near| near.1)
    }

    /// Whether the user wants what is under the pointer gone.
    pub fn asks_to_remove(&self) -> bool {
        let is_deleted = self
            .ui
            .input(|input| input.key_pressed(Key::Delete) || input.key_pressed(Key::Backspace));
        self.response.secondary_clicked() || (is_deleted && !self.ui.ctx().text_edit_focused())
    }
}
