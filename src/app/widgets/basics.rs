//! The small pieces that every panel is made of.

use egui::{Align, InnerResponse, Layout, Response, Ui};
use figure::Ink;

use super::slider;
use super::style::{colour, em, inked};

/// Returns whether it was clicked.
pub fn button(ui: &mut Ui, name: &str, tip: &str) -> bool {
    ui.button(name).on_hover_text(tip).clicked()
}

pub fn coloured(ui: &mut Ui, text: impl Into<String>, ink: Ink) -> Response {
    ui.label(inked(ui, text, ink))
}

/// A line of small, grey print.
pub fn aside(ui: &mut Ui, text: impl Into<String>) -> Response {
    ui.label(egui::RichText::new(text).small().weak())
}

/// A label that is cut short where it would wrap.
pub fn one_line(ui: &mut Ui, text: egui::RichText) -> Response {
    ui.add(egui::Label::new(text).truncate())
}

/// A heading that opens to show its `contents`.
pub fn fold(ui: &mut Ui, title: &str, tip: &str, contents: impl FnOnce(&mut Ui)) {
    let fold = egui::CollapsingHeader::new(title).show_unindented(ui, contents);
    fold.header_response.on_hover_text(tip);
}

/// Returns whether it was clicked, or Space was pressed while nothing else had a use for it.
pub fn play_button(ui: &mut Ui, is_playing: bool, tip: &str, hears_space: bool) -> bool {
    let button = egui::Button::new(if is_playing { "Pause" } else { "Play" });
    let has_keyboard =
        hears_space && slider::leaves_space(ui) && !egui::Popup::is_any_open(ui.ctx());
    ui.add(button.min_size(egui::vec2(4.2 * em(ui), 0.0))).on_hover_text(tip).clicked()
        || (has_keyboard && ui.input(|input| input.key_pressed(egui::Key::Space)))
}

/// A rounded box as wide as the panel.
pub fn card<T>(ui: &mut Ui, ink: Ink, contents: impl FnOnce(&mut Ui) -> T) -> T {
    let frame = egui::Frame::new().fill(colour(ui, ink)).corner_radius(6);
    let filled = |ui: &mut Ui| {
        ui.set_width(ui.available_width());
        contents(ui)
    };
    frame.inner_margin(0.6 * em(ui)).show(ui, filled).inner
}

/// A button for the thing to do next.
pub fn primary_button<'a>(ui: &Ui, text: &'a str) -> egui::Button<'a> {
    egui::Button::new(egui::RichText::new(text).color(colour(ui, Ink::Paper)))
        .fill(colour(ui, Ink::Accent))
}

/// Lays out the rest of a row from its right end.
pub fn from_right<T>(ui: &mut Ui, contents: impl FnOnce(&mut Ui) -> T) -> InnerResponse<T> {
    ui.with_layout(Layout::right_to_left(Align::Center), contents)
}

/// Within [`from_right`], lays out what is left of the row from its left end.
pub fn from_left<T>(ui: &mut Ui, contents: impl FnOnce(&mut Ui) -> T) -> InnerResponse<T> {
    ui.with_layout(Layout::left_to_right(Align::Center), contents)
}

/// Rows with a name on the left and a value on the right. Each may have one of the `meanings` as its tooltip.
pub fn named_values(
    ui: &mut Ui,
    rows: impl IntoIterator<Item = (&'static str, String)>,
    meanings: &[&str],
) {
    ui.scope(|ui| {
        let em = em(ui);
        (ui.spacing_mut().interact_size.y, ui.spacing_mut().item_spacing.y) = (1.2 * em, 0.2 * em);
        for (index, (name, value)) in rows.into_iter().enumerate() {
            let row =
                ui.horizontal(|ui| ui.weak(name) | from_right(ui, |ui| ui.label(value)).inner);
            if let Some(&meaning) = meanings.get(index) {
                row.inner.on_hover_text(meaning);
            }
        }
    });
}
