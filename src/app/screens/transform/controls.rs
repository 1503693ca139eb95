//! The controls of the crystal that transforms by itself.

use eframe::egui::Ui;

use crate::app::widgets::{Field, Travel, field, gallery};
use crate::app::{Action, Document, Shared};
use crate::notation::Choice;
use crate::settings::{Draft, Key, keys};
use crate::subject::transform::specimen_emblem;
use crate::subject::{Colouring, Control};
use crate::transform::Specimen;

pub fn temperature(ui: &mut Ui, document: &mut Document) {
    let experiment = &document.options.experiment;
    let refusal = (!experiment.specimen.takes_temperature())
        .then_some("This specimen always stays cold, so its temperature cannot be changed.");
    let now = experiment.conditions().temperature;
    slider(ui, (&keys::TEMPERATURE, Control::Temperature), now, refusal, document);
}

pub fn load(ui: &mut Ui, document: &mut Document) {
    let experiment = &document.options.experiment;
    let refusal = (!experiment.specimen.takes_load()).then_some("Only the bar can be loaded.");
    slider(ui, (&keys::LOAD, Control::Load), experiment.conditions().load, refusal, document);
}

/// Until the user moves it, it shows the value `now` that the programme has reached. Once it
/// is moved, it takes over from whatever the programme had still to do.
fn slider(
    ui: &mut Ui,
    (key, control): (&'static Key, Control),
    now: f64,
    refusal: Option<&str>,
    document: &mut Document,
) {
    let field = Field::of(key, control).large().decimals(2).following(now);
    let field = field.after(|draft| draft.options.experiment.drop_future());
    let slider =
        ui.add_enabled_ui(refusal.is_none(), |ui| field.slider(ui, document, Travel::Even(0.01)));
    slider.response.on_disabled_hover_text(refusal.unwrap_or_default());
}

pub fn specimen(ui: &mut Ui, shared: &mut Shared) {
    let about = |specimen: Specimen| {
        let tip = match specimen {
            Specimen::Bar => "A single crystal between two grips, which a load can pull.",
            Specimen::Grain => "A single crystal in a rigid frame.",
            Specimen::Polycrystal => "Seven grains in a rigid frame.",
            Specimen::Interface => "Flat layers against a block, where a needle forms.",
        };
        (specimen.label().to_owned(), tip)
    };
    let current = shared.document.options.experiment.specimen;
    if let Some(chosen) =
        gallery::pick(ui, current, 2, specimen_emblem, about).filter(|&chosen| chosen != current)
    {
        let started = shared
            .document
            .edit(|Draft { options, .. }| options.experiment = options.experiment.fresh(chosen));
        shared.actions.extend(started.map(|()| Action::Press(Control::Play)));
    }
}

pub fn grid(ui: &mut Ui, document: &mut Document) {
    let friction = document.options.experiment.specimen.usual_friction();
    let seed = "Another seed gives other defects and grains, and so another pattern.";
    let force = "The least driving force that moves a twin or phase boundary.";
    let fineness = "Multiplies the number of grid cells along each side. More cells hold more twins, and take longer.";
    let fields = [
        Field::new(&keys::SEED, "Seed", seed),
        Field::new(&keys::FRICTION, "Friction", force).automatic(friction),
        Field::new(&keys::FINENESS, "Fineness", fineness),
    ];
    field::folded(ui, (Control::Grid.label(), Control::Grid.tip()), fields, document);
}

pub const COLOURINGS: [Colouring; 4] =
    [Colouring::Variant, Colouring::Stress, Colouring::Rotation, Colouring::Energy];

pub fn colouring_name(colouring: Colouring) -> &'static str {
    if colouring.field().is_some() { colouring.label() } else { "Phase" }
}
