//! A lesson's text, whose terms show their meaning under the pointer or on a tap.

use egui::text::{LayoutJob, TextFormat};
use egui::{Sense, TextStyle, Ui};
use figure::Ink;

use super::style;
use crate::lesson::{Prose, StepResults};

/// Returns the term that was tapped, with its meaning.
pub fn show(
    ui: &mut Ui,
    prose: &Prose,
    evidence: Option<&StepResults>,
    ink: Ink,
) -> Option<(String, String)> {
    let plain = TextFormat::simple(TextStyle::Body.resolve(ui.style()), style::colour(ui, ink));
    let marked =
        TextFormat { underline: (1.0, style::colour(ui, Ink::Accent)).into(), ..plain.clone() };
    let (mut job, mut terms) = (LayoutJob::default(), Vec::new());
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
    let is_on_text = (galley.pos_from_cursor(cursor).center().x - at.x).abs() < style::em(ui);
    let (_, term, meaning) =
        terms.into_iter().find(|(range, ..)| is_on_text && range.contains(&cursor.index.into()))?;
    let response =
        response.on_hover_cursor(egui::CursorIcon::Help).on_hover_text_at_pointer(meaning);
    response.clicked().then(|| (term, meaning.to_owned()))
}
