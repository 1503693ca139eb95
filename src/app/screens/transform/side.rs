//! The side panel: the two sliders, the specimens, the demonstrations, and the crystal's numbers.

use crate::app::screens::controls;
use crate::app::widgets::{aside, named_values, style};
use crate::app::{Action, Shared};
use crate::notation::{Choice, format};
use crate::settings::Draft;
use crate::subject::Control;
use crate::subject::transform::{Experiment, Snapshot};
use crate::transform::{Demonstration, Specimen};
use eframe::egui::{self, Ui};

pub fn show(ui: &mut Ui, shown: Option<&Snapshot>, shared: &mut Shared) {
    let has_layers = shared.document.options.experiment.specimen == Specimen::Interface;
    for &control in shared.document.view.controls {
        if (control != Control::Theta || has_layers)
            && (control != Control::Grid || !shared.is_presenting)
        {
            ui.push_id(control.word(), |ui| controls::show(ui, control, shared));
        }
        if control == Control::Specimen {
            demonstrations(ui, shared);
        }
    }
    shown.into_iter().for_each(|shown| numbers(ui, shown));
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
        for row in Demonstration::ALL.chunks(2) {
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

fn start(demonstration: Demonstration, shared: &mut Shared) {
    let before = shared.document.parameters;
    let started = shared.document.edit(|Draft { inputs, options, .. }| {
        let fresh = options.experiment.fresh(demonstration.specimen());
        options.experiment = Experiment { programme: demonstration.programme(), ..fresh };
        // At a weaker shear, the energy of the walls keeps the needle short.
        if demonstration == Demonstration::Needle {
            (inputs.delta, inputs.theta) = (0.2, 0.25);
        }
    });
    if shared.document.parameters != before {
        shared.notices.tell("This demonstration sets δ to 0.2 and θ to 0.25.");
    }
    shared.actions.extend(started.map(|()| Action::Press(Control::Play)));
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
