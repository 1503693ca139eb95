//! The top bar: the menus, the screens, the lessons and Export.

use std::collections::BTreeSet;

use base::notation::Choice;
use egui::Ui;
use figure::Theme;

use crate::app::widgets::{aside, drop_down, entry, from_left, from_right, popup, style};
use crate::app::{Action, HelpPage, Shared};
use crate::lesson::{COURSE, LessonName};
use crate::subject::Subject;

/// What the top bar needs to know.
pub struct TopBar<'a> {
    pub lessons_done: &'a BTreeSet<LessonName>,
    pub theme: Option<Theme>,
    pub can_undo: bool,
    pub can_redo: bool,
}

type Entries = fn(&TopBar<'_>, &mut Ui, &mut Shared);

const MENUS: [(&str, &str, Entries); 4] = [
    ("File", "Open, save and export.", file),
    ("Edit", "Undo, redo and reset.", edit),
    ("Window", "The theme, and presentation mode.", window),
    ("Help", "The glossary, the keys, the citation and the version.", help),
];

impl TopBar<'_> {
    /// The right end is laid out first, so that it is never pushed out of a narrow window.
    pub fn ui(&self, ui: &mut Ui, shared: &mut Shared) {
        let padding = ui.spacing().button_padding;
        egui::MenuBar::new().ui(ui, |ui| {
            ui.spacing_mut().button_padding = padding;
            ui.spacing_mut().item_spacing.x = 2.0;
            from_right(ui, |ui| {
                let ending = ("End presentation", "Go back to the usual window. (F5)");
                if !shared.is_presenting {
                    Action::Export.button(ui, &mut shared.actions);
                } else if entry(ui, ending, false) {
                    shared.actions.push(Action::Present);
                }
                if !shared.is_presenting && ui.available_width() > 56.0 * style::em(ui) {
                    Action::Share.button(ui, &mut shared.actions);
                }
                Action::Keep.button(ui, &mut shared.actions);
                drop_down(ui, ("Lessons", "Short lessons, in the order of a course."), |ui| {
                    self.lessons(ui, shared);
                });
                from_left(ui, |ui| self.left_end(ui, shared));
            });
        });
    }

    /// As the room shrinks, first the menus fold into one, and then the screens.
    fn left_end(&self, ui: &mut Ui, shared: &mut Shared) {
        let for_screens: f32 =
            Subject::ALL.iter().map(|subject| style::button_width(ui, subject.label())).sum();
        let for_menus: f32 = MENUS.iter().map(|(name, ..)| style::button_width(ui, name)).sum();
        if !shared.is_presenting {
            if ui.available_width() > for_menus + for_screens + style::em(ui) {
                for (name, tip, entries) in MENUS {
                    popup(ui, egui::Button::new(name), (name, tip), |ui| entries(self, ui, shared));
                }
            } else {
                let about = ("Menu", "File, Edit, Window and Help.");
                popup(ui, egui::Button::new("☰"), about, |ui| {
                    for (name, _, entries) in MENUS {
                        aside(ui, name);
                        entries(self, ui, shared);
                    }
                });
            }
            ui.separator();
        }
        if ui.available_width() > for_screens {
            screens(ui, shared);
        } else {
            let button = egui::Button::new(format!("{} ▾", shared.document.view.subject().label()));
            popup(ui, button.selected(true), ("Screens", "Go to another screen."), |ui| {
                screens(ui, shared);
            });
        }
    }

    fn lessons(&self, ui: &mut Ui, shared: &mut Shared) {
        for chapter in COURSE {
            aside(ui, chapter.heading());
            for name in chapter.lessons() {
                let tick = if self.lessons_done.contains(&name) { " ✓" } else { "" };
                let tip = format!(
                    "Start this lesson. Leaving it brings back your settings. In a link it is lesson={name}."
                );
                if entry(ui, (&format!("{}{tick}", name.lesson().title), &tip), false) {
                    shared.actions.push(Action::StartLesson(name));
                }
            }
        }
        ui.separator();
        Action::Recap.menu_item(ui, &mut shared.actions);
    }
}

fn screens(ui: &mut Ui, shared: &mut Shared) {
    for &subject in Subject::ALL {
        let is_here = subject == shared.document.view.subject() && !shared.is_in_lesson;
        if entry(ui, (subject.label(), subject.summary()), is_here) {
            shared.actions.push(Action::GoTo(subject));
        }
    }
}

fn file(_: &TopBar<'_>, ui: &mut Ui, shared: &mut Shared) {
    use Action::{
        CopyCaption, CopyFigure, Export, ExportData, ExportPlots, Open, Quit, SaveSettings,
        Screenshot, Share,
    };
    let groups: [&[Action]; 4] = [
        &[Open, SaveSettings],
        &[Export, ExportPlots, ExportData],
        &[Share, CopyFigure, CopyCaption, Screenshot],
        &[Quit],
    ];
    for (index, group) in groups.into_iter().enumerate() {
        let mut offered = group.iter().filter(|action| action.is_offered()).peekable();
        if index > 0 && offered.peek().is_some() {
            ui.separator();
        }
        for &action in offered {
            let is_enabled =
                action != ExportPlots || shared.document.view.subject() == Subject::Needle;
            action.menu_item_enabled(ui, is_enabled, &mut shared.actions);
        }
    }
}

fn edit(bar: &TopBar<'_>, ui: &mut Ui, shared: &mut Shared) {
    Action::Undo.menu_item_enabled(ui, bar.can_undo, &mut shared.actions);
    Action::Redo.menu_item_enabled(ui, bar.can_redo, &mut shared.actions);
    Action::Reset.menu_item_enabled(ui, !shared.is_in_lesson, &mut shared.actions);
}

fn window(bar: &TopBar<'_>, ui: &mut Ui, shared: &mut Shared) {
    let tip = "The window's colours. Exported figures are always light.";
    for (theme, name) in [
        (Some(Theme::Light), "Light theme"),
        (Some(Theme::Dark), "Dark theme"),
        (None, "The system's theme"),
    ] {
        if entry(ui, (name, tip), bar.theme == theme) {
            shared.actions.push(Action::SetTheme(theme));
        }
    }
    ui.separator();
    Action::Present.menu_item(ui, &mut shared.actions);
}

fn help(_: &TopBar<'_>, ui: &mut Ui, shared: &mut Shared) {
    for &page in HelpPage::ALL {
        Action::Help(page).menu_item(ui, &mut shared.actions);
    }
}
