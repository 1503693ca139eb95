//! The controls, the drags and the readings of an alloy under load.

use base::notation::{Choice, Limits, format};
use egui::Ui;
use figure::{Span, Vec2};
use physics::alloy::{AlloyPreset, Law, TestPoint};

use crate::app::widgets::{Field, Travel, aside, drop_down, entry, field, fold, named_values};
use crate::app::{Document, Shared};
use crate::settings::keys;
use crate::subject::alloy::loading::{
    FittedLaw, Trials, detwinning_stress, drag_step, law_readings, strain_readings,
};
use crate::subject::alloy::views::{Handle, triangle};
use crate::subject::alloy::{Lattice, LoadOptions, Measurements};
use crate::subject::{Control, Format};

fn fitted(shared: &Shared) -> Option<FittedLaw> {
    FittedLaw::of(&shared.scene(Format::default()))?.ok()
}

/// While the typed values give no law, the last one that they gave keeps the form in its shape.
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
    if let Some(loading) = field::buttons(ui, "", Control::Loading.tip(), current) {
        edit(document, |options| options.loading = loading);
    }
}

pub fn strain_of(ui: &mut Ui, document: &mut Document) {
    let current = document.options.alloy.load.product;
    if let Some(product) = field::buttons(ui, "", Control::StrainOf.tip(), current) {
        edit(document, |options| options.product = product);
    }
}

/// One of the three sliders whose range suits the alloy.
pub fn test_slider(ui: &mut Ui, control: Control, shared: &mut Shared) {
    let Some(FittedLaw { law, .. }) = fitted_or_last(ui, shared) else { return };
    let trials = Trials { law: &law, options: &shared.document.options.alloy.load };
    let (field, Span(least, most)) = match control {
        Control::TestTemperature => (
            Field::of(&keys::TEST_TEMPERATURE, control).following(trials.point().temperature),
            trials.temperatures(),
        ),
        Control::TestStress => (
            Field::of(&keys::TEST_STRESS, control).following(trials.point().stress),
            Span(0.0, trials.stresses().1 / 2.0),
        ),
        _ => (
            Field::of(&keys::DETWINNING_STRESS, control).automatic(detwinning_stress(&trials)),
            Span(0.0, trials.stresses().1 / 2.0),
        ),
    };
    let step = drag_step(Span(least, most));
    let least = if control == Control::DetwinningStress { step.max(0.1) } else { least };
    field.slider(ui, &mut shared.document, Travel::Within(Limits::new(least, most), step));
}

pub fn path(ui: &mut Ui, document: &mut Document) {
    let (button, has_path) = (
        egui::Button::new(Control::LoadPath.label()),
        !document.options.alloy.load.path.0.is_empty(),
    );
    if ui.add_enabled(has_path, button).on_hover_text(Control::LoadPath.tip()).clicked() {
        edit(document, |options| options.path.0.clear());
    }
}

