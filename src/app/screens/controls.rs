//! Each control once, for the views and the lessons to pick from.

use base::notation::{Choice, Limits};
use egui::Ui;
use physics::model::Strip;

use crate::app::screens::alloy::{controls as alloy, front, lattice, loading};
use crate::app::screens::needle::{folds, inputs, material, needle_picker};
use crate::app::screens::transform::controls as transform;
use crate::app::widgets::{Field, Travel, field, primary_button, style};
use crate::app::{Action, Document, Shared};
use crate::settings::{Draft, Key, keys};
use crate::subject::needle::{NeedleOptions, OwnShape};
use crate::subject::{Colouring, Control, Need};

pub fn show(ui: &mut Ui, control: Control, shared: &mut Shared) {
    let (name, tip, document) = (control.label(), control.tip(), &mut shared.document);
    let field = |key| Field::of(key, control);
    let fraction = |key| field(key).wide(3.6).decimals(2);
    let switch = |ui: &mut Ui,
                  document: &mut Document,
                  is_on: fn(&mut NeedleOptions) -> &mut bool| {
        document
            .edit(|draft| ui.checkbox(is_on(&mut draft.options.needle), name).on_hover_text(tip));
    };
    match control {
        Control::Delta => field(&keys::DELTA).large().slider(ui, document, Travel::Log(None)),
        Control::Theta => field(&keys::THETA).large().slider(ui, document, Travel::Even(0.005)),
        Control::Level => field(&keys::LEVEL).large().slider(ui, document, Travel::Even(1.0)),
        Control::Kind => needle_picker::show(ui, shared),
        Control::Method => folds::method(ui, shared),
        Control::Material => material::show(ui, shared),
        Control::Element => inputs::element(ui, shared),
        Control::Model => inputs::model(ui, shared),
        Control::NeedleLength => inputs::held_length(ui, document),
        Control::ForkLength => inputs::fork_length(ui, document),
        Control::Compare => inputs::compare(ui, document),
        Control::Period => {
            let field =
                field(&keys::PERIOD).wide(6.0).automatic(document.options.units.or_examples().0);
            field.slider(ui, document, Travel::Log(Some(Limits::new(200.0, 20_000.0))));
        }
        Control::Colour if document.view.needs(Need::Front) => {
            let name = |colouring: Colouring| {
                if colouring == Colouring::Variant { "Phase" } else { colouring.label() }
            };
            colour(ui, control, Colouring::ALL, name, document)
        }
        Control::Colour if document.view.leaves_plane(&document.options) => {
            colour(ui, control, Colouring::ALL, Colouring::label, document)
        }
        Control::Colour => colour(ui, control, Colouring::IN_PLANE, Colouring::label, document),
        Control::MapQuantity => {
            if let Some(quantity) =
                field::buttons(ui, "", tip, document.options.needle.map_quantity)
            {
                document.edit(|Draft { options, .. }| {
                    (options.needle.map_quantity, options.locks.colour) = (quantity, None)
                });
            }
        }
        Control::Mesh => switch(ui, document, |options| &mut options.shows_mesh),
        Control::Lattice => switch(ui, document, |options| &mut options.shows_lattice),
        Control::Labels => switch(ui, document, |options| &mut options.shows_labels),
        Control::Turns => switch(ui, document, |options| &mut options.shows_turns),
        Control::Glow => {
            let mut glows = document.options.colouring == Colouring::Energy;
            if ui.checkbox(&mut glows, name).on_hover_text(tip).changed() {
                let colouring = if glows { Colouring::Energy } else { Colouring::Variant };
                document.edit(|draft| draft.options.colouring = colouring);
            }
        }
        Control::VerticalScale => {
            field(&keys::VERTICAL_SCALE).slider(ui, document, Travel::Even(0.5))
        }
        Control::InterfaceAngle => {
            field(&keys::INTERFACE_ANGLE).slider(ui, document, Travel::Even(2.5))
        }
        Control::PsiStage => field(&keys::PSI_STAGE).slider(ui, document, Travel::Even(0.02)),
        Control::CursorAlong => field(&keys::CURSOR_ALONG).slider(ui, document, Travel::Even(0.01)),
        Control::CursorAcross => {
            field(&keys::CURSOR_ACROSS).slider(ui, document, Travel::Even(0.01))
        }
        Control::ShapeLength => {
            let is_free = document.parameters.held_length().is_none();
            ui.add_enabled_ui(is_free, |ui| own_shape(ui, &keys::SHAPE_LENGTH, control, document));
        }
        Control::ShapeOffset => own_shape(ui, &keys::SHAPE_OFFSET, control, document),
        Control::ShapeTop => own_shape(ui, &keys::SHAPE_TOP, control, document),
        Control::ShapeBottom => own_shape(ui, &keys::SHAPE_BOTTOM, control, document),
        Control::StripShare => {
            fraction(&keys::STRIP_SHARE).slider(ui, document, Travel::Even(0.02))
        }
        Control::TipWidth => fraction(&keys::TIP_WIDTH).slider(ui, document, Travel::Even(0.02)),
        Control::StripTurn => {
            let fitting =
                Strip::new(document.parameters.twinning(), document.options.needle.strip_share)
                    .turn;
            let degrees =
                field(&keys::STRIP_TURN).wide(3.6).decimals(1).times(fitting.abs().to_degrees());
            degrees.slider(ui, document, Travel::Even(0.02));
        }
        Control::Temperature => transform::temperature(ui, document),
        Control::Load => transform::load(ui, shared),
        Control::Grip => transform::grip(ui, shared),
        Control::Specimen => transform::specimen(ui, shared),
        Control::Alloy => alloy::preset(ui, document),
        Control::Cell => lattice::show(ui, shared),
        Control::Habit => alloy::habit(ui, shared),
        Control::Solution => alloy::solution(ui, shared),
        Control::Surface => alloy::surface(ui, document),
        Control::Transformed => {
            fraction(&keys::TRANSFORMED).slider(ui, document, Travel::Even(0.02))
        }
        Control::Solids => alloy::solids(ui, shared),
        Control::Table => alloy::table(ui, shared),
        Control::Variant => alloy::variant(ui, shared),
        Control::Twin => alloy::twin(ui, shared),
        Control::PlateTheta => alloy::plate_theta(ui, shared),
        Control::Shaping => {
            fraction(&keys::SHAPING).large().slider(ui, document, Travel::Even(0.02))
        }
        Control::Constants => front::constants(ui, document),
        Control::TwinEnergy => front::twin_energy(ui, document),
        Control::LayerLength => {
            field(&keys::LAYER_LENGTH).wide(6.0).slider(ui, document, Travel::Log(None))
        }
        Control::Zoom => front::zoom(ui, document),
        Control::Varied => front::varied(ui, document),
        Control::Direction => field(&keys::DIRECTION).wide(6.0).row(ui, document),
        Control::Loading => loading::loading(ui, document),
        Control::StrainOf => loading::strain_of(ui, document),
        Control::Measured => loading::measured(ui, shared),
        Control::TestTemperature | Control::TestStress | Control::DetwinningStress => {
            loading::test_slider(ui, control, shared)
        }
        Control::LoopTemperatures => field(&keys::LOOP_TEMPERATURES).wide(9.0).row(ui, document),
        Control::LoadPath => loading::path(ui, document),
        Control::CycleProgress => {
            fraction(&keys::CYCLE_PROGRESS).automatic(0.0).slider(ui, document, Travel::Even(0.005))
        }
        Control::Grid => transform::grid(ui, document),
        Control::Shading => {
            colour(ui, control, &transform::COLOURINGS, transform::colouring_name, document)
        }
        Control::LetGo | Control::Reveal | Control::Play => {
            if ui.add(primary_button(ui, name)).on_hover_text(tip).clicked() {
                shared.actions.push(Action::Press(control));
            }
        }
    }
}

