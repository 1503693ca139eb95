//! The bar under the picture of a talk, or of a figure in a web page. The picture has all the rest.

use egui::{Align, Layout, Panel, Rect, Ui, UiBuilder, vec2};
use figure::Ink;

use crate::app::screens::controls;
use crate::app::widgets::{button, style};
use crate::app::{Action, LessonProgress, Shared};
use crate::settings::Kept;
use crate::subject::Control;

/// The least and the greatest width of a control, in font sizes.
const CONTROL_WIDTH: [f32; 2] = [22.0, 34.0];

/// The bar's margins, in font sizes.
const MARGIN: egui::Vec2 = vec2(0.7, 0.25);

pub fn show(ui: &mut Ui, progress: &LessonProgress, is_embedded: bool, shared: &mut Shared) {
    let em = style::em(ui);
    let size = vec2(if is_embedded { 3.0 } else { 13.0 } * em, ui.spacing().interact_size.y);
    // The buttons keep to the window's corner, whatever stands beside them.
    let corner = ui.max_rect().max - (MARGIN * em).round();
    let frame = style::panel_frame(ui, Ink::Surface, MARGIN.x, MARGIN.y);
    Panel::bottom("stage").resizable(false).show_separator_line(false).frame(frame).show(
        ui,
        |ui| {
            let beside = ui.available_width() - size.x;
            let are_buttons_below = !is_embedded && beside < CONTROL_WIDTH[0] * em;
            ui.take_available_width();
            ui.vertical(|ui| {
                ui.set_min_height(size.y);
                ui.set_max_width(if are_buttons_below { beside + size.x } else { beside });
                ui.spacing_mut().item_spacing.y = 0.1 * em;
                ui.push_id(progress.index, |ui| contents(ui, &progress.step().state, shared));
                if are_buttons_below {
                    ui.add_space(size.y);
                }
            });
            let builder = UiBuilder::new()
                .id_salt("buttons")
                .max_rect(Rect::from_min_max(corner - size, corner));
            let ui = &mut ui.new_child(builder.layout(Layout::right_to_left(Align::Center)));
            if is_embedded {
                Action::OpenInTab.sign_button(ui, "↗", true, &mut shared.actions);
            } else {
                navigation(ui, progress, &mut shared.actions);
            }
        },
    );
}

fn contents(ui: &mut Ui, state: &Kept, shared: &mut Shared) {
    if !state.text.is_empty() {
        ui.heading(&state.text);
    }
    let em = style::em(ui);
    let shown: Vec<_> =
        state.controls.iter().copied().filter(|&control| control != Control::PULL).collect();
    let [least, most] = CONTROL_WIDTH.map(|width| width * em);
    let count = ((ui.available_width() / least) as usize).min(shown.len()).max(1);
    ui.set_max_width(ui.available_width().min(count as f32 * most));
    for row in shown.chunks(count) {
        ui.spacing_mut().item_spacing.x = 1.2 * em;
        ui.columns(count, |columns| {
            for (ui, &control) in columns.iter_mut().zip(row) {
                ui.spacing_mut().item_spacing.x = 0.4 * em;
                // A lesson file may name a control that is too large for one row.
                let layout = if control.is_small() {
                    Layout::left_to_right(Align::Min)
                } else {
                    Layout::top_down(Align::Min)
                };
                let builder = UiBuilder::new().id_salt(control).layout(layout);
                ui.scope_builder(builder, |ui| controls::show(ui, control, shared));
            }
        });
    }
}

fn navigation(ui: &mut Ui, progress: &LessonProgress, actions: &mut Vec<Action>) {
    let count = progress.lesson.steps.len();
    let number = progress.index + 1;
    ui.spacing_mut().item_spacing.x = 0.3 * style::em(ui);
    if button(ui, "End", "End the talk, and bring back your settings. (Escape)") {
        actions.push(Action::LeaveLesson);
    }
    Action::Turn(1).sign_button(ui, "▶", number < count, actions);
    Action::Turn(-1).sign_button(ui, "◀", number > 1, actions);
    ui.weak(format!("{number} / {count}"));
}
