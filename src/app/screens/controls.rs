//! Drawing a control, for a view or a lesson.

use base::notation::Choice;
use egui::Ui;
use physics::model::Strip;

use crate::app::screens::alloy::{controls as alloy, front, lattice, loading};
use crate::app::screens::needle::{inputs, material};
use crate::app::screens::transform::controls as transform;
use crate::app::widgets::{Field, button, checkbox, field, primary_button, style};
use crate::app::{Action, Document, Shared};
use crate::settings::{Draft, Key, keys};
use crate::subject::needle::OwnShape;
use crate::subject::needle::views::look::pattern;
use crate::subject::needle::views::method::ladder;
use crate::subject::needle::views::reasons::costs;
use crate::subject::transform::views::reasons;
use crate::subject::{Change, Colouring, Control, Need, Slot};

/// Shows a control. The match names only those that depend on other settings, or are more than a field
/// or a switch.
pub fn show(ui: &mut Ui, control: Control, shared: &mut Shared) {
    let document = &mut shared.document;
    match control {
        Control::NEEDLE => inputs::needle(ui, shared),
        Control::METHOD => inputs::method(ui, shared),
        Control::MATERIAL => material::show(ui, shared),
        Control::ELEMENT => inputs::element(ui, shared),
        Control::MODEL => inputs::model(ui, shared),
        Control::NEEDLE_LENGTH => inputs::held_length(ui, document),
        Control::FORK_LENGTH => inputs::fork_length(ui, document),
        Control::COMPARE => inputs::compare(ui, document),
        Control::PERIOD => {
            let example = document.options.units.period_or_example();
            Field::of(&keys::PERIOD).automatic(example).show(ui, document);
        }
        Control::COLOUR if document.view.needs(Need::Front) => {
            let name = |colouring: Colouring| {
                if colouring == Colouring::Variant { "Phase" } else { colouring.label() }
            };
            colour(ui, control, Colouring::IN_SPACE, name, document);
        }
        Control::COLOUR => {
            let leaves_plane = document.view.leaves_plane(&document.options);
            let mut offered =
                if leaves_plane { Colouring::IN_SPACE } else { Colouring::IN_PLANE }.to_vec();
            if document.view == pattern::VIEW {
                offered.insert(1, Colouring::Microscope);
            }
            colour(ui, control, &offered, Colouring::label, document);
        }
        Control::MACROTWIN => {
            if button(ui, control.label(), control.tip()) {
                shared.actions.push(Action::Press(control));
            }
        }
        // It stands for the needle's own handles, so that a lesson can offer those.
        Control::PULL => {}
        Control::PLANE_ANGLE | Control::COARSENESS if !document.options.staging.shows_why => {}
        Control::PLANE_ANGLE => alloy::plane_angle(ui, shared),
        Control::WHY => {
            let has_reason = !document.view.needs(Need::Crystal)
                || reasons::has_chart(document.options.experiment.specimen);
            ui.add_enabled_ui(has_reason, |ui| plain(ui, control, shared));
        }
        Control::MAP_QUANTITY => map_quantity(ui, document),
        Control::GLOW => glow(ui, document),
        Control::SHAPE_LENGTH => {
            let is_free =
                document.parameters.held_length().is_none() || document.view == costs::VIEW;
            ui.add_enabled_ui(is_free, |ui| own_shape(ui, &keys::SHAPE_LENGTH, document));
        }
        Control::SHAPE_OFFSET => own_shape(ui, &keys::SHAPE_OFFSET, document),
        Control::SHAPE_TOP => own_shape(ui, &keys::SHAPE_TOP, document),
        Control::SHAPE_BOTTOM => own_shape(ui, &keys::SHAPE_BOTTOM, document),
        Control::STRIP_TURN => {
            let share = document.options.needle.strip_share;
            let fitting = Strip::new(document.parameters.twinning(), share).turn;
            Field::of(&keys::STRIP_TURN).times(fitting.abs().to_degrees()).show(ui, document);
        }
        Control::TEMPERATURE | Control::LOAD | Control::GRIP => {
            transform::condition(ui, control, shared);
        }
        Control::SPECIMEN => transform::specimen(ui, shared),
        Control::GRID => transform::grid(ui, document),
        Control::SHADING => {
            colour(ui, control, &transform::COLOURINGS, transform::colouring_name, document);
        }
        Control::ALLOY => alloy::preset(ui, document),
        Control::CELL => lattice::show(ui, shared),
        Control::HABIT => alloy::habit(ui, shared),
        Control::SOLUTION => alloy::solution(ui, shared),
        Control::SOLIDS => alloy::solids(ui, shared),
        Control::TABLE => alloy::table(ui, shared),
        Control::VARIANT => alloy::variant(ui, shared),
        Control::TWIN => alloy::twin(ui, shared),
        Control::PLATE_THETA => alloy::plate_theta(ui, shared),
        Control::CONSTANTS => front::constants(ui, document),
        Control::TWIN_ENERGY => front::twin_energy(ui, document),
        Control::ZOOM => front::zoom(ui, document),
        Control::VARIED => front::varied(ui, document),
        Control::LOADING => loading::loading(ui, document),
        Control::STRAIN_OF => loading::strain_of(ui, document),
        Control::MEASURED => loading::measured(ui, shared),
        Control::TEST_TEMPERATURE | Control::TEST_STRESS | Control::DETWINNING_STRESS => {
            loading::test_slider(ui, control, shared);
        }
        Control::LOAD_PATH => loading::path(ui, document),
        Control::CYCLE_PROGRESS => {
            Field::of(&keys::CYCLE_PROGRESS).automatic(0.0).show(ui, document);
        }
        _ => plain(ui, control, shared),
    }
}

