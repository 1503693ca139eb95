//! What the lessons showed, on one page.

use std::collections::BTreeSet;

use egui::{ScrollArea, Ui};
use figure::Ink;

use crate::app::widgets::{aside, button, prose, scrolling, style};
use crate::lesson::{COURSE, LessonName};

/// It gives away only the lessons that are `done`.
pub fn show(ui: &mut Ui, done: &BTreeSet<LessonName>) {
    let em = style::em(ui);
    ui.set_width(style::dialog_width(ui, 44.0));
    ui.heading("What the lessons show");
    let room = ui.ctx().content_rect().height() - 10.0 * em;
    let area = ScrollArea::vertical().min_scrolled_height(room).max_height(room);
    scrolling::read(area, ui, |ui| {
        for chapter in COURSE {
            ui.add_space(0.5 * em);
            ui.strong(chapter.title);
            for name in chapter.lessons() {
                let lesson = name.lesson();
                if done.contains(&name) {
                    ui.label(style::inked(ui, lesson.title.clone(), Ink::Accent));
                    prose::show(ui, &lesson.remember, None, Ink::Text);
                } else {
                    aside(ui, format!("Still to come: {}", lesson.title));
                }
            }
        }
    });
    ui.separator();
    if button(ui, "Close", "Close the recap. It stays in the Lessons menu.") {
        ui.close();
    }
}
