//! The controls and the readings of the front with austenite.

use base::notation::{Choice, format};
use egui::Ui;
use physics::alloy::Elasticity;

use super::screen::reading_rows;
use crate::app::widgets::{Field, aside, field, fold};
use crate::app::{Document, Shared};
use crate::settings::{Draft, keys};
use crate::subject::alloy::Varied;
use crate::subject::alloy::front::{constants_in_words, front_readings, spacing_readings};
use crate::subject::{Control, Format, Travel};

pub fn constants(ui: &mut Ui, document: &mut Document) {
    fold(ui, Control::CONSTANTS.label(), Control::CONSTANTS.tip(), |ui| {
        let material = document.options.alloy.material();
        let current = Elasticity::preset_with(&material)
            .map_or("Your own constants", |preset| &preset.specimen);
        let presets =
            Elasticity::presets().map(|preset| (preset.constants, preset.specimen.as_str()));
        let about = ("Material", "An alloy whose elastic constants ship with the program.");
        if let Some(material) = field::list(ui, about, current, ui.available_width(), presets) {
            document.edit(|draft| draft.options.alloy.set_material(material));
        }
        let fields = [
            Field::of(&keys::ALLOY_C11).automatic(material.c11),
            Field::of(&keys::ALLOY_C12).automatic(material.c12),
            Field::of(&keys::ALLOY_C44).automatic(material.c44),
        ];
        for field in fields {
            field.show(ui, document);
        }
        let level = Field::new(&keys::LEVEL, Control::LEVEL.label(), Control::LEVEL.tip());
        level.travel(Travel::Even(1.0)).show(ui, document);
    });
}

pub fn twin_energy(ui: &mut Ui, document: &mut Document) {
    let example = document.options.units.twin_energy_or_example();
    Field::of(&keys::TWIN_ENERGY).automatic(example).show(ui, document);
}

pub fn zoom(ui: &mut Ui, document: &mut Document) {
    // The slider takes over from the wheel.
    let field =
        Field::of(&keys::ZOOM).prepared_by(|draft: &mut Draft| draft.options.locks.unlock_axes());
    field.show(ui, document);
}

pub fn varied(ui: &mut Ui, document: &mut Document) {
    ui.horizontal(|ui| {
        let (label, tip) = (Control::VARIED.label(), Control::VARIED.tip());
        let current = document.options.alloy.front.varied.label();
        ui.label(label).on_hover_text(tip);
        let offered = field::labelled::<Varied>();
        if let Some(varied) = field::list(ui, (label, tip), current, ui.available_width(), offered)
        {
            document.edit(|draft| draft.options.alloy.front.varied = varied);
        }
    });
}

pub fn readings(ui: &mut Ui, shared: &Shared) {
    let scene = shared.scene(Format::default());
    let mut rows = scene.results.front.front().map(front_readings).unwrap_or_default();
    if shared.document.view.controls.contains(&Control::LAYER_LENGTH) {
        rows.truncate(1);
        rows.splice(..0, spacing_readings(&scene));
    }
    if let Some(alloy) = scene.results.alloy() {
        rows.push(("Middle stretch λ₂", format::fixed(alloy.stretches()[1], 4)));
    }
    reading_rows(ui, &scene.options.alloy, rows);
    aside(ui, constants_in_words(&scene));
}