/// The controls of the current view, one under the other.
pub fn of_view(ui: &mut Ui, shared: &mut Shared) {
    let controls = shared.document.view.controls;
    for (index, &control) in controls.iter().enumerate() {
        // An audience needs no numerics, unless the view is about them.
        let is_technical = [Control::Level, Control::Method, Control::Material].contains(&control);
        if !(shared.is_presenting && is_technical && index > 0) {
            ui.push_id(control.word(), |ui| show(ui, control, shared));
        } else if control == Control::Method {
            folds::held_length(ui, &mut shared.document);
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
        let (current, width) = (name(document.options.colouring), 10.2 * style::em(ui));
        let offered = offered.iter().map(|&colouring| (colouring, name(colouring)));
        if let Some(chosen) =
            field::list(ui, (control.label(), control.tip()), current, width, offered)
        {
            // A locked range is in the old field's unit.
            document.edit(|Draft { options, .. }| {
                (options.colouring, options.locks.colour) = (chosen, None)
            });
        }
    });
}

/// One slider of the user's own needle. It stops where the shape would no longer be valid.
fn own_shape(ui: &mut Ui, key: &'static Key, control: Control, document: &mut Document) {
    let (before, parameters) = (document.options.needle.own_shape, document.parameters);
    Field::of(key, control).wide(3.6).decimals(2).slider(ui, document, Travel::Even(0.01));
    let wanted = document.options.needle.own_shape;
    if wanted != before {
        let valid =
            OwnShape::of(&before.parabolas(&parameters), &parameters).toward(&wanted, &parameters);
        document.edit(|draft| draft.options.needle.own_shape = valid);
    }
}
