//! The controls of the crystal that transforms by itself.

use base::notation::{Choice, format};
use egui::Ui;
use physics::transform::{Conditions, Specimen, limits};

use crate::app::widgets::{Field, field, gallery};
use crate::app::{Action, Document, Shared};
use crate::settings::{Draft, keys};
use crate::subject::transform::specimen_emblem;
use crate::subject::{Colouring, Control};

/// The slider of the temperature, the load or the grip.
pub fn condition(ui: &mut Ui, control: Control, shared: &mut Shared) {
    let specimen = shared.document.options.experiment.specimen;
    let (is_taken, refusal) = if control == Control::TEMPERATURE {
        (
            specimen.takes_temperature(),
            "This specimen always stays cold, so its temperature cannot be changed.",
        )
    } else {
        (specimen.takes_load(), "Only the bar can be loaded.")
    };
    with_field(control, shared, |field, document| {
        let slider = ui.add_enabled_ui(is_taken, |ui| field.show(ui, document));
        slider.response.on_disabled_hover_text(refusal);
    });
}

/// Lets `work` use the field of the temperature, the load or the grip. Each follows the run until the
/// user moves it, and then takes over from whatever the programme had still to do.
pub fn with_field(control: Control, shared: &mut Shared, work: impl FnOnce(Field, &mut Document)) {
    let (load, grip) = load_and_grip(shared);
    let document = &mut shared.document;
    let experiment = &document.options.experiment;
    let (field, start) = match control {
        Control::LOAD => {
            let field = Field::of(&keys::LOAD).following(load).prepared_by(|draft| {
                draft.options.experiment.drop_future();
                draft.options.experiment.grip = None;
            });
            (field, Some(Conditions::loaded(0.0, format::rounded(limits::LOAD.clamp(load), 3))))
        }
        Control::GRIP => {
            let per_cent = 100.0 * experiment.plain_setup(&document.parameters).full_strain();
            let field =
                Field::of(&keys::GRIP).times(per_cent).following(grip).prepared_by(|draft| {
                    draft.options.experiment.drop_future();
                    draft.options.experiment.load = None;
                });
            (field, Some(Conditions::gripped(0.0, format::rounded(limits::GRIP.clamp(grip), 3))))
        }
        _ => {
            let field =
                Field::of(&keys::TEMPERATURE).following(experiment.conditions().temperature);
            (field.prepared_by(|draft| draft.options.experiment.drop_future()), None)
        }
    };
    let edits = document.edit_count();
    work(field, document);
    // If the load takes over from the grip or the other way round, it starts from what the bar reads.
    if let Some(start) = start
        && document.edit_count() > edits
    {
        document.edit(|Draft { options, .. }| {
            let first = options.experiment.first();
            options.experiment.programme.take_over(first, start);
        });
    }
}

/// The load and the grip of the bar. The programme sets one, and the bar on show gives the other.
fn load_and_grip(shared: &Shared) -> (f64, f64) {
    let planned = shared.document.options.experiment.conditions();
    let shown = shared.results.transform.snapshot.as_ref();
    let shown = shown.filter(|shown| shown.request.setup.specimen.takes_load());
    let (load, grip) = shown.map_or((0.0, 0.0), |shown| {
        (shown.now.load, shown.now.strain / shown.request.setup.full_strain())
    });
    match planned.grip {
        Some(planned_grip) => (load, planned_grip),
        None => (planned.load, grip),
    }
}

pub fn specimen(ui: &mut Ui, shared: &mut Shared) {
    let about = |specimen: Specimen| {
        let tip = match specimen {
            Specimen::Bar => "A single crystal between two grips, which a load can pull.",
            Specimen::Grain => "A single crystal in a rigid frame.",
            Specimen::Polycrystal => "Seven grains in a rigid frame.",
            Specimen::Interface => "Flat layers against a block, where a needle forms.",
            Specimen::Macrotwin => {
                "Two laminates that meet at right angles, where rows of needles form."
            }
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
