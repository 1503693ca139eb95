//! The row above the canvas: the choice of view, and how it is drawn.

use base::notation::{Choice, format};
use egui::{Align, Layout, Ui};
use figure::{Ink, Span};

use crate::app::screens::{Screen, controls};
use crate::app::widgets::{Slider, drop_down, entry, from_left, from_right, popup, style};
use crate::app::{Action, Document, Shared};
use crate::settings::{Key, keys};
use crate::subject::needle::PaperFigure;
use crate::subject::{Control, Subject, View, Widget};

/// The width of one column of the views, in font sizes.
const COLUMN: f32 = 16.0;

pub fn is_needed(shared: &Shared) -> bool {
    let view = shared.document.view;
    view.subject().views().count() > 1 || !view.tools.is_empty()
}

pub fn show(ui: &mut Ui, screen: &mut dyn Screen, shared: &mut Shared) {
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

/// A line of the gallery of views.
struct Entry {
    name: &'static str,
    tip: &'static str,
    action: Action,
}

/// The gallery's entries, under their headings.
fn groups(subject: Subject) -> Vec<(&'static str, Vec<Entry>)> {
    let views: Vec<View> = subject.views().collect();
    let mut groups = Vec::new();
    for topic in views.chunk_by(|a, b| a.topic == b.topic) {
        let entries = topic.iter().map(|&view| Entry {
            name: view.title,
            tip: view.summary,
            action: Action::Show(view),
        });
        groups.push((topic[0].topic.question, entries.collect()));
    }
    if subject == Subject::Needle {
        let tip = "Take the paper's settings for this figure, and show it";
        let figures = PaperFigure::ALL.iter().map(|&figure| Entry {
            name: figure.label(),
            tip,
            action: Action::Reproduce(figure),
        });
        groups.push(("The paper's figures", figures.collect()));
    }
    groups
}

/// Opens a gallery of the screen's views, grouped by the question that they answer.
fn picker(ui: &mut Ui, shared: &mut Shared) {
    let current = shared.document.view;
    let em = style::em(ui);
    let groups = groups(current.subject());
    let columns = ((ui.ctx().content_rect().width() / (COLUMN * em) - 0.15) as usize)
        .clamp(1, 3)
        .min(groups.len());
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
    let gallery = |ui: &mut Ui| {
        ui.spacing_mut().item_spacing.y = 0.0;
        for row in groups.chunks(columns) {
            ui.horizontal_top(|ui| {
                for (question, entries) in row {
                    ui.with_layout(Layout::top_down_justified(Align::Min), |ui| {
                        group(ui, question, entries, em, shared);
                    });
                }
            });
        }
    };
    popup(ui, button, ("Views", "Choose what the picture shows."), gallery);
}

fn group(ui: &mut Ui, heading: &str, entries: &[Entry], em: f32, shared: &mut Shared) {
    ui.set_width((COLUMN - 0.6) * em);
    ui.add_space(0.4 * em);
    ui.label(style::inked(ui, format!("  {heading}"), Ink::Accent));
    ui.add_space(0.2 * em);
    for &Entry { name, tip, action } in entries {
        let is_shown = action == Action::Show(shared.document.view);
        if entry(ui, (name, &format!("{tip}.")), is_shown) {
            shared.actions.push(action);
        }
    }
}

fn is_colour(tool: Control) -> bool {
    matches!(tool, Control::COLOUR | Control::SHADING)
}

fn wanted_tools(shared: &Shared) -> Vec<Control> {
    let is_wanted = |&tool: &Control| !shared.is_presenting || is_colour(tool);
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
