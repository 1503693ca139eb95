//! Where the pointer is within the figure on the canvas.

use egui::{Pos2, Response};
use figure::{PagePoint, Panel, Viewport};
use physics::model::Vec2;

/// The pointer within one panel. During a drag, this is where the drag began.
pub struct Pointer<'a> {
    pub at: PagePoint,
    pub index: usize,
    pub panel: &'a Panel,
    pub frame: &'a Viewport,
    /// How near counts as on something.
    pub reach: f32,
}

pub struct Pointing<'a> {
    pub response: &'a Response,
    pub frames: &'a [Viewport],
    pub pointer: Option<Pointer<'a>>,
}

/// How much of the pointer a screen takes for itself. What it leaves zooms and pans.
#[derive(Clone, Copy, PartialEq)]
pub enum PointerUse {
    Nothing,
    Clicks,
    /// It takes clicks, and a drag must not pan its picture.
    Still,
    Drag,
}

pub fn on_page(response: &Response, position: Pos2) -> PagePoint {
    let offset = position - response.rect.min;
    PagePoint::new(offset.x, offset.y)
}

impl Pointer<'_> {
    pub fn nearest<'a, T>(&self, things: &'a [(Vec2, T)], reach: f32) -> Option<&'a T> {
        let distances =
            things.iter().map(|(at, thing)| ((self.frame.project(*at) - self.at).norm(), thing));
        let near = distances.filter(|(distance, _)| *distance < reach);
        near.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, thing)| thing)
    }
}

impl Pointing<'_> {
    /// A tooltip that follows the pointer at once.
    pub fn tell(&self, text: &str) {
        let (context, layer) = (self.response.ctx.clone(), self.response.layer_id);
        egui::Tooltip::always_open(context, layer, self.response.id, egui::PopupAnchor::Pointer)
            .gap(16.0)
            .show(|ui| {
                // The text changes as the pointer moves, and must not wrap at the width of the last one.
                ui.set_max_width(ui.spacing().tooltip_width);
                ui.label(text)
            });
    }
}
