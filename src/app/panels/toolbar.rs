//! The row above the canvas: how the crystal is drawn.

use eframe::egui::{self, Align, Layout, Ui};

use crate::app::action::Action;
use crate::app::widgets::{controls, field, style};
use crate::figure::{Ink, ViewKind, limits};
use crate::lesson::Control;
use crate::notation::{Choice, format};
use crate::settings::Settings;

/// The width, in font sizes, that all controls need to share one row.
const ROOM_FOR_ONE_ROW: f32 = 54.0;

/// `stretch` is that of the picture on the canvas, which for a long needle is more than was set.
pub fn show(
    ui: &mut Ui,
    settings: &mut Settings,
    stretch: Option<f64>,
    is_replaying: bool,
    actions: &mut Vec<Action>,
) {
    let (kind, em) = (settings.view.kind, style::em(ui));
    ui.spacing_mut().item_spacing.x = 0.4 * em;
    let needs_two_rows = kind.shows_crystal() && ui.available_width() < ROOM_FOR_ONE_ROW * em;
    if needs_two_rows {
        ui.horizontal(|ui| colour_and_scale(ui, settings, stretch, actions));
    }
    ui.horizontal(|ui| {
        if !needs_two_rows {
            colour_and_scale(ui, settings, stretch, actions);
        }
        if kind.shows_crystal() {
            overlays(ui, settings, actions);
        } else {
            ui.add(egui::Label::new(egui::RichText::new(kind.label()).weak()).truncate())
                .on_hover_text(kind.summary());
        }
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            if matches!(kind, ViewKind::Needle | ViewKind::Pattern) {
                Action::Replay.button(ui, is_replaying, actions);
            }
            if kind.shows_crystal() {
                Action::Pin.button(ui, settings.pinned.is_some(), actions);
            }
            Action::ResetView.button(ui, false, actions);
        });
    });
    if let Some(lock) = settings.view.colour_range {
        ui.horizontal(|ui| {
            let ends = [lock.0, lock.1].map(format::short).join(" to ");
            ui.weak(format!("The colour range is locked at {ends}."));
            if ui
                .small_button("Unlock")
                .on_hover_text("Fit the colours to the values again.")
                .clicked()
            {
                settings.view.colour_range = None;
            }
        });
    }
}

fn colour_and_scale(
    ui: &mut Ui,
    settings: &mut Settings,
    stretch: Option<f64>,
    actions: &mut Vec<Action>,
) {
    let kind = settings.view.kind;
    if kind.shows_crystal() {
        controls::show(ui, Control::Colour, settings, actions);
    }
    if (kind.shows_crystal() && kind != ViewKind::Pattern)
        || matches!(kind, ViewKind::Psi | ViewKind::Delta)
    {
        vertical_scale(ui, settings, stretch);
    }
}

fn vertical_scale(ui: &mut Ui, settings: &mut Settings, stretch: Option<f64>) {
    let (control, scale) = (Control::VerticalScale, &mut settings.view.vertical_scale);
    ui.label("Vertical").on_hover_text(controls::tip(control));
    ui.scope(|ui| {
        ui.spacing_mut().slider_width =
            (0.11 * ui.available_width()).clamp(4.0 * style::em(ui), 9.0 * style::em(ui));
        ui.visuals_mut().selection.bg_fill = style::colour(ui, Ink::Accent);
        let slider =
            egui::Slider::new(scale, limits::VERTICAL_SCALE.min..=limits::VERTICAL_SCALE.max);
        let slider = slider.step_by(0.5).clamping(egui::SliderClamping::Edits).show_value(false);
        field::steady_slider(ui, slider, control.label(), controls::tip(control));
    });
    let factor = egui::Label::new(format!(
        "×{}",
        format::short(format::rounded(stretch.unwrap_or(*scale), 2))
    ));
    ui.add_sized([2.8 * style::em(ui), ui.available_height()], factor)
        .on_hover_text(controls::tip(control));
}

fn overlays(ui: &mut Ui, settings: &mut Settings, actions: &mut Vec<Action>) {
    controls::show(ui, Control::Mesh, settings, actions);
    controls::show(ui, Control::Lattice, settings, actions);
    if matches!(settings.view.kind, ViewKind::Needle | ViewKind::Shape) {
        ui.checkbox(&mut settings.view.shows_labels, "Labels")
            .on_hover_text("Name the needle's dimensions on the reference picture.");
    }
}
