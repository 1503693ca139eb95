//! The controls of the crystal that transforms by itself.

use base::notation::{Choice, format};
use egui::Ui;
use physics::transform::{Conditions, Specimen, limits};

use crate::app::widgets::{Field, field, gallery};
use crate::app::{Action, Document, Shared};
use crate::settings::{Draft, keys};
use crate::subject::transform::specimen_emblem;
use crate::subject::{Colouring, Control};

pub fn temperature(ui: &mut Ui, document: &mut Document) {
    let experiment = &document.options.experiment;
    let refusal = (!experiment.specimen.takes_temperature())
        .then_some("This specimen always stays cold, so its temperature cannot be changed.");
    let field = Field::of(&keys::TEMPERATURE);
    let field = field.following(experiment.conditions().temperature);
    let field = field.prepared_by(|draft| draft.options.experiment.drop_future());
    let slider = ui.add_enabled_ui(refusal.is_none(), |ui| field.show(ui, document));
    slider.response.on_disabled_hover_text(refusal.unwrap_or_default());
}

/// The load and the grip of the bar. The programme sets one, and the bar on show gives the other.
fn load_and_grip(shared: &Shared) -> (f64, f64) {
    let planned = shared.document.options.experiment.conditions();
    let shown = shared.results.transform.snapshot.as_ref();
    let (load, grip) = shown.map_or((0.0, 0.0), |shown| {
        (shown.now.load, shown.now.strain / shown.request.setup.full_strain())
    });
    match planned.grip {
        Some(planned_grip) => (load, planned_grip),
        None => (planned.load, grip),
    }
}

/// The slider of the load. It follows the run until the user moves it, and then takes over from
/// whatever the programme had still to do.
pub fn load(ui: &mut Ui, shared: &mut Shared) {
    let (now, _grip) = load_and_grip(shared);
    let field = Field::of(&keys::LOAD).following(now).prepared_by(|draft| {
        draft.options.experiment.drop_future();
        draft.options.experiment.grip = None;
    });
    let start = Conditions::loaded(0.0, format::rounded(limits::LOAD.clamp(now), 3));
    load_or_grip_slider(ui, field, start, &mut shared.document);
}

pub fn grip(ui: &mut Ui, shared: &mut Shared) {
    let (_load, now) = load_and_grip(shared);
    let document = &mut shared.document;
    let per_cent =
        100.0 * document.options.experiment.plain_setup(&document.parameters).full_strain();
    let field = Field::of(&keys::GRIP).times(per_cent).following(now).prepared_by(|draft| {
        draft.options.experiment.drop_future();
        draft.options.experiment.load = None;
    });
    let start = Conditions::gripped(0.0, format::rounded(limits::GRIP.clamp(now), 3));
    load_or_grip_slider(ui, field, start, document);
}

/// Shows one of the two. If it takes over from the other one, it starts from what the bar reads.
fn load_or_grip_slider(ui: &mut Ui, field: Field, start: Conditions, document: &mut Document) {
    let edits = document.edit_count();
    let is_bar = document.options.experiment.specimen.takes_load();
    let slider = ui.add_enabled_ui(is_bar, |ui| field.show(ui, document));
    slider.response.on_disabled_hover_text("Only the bar can be loaded.");
    if document.edit_count() > edits {
        document.edit(|Draft { options, .. }| {
            let first = options.experiment.first();
            options.experiment.programme.take_over(first, start);
        });
    }
}

pub fn specimen(ui: &mut Ui, shared: &mut Shared) {
    let about = |specimen: Specimen| {
        let tip = match specimen {
            Specimen::Bar => "A single crystal between two grips, which a load can pull.",
            Specimen::Grain => "A single crystal in a rigid frame.",
            Specimen::Polycrystal => "Seven grains in a rigid frame.",
            Specimen::Interface => "Flat layers against a block, where a needle forms.",
            Specimen::Plate => {
                "A cut through the Alloy screen's alloy, in which a twinned plate grows."
            }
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
        if started.is_some() {
            shared.actions.push(Action::Press(Control::PLAY));
        }
    }
}

pub fn grid(ui: &mut Ui, document: &mut Document) {
    let friction = document.options.experiment.specimen.usual_friction();
    let fields = [
        Field::of(&keys::SEED),
        Field::of(&keys::FRICTION).automatic(friction),
        Field::of(&keys::FINENESS),
    ];
    field::folded(ui, (Control::GRID.label(), Control::GRID.tip()), fields, document);
}

pub const COLOURINGS: [Colouring; 4] =
    [Colouring::Variant, Colouring::Stress, Colouring::Rotation, Colouring::Energy];

pub fn colouring_name(colouring: Colouring) -> &'static str {
    if colouring.field().is_some() { colouring.label() } else { "Phase" }
}
