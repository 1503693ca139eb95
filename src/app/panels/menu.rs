//! The top bar: menus, and the choice of view.

use std::collections::BTreeSet;

use eframe::egui::{self, Align, Layout, Ui};

use crate::app::action::Action;
use crate::app::widgets::style;
use crate::figure::{Theme, ViewKind};
use crate::lesson::Lesson;
use crate::notation::Choice;
use crate::settings::PaperFigure;

const STUDIES: [ViewKind; 8] = [
    ViewKind::Rivals,
    ViewKind::Fork,
    ViewKind::Delta,
    ViewKind::Length,
    ViewKind::Theta,
    ViewKind::Map,
    ViewKind::Convergence,
    ViewKind::History,
];
const EXPLORE: [ViewKind; 5] =
    [ViewKind::Lattice, ViewKind::Matrix, ViewKind::Psi, ViewKind::Shape, ViewKind::Profile];

const REASONS: [ViewKind; 7] = [
    ViewKind::Laminate,
    ViewKind::Narrowing,
    ViewKind::Strip,
    ViewKind::Costs,
    ViewKind::Variants,
    ViewKind::Branching,
    ViewKind::Ladder,
];

/// What the menus need to know.
pub struct Menu<'a> {
    pub lessons_done: &'a BTreeSet<usize>,
    pub view: ViewKind,
    pub theme: Option<Theme>,
    pub can_undo: bool,
    pub can_redo: bool,
    pub is_in_lesson: bool,
    pub is_presenting: bool,
}

impl Menu<'_> {
    pub fn ui(&self, ui: &mut Ui, actions: &mut Vec<Action>) {
        let padding = ui.spacing().button_padding;
        egui::MenuBar::new().ui(ui, |ui| {
            ui.spacing_mut().button_padding = padding;
            ui.spacing_mut().item_spacing.x = 2.0;
            if !self.is_presenting {
                self.menus(ui, actions);
                ui.separator();
            }
            if !self.is_in_lesson {
                self.views(ui, actions);
            }
            menu(
                ui,
                "Lessons",
                "Nine short lessons on why needles form, bend and fork.",
                Some(false),
                |ui| {
                    for (index, lesson) in Lesson::built_in().iter().enumerate() {
                        let tick = if self.lessons_done.contains(&index) { " ✓" } else { "" };
                        let name = format!("{}. {}{tick}", index + 1, lesson.title);
                        item(
                            ui,
                            &name,
                            "Start this lesson. Leaving it brings back your settings.",
                            false,
                            Action::StartLesson(index),
                            actions,
                        );
                    }
                },
            );
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                if self.is_presenting {
                    item(
                        ui,
                        "End presentation",
                        "Go back to the usual window. (F5)",
                        false,
                        Action::Present,
                        actions,
                    );
                } else if ui.available_width() > 6.0 * style::em(ui) {
                    // In a narrow window, the File menu has to do.
                    Action::Export.button(ui, false, actions);
                }
            });
        });
    }

    fn menus(&self, ui: &mut Ui, actions: &mut Vec<Action>) {
        menu(ui, "File", "Open, save and export.", None, |ui| {
            use Action::{
                CopyCaption, CopyFigure, CopyLink, Export, ExportData, ExportPlots, Open, Quit,
                SaveSettings, Screenshot,
            };
            let groups: [&[Action]; 4] = [
                &[Open, SaveSettings],
                &[Export, ExportPlots, ExportData],
                &[CopyLink, CopyFigure, CopyCaption, Screenshot],
                &[Quit],
            ];
            for (index, group) in groups.into_iter().enumerate() {
                let mut offered = group.iter().filter(|action| action.is_offered()).peekable();
                if index > 0 && offered.peek().is_some() {
                    ui.separator();
                }
                offered.for_each(|action| action.menu_item(ui, true, actions));
            }
        });
        menu(ui, "Edit", "Undo, redo and reset.", None, |ui| {
            Action::Undo.menu_item(ui, self.can_undo, actions);
            Action::Redo.menu_item(ui, self.can_redo, actions);
            Action::Reset.menu_item(ui, !self.is_in_lesson, actions);
        });
        menu(ui, "Window", "Theme, presentation mode and help.", None, |ui| {
            for (theme, name) in [
                (Some(Theme::Light), "Light theme"),
                (Some(Theme::Dark), "Dark theme"),
                (None, "The system's theme"),
            ] {
                item(
                    ui,
                    name,
                    "The window's colours. Exported figures are always light.",
                    self.theme == theme,
                    Action::SetTheme(theme),
                    actions,
                );
            }
            ui.separator();
            Action::Present.menu_item(ui, true, actions);
            Action::Help.menu_item(ui, true, actions);
        });
    }

    fn views(&self, ui: &mut Ui, actions: &mut Vec<Action>) {
        let mut list = |ui: &mut Ui, kinds: &[ViewKind]| {
            for &kind in kinds {
                item(
                    ui,
                    kind.label(),
                    &format!("{}.", kind.summary()),
                    self.view == kind,
                    Action::Show(kind),
                    actions,
                );
            }
        };
        list(ui, &[ViewKind::Needle, ViewKind::Pattern, ViewKind::Micrograph]);
        menu(
            ui,
            "Explore",
            "Views to touch: lattice, matrices and shapes.",
            Some(EXPLORE.contains(&self.view) || REASONS.contains(&self.view)),
            |ui| {
                list(ui, &EXPLORE);
                ui.separator();
                list(ui, &REASONS);
            },
        );
        menu(
            ui,
            "Studies",
            "Charts over a range of parameters.",
            Some(STUDIES.contains(&self.view)),
            |ui| list(ui, &STUDIES),
        );
        menu(ui, "Paper", "Reproduce a figure of the paper.", Some(false), |ui| {
            for &figure in PaperFigure::ALL {
                item(
                    ui,
                    figure.label(),
                    "Take the paper's settings for this figure, and show it.",
                    false,
                    Action::Reproduce(figure),
                    actions,
                );
            }
        });
    }
}

/// A menu of places to go has an arrow, and is `Some(true)` while the user is in one of them.
fn menu(ui: &mut Ui, name: &str, tip: &str, is_here: Option<bool>, contents: impl FnOnce(&mut Ui)) {
    let button =
        egui::Button::new(if is_here.is_some() { format!("{name} ▾") } else { name.to_owned() })
            .selected(is_here == Some(true));
    let (response, _) = egui::containers::menu::MenuButton::from_button(button).ui(ui, |ui| {
        ui.spacing_mut().button_padding.x = 8.0;
        ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Extend);
        contents(ui);
    });
    response.accessible_name(name).on_hover_text(tip);
}

fn item(
    ui: &mut Ui,
    name: &str,
    tip: &str,
    is_selected: bool,
    action: Action,
    actions: &mut Vec<Action>,
) {
    if ui.add(egui::Button::new(name).selected(is_selected)).on_hover_text(tip).clicked() {
        actions.push(action);
        egui::Popup::close_all(ui.ctx());
    }
}
