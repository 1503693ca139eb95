//! The choice of the kind of needle, with a small picture of each.

use eframe::egui::{self, Ui, vec2};

use super::{paint, style};
use crate::app::action::Action;
use crate::figure::{PagePoint, emblem};
use crate::model::Needle;
use crate::notation::Choice;

const COLUMNS: usize = 3;

pub fn show(ui: &mut Ui, current: Needle, actions: &mut Vec<Action>) {
    let em = style::em(ui);
    let gap = (0.25 * em).round();
    let width = (ui.available_width() - gap * (COLUMNS - 1) as f32) / COLUMNS as f32;
    let size = vec2(width.floor(), (1.9 * em).round());
    ui.scope(|ui| {
        ui.spacing_mut().item_spacing = vec2(gap, gap);
        for row in Needle::ALL.chunks(COLUMNS) {
            ui.horizontal(|ui| {
                for &needle in row {
                    if button(ui, needle, needle == current, size).clicked() {
                        actions.push(Action::Choose(needle));
                    }
                }
            });
        }
    });
}

fn button(ui: &mut Ui, needle: Needle, is_selected: bool, size: egui::Vec2) -> egui::Response {
    let em = style::em(ui);
    let response = ui.add_sized(size, egui::Button::new("").selected(is_selected));
    let picture = (vec2(1.9, 1.3) * em).round();
    let corner = response.rect.left_center() + vec2(0.25 * em, -picture.y / 2.0);
    let drawing = emblem(needle, PagePoint::new(picture.x, picture.y), style::theme(ui));
    paint::drawing(ui.painter(), corner.round(), &drawing);
    ui.painter().text(
        corner + vec2(picture.x + 0.3 * em, picture.y / 2.0),
        egui::Align2::LEFT_CENTER,
        needle.label(),
        egui::TextStyle::Small.resolve(ui.style()),
        ui.visuals().text_color(),
    );
    response.accessible_name(format!("{} needle", needle.label())).on_hover_text(needle.summary())
}
