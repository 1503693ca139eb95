//! A kept state's name, and what a talk shows with it.

use egui::{TextEdit, Ui};

use crate::app::Document;
use crate::app::widgets::{aside, checkbox, primary_button, style};
use crate::settings::{Kept, Settings};
use crate::subject::Control;

pub fn show(ui: &mut Ui, index: usize, document: &mut Document) {
    let Some(mut state) = document.tray.get(index).cloned() else {
        ui.close();
        return;
    };
    ui.set_width(style::dialog_width(ui, 32.0));
    ui.heading(format!("State {}: {}", index + 1, state.settings.view.title));
    let mut is_entered = false;
    for (name, hint, text, most) in [
        (
            "Name",
            "It stands in the tray, in legends and in a composed figure",
            &mut state.name,
            Kept::MAX_NAME_LENGTH,
        ),
        (
            "Line of text",
            "It stands under the picture in a talk",
            &mut state.text,
            Kept::MAX_TEXT_LENGTH,
        ),
    ] {
        aside(ui, name);
        let field = TextEdit::singleline(text)
            .hint_text(hint)
            .char_limit(most)
            .desired_width(f32::INFINITY);
        let field = ui.add(field).accessible_name(format!("{name} of the state"));
        is_entered |= field.lost_focus() && ui.input(|input| input.key_pressed(egui::Key::Enter));
        // On a phone, the keyboard would cover the rest.
        if !is_entered
            && ui.memory(|memory| memory.focused().is_none())
            && !ui.input(|input| input.has_touch_screen())
        {
            field.request_focus();
        }
        *text = text.replace(char::is_control, " ");
    }
    aside(ui, "Controls that a talk shows with it");
    choose_controls(ui, &state.settings, &mut state.controls);
    document.edit(|draft| draft.tray.edit(index, |kept| *kept = state));
    ui.separator();
    if ui.add(primary_button(ui, "Done")).on_hover_text("Undo takes these changes back.").clicked()
        || is_entered
    {
        ui.close();
    }
}

/// A checkbox for each control that can stand under this view. They keep the view's order.
pub fn choose_controls(ui: &mut Ui, settings: &Settings, chosen: &mut Vec<Control>) {
    let mut offered = settings.stage_controls();
    offered.extend(chosen.iter().filter(|control| !offered.contains(control)).collect::<Vec<_>>());
    if offered.is_empty() {
        ui.weak("This view has none.");
    }
    ui.horizontal_wrapped(|ui| {
        ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Extend);
        for &control in &offered {
            if let Some(is_on) =
                checkbox(ui, control.label(), control.tip(), chosen.contains(&control))
            {
                let is_chosen = |other: &Control| {
                    if *other == control { is_on } else { chosen.contains(other) }
                };
                *chosen = offered.iter().copied().filter(is_chosen).collect();
            }
        }
    });
}
