//! The left panel's controls: three sliders, the kind of needle, and everything else folded away.

use eframe::egui::{Checkbox, CollapsingHeader, RichText, Ui};

use crate::app::action::Action;
use crate::app::widgets::field::Field;
use crate::app::widgets::{controls, field, needle_picker, style};
use crate::figure::ViewKind;
use crate::lesson::Control;
use crate::model::{Element, Model, Needle, PaperOnly, Preset};
use crate::notation::format;
use crate::settings::Settings;

pub fn sliders(ui: &mut Ui, settings: &mut Settings, actions: &mut Vec<Action>) {
    for control in [Control::Delta, Control::Theta, Control::Level] {
        controls::show(ui, control, settings, actions);
        ui.add_space(0.2 * style::em(ui));
    }
    needle_picker::show(ui, settings.parameters.needle, actions);
    // That view has the slider under its picture.
    if settings.parameters.needle == Needle::Forked && settings.view.kind != ViewKind::Branching {
        controls::show(ui, Control::ForkLength, settings, actions);
    }
}

pub fn folds(ui: &mut Ui, settings: &mut Settings, actions: &mut Vec<Action>) {
    let method_tip = "The element, the theory of elasticity and the optimiser.";
    let fold = CollapsingHeader::new("Model and method")
        .show_unindented(ui, |ui| method(ui, settings, actions));
    fold.header_response.on_hover_text(method_tip);
    held_length(ui, settings, actions);
    let fold = CollapsingHeader::new("Material, cell and units")
        .show_unindented(ui, |ui| crystal(ui, settings));
    fold.header_response.on_hover_text(
        "The elastic constants, the lengths of the computed cell, and its real size.",
    );
}

/// It stands below the choices that bring it, so that those stay under the pointer.
pub fn held_length(ui: &mut Ui, settings: &mut Settings, actions: &mut Vec<Action>) {
    if settings.parameters.held_length().is_some() {
        controls::show(ui, Control::NeedleLength, settings, actions);
    }
    if settings.parameters.model == Model::Linear {
        let why = "In linearised elasticity a longer needle always has less energy, so its length is yours to set.";
        ui.label(RichText::new(why).small().weak());
    }
}

fn method(ui: &mut Ui, settings: &mut Settings, actions: &mut Vec<Action>) {
    controls::show(ui, Control::Element, settings, actions);
    ui.add_enabled_ui(settings.parameters.element == Element::Triangles, |ui| {
        controls::choose(
            ui,
            ("Diagonal", "Which way each square is cut into two triangles."),
            PaperOnly::Triangles,
            settings,
            |p| &mut p.diagonal,
        );
    });
    controls::show(ui, Control::Model, settings, actions);
    let tip = "Newton's method uses the energy's curvature. The paper's conjugate gradients use only its slope.";
    controls::choose(ui, ("Optimiser", tip), PaperOnly::ConjugateGradients, settings, |p| {
        &mut p.optimizer
    });

    let parameters = settings.parameters;
    let mut is_held = parameters.held_length().is_some();
    let refusal = controls::refusal(settings, PaperOnly::HeldLength);
    let switch = ui.add_enabled(
        parameters.model == Model::Finite && refusal.is_none(),
        Checkbox::new(&mut is_held, "Hold the needle's length"),
    );
    let tip = "Set Lⁿ yourself, and optimise only the other three parameters.";
    if switch
        .on_hover_text(tip)
        .on_disabled_hover_text(
            refusal.as_deref().unwrap_or("The linearised model always holds it."),
        )
        .changed()
    {
        let length = is_held.then(|| format::rounded(parameters.nominal_length(), 2));
        controls::change(ui, settings, |inputs| inputs.needle_length = length);
    }
    if refusal.is_some() {
        let why = "These choices belong to the paper's needle. Point at one to see why.";
        ui.label(RichText::new(why).small().weak());
    }
}

fn crystal(ui: &mut Ui, settings: &mut Settings) {
    let preset = Preset::of(&settings.parameters.material);
    let current = preset.map_or("Your own constants", |preset| &preset.name);
    let presets = Preset::all().iter().map(|preset| (preset.material(), preset.name.as_str()));
    let about = ("Material", "An alloy whose elastic constants ship with the program.");
    if let Some(material) = field::list(ui, about, current, ui.available_width(), presets) {
        controls::change(ui, settings, |inputs| inputs.material = material);
    }
    if let Some(preset) = preset {
        ui.label(RichText::new(format!("{} {}", preset.source, preset.note)).small().weak());
    }
    let parameters = settings.parameters;
    for field in [
        Field::new("c11", "c₁₁ / GPa", "The stiffness along a cube axis."),
        Field::new("c12", "c₁₂ / GPa", "The coupling between two cube axes."),
        Field::new("c44", "c₄₄ / GPa", "The stiffness against shear."),
        Field::new(
            "cell-length",
            "Cell length L / H",
            "The length of the whole cell. In grey, it follows δ by itself.",
        )
        .automatic(parameters.length()),
        Field::new(
            "left-length",
            "Left block Lˡ / H",
            "The length of the block of pure variant 1. In grey, it is automatic.",
        )
        .automatic(parameters.left()),
        controls::period("Real period H"),
        controls::twin_energy("Twin energy σ / mJ/m²"),
    ] {
        field.row(ui, settings);
    }
    let units = &mut settings.view.units;
    ui.add_enabled(units.period.is_some(), Checkbox::new(&mut units.are_real, "Show real units"))
        .on_hover_text("Read axes, lengths and energies in real units, and not in periods.")
        .on_disabled_hover_text("Give the period first, such as 50 nm.");
}
