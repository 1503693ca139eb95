//! The controls of the kind of needle and of the method, which know what rules out what.

use base::notation::{Choice, format};
use egui::{Checkbox, Ui};
use physics::model::{Element, Inputs, Model, Needle, PaperOnly};

use crate::app::widgets::{Field, aside, field, fold, gallery};
use crate::app::{Action, Document, Shared};
use crate::settings::{Settings, keys};
use crate::subject::needle::{Slider, needle_emblem};
use crate::subject::{Control, Restriction, Travel};

pub fn element(ui: &mut Ui, shared: &mut Shared) {
    let about = (Control::ELEMENT.label(), Control::ELEMENT.tip());
    choice_row(ui, about, PaperOnly::Triangles, shared, |p| &mut p.element);
}

pub fn model(ui: &mut Ui, shared: &mut Shared) {
    let about = (Control::MODEL.label(), Control::MODEL.tip());
    choice_row(ui, about, PaperOnly::Linear, shared, |p| &mut p.model);
}

pub fn held_length(ui: &mut Ui, document: &mut Document) {
    let parameters = document.parameters;
    let field = Field::of(&keys::NEEDLE_LENGTH);
    let travel = Travel::LogWithin(Slider::HeldLength.travel(&parameters));
    field.automatic(parameters.nominal_length()).travel(travel).show(ui, document);
}

pub fn fork_length(ui: &mut Ui, document: &mut Document) {
    let parameters = document.parameters;
    let field = Field::of(&keys::FORK_LENGTH).automatic(parameters.delta.recip());
    field.travel(Travel::LogWithin(Slider::ForkLength.travel(&parameters))).show(ui, document);
}

pub fn compare(ui: &mut Ui, document: &mut Document) {
    let refusal = refusal(document, PaperOnly::ConjugateGradients);
    let mut compares = document.options.needle.compares_optimizers;
    let switch = Checkbox::new(&mut compares, Control::COMPARE.label());
    let switch = ui.add_enabled(refusal.is_none(), switch).on_hover_text(Control::COMPARE.tip());
    if switch.on_disabled_hover_text(refusal.unwrap_or_default()).changed() {
        document.edit(|draft| draft.options.needle.compares_optimizers = compares);
    }
}

/// A row of buttons for one choice among the inputs. It is greyed out where `offers` is ruled out.
fn choice_row<T: Choice>(
    ui: &mut Ui,
    (name, tip): (&str, &str),
    offers: PaperOnly,
    shared: &mut Shared,
    input: fn(&mut Inputs) -> &mut T,
) {
    let mut inputs = *shared.document.parameters;
    let current = *input(&mut inputs);
    let refusal = refusal(&shared.document, offers);
    let row = ui.add_enabled_ui(refusal.is_none(), |ui| field::buttons(ui, name, tip, current));
    row.response.on_disabled_hover_text(refusal.unwrap_or_default());
    if let Some(chosen) = row.inner {
        shared.document.edit(|draft| *input(&mut draft.inputs) = chosen);
    }
}

/// Why a choice cannot be made now, if it cannot.
fn refusal(settings: &Settings, choice: PaperOnly) -> Option<String> {
    let needle = settings.parameters.needle;
    let subject = if needle != Needle::Paper {
        format::capitalised(needle.phrase())
    } else if settings.view.restriction == Some(Restriction::CommonMethod) {
        "This view".to_owned()
    } else if settings.parameters.is_alloy() {
        let reason = choice.reason_against_alloy()?;
        return Some(format!("An alloy cannot take {}: {reason}.", choice.name()));
    } else {
        return None;
    };
    Some(format!("{subject} cannot take {}: {}.", choice.name(), choice.reason()))
}

/// The kinds of needle, with a small picture of each.
pub fn needle(ui: &mut Ui, shared: &mut Shared) {
    let current = shared.document.parameters.needle;
    let about = |needle: Needle| (format!("{} needle", needle.label()), needle.summary());
    if let Some(needle) = gallery::pick(ui, current, 3, needle_emblem, about) {
        choose_needle(needle, shared);
    }
    if current == Needle::Best {
        aside(
            ui,
            "This is the better of Free and Reverse. A fork can beat both, if twin boundaries are cheap enough.",
        );
    } else if shared.document.parameters.blueprint().crotch().is_some() {
        fork_length(ui, &mut shared.document);
    }
}

/// Switches the kind, and says so if that turns off a choice that only the paper's needle has.
pub fn choose_needle(needle: Needle, shared: &mut Shared) {
    let parameters = shared.document.parameters;
    let given_up: Vec<_> = PaperOnly::among(*parameters).map(PaperOnly::name).collect();
    if needle != Needle::Paper && !given_up.is_empty() {
        let kind = format::capitalised(needle.phrase());
        let choices = given_up.join(" or ");
        shared.notices.tell(format!("{kind} cannot take {choices}, so that is now off."));
    }
    shared.document.edit(|draft| draft.inputs = *parameters.with_needle(needle));
    shared.actions.push(Action::NoteChange(&keys::NEEDLE));
}

pub fn method(ui: &mut Ui, shared: &mut Shared) {
    fold(ui, Control::METHOD.label(), Control::METHOD.tip(), |ui| numerics(ui, shared));
    // The slider stands below the choices that bring it, so that those stay under the pointer.
    length_if_held(ui, &mut shared.document);
}

/// The slider for the length, if that is held.
pub fn length_if_held(ui: &mut Ui, document: &mut Document) {
    if document.parameters.held_length().is_some() {
        held_length(ui, document);
    }
    if document.parameters.model == Model::Linear {
        let why = "In linearised elasticity a longer needle always has less energy, so you set its length.";
        aside(ui, why);
    }
}

fn numerics(ui: &mut Ui, shared: &mut Shared) {
    element(ui, shared);
    ui.add_enabled_ui(shared.document.parameters.element == Element::Triangles, |ui| {
        let about = ("Diagonal", "Which way each square is cut into two triangles.");
        choice_row(ui, about, PaperOnly::Triangles, shared, |p| &mut p.diagonal);
    });
    model(ui, shared);
    let tip = "Newton's method uses the energy's curvature. The paper's conjugate gradients use only its slope.";
    choice_row(ui, ("Optimiser", tip), PaperOnly::ConjugateGradients, shared, |p| &mut p.optimizer);

    let parameters = shared.document.parameters;
    let mut is_held = parameters.held_length().is_some();
    let refusal = refusal(&shared.document, PaperOnly::HeldLength);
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
