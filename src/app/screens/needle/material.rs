//! The needle's material, and a fold with its constants, the cell and the units.

use base::notation::{Choice, format};
use egui::{Checkbox, Ui};
use physics::alloy::{AlloyPreset, Elasticity, Material};

use crate::app::screens::alloy::controls as alloy;
use crate::app::widgets::{Field, aside, button, drop_down, entry, fold};
use crate::app::{Document, Shared};
use crate::settings::{Draft, Given, Key, keys};
use crate::subject::Control;
use crate::subject::alloy::{Lattice, other_delta};
use crate::subject::needle::NeedleMaterial;

const PAPERS: &str =
    "A thin sheet of Ni₆₅Al₃₅ whose cube axes lie along the layers, as in Conti et al.";

pub fn show(ui: &mut Ui, shared: &mut Shared) {
    let options = &shared.document.options;
    let name = if options.has_alloy_needle() {
        format::capitalised(&options.alloy.name())
    } else {
        NeedleMaterial::Paper.label().to_owned()
    };
    ui.horizontal(|ui| {
        ui.label(Control::MATERIAL.label()).on_hover_text(Control::MATERIAL.tip());
        let short_name = format!("{name:.18}");
        drop_down(ui, (&short_name, Control::MATERIAL.tip()), |ui| menu(ui, shared));
        offer_own_delta(ui, shared);
    });
    if shared.document.options.has_alloy_needle() {
        alloy::twin(ui, shared);
    }
    let tip = "The elastic constants, the lengths of the computed cell, and its real size.";
    fold(ui, "Constants, cell and units", tip, |ui| {
        constants(ui, &mut shared.document);
        cell_and_units(ui, &mut shared.document);
    });
}

/// Makes the needle of the current alloy, after `prepare`. Returns whether it has one.
pub fn take_alloy(shared: &mut Shared, prepare: impl FnOnce(&mut Draft)) -> bool {
    let mut draft = shared.document.draft();
    prepare(&mut draft);
    match draft.take_alloy() {
        Ok(remarks) => {
            for remark in remarks {
                shared.notices.tell(remark);
            }
            shared.document.edit(|edited| *edited = draft).is_some()
        }
        Err(why) => {
            shared.notices.warn(format::sentence(why));
            false
        }
    }
}

fn menu(ui: &mut Ui, shared: &mut Shared) {
    let is_alloy = shared.document.options.has_alloy_needle();
    let current = shared.document.options.alloy.clone();
    if entry(ui, (NeedleMaterial::Paper.label(), PAPERS), !is_alloy) && is_alloy {
        shared.document.edit(Draft::take_papers_material);
    }
    let is_current = |preset| current.lattice == Lattice::of(preset);
    let tip = "The alloy of the Alloy screen.";
    if !AlloyPreset::all().any(is_current)
        && entry(ui, (&format!("{:.40}", format::capitalised(&current.name())), tip), is_alloy)
    {
        take_alloy(shared, |_| ());
    }
    let mut chosen = None;
    for preset in AlloyPreset::all() {
        let about = (preset.record().name.as_str(), preset.lattice().source.as_str());
        if entry(ui, about, is_alloy && is_current(preset)) {
            chosen = Some(preset);
        }
    }
    ui.separator();
    if let Some(preset) = alloy::library(ui, &shared.document).or(chosen) {
        take_alloy(shared, |draft| draft.options.alloy.choose(Lattice::of(preset), ""));
    }
}

/// A button that brings δ back, once it has been dragged away from the twin's.
fn offer_own_delta(ui: &mut Ui, shared: &mut Shared) {
    let document = &mut shared.document;
    if !document.options.has_alloy_needle() {
        return;
    }
    let Some(alloy) = shared.results.alloy() else { return };
    let Some((number, twin)) = document.options.alloy.twin(alloy) else { return };
    let is_offered = other_delta(twin, &document.parameters).is_some()
        && document.options.alloy.refusal_of_twin(number, twin).is_none();
    let tip = "δ is no longer this twin's own. This brings that back.";
    if is_offered && button(ui, "Its own δ", tip) {
        document.edit(|draft| draft.take_twin(&Given(vec![&keys::THETA])));
    }
}

fn constants(ui: &mut Ui, document: &mut Document) {
    let material = document.parameters.material;
    let options = &document.options;
    let keys: [&'static Key; 3] = if options.has_alloy_needle() {
        [&keys::ALLOY_C11, &keys::ALLOY_C12, &keys::ALLOY_C44]
    } else {
        [&keys::C11, &keys::C12, &keys::C44]
    };
    if options.has_example_needle() {
        aside(ui, "A grey constant is only an example. Type the alloy's own.");
    } else if let Some(known) = Elasticity::preset_with(&material) {
        aside(ui, format!("{}: {}", known.specimen, known.source));
    }
    let Material { c11, c12, c44 } = material;
    for (key, value) in keys.into_iter().zip([c11, c12, c44]) {
        Field::of(key).automatic(value).row(ui, document);
    }
}

fn cell_and_units(ui: &mut Ui, document: &mut Document) {
    let parameters = document.parameters;
    let period = "The real period of the laminate, with its unit.";
    let boundary = "The energy of a twin boundary per unit area. It decides whether forking lowers the total energy.";
    for field in [
        Field::new(&keys::PERIOD, "Real period H", period),
        Field::new(&keys::TWIN_ENERGY, "Twin energy σ / mJ/m²", boundary),
        Field::of(&keys::CELL_LENGTH).automatic(parameters.length()),
        Field::of(&keys::LEFT_LENGTH).automatic(parameters.left()),
    ] {
        field.row(ui, document);
    }
    let mut units = document.options.units;
    let switch = Checkbox::new(&mut units.are_real, "Show real units");
    let switch = ui
        .add_enabled(units.period.is_some(), switch)
        .on_hover_text("Read axes, lengths and energies in real units, and not in periods.")
        .on_disabled_hover_text("Give the period first, such as 50 nm.");
    if switch.changed() {
        document.edit(|draft| draft.options.units = units);
    }
}
