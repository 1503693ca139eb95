//! The row above the picture. It has the view's sentence, or in its place any notice or warning.
//! Its height does not depend on those, so they neither move nor cover anything.

use egui::text::{LayoutJob, TextFormat};
use egui::{Align, Layout, Rect, TextStyle, Ui, UiBuilder, vec2};
use figure::Ink;

use crate::app::Shared;
use crate::app::widgets::{button, coloured, from_left, popup, style};
use crate::subject::Format;

pub struct MessageRow {
    rect: Rect,
    sentence: LayoutJob,
}

/// The row's margins, in font sizes.
const MARGIN: egui::Vec2 = vec2(0.7, 0.3);

impl MessageRow {
    /// Takes the row's room. It is filled later, once the figure has given its warning.
    pub fn reserve(ui: &mut Ui, shared: &Shared) -> Self {
        let em = style::em(ui);
        let mut sentence = LayoutJob::default();
        sentence.wrap.max_width = ui.available_width() - 2.0 * MARGIN.x * em;
        let mut least_lines = 1.0;
        if !shared.is_in_lesson {
            sentence.append(&sentence_of(shared), 0.0, format(ui, Ink::Text));
            least_lines = if ui.available_height() > 30.0 * em { 2.0 } else { 1.0 };
        }
        let needed = ui.painter().layout_job(sentence.clone()).size().y;
        let height = needed.max(least_lines * line_height(ui)) + 2.0 * MARGIN.y * em;
        let (_, rect) = ui.allocate_space(vec2(ui.available_width(), height.ceil()));
        Self { rect, sentence }
    }

    /// Fills the row. `warning` says what is wrong with the picture, and cannot be dismissed.
    pub fn show(
        self,
        ui: &mut Ui,
        warning: Option<String>,
        shows_notices: bool,
        shared: &mut Shared,
    ) {
        let mut messages = shared.notices.current(ui.ctx(), shared.document.edit_count());
        messages.retain(|_| shows_notices);
        let can_dismiss = messages.iter().any(|&(_, ink)| ink == Ink::Warning);
        messages.extend(warning.map(|warning| (warning, Ink::Warning)));
        let inner = self.rect.shrink2(vec2(MARGIN.x * style::em(ui), 0.0));
        let builder = UiBuilder::new().id_salt("messages").max_rect(inner);
        let ui = &mut ui.new_child(builder.layout(Layout::right_to_left(Align::Center)));
        if messages.is_empty() {
            from_left(ui, |ui| ui.label(ui.painter().layout_job(self.sentence)));
            return;
        }
        let has_fault = messages.iter().any(|&(_, ink)| ink == Ink::Warning);
        let tint = style::colour(ui, if has_fault { Ink::Warning } else { Ink::Accent });
        ui.painter().rect_filled(
            self.rect,
            0,
            style::colour(ui, Ink::Paper).lerp_to_gamma(tint, 0.1),
        );
        if can_dismiss && button(ui, "Dismiss", "Close this message.") {
            shared.notices.dismiss();
        }
        if fitted(ui, &messages).elided {
            popup(
                ui,
                egui::Button::new("More"),
                ("More of the message", "Read the whole message."),
                |ui| {
                    ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Wrap);
                    ui.set_width(style::dialog_width(ui, 28.0));
                    for (text, ink) in &messages {
                        coloured(ui, text, *ink);
                    }
                },
            );
        }
        let text = fitted(ui, &messages);
        from_left(ui, |ui| ui.add(egui::Label::new(text).show_tooltip_when_elided(false)));
    }
}

fn sentence_of(shared: &Shared) -> String {
    let view = shared.document.view;
    let scene = shared.scene(Format::default());
    let sentence = (view.sentence)(&scene);
    match view.origin(&scene) {
        Some(origin) => format!("{origin}. {sentence}"),
        None => sentence.to_owned(),
    }
}

/// As much of the messages as fits into what is left of the row.
fn fitted(ui: &Ui, messages: &[(String, Ink)]) -> std::sync::Arc<egui::Galley> {
    let mut job = LayoutJob::default();
    for (index, (text, ink)) in messages.iter().enumerate() {
        let gap = if index == 0 { "" } else { "  " };
        job.append(&format!("{gap}{text}"), 0.0, format(ui, *ink));
    }
    job.wrap.max_width = ui.available_width();
    job.wrap.max_rows = (ui.max_rect().height() / line_height(ui)) as usize;
    ui.painter().layout_job(job)
}

fn format(ui: &Ui, ink: Ink) -> TextFormat {
    TextFormat::simple(TextStyle::Body.resolve(ui.style()), style::colour(ui, ink))
}

fn line_height(ui: &Ui) -> f32 {
    ui.text_style_height(&TextStyle::Body).ceil()
}
