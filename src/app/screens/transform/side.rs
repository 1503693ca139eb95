//! The side panel: the two sliders, the specimens, the demonstrations, and the crystal's numbers.

use base::notation::{Choice, format};
use egui::Ui;
use physics::transform::{Demonstration, Specimen};

use super::demonstration::start;
use crate::app::Shared;
use crate::app::screens::controls;
use crate::app::widgets::{aside, button, named_values, style};
use crate::subject::Control;
use crate::subject::transform::{PLANE_ONLY, Snapshot};

pub fn show(ui: &mut Ui, shown: Option<&Snapshot>, shared: &mut Shared) {
    let specimen = shared.document.options.experiment.specimen;
    let is_plate = specimen == Specimen::Plate;
    for &control in shared.document.view.controls {
        let is_offered = match control {
            Control::THETA => specimen == Specimen::Interface,
            Control::GRID => !shared.is_presenting,
            Control::GRIP => specimen.takes_load(),
            Control::ALLOY | Control::TWIN | Control::HABIT => is_plate,
            Control::LOAD | Control::DELTA => !is_plate,
            _ => true,
        };
        if is_offered {
            ui.push_id(control, |ui| controls::show(ui, control, shared));
        }
        if control == Control::SPECIMEN {
            demonstrations(ui, shared);
        }
    }
    shown.into_iter().for_each(|shown| numbers(ui, shown));
    if !is_plate && specimen.takes_temperature() && !shared.is_presenting {
        aside(ui, PLANE_ONLY);
        if button(ui, "Grow a real alloy's plate", "Play the demonstration “A plate grows”.") {
            start(Demonstration::PlateGrows, shared);
        }
    }
}

fn demonstrations(ui: &mut Ui, shared: &mut Shared) {
    let (em, running) = (style::em(ui), shared.document.options.experiment.demonstration());
    let gap = (0.25 * em).round();
    let size = egui::vec2(((ui.available_width() - gap) / 2.0).floor(), (1.9 * em).round());
    ui.add_space(gap);
    aside(ui, "Watch a demonstration");
    ui.scope(|ui| {
        (ui.spacing_mut().item_spacing, ui.spacing_mut().button_padding.x) =
            (egui::Vec2::splat(gap), 0.0);
        for row in Demonstration::OFFERED.chunks(2) {
            ui.horizontal(|ui| {
                for &demonstration in row {
                    let button =
                        egui::Button::new(egui::RichText::new(demonstration.label()).small())
                            .selected(running == Some(demonstration));
                    let tip =
                        "Play this demonstration from the start. It moves the sliders for you.";
                    if ui.add_sized(size, button).on_hover_text(tip).clicked() {
                        start(demonstration, shared);
                    }
                }
            });
        }
    });
    ui.add_space(gap);
}

pub fn numbers(ui: &mut Ui, shown: &Snapshot) {
    let (now, specimen) = (shown.now, shown.request.setup.specimen);
    let per_cent = |share: f64, decimals| format!("{} %", format::fixed(100.0 * share, decimals));
    let rows = [
        specimen.takes_temperature().then(|| ("Martensite", per_cent(now.martensite, 0))),
        Some(("Variant 1, green", per_cent(now.variant_1, 0))),
        Some(("Variant 2, blue", per_cent(now.martensite - now.variant_1, 0))),
        specimen.takes_load().then(|| ("Strain", per_cent(now.strain, 1))),
        Some(("Step", format::count(now.step as usize))),
    ];
    ui.separator();
    named_values(ui, rows.into_iter().flatten(), &[]);
}
