//! The controls and the readings of an alloy under load.

use base::notation::{Limits, format};
use egui::Ui;
use figure::Span;
use physics::alloy::{AlloyPreset, Law};

use super::screen::reading_rows;
use crate::app::widgets::{Field, aside, drop_down, entry, field, fold};
use crate::app::{Document, Shared};
use crate::settings::{Key, keys};
use crate::subject::alloy::loading::{
    FittedLaw, Trials, detwinning_stress, drag_step, law_readings, strain_readings,
};
use crate::subject::alloy::{Lattice, LoadOptions, Measurements};
use crate::subject::{Control, Format, Travel};

fn fitted(shared: &Shared) -> Option<FittedLaw> {
    FittedLaw::of(&shared.scene(Format::default()))?.ok()
}

/// The fitted law. While the typed values give none, the last one keeps the form in its shape.
fn fitted_or_last(ui: &Ui, shared: &Shared) -> Option<FittedLaw> {
    let id = egui::Id::unique("last law");
    let law = fitted(shared)
        .or_else(|| ui.data(|data| data.get_temp(id)))
        .or_else(|| FittedLaw::of_examples(shared.results.alloy()?))?;
    ui.data_mut(|data| data.insert_temp(id, law.clone()));
    Some(law)
}

fn edit(document: &mut Document, change: impl FnOnce(&mut LoadOptions)) {
    document.edit(|draft| change(&mut draft.options.alloy.load));
}

pub fn loading(ui: &mut Ui, document: &mut Document) {
    let current = document.options.alloy.load.loading;
    if let Some(loading) = field::buttons(ui, "", Control::LOADING.tip(), current) {
        edit(document, |options| options.loading = loading);
    }
}

pub fn strain_of(ui: &mut Ui, document: &mut Document) {
    let current = document.options.alloy.load.product;
    if let Some(product) = field::buttons(ui, "", Control::STRAIN_OF.tip(), current) {
        edit(document, |options| options.product = product);
    }
}

/// One of the three sliders whose range suits the alloy.
pub fn test_slider(ui: &mut Ui, control: Control, shared: &mut Shared) {
    let Some(FittedLaw { law, .. }) = fitted_or_last(ui, shared) else { return };
    let trials = Trials { law: &law, options: &shared.document.options.alloy.load };
    let stresses = || {
        let Span(_, highest) = trials.stresses();
        Span(0.0, highest / 2.0)
    };
    let (field, Span(least, most)) = match control {
        Control::TEST_TEMPERATURE => (
            Field::of(&keys::TEST_TEMPERATURE).following(trials.point().temperature),
            trials.temperatures(),
        ),
        Control::TEST_STRESS => {
            (Field::of(&keys::TEST_STRESS).following(trials.point().stress), stresses())
        }
        _ => {
            (Field::of(&keys::DETWINNING_STRESS).automatic(detwinning_stress(&trials)), stresses())
        }
    };
    let step = drag_step(Span(least, most));
    let least = if control == Control::DETWINNING_STRESS { step.max(0.1) } else { least };
    field.travel(Travel::Within(Limits::new(least, most), step)).show(ui, &mut shared.document);
}

pub fn path(ui: &mut Ui, document: &mut Document) {
    let button = egui::Button::new(Control::LOAD_PATH.label());
    let has_path = !document.options.alloy.load.path.0.is_empty();
    if ui.add_enabled(has_path, button).on_hover_text(Control::LOAD_PATH.tip()).clicked() {
        edit(document, |options| options.path.0.clear());
    }
}

pub fn measured(ui: &mut Ui, shared: &mut Shared) {
    let fitted = fitted_or_last(ui, shared);
    let document = &mut shared.document;
    let tip = "The library's alloys that have all four temperatures and a latent heat.";
    drop_down(ui, ("Fully measured alloys", tip), |ui| {
        for preset in AlloyPreset::search("") {
            let is_chosen = document.options.alloy.lattice == Lattice::of(preset);
            if preset.record().has_whole_law()
                && entry(ui, (&preset.name_with_row(), &preset.lattice().source), is_chosen)
            {
                document.edit(|draft| draft.options.alloy.choose(Lattice::of(preset), ""));
            }
        }
    });
    fold(ui, Control::MEASURED.label(), Control::MEASURED.tip(), |ui| {
        let law = fitted.as_ref().map(|fitted| &fitted.law);
        for field in measured_fields(law) {
            field.row(ui, document);
        }
        let heat = fitted.as_ref().and_then(|fitted| fitted.latent_heat);
        let mut field = Field::of(&keys::LATENT_HEAT);
        if let Some(heat) = heat
            && document.options.alloy.load.measured.latent_heat.is_none()
        {
            field = field.automatic_text(format::quantity(heat, "J/cm³"));
        }
        field.row(ui, document);
        Field::of(&keys::DENSITY).row(ui, document);
        let has_typed = document.options.alloy.load.measured != Measurements::default();
        if ui
            .add_enabled(has_typed, egui::Button::new("Forget my numbers"))
            .on_hover_text("Go back to the alloy's own numbers, or to the examples.")
            .clicked()
        {
            edit(document, |options| options.measured = Measurements::default());
            document.start_afresh();
        }
    });
}

/// The fields of the measured values. Each shows the law's number in grey, until the user types another.
fn measured_fields(law: Option<&Law>) -> impl Iterator<Item = Field> {
    type Number = fn(&Law) -> f64;
    let numbers: [(&Key, Number); 8] = [
        (&keys::MS, |law| law.temperatures.ms),
        (&keys::MF, |law| law.temperatures.mf),
        (&keys::AS, |law| law.temperatures.r#as),
        (&keys::AF, |law| law.temperatures.af),
        (&keys::MEASURED_STRAIN, |law| 100.0 * law.strain),
        (&keys::MEASURED_SLOPE, |law| law.kelvins_per_mpa.recip()),
        (&keys::MEASURED_MODULUS, |law| law.modulus / 1e3),
        (&keys::ORIENTING_STRESS, |law| law.orienting_stress),
    ];
    numbers.into_iter().map(move |(key, number)| match law.map(number) {
        Some(value) if value.is_finite() => Field::of(key).automatic(value),
        _ => Field::of(key),
    })
}

pub fn readings(ui: &mut Ui, shared: &Shared) {
    let options = &shared.document.options.alloy;
    let Some(alloy) = shared.results.alloy() else { return };
    let has_law = shared.document.view.controls.contains(&Control::MEASURED);
    let rows = if has_law {
        fitted(shared).as_ref().map(law_readings).unwrap_or_default()
    } else {
        strain_readings(alloy, &options.load)
    };
    reading_rows(ui, options, rows);
    if options.lattice.is_preset() {
        aside(ui, format!("Source of the lattice: {}", options.lattice.preset.lattice().source));
    }
}
