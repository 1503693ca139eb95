//! The controls of the method, which know what the current needle and view rule out.

use base::notation::{Choice, format};
use egui::{Checkbox, Ui};
use physics::model::{Inputs, Needle, PaperOnly};

use crate::app::widgets::{Field, field};
use crate::app::{Document, Shared};
use crate::settings::{Settings, keys};
use crate::subject::needle::Slider;
use crate::subject::{Control, Restriction, Travel};

pub fn element(ui: &mut Ui, shared: &mut Shared) {
    let about = (Control::ELEMENT.label(), Control::ELEMENT.tip());
    choose(ui, about, PaperOnly::Triangles, shared, |p| &mut p.element);
}

pub fn model(ui: &mut Ui, shared: &mut Shared) {
    let about = (Control::MODEL.label(), Control::MODEL.tip());
    choose(ui, about, PaperOnly::Linear, shared, |p| &mut p.model);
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
    document.edit(|draft| {
        let switch =
            Checkbox::new(&mut draft.options.needle.compares_optimizers, Control::COMPARE.label());
        ui.add_enabled(refusal.is_none(), switch)
            .on_hover_text(Control::COMPARE.tip())
            .on_disabled_hover_text(refusal.unwrap_or_default());
    });
}

/// A row of buttons for one choice among the inputs. It is greyed out where `offers` is ruled out.
pub fn choose<T: Choice>(
    ui: &mut Ui,
    (name, tip): (&str, &str),
    offers: PaperOnly,
    shared: &mut Shared,
    input: fn(&mut Inputs) -> &mut T,
) {
    let current = *input(&mut shared.document.draft().inputs);
    let refusal = refusal(&shared.document, offers);
    let row = ui.add_enabled_ui(refusal.is_none(), |ui| field::buttons(ui, name, tip, current));
    row.response.on_disabled_hover_text(refusal.unwrap_or_default());
    if let Some(chosen) = row.inner {
        shared.document.edit(|draft| *input(&mut draft.inputs) = chosen);
    }
}

/// Why a choice cannot be made now, if it cannot.
pub fn refusal(settings: &Settings, choice: PaperOnly) -> Option<String> {
    let needle = settings.parameters.needle;
    let subject = if needle != Needle::Paper {
        format::capitalised(needle.phrase())
    } else if settings.view.restriction == Some(Restriction::CommonMethod) {
        "This view".to_owned()
    } else {
        let reason = choice.reason_against_alloy().filter(|_| settings.parameters.is_alloy())?;
        return Some(format!("An alloy cannot take {}: {reason}.", choice.name()));
    };
    Some(format!("{subject} cannot take {}: {}.", choice.name(), choice.reason()))
}
