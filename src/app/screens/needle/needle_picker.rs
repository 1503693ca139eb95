//! The choice of the kind of needle, with a small picture of each.

use base::notation::{Choice, format};
use egui::Ui;
use physics::model::{Needle, PaperOnly};

use super::inputs;
use crate::app::widgets::{aside, gallery};
use crate::app::{Action, Shared};
use crate::settings::keys;
use crate::subject::needle::needle_emblem;

pub fn show(ui: &mut Ui, shared: &mut Shared) {
    let current = shared.document.parameters.needle;
    let about = |needle: Needle| (format!("{} needle", needle.label()), needle.summary());
    if let Some(needle) = gallery::pick(ui, current, 3, needle_emblem, about) {
        choose(needle, shared);
    }
    if current == Needle::Best {
        aside(
            ui,
            "This is the better of Free and Reverse. A fork can beat both, if twin boundaries are cheap enough.",
        );
    } else if shared.document.parameters.blueprint().crotch().is_some() {
        inputs::fork_length(ui, &mut shared.document);
    }
}

/// Switches the kind, and says so if that turns off a choice that only the paper's needle has.
pub fn choose(needle: Needle, shared: &mut Shared) {
    let parameters = shared.document.parameters;
    let given_up: Vec<_> = PaperOnly::among(*parameters).map(PaperOnly::name).collect();
    if needle != Needle::Paper && !given_up.is_empty() {
        let (kind, choices) = (format::capitalised(needle.phrase()), given_up.join(" or "));
        shared.notices.tell(format!("{kind} cannot take {choices}, so that is now off."));
    }
    shared.document.edit(|draft| draft.inputs = *parameters.with_needle(needle));
    shared.actions.push(Action::Follow(&keys::NEEDLE));
}
