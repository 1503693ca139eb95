//! Pointing at the micrograph: setting, moving and removing marks, and measuring its scale bar.

use eframe::egui::{self, CursorIcon, Key, Pos2, Response, Ui, vec2};

use crate::app::widgets::style;
use crate::figure::views::micrograph::flipped;
use crate::figure::{Ink, PagePoint, Viewport};
use crate::micrograph::{MarkId, Marks, Picture};
use crate::model::Vec2;

#[derive(Default)]
pub struct Marking {
    held: Option<MarkId>,
    /// While there is one, a drag measures and does not pan.
    pub ruler: Option<Ruler>,
}

#[derive(Default)]
pub struct Ruler {
    ends: Option<[Vec2; 2]>,
    /// The real length between them, as it is being typed.
    pub text: String,
    pub error: Option<String>,
}

impl Ruler {
    /// In pixels, once it is long enough to mean something.
    pub fn length(&self) -> Option<f64> {
        self.ends.map(|[from, to]| (to - from).norm()).filter(|&length| length >= 2.0)
    }
}

impl Marking {
    /// Returns whether it has a use for the drag that is going on.
    pub fn follow(
        &mut self,
        ui: &Ui,
        response: &Response,
        frame: &Viewport,
        picture: &Picture,
        marks: &mut Marks,
    ) -> bool {
        let origin = response.rect.min;
        let on_page = |position: Pos2| PagePoint::new(position.x - origin.x, position.y - origin.y);
        // A tenth of a pixel is finer than any click, and reads well in a settings file.
        let in_picture = |position| {
            flipped(frame.unproject(on_page(position))).map(|x| (10.0 * x).round() / 10.0)
        };
        let on_screen = |point| {
            let at = frame.project(flipped(point));
            origin + vec2(at.x, at.y)
        };
        let is_in_frame = |position: &Pos2| frame.rect.contains(on_page(*position));
        let pressed = ui
            .input(|input| input.pointer.press_origin())
            .filter(is_in_frame)
            .filter(|_| response.dragged());
        let pointer = response.interact_pointer_pos().or(response.hover_pos());
        let hover = pointer.filter(is_in_frame);

        if let Some(ruler) = &mut self.ruler {
            if let Some((from, to)) = pressed.zip(pointer) {
                let [from, mut to] = [from, to].map(in_picture);
                // Scale bars are level, and a hand is not.
                if (to.y - from.y).abs() < 0.1 * (to.x - from.x).abs() {
                    to.y = from.y;
                }
                ruler.ends = Some([from, to]);
            }
            ruler
                .ends
                .into_iter()
                .for_each(|ends| draw_ruler(ui, response.rect, ends.map(on_screen)));
            hover.into_iter().for_each(|_| ui.ctx().set_cursor_icon(CursorIcon::Crosshair));
            return true;
        }
        let all = marks.all();
        let mark_at = |position: Pos2| {
            let near = all.iter().map(|&(at, id)| (on_screen(at).distance(position), id));
            near.filter(|near| near.0 < 0.65 * style::em(ui))
                .min_by(|a, b| a.0.total_cmp(&b.0))
                .map(|near| near.1)
        };
        if response.drag_started() {
            self.held = pressed.and_then(mark_at);
        }
        self.held.take_if(|_| !response.dragged());
        let corner = Vec2::new(picture.width as f64, picture.specimen_rows as f64);
        if let Some((id, position)) = self.held.zip(pointer) {
            marks.set(id, Some(in_picture(position).sup(&Vec2::zeros()).inf(&corner)));
        } else if let Some(id) = hover.and_then(mark_at) {
            ui.ctx().set_cursor_icon(CursorIcon::Grab);
            let is_deleted = !ui.ctx().text_edit_focused()
                && ui.input(|input| {
                    input.key_pressed(Key::Delete) || input.key_pressed(Key::Backspace)
                });
            if response.secondary_clicked() || is_deleted {
                marks.set(id, None);
            }
        } else if let Some(point) =
            hover.map(in_picture).filter(|&point| picture.shows_specimen_at(point))
        {
            ui.ctx().set_cursor_icon(CursorIcon::Crosshair);
            if response.clicked() {
                marks.add(point);
            }
        }
        self.held.is_some()
    }
}

fn draw_ruler(ui: &Ui, clip: egui::Rect, [from, to]: [Pos2; 2]) {
    let (painter, stroke) = (ui.painter_at(clip), (1.5, style::colour(ui, Ink::OnPicture)));
    let cap = 0.6 * style::em(ui) * (to - from).normalized().rot90();
    for ends in [[from, to], [from - cap, from + cap], [to - cap, to + cap]] {
        painter.line_segment(ends, stroke);
    }
}
