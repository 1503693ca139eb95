//! The small pieces that every panel and menu is made of.

use egui::containers::menu::{MenuButton, MenuConfig};
use egui::text::{LayoutJob, TextFormat};
use egui::{Align, InnerResponse, Layout, PopupCloseBehavior, Response, Sense, TextStyle, Ui};
use figure::Ink;

use super::style::{colour, em, inked};
use super::{scrolling, slider};
use crate::lesson::{Prose, StepResults};

/// A button with a tooltip. Returns whether it was clicked.
pub fn button(ui: &mut Ui, name: &str, tip: &str) -> bool {
    ui.button(name).on_hover_text(tip).clicked()
}

/// A button that shows whether it is chosen. Returns whether it was clicked.
pub fn toggle(ui: &mut Ui, name: &str, tip: &str, is_selected: bool) -> bool {
    ui.add(egui::Button::new(name).selected(is_selected)).on_hover_text(tip).clicked()
}

/// A checkbox with a tooltip. Returns its new state, if it was clicked.
pub fn checkbox(ui: &mut Ui, name: &str, tip: &str, mut is_on: bool) -> Option<bool> {
    ui.checkbox(&mut is_on, name).on_hover_text(tip).changed().then_some(is_on)
}

/// A line of small print in the colour of a warning.
pub fn warning(ui: &mut Ui, text: impl Into<String>) {
    ui.label(inked(ui, text, Ink::Warning).small());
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

/// A button for Play or Pause. Returns whether it was clicked, or Space was pressed while nothing else
/// had a use for that key.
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
        ui.spacing_mut().interact_size.y = 1.2 * em;
        ui.spacing_mut().item_spacing.y = 0.2 * em;
        for (index, (name, value)) in rows.into_iter().enumerate() {
            let row =
                ui.horizontal(|ui| ui.weak(name) | from_right(ui, |ui| ui.label(value)).inner);
            if let Some(&meaning) = meanings.get(index) {
                row.inner.on_hover_text(meaning);
            }
        }
    });
}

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
        scrolling::show(scrolling::up_to(room), ui, contents);
    });
    response.accessible_name(name).on_hover_text(tip);
}

/// A menu of places to go or things to set, which has an arrow.
pub fn drop_down(ui: &mut Ui, (name, tip): (&str, &str), contents: impl FnOnce(&mut Ui)) {
    popup(ui, egui::Button::new(format!("{name} ▾")), (name, tip), contents);
}

/// An entry of a menu, which it closes. Returns whether it was chosen.
pub fn entry(ui: &mut Ui, (name, tip): (&str, &str), is_selected: bool) -> bool {
    let is_chosen = toggle(ui, name, tip, is_selected);
    if is_chosen {
        egui::Popup::close_all(ui.ctx());
    }
    is_chosen
}

/// A lesson's text, whose terms show their meaning under the pointer. Returns the term that was
/// tapped, with its meaning.
pub fn prose(
    ui: &mut Ui,
    prose: &Prose,
    evidence: Option<&StepResults>,
    ink: Ink,
) -> Option<(String, String)> {
    let plain = TextFormat::simple(TextStyle::Body.resolve(ui.style()), colour(ui, ink));
    let marked = TextFormat { underline: (1.0, colour(ui, Ink::Accent)).into(), ..plain.clone() };
    let mut job = LayoutJob::default();
    let mut terms = Vec::new();
    job.wrap.max_width = ui.available_width();
    for (text, meaning) in prose.runs(evidence) {
        let start = job.text.chars().count();
        job.append(&text, 0.0, if meaning.is_some() { marked.clone() } else { plain.clone() });
        terms.extend(meaning.map(|meaning| (start..=start + text.chars().count(), text, meaning)));
    }
    let galley = ui.painter().layout_job(job);
    let response = ui.add(egui::Label::new(galley.clone()).sense(Sense::CLICK));
    let at = response.hover_pos().or(response.interact_pointer_pos())? - response.rect.min;
    let cursor = galley.cursor_from_pos(at);
    // Beside the end of a line, the nearest letter is not under the pointer.
    let is_on_text = (galley.pos_from_cursor(cursor).center().x - at.x).abs() < em(ui);
    let (_, term, meaning) =
        terms.into_iter().find(|(range, ..)| is_on_text && range.contains(&cursor.index.into()))?;
    let response =
        response.on_hover_cursor(egui::CursorIcon::Help).on_hover_text_at_pointer(meaning);
    response.clicked().then(|| (term, meaning.to_owned()))
}
