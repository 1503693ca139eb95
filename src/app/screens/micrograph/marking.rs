//! Pointing at the micrograph: setting and removing marks, and measuring its scale bar.

use base::picture::Picture;
use egui::{CursorIcon, Key, Pos2, Response, Ui, vec2};
use figure::{Ink, Viewport};
use micrograph::Marks;
use physics::model::Vec2;

use crate::app::widgets::{on_page, style};
use crate::subject::micrograph::views::photo::{flipped, in_pixels};

/// Where the pointer is on the micrograph.
pub struct Surface<'a> {
    pub ui: &'a Ui,
    pub response: &'a Response,
    pub frame: &'a Viewport,
    pub picture: &'a Picture,
}

impl Surface<'_> {
    /// The point of the picture at a position on screen.
    pub fn in_picture(&self, position: Pos2) -> Vec2 {
        in_pixels(self.frame.unproject(on_page(self.response, position)))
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
        let near = distances.filter(|(distance, _)| *distance < 0.65 * style::em(self.ui));
        near.min_by(|(a, _), (b, _)| a.total_cmp(b)).map(|(_, thing)| thing)
    }

    /// Whether the user wants what is under the pointer gone.
    pub fn asks_to_remove(&self) -> bool {
        let is_deleted = self
            .ui
            .input(|input| input.key_pressed(Key::Delete) || input.key_pressed(Key::Backspace));
        self.response.secondary_clicked() || (is_deleted && !self.ui.ctx().text_edit_focused())
    }
}

#[derive(Default)]
pub struct Ruler {
    ends: Option<[Vec2; 2]>,
    /// The real length between them, as it is being typed.
    pub text: String,
    pub error: Option<String>,
}

impl Ruler {
    /// The ruler's length in pixels, once it is long enough to mean something.
    pub fn length(&self) -> Option<f64> {
        const MIN_LENGTH: f64 = 2.0;
        self.ends.map(|[from, to]| (to - from).norm()).filter(|&length| length >= MIN_LENGTH)
    }

    pub fn interact(&mut self, surface: &Surface<'_>) {
        if let Some((from, to)) = surface.pressed().zip(surface.pointer()) {
            let [from, mut to] = [from, to].map(|position| surface.in_picture(position));
            // Scale bars are level, and a hand is not.
            if (to.y - from.y).abs() < 0.1 * (to.x - from.x).abs() {
                to.y = from.y;
            }
            self.ends = Some([from, to]);
        }
        if let Some(ends) = self.ends {
            draw_ruler(surface.ui, surface.response.rect, ends.map(|end| surface.on_screen(end)));
        }
        if surface.hover().is_some() {
            surface.ui.ctx().set_cursor_icon(CursorIcon::Crosshair);
        }
    }
}

/// Sets and removes the marks of a fit.
pub fn edit_marks(surface: &Surface<'_>, marks: &mut Marks) {
    let Some(hover) = surface.hover() else { return };
    let point = surface.in_picture(hover);
    if let Some(id) = surface.nearest(&marks.all(), hover) {
        if surface.asks_to_remove() {
            marks.remove(id);
        }
    } else if surface.picture.shows_specimen_at(point) {
        surface.ui.ctx().set_cursor_icon(CursorIcon::Crosshair);
        if surface.response.clicked() {
            marks.add(point);
        }
    }
}

fn draw_ruler(ui: &Ui, clip: egui::Rect, [from, to]: [Pos2; 2]) {
    let painter = ui.painter_at(clip);
    let stroke = (1.5, style::colour(ui, Ink::OnPicture));
    let cap = 0.6 * style::em(ui) * (to - from).normalized().rot90();
    for ends in [[from, to], [from - cap, from + cap], [to - cap, to + cap]] {
        painter.line_segment(ends, stroke);
    }
}
