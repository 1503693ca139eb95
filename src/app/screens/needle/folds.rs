//! The settings that are folded away: the method and the material.

use eframe::egui::{Checkbox, Ui};

use super::inputs;
use crate::alloy::Elasticity;
use crate::app::widgets::{Field, aside, field, fold};
use crate::app::{Document, Shared};
use crate::model::{Element, Model, PaperOnly};
use crate::notation::{Choice, format};
use crate::settings::keys;
use crate::subject::Control;

pub fn method(ui: &mut Ui, shared: &mut Shared) {
    fold(ui, Control::Method.label(), Control::Method.tip(), |ui| numerics(ui, shared));
    // It stands below the choices that bring it, so that those stay under the pointer.
    held_length(ui, &mut shared.document);
}

pub fn material(ui: &mut Ui, shared: &mut Shared) {
    fold(ui, Control::Material.label(), Control::Material.tip(), |ui| crystal(ui, shared));
}

/// The slider for the length, if that is held.
pub fn held_length(ui: &mut Ui, document: &mut Document) {
    if document.parameters.held_length().is_some() {
        inputs::held_length(ui, document);
    }
    if document.parameters.model == Model::Linear {
        let why = "In linearised elasticity a longer needle always has less energy, so you set its length.";
        aside(ui, why);
    }
}

fn numerics(ui: &mut Ui, shared: &mut Shared) {
    inputs::element(ui, shared);
    ui.add_enabled_ui(shared.document.parameters.element == Element::Triangles, |ui| {
        let about = ("Diagonal", "Which way each square is cut into two triangles.");
        inputs::choose(ui, about, PaperOnly::Triangles, shared, |p| &mut p.diagonal);
    });
    inputs::model(ui, shared);
    let tip = "Newton's method uses the energy's curvature. The paper's conjugate gradients use only its slope.";
    inputs::choose(ui, ("Optimiser", tip), PaperOnly::ConjugateGradients, shared, |p| {
        &mut p.optimizer
    });

    let parameters = shared.document.parameters;
    let mut is_held = parameters.held_length().is_some();
    let refusal = inputs::refusal(&shared.document, PaperOnly::HeldLength);
    let is_free_to_choose = parameters.model == Model::Finite && refusal.is_none();
    let switch = Checkbox::new(&mut is_held, "Hold the needle's length");
    let tip = "Set Lⁿ yourself, and optimise only the other three parameters.";
    let linear =
        "In linearised elasticity the length is always held, since there is no optimal one.";
    let switch = ui.add_enabled(is_free_to_choose, switch).on_hover_text(tip);
    if switch.on_disabled_hover_text(refusal.as_deref().unwrap_or(linear)).changed() {
        let length = is_held.then(|| format::rounded(parameters.nominal_length(), 2));
        shared.document.edit(|draft| draft.inputs.needle_length = length);
    }
    if refusal.is_some() {
        let why = "These choices work only with the paper's needle. Point at one to see why.";
        aside(ui, why);
    }
}

fn crystal(ui: &mut Ui, shared: &mut Shared) {
    let preset = Elasticity::preset_with(&shared.document.parameters.material);
    let current = preset.map_or("Your own constants", |preset| &preset.specimen);
    let presets = Elasticity::presets().map(|preset| (preset.constants, preset.specimen.as_str()));
    let about = ("Material", "An alloy whose elastic constants ship with the program.");
    if let Some(material) = field::list(ui, about, current, ui.available_width(), presets) {
        shared.document.edit(|draft| draft.inputs.material = material);
    }
    if let Some(preset) = preset {
        aside(ui, format!("{} {}", preset.source, preset.note));
    }
    let parameters = shared.document.parameters;
    let cell = "The length of the whole computed cell. A grey value is automatic, and follows δ.";
    let block = "The length of the block of pure variant 1. A grey value is automatic.";
    let period = "The real period of the laminate, with its unit.";
    let boundary = "The energy of a twin boundary per unit area. It decides whether forking lowers the total energy.";
    for field in [
        Field::new(&keys::C11, "c₁₁ / GPa", "The stiffness along a cube axis."),
        Field::new(&keys::C12, "c₁₂ / GPa", "The coupling between two cube axes."),
        Field::new(&keys::C44, "c₄₄ / GPa", "The stiffness against shear."),
        Field::new(&keys::CELL_LENGTH, "Cell length L / H", cell).automatic(parameters.length()),
        Field::new(&keys::LEFT_LENGTH, "Left block Lˡ / H", block).automatic(parameters.left()),
        Field::new(&keys::PERIOD, "Real period H", period),
        Field::new(&keys::TWIN_ENERGY, "Twin energy σ / mJ/m²", boundary),
    ] {
        field.row(ui, &mut shared.document);
    }
    shared.document.edit(|draft| {
        let units = &mut draft.options.units;
        let switch = Checkbox::new(&mut units.are_real, "Show real units");
        ui.add_enabled(units.period.is_some(), switch)
            .on_hover_text("Read axes, lengths and energies in real units, and not in periods.")
            .on_disabled_hover_text("Give the period first, such as 50 nm.");
    });
}
