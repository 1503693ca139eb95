//! Pointing at the micrograph: setting, moving and removing marks, and measuring its scale bar.

use egui::{CursorIcon, Pos2, Ui};
use figure::Ink;
use micrograph::{MarkId, Marks};
use physics::model::Vec2;

use super::surface::Surface;
use crate::app::widgets::style;

#[derive(Default)]
pub struct Marking {
    held: Option<MarkId>,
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

    pub fn follow(&mut self, surface: &Surface<'_>) {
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

impl Marking {
    /// Returns whether it has a use for the drag that is going on.
    pub fn follow(&mut self, surface: &Surface<'_>, marks: &mut Marks) -> bool {
        let (all, response, hover) = (marks.all(), surface.response, surface.hover());
        let mark_at = |position| surface.nearest(&all, position);
        if response.drag_started() {
            self.held = surface.pressed().and_then(mark_at);
        }
        self.held.take_if(|_| !response.dragged());
        let point = hover.map(|position| surface.in_picture(position));
        if let Some((id, position)) = self.held.zip(surface.pointer()) {
            marks.set(id, Some(surface.in_specimen(position)));
        } else if let Some(id) = hover.and_then(mark_at) {
            surface.ui.ctx().set_cursor_icon(CursorIcon::Grab);
            if surface.asks_to_remove() {
                marks.set(id, None);
            }
        } else if let Some(point) = point.filter(|&point| surface.picture.shows_specimen_at(point))
        {
            surface.ui.ctx().set_cursor_icon(CursorIcon::Crosshair);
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
