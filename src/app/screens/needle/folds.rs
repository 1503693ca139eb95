//! The fold with the theory of elasticity, the element and the optimiser.

use base::notation::format;
use egui::{Checkbox, Ui};
use physics::model::{Element, Model, PaperOnly};

use super::inputs;
use crate::app::widgets::{aside, fold};
use crate::app::{Document, Shared};
use crate::subject::Control;

pub fn method(ui: &mut Ui, shared: &mut Shared) {
    fold(ui, Control::METHOD.label(), Control::METHOD.tip(), |ui| numerics(ui, shared));
    // It stands below the choices that bring it, so that those stay under the pointer.
    held_length(ui, &mut shared.document);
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
        aside(ui, "These choices work only with the paper's needle. Point at one to see why.");
    } else if parameters.is_alloy() {
        aside(ui, "The grey choices work only with the paper's material. Point at one to see why.");
    }
}
