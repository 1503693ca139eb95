//! The dialogs to read: the glossary, the keys, the citation, and the recap of the lessons.

use std::collections::{BTreeMap, BTreeSet};

use base::notation::{Choice, format};
use egui::gui_zoom::kb_shortcuts;
use egui::{RichText, Ui};
use figure::Ink;
use physics::study::paper::CITATION;

use crate::app::widgets::{aside, button, card, field, prose, scrolling, style};
use crate::app::{Action, Command, HelpPage};
use crate::lesson::{self, COURSE, LessonName, LessonPlace};

const OTHER_KEYS: [(&str, &str); 6] = [
    ("Next control", "Tab"),
    ("Move a slider, or pan", "Arrows"),
    ("Zoom the picture", "+ and −"),
    ("Play or pause", "Space"),
    ("Move through a talk or a lesson", "Page Up, Page Down"),
    ("Scroll a text or a picture", "Shift and the same"),
];

pub fn show(ui: &mut Ui, page: &mut HelpPage, actions: &mut Vec<Action>) {
    let em = style::em(ui);
    ui.set_width(style::dialog_width(ui, 46.0));
    *page = field::buttons(ui, "", "Show this page of the help.", *page).unwrap_or(*page);
    ui.separator();
    // All pages have one height, so that the buttons stay under the pointer.
    let height = (ui.ctx().content_rect().height() - 11.0 * em).min(24.0 * em);
    let area = scrolling::up_to(height).id_salt(page.word());
    scrolling::show_text(area.auto_shrink(false), ui, |ui| match page {
        HelpPage::Glossary => glossary(ui),
        HelpPage::Keys => keys(ui),
        HelpPage::About => about(ui, actions),
    });
    ui.separator();
    if button(ui, "Close", "Close the help.") {
        ui.close();
    }
}

fn glossary(ui: &mut Ui) {
    for (term, meaning) in lesson::terms() {
        ui.horizontal_wrapped(|ui| {
            ui.label(style::inked(ui, format::capitalised(term), Ink::Accent));
            ui.label(meaning);
        });
    }
}

fn about(ui: &mut Ui, actions: &mut Vec<Action>) {
    ui.heading(concat!("Needles ", env!("CARGO_PKG_VERSION")));
    ui.label("If you use the program's results, please name its version and cite the paper whose model it implements:");
    card(ui, Ink::Paper, |ui| ui.label(format!("{CITATION}.")));
    let copy =
        ui.add_enabled(Action::CopyCaption.is_offered(), egui::Button::new("Copy the citation"));
    if copy.on_hover_text("Put it on the clipboard.").clicked() {
        actions.push(Action::CopyCitation);
    }
}

fn keys(ui: &mut Ui) {
    let commands = Command::all().filter(|command| command.shortcut.is_some());
    let mut keys: Vec<_> = commands
        .map(|command| (command.name.trim_end_matches('…'), command.keys(ui.ctx())))
        .collect();
    keys.extend(OTHER_KEYS.map(|(name, keys)| (name, keys.to_owned())));
    for (name, shortcut) in
        [("Larger type", kb_shortcuts::ZOOM_IN), ("Smaller type", kb_shortcuts::ZOOM_OUT)]
    {
        keys.push((name, ui.ctx().format_shortcut(&shortcut)));
    }
    let count = if ui.available_width() > 42.0 * style::em(ui) { 2 } else { 1 };
    ui.columns(count, |columns| {
        let chunks = keys.chunks(keys.len().div_ceil(count));
        for (index, (ui, keys)) in columns.iter_mut().zip(chunks).enumerate() {
            egui::Grid::new(index).spacing([style::em(ui), 0.4 * style::em(ui)]).show(ui, |ui| {
                for (name, keys) in keys {
                    ui.label(*name);
                    ui.label(RichText::new(keys).weak());
                    ui.end_row();
                }
            });
        }
    });
}

/// What the lessons showed, on one page. It gives away only the lessons that are `done`.
pub fn recap(
    ui: &mut Ui,
    done: &BTreeSet<LessonName>,
    predictions: &BTreeMap<LessonPlace, bool>,
    actions: &mut Vec<Action>,
) {
    let em = style::em(ui);
    ui.set_width(style::dialog_width(ui, 44.0));
    ui.heading("What the lessons show");
    let room = ui.ctx().content_rect().height() - 10.0 * em;
    scrolling::show_text(scrolling::up_to(room), ui, |ui| {
        missed_predictions(ui, predictions, actions);
        for chapter in COURSE {
            ui.add_space(0.5 * em);
            ui.strong(chapter.title);
            for name in chapter.lessons() {
                let lesson = name.lesson();
                if done.contains(&name) {
                    ui.label(style::inked(ui, lesson.title.clone(), Ink::Accent));
                    prose(ui, &lesson.remember, None, Ink::Text);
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

/// Each prediction that the student has missed, with a way back to it.
fn missed_predictions(
    ui: &mut Ui,
    predictions: &BTreeMap<LessonPlace, bool>,
    actions: &mut Vec<Action>,
) {
    let places = |lesson: LessonName| {
        (0..lesson.lesson().steps.len()).map(move |step| LessonPlace { lesson, step })
    };
    let missed: Vec<_> = LessonName::all()
        .flat_map(places)
        .filter(|place| predictions.get(place) == Some(&false))
        .collect();
    if missed.is_empty() {
        return;
    }
    ui.add_space(0.5 * style::em(ui));
    ui.strong(format!("Predictions that you missed: {} of {}", missed.len(), predictions.len()));
    for place in missed {
        let lesson = place.lesson.lesson();
        let name = &lesson.steps[place.step].state.name;
        ui.horizontal_wrapped(|ui| {
            let retry = ui.button("Try again").accessible_name(format!("Try again: {name}"));
            if retry
                .on_hover_text(format!("Go to step {} of “{}”.", place.step + 1, lesson.title))
                .clicked()
            {
                actions.push(Action::Retry(place));
                ui.close();
            }
            ui.label(name);
        });
    }
}