pub fn measured(ui: &mut Ui, shared: &mut Shared) {
    let (fitted, document) = (fitted_or_last(ui, shared), &mut shared.document);
    drop_down(
        ui,
        (
            "Fully measured alloys",
            "The library's alloys that have all four temperatures and a latent heat.",
        ),
        |ui| {
            for preset in
                AlloyPreset::search("").into_iter().filter(|preset| preset.record().has_whole_law())
            {
                let is_chosen = document.options.alloy.lattice == Lattice::of(preset);
                if entry(ui, (&preset.name_with_row(), &preset.lattice().source), is_chosen) {
                    document.edit(|draft| draft.options.alloy.choose(Lattice::of(preset), ""));
                }
            }
        },
    );
    fold(ui, Control::Measured.label(), Control::Measured.tip(), |ui| {
        let law = fitted.as_ref().map(|fitted| &fitted.law);
        measured_fields(law).for_each(|field| field.row(ui, document));
        let heat = fitted.as_ref().and_then(|fitted| fitted.latent_heat);
        let tip = "The heat that the transformation gives off. In J/g it also needs the density.";
        let field = Field::new(&keys::LATENT_HEAT, "Latent heat", tip).wide(7.0);
        match heat.filter(|_| document.options.alloy.load.measured.latent_heat.is_none()) {
            Some(heat) => field.automatic_text(format::quantity(heat, "J/cm³")).row(ui, document),
            None => field.row(ui, document),
        }
        Field::new(
            &keys::DENSITY,
            "Density / g/cm³",
            "It turns a latent heat in J/g into one per volume.",
        )
        .row(ui, document);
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

/// Each shows the law's number in grey, until the user types another.
fn measured_fields(law: Option<&Law>) -> impl Iterator<Item = Field> {
    let fields = [
        Field::new(&keys::MS, "Ms / °C", "Where martensite starts on cooling. Add K for kelvins."),
        Field::new(
            &keys::MF,
            "Mf / °C",
            "Where martensite finishes on cooling. Add K for kelvins.",
        ),
        Field::new(&keys::AS, "As / °C", "Where austenite starts on warming. Add K for kelvins."),
        Field::new(&keys::AF, "Af / °C", "Where austenite finishes on warming. Add K for kelvins."),
        Field::new(
            &keys::MEASURED_STRAIN,
            "Strain / %",
            "The recoverable strain of your specimen, such as a wire.",
        ),
        Field::new(
            &keys::MEASURED_SLOPE,
            "Slope / MPa/K",
            "How fast the plateau of your specimen rises with the temperature.",
        ),
        Field::new(&keys::MEASURED_MODULUS, "Modulus / GPa", "Young's modulus of your specimen."),
        Field::new(
            &keys::ORIENTING_STRESS,
            "Orienting σ₀ / MPa",
            "Martensite that forms under this stress takes 63 % of its full strain.",
        ),
    ];
    let values = law.map(|law| {
        let [ms, mf, r#as, af] = law.temperatures.all();
        [
            ms,
            mf,
            r#as,
            af,
            100.0 * law.strain,
            law.kelvins_per_mpa.recip(),
            law.modulus / 1e3,
            law.orienting_stress,
        ]
    });
    fields.into_iter().enumerate().map(move |(index, field)| {
        match values.map(|values| values[index]) {
            Some(value) if value.is_finite() => field.automatic(value),
            _ => field,
        }
    })
}

/// Moves a handle to this point of its panel.
pub fn drag(handle: Handle, to: Vec2, shared: &mut Shared) {
    if handle == Handle::Direction {
        return edit(&mut shared.document, |options| {
            options.direction = triangle::direction_at(to)
        });
    }
    let Some(FittedLaw { law, .. }) = fitted(shared) else { return };
    let trials = Trials { law: &law, options: &shared.document.options.alloy.load };
    let point = trials.snapped(TestPoint::new(to.x, to.y));
    if handle == Handle::TestPoint {
        edit(&mut shared.document, |options| {
            (options.temperature, options.stress) = (Some(point.temperature), Some(point.stress))
        });
    } else if let Some(path) = trials.extended(point) {
        edit(&mut shared.document, |options| options.path.0 = path);
    } else {
        shared
            .notices
            .warn("The path has as many points as it can hold. Clear it to draw another.");
    }
}

pub fn readings(ui: &mut Ui, shared: &Shared) {
    let options = &shared.document.options.alloy;
    let Some(alloy) = shared.results.alloy() else { return };
    let has_law = shared.document.view.controls.contains(&Control::Measured);
    let rows = match has_law {
        true => fitted(shared).as_ref().map(law_readings).unwrap_or_default(),
        false => strain_readings(alloy, &options.load),
    };
    ui.separator();
    named_values(ui, options.own_name().map(|name| ("Alloy", name)).into_iter().chain(rows), &[]);
    if has_law {
        // Above the picture, the sentence on examples mostly takes this one's place.
        aside(ui, (shared.document.view.sentence)(&shared.scene(Format::default())));
    }
    if options.lattice.is_preset() {
        aside(ui, format!("Source of the lattice: {}", options.lattice.preset.lattice().source));
    }
}
