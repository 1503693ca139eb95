//! The row above the canvas: the choice of view, and how it is drawn.

use base::notation::format;
use egui::Ui;
use figure::Span;

use crate::app::screens::{Screen, controls};
use crate::app::widgets::{Slider, drop_down, from_left, from_right, style};
use crate::app::{Action, Document, Shared, Trail};
use crate::settings::{Key, keys};
use crate::subject::{Control, Widget};

pub fn show(ui: &mut Ui, screen: &mut dyn Screen, trail: &Trail, shared: &mut Shared) {
    ui.spacing_mut().item_spacing.x = 0.4 * style::em(ui);
    ui.horizontal(|ui| {
        from_right(ui, |ui| {
            screen.show_buttons(ui, shared);
            let is_zoomed = shared.document.options.locks.is_zoomed();
            if is_zoomed || !shared.is_presenting {
                ui.add_enabled_ui(is_zoomed, |ui| {
                    Action::ResetView.button(ui, &mut shared.actions);
                });
            }
            from_left(ui, |ui| {
                // On the smallest phones, the gallery and the tools come first.
                if !shared.is_presenting && ui.available_width() > 15.0 * style::em(ui) {
                    for (steps, sign) in [(-1, "←"), (1, "→")] {
                        Action::Walk(steps).sign_button(
                            ui,
                            sign,
                            trail.can_go(steps),
                            &mut shared.actions,
                        );
                    }
                }
                picker(ui, shared);
                tools(ui, shared);
            });
        });
    });
    if let Some(Span(low, high)) = shared.document.options.locks.colour {
        ui.horizontal_wrapped(|ui| {
            let range = [low, high].map(format::short).join(" to ");
            ui.weak(format!("The colour range is locked at {range}."));
            let unlock = ui.small_button("Unlock");
            if unlock.on_hover_text("Fit the colours to the values again.").clicked() {
                shared.document.edit(|draft| draft.options.locks.colour = None);
            }
        });
    }
}

/// The button that opens the gallery of views.
fn picker(ui: &mut Ui, shared: &mut Shared) {
    let current = shared.document.view;
    // As the room shrinks, first the word “View” goes, then the tools fold, and then the title goes.
    let folded = if current.tools.is_empty() { 0.0 } else { style::button_width(ui, "Show ▾") };
    let names = [
        (format!("View: {} ▾", current.title), tools_width(ui, shared)),
        (format!("{} ▾", current.title), folded),
    ];
    let fitting = names
        .into_iter()
        .find(|(name, beside)| style::button_width(ui, name) + beside < ui.available_width());
    let button = egui::Button::new(fitting.map_or_else(|| "View ▾".to_owned(), |(name, _)| name));
    let button = ui.add(button).accessible_name("Views");
    if button.on_hover_text("Choose what the picture shows, from all four screens.").clicked() {
        shared.actions.push(Action::ChooseView);
    }
}

fn is_colour(tool: Control) -> bool {
    matches!(tool, Control::COLOUR | Control::SHADING)
}

fn wanted_tools(shared: &Shared) -> Vec<Control> {
    let is_wanted =
        |&tool: &Control| !shared.is_presenting || is_colour(tool) || tool == Control::WHY;
    shared.document.view.tools.iter().copied().filter(is_wanted).collect()
}

fn tools_width(ui: &Ui, shared: &Shared) -> f32 {
    let width = |tool: Control| {
        let beside_name = match tool {
            Control::VERTICAL_SCALE => 5.5,
            _ if is_colour(tool) => 10.0,
            _ => 0.4,
        };
        style::button_width(ui, tool.label()) + beside_name * style::em(ui)
    };
    wanted_tools(shared).into_iter().map(width).sum::<f32>() + 0.6 * style::em(ui)
}

/// Shows the view's tools: in the row if they fit, and else in a menu.
fn tools(ui: &mut Ui, shared: &mut Shared) {
    let tools = wanted_tools(shared);
    let em = style::em(ui);
    let do_fit = tools_width(ui, shared) <= ui.available_width();
    let mut show_all = |ui: &mut Ui| {
        for &tool in &tools {
            if tool == Control::VERTICAL_SCALE {
                ui.horizontal(|ui| vertical_scale(ui, &mut shared.document));
            } else {
                controls::show(ui, tool, shared);
            }
        }
    };
    if do_fit || tools.is_empty() {
        ui.add_space(0.6 * em);
        show_all(ui);
    } else {
        let style = ui.style().clone();
        drop_down(ui, ("Show", "How the picture is drawn."), |ui| {
            ui.set_style(style);
            show_all(ui);
        });
    }
}

/// A small slider with no number, since the picture's title states the factor.
fn vertical_scale(ui: &mut Ui, document: &mut Document) {
    let key: &Key = &keys::VERTICAL_SCALE;
    let Some(Widget { label, tip, travel: Some(travel), .. }) = key.widget else { return };
    let Some(limits) = key.limits() else { return };
    ui.label(label).on_hover_text(tip);
    let slider = Slider::travelling(label, tip, limits, travel, 6.0 * style::em(ui));
    if let Some(scale) = slider.show(ui, document.options.needle.vertical_scale) {
        document.edit(|draft| draft.options.needle.vertical_scale = scale);
    }
}
