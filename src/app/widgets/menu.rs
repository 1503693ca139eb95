//! Menus, and their entries.

use egui::containers::menu::{MenuButton, MenuConfig};
use egui::{PopupCloseBehavior, Ui};

use super::scrolling;

/// A button that opens a menu. Only an entry, or a click beside the menu, closes it.
pub fn popup(
    ui: &mut Ui,
    button: egui::Button<'_>,
    (name, tip): (&str, &str),
    contents: impl FnOnce(&mut Ui),
) {
    let config = MenuConfig::new().close_behavior(PopupCloseBehavior::CloseOnClickOutside);
    let (response, _) = MenuButton::from_button(button).config(config).ui(ui, |ui| {
        ui.spacing_mut().button_padding.x = 8.0;
        ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Extend);
        let room = ui.ctx().content_rect().bottom() - ui.cursor().top() - 16.0;
        let area = egui::ScrollArea::vertical().min_scrolled_height(room).max_height(room);
        scrolling::show(area, ui, contents);
    });
    response.accessible_name(name).on_hover_text(tip);
}

/// A menu of places to go or things to set, which has an arrow.
pub fn drop_down(ui: &mut Ui, (name, tip): (&str, &str), contents: impl FnOnce(&mut Ui)) {
    popup(ui, egui::Button::new(format!("{name} ▾")), (name, tip), contents);
}

/// Returns whether it was chosen.
pub fn entry(ui: &mut Ui, (name, tip): (&str, &str), is_selected: bool) -> bool {
    let is_chosen =
        ui.add(egui::Button::new(name).selected(is_selected)).on_hover_text(tip).clicked();
    if is_chosen {
        egui::Popup::close_all(ui.ctx());
    }
    is_chosen
}