/// Makes the change that a drag of a handle asks for, as its control would.
pub fn apply(change: Change, shared: &mut Shared) {
    match change {
        Change::Numbers(numbers) => {
            for (control, value) in numbers {
                let move_to =
                    |field: Field, document: &mut Document| field.move_to(document, value);
                if [Control::TEMPERATURE, Control::LOAD, Control::GRIP].contains(&control) {
                    transform::with_field(control, shared, move_to);
                } else if let Some(key) = control.key() {
                    move_to(Field::of(key), &mut shared.document);
                }
            }
        }
        Change::Options(change) => _ = shared.document.edit(|draft| change(&mut draft.options)),
        Change::Pull(pull) => {
            if shared.is_in_lesson {
                shared.actions.push(Action::NoteAttempt);
            }
            shared.pull = Some(pull);
        }
    }
}

/// A button, a switch or a field, as the control's declaration says.
fn plain(ui: &mut Ui, control: Control, shared: &mut Shared) {
    let document = &mut shared.document;
    let Some(key) = control.key() else {
        if ui.add(primary_button(ui, control.label())).on_hover_text(control.tip()).clicked() {
            shared.actions.push(Action::Press(control));
        }
        return;
    };
    let Some(was_on) = document.switch_value(key) else {
        Field::of(key).show(ui, document);
        return;
    };
    if let Some(is_on) = checkbox(ui, control.label(), control.tip(), was_on) {
        document.edit(|draft| {
            if let Slot::Switch(switch) = key.slot(draft) {
                *switch = is_on;
            }
        });
    }
}

fn map_quantity(ui: &mut Ui, document: &mut Document) {
    let current = document.options.needle.map_quantity;
    if let Some(quantity) = field::buttons(ui, "", Control::MAP_QUANTITY.tip(), current) {
        document.edit(|Draft { options, .. }| {
            options.needle.map_quantity = quantity;
            options.locks.colour = None;
        });
    }
}

fn glow(ui: &mut Ui, document: &mut Document) {
    let glows = document.options.colouring == Colouring::Energy;
    if let Some(glows) = checkbox(ui, Control::GLOW.label(), Control::GLOW.tip(), glows) {
        let colouring = if glows { Colouring::Energy } else { Colouring::Variant };
        document.edit(|draft| draft.options.colouring = colouring);
    }
}

/// The controls of the current view, one under the other.
pub fn of_view(ui: &mut Ui, shared: &mut Shared) {
    let view = shared.document.view;
    for &control in view.controls {
        // An audience needs no numerics, unless the view is about them.
        let is_technical = [Control::LEVEL, Control::METHOD, Control::MATERIAL].contains(&control);
        let is_subject =
            control == view.controls[0] || (control == Control::LEVEL && view == ladder::VIEW);
        let is_left_out = shared.is_presenting && is_technical && !is_subject;
        if !is_left_out {
            ui.push_id(control, |ui| show(ui, control, shared));
        } else if control == Control::METHOD {
            inputs::length_if_held(ui, &mut shared.document);
        }
    }
}

fn colour(
    ui: &mut Ui,
    control: Control,
    offered: &[Colouring],
    name: fn(Colouring) -> &'static str,
    document: &mut Document,
) {
    ui.horizontal(|ui| {
        ui.label(control.label()).on_hover_text(control.tip());
        let current = name(document.options.colouring);
        let width = 10.2 * style::em(ui);
        let offered = offered.iter().map(|&colouring| (colouring, name(colouring)));
        if let Some(chosen) =
            field::list(ui, (control.label(), control.tip()), current, width, offered)
        {
            // A locked range is in the old field's unit.
            document.edit(|Draft { options, .. }| {
                options.colouring = chosen;
                options.locks.colour = None;
            });
        }
    });
}

/// One slider of the user's own needle. It stops where the shape would no longer be valid.
fn own_shape(ui: &mut Ui, key: &'static Key, document: &mut Document) {
    let before = document.options.needle.own_shape;
    let parameters = document.parameters;
    Field::of(key).show(ui, document);
    let wanted = document.options.needle.own_shape;
    if wanted != before {
        let valid =
            OwnShape::of(&before.parabolas(&parameters), &parameters).toward(&wanted, &parameters);
        document.edit(|draft| draft.options.needle.own_shape = valid);
    }
}
