//! What the lessons showed, on one page.

use eframe::egui::{ScrollArea, Ui};

use crate::app::widgets::{button, prose, scrolling, style};
use crate::figure::Ink;
use crate::lesson::Lesson;

pub fn show(ui: &mut Ui) {
    let em = style::em(ui);
    ui.set_width(style::dialog_width(ui, 44.0));
    ui.heading("What the lessons show");
    let room = ui.ctx().content_rect().height() - 10.0 * em;
    let area = ScrollArea::vertical().min_scrolled_height(room).max_height(room);
    scrolling::read(area, ui, |ui| {
        for (index, lesson) in Lesson::course() {
            ui.add_space(0.3 * em);
            ui.label(style::inked(ui, format!("{}. {}", index + 1, lesson.title), Ink::Accent));
            prose::show(ui, &lesson.remember, None, Ink::Text);
        }
    });
    ui.separator();
    if button(ui, "Close", "Close the recap. It stays in the Lessons menu.") {
        ui.close();
    }
}
