//! The export dialog's choices for a figure of the tray: which panels, and their titles.

use egui::{TextEdit, Ui};

use crate::app::Document;
use crate::app::widgets::{checkbox, style};
use crate::settings::Kept;
use crate::subject::PanelNumber;

/// `offered` has the usual titles of each state's panels, as far as those are known.
pub fn choose_panels(ui: &mut Ui, offered: &[Vec<String>], document: &mut Document) {
    let tray = document.tray.clone();
    for (index, state) in tray.iter().enumerate() {
        let mut changed = state.clone();
        let name = format!("{}. {}", index + 1, state.label());
        ui.separator();
        if let Some(is_on) =
            checkbox(ui, &name, "Take this state into the figure.", state.is_in_figure())
        {
            changed.panels = if is_on { None } else { Some(Vec::new()) };
        }
        let titles =
            offered.get(index).filter(|_| state.is_in_figure()).map_or(&[][..], Vec::as_slice);
        for (number, usual) in (1..).zip(titles) {
            let name = format!("panel {number} of state {}", index + 1);
            ui.push_id(&name, |ui| {
                ui.horizontal(|ui| {
                    panel_row(ui, (number, titles.len()), &name, usual, &mut changed);
                })
            });
        }
        if changed != *state {
            document.edit(|draft| draft.tray.edit(index, |state| *state = changed));
        }
    }
}

fn panel_row(
    ui: &mut Ui,
    (number, count): (usize, usize),
    name: &str,
    usual: &str,
    state: &mut Kept,
) {
    ui.add_space(style::em(ui));
    let mut is_taken = state.has_panel(number);
    let switch =
        ui.add(egui::Checkbox::without_text(&mut is_taken)).accessible_name(format!("Take {name}"));
    if switch.on_hover_text("Take this panel into the figure.").changed() {
        let taken = (1..=count)
            .filter(|&other| if other == number { is_taken } else { state.has_panel(other) });
        state.panels =
            Some(taken.map(PanelNumber).collect::<Vec<_>>()).filter(|taken| taken.len() < count);
    }
    let mut title = state.titles.get(&number).cloned().unwrap_or_default();
    let field = TextEdit::singleline(&mut title).hint_text(usual).char_limit(Kept::MAX_NAME_LENGTH);
    let field = ui
        .add_enabled(is_taken, field.desired_width(f32::INFINITY))
        .accessible_name(format!("Title of {name}"));
    if field.on_hover_text("Type a title of your own for this panel.").changed() {
        state.titles.insert(number, title.replace(char::is_control, " "));
        state.titles.retain(|_, title| !title.is_empty());
    }
}
