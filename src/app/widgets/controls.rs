//! Each control once, for the panels and for the lessons to pick from.

use eframe::egui::Ui;

use super::field::{Field, Travel};
use super::{field, style};
use crate::app::action::Action;
use crate::app::state::notices;
use crate::figure::{Colouring, Demand, OwnShape};
use crate::lesson::Control;
use crate::model::{Inputs, Needle, PaperOnly, limits};
use crate::notation::{Choice, Limits, format};
use crate::settings::Settings;

pub fn show(ui: &mut Ui, control: Control, settings: &mut Settings, actions: &mut Vec<Action>) {
    let (name, tip) = (control.label(), tip(control));
    let field = || Field::new(control.word(), name, tip);
    let parameters = settings.parameters;
    match control {
        Control::Delta => field().large().slider(ui, settings, Travel::Log(None)),
        Control::Theta => field().large().slider(ui, settings, Travel::Even(0.005)),
        Control::Level => field().large().slider(ui, settings, Travel::Even(1.0)),
        Control::NeedleLength => {
            let useful =
                Limits::new(1.0, limits::NEEDLE_LENGTH.clamp((1.5 / parameters.delta).max(15.0)));
            let field = field().large().automatic(parameters.nominal_length());
            field.slider(ui, settings, Travel::Log(Some(useful)));
        }
        Control::Element => {
            choose(ui, (name, tip), PaperOnly::Triangles, settings, |p| &mut p.element)
        }
        Control::Model => choose(ui, (name, tip), PaperOnly::Linear, settings, |p| &mut p.model),
        Control::Colour => {
            let current = settings.view.colouring.label();
            ui.horizontal(|ui| {
                ui.label(name).on_hover_text(tip);
                if let Some(chosen) =
                    field::list(ui, (name, tip), current, 10.2 * style::em(ui), field::labelled())
                {
                    // A locked range is in the old field's unit.
                    (settings.view.colouring, settings.view.colour_range) = (chosen, None);
                }
            });
        }
        Control::Mesh => _ = ui.checkbox(&mut settings.view.shows_mesh, name).on_hover_text(tip),
        Control::Lattice => {
            _ = ui.checkbox(&mut settings.view.shows_lattice, name).on_hover_text(tip)
        }
        Control::VerticalScale => field().slider(ui, settings, Travel::Even(0.5)),
        Control::InterfaceAngle => field().slider(ui, settings, Travel::Even(2.5)),
        Control::PsiStage => field().slider(ui, settings, Travel::Even(0.02)),
        Control::CursorAlong | Control::CursorAcross => {
            field().slider(ui, settings, Travel::Even(0.01))
        }
        Control::ShapeLength | Control::ShapeOffset | Control::ShapeTop | Control::ShapeBottom => {
            let before = settings.view.own_shape;
            let is_free = control != Control::ShapeLength || parameters.held_length().is_none();
            ui.add_enabled_ui(is_free, |ui| {
                field().wide(3.6).decimals(2).slider(ui, settings, Travel::Even(0.01))
            });
            let shape = &mut settings.view.own_shape;
            if *shape != before {
                *shape = OwnShape::of(&before.parabolas(&parameters), &parameters)
                    .toward(shape, &parameters);
            }
        }
        Control::StripShare | Control::StripTurn | Control::TipWidth => {
            field().wide(3.6).decimals(2).slider(ui, settings, Travel::Even(0.02))
        }
        Control::ForkLength => {
            let usual = parameters.delta.recip();
            field().automatic(usual).slider(
                ui,
                settings,
                Travel::Log(Some(Limits::new(0.2 * usual, 2.0 * usual))),
            );
        }
        Control::Period => {
            let field = field().wide(6.0).automatic(settings.view.units.or_examples().0);
            field.slider(ui, settings, Travel::Log(Some(Limits::new(200.0, 20_000.0))));
        }
        Control::Glow => {
            let mut glows = settings.view.colouring == Colouring::Energy;
            if ui.checkbox(&mut glows, name).on_hover_text(tip).changed() {
                settings.view.colouring =
                    if glows { Colouring::Energy } else { Colouring::Variant };
            }
        }
        Control::Turns => _ = ui.checkbox(&mut settings.view.shows_turns, name).on_hover_text(tip),
        Control::LetGo | Control::Reveal => {
            if ui.add(style::primary_button(ui, name)).on_hover_text(tip).clicked() {
                actions.push(if control == Control::LetGo {
                    Action::LetGo
                } else {
                    Action::Reveal
                });
            }
        }
    }
}

/// A row of buttons for one choice among the inputs. It is greyed out where it `offers` too much.
pub fn choose<T: Choice>(
    ui: &mut Ui,
    (name, tip): (&str, &str),
    offers: PaperOnly,
    settings: &mut Settings,
    input: fn(&mut Inputs) -> &mut T,
) {
    let current = *input(&mut settings.draft().inputs);
    let refusal = refusal(settings, offers);
    let row = ui.add_enabled_ui(refusal.is_none(), |ui| field::buttons(ui, name, tip, current));
    row.response.on_disabled_hover_text(refusal.unwrap_or_default());
    if let Some(chosen) = row.inner {
        change(ui, settings, |inputs| *input(inputs) = chosen);
    }
}

/// Changes the inputs, or says why not. What can be foreseen to fail is greyed out.
pub fn change(ui: &Ui, settings: &mut Settings, change: impl FnOnce(&mut Inputs)) {
    if let Err(conflict) = settings.edit(|draft| change(&mut draft.inputs)) {
        notices::post(ui.ctx(), format::capitalised(&format!("{conflict}.")));
    }
}

/// Why a choice cannot be made now, if it cannot.
pub fn refusal(settings: &Settings, choice: PaperOnly) -> Option<String> {
    let subject = match (settings.parameters.needle, settings.view.kind.demand()) {
        (Needle::Paper, Some(Demand::CommonMethod)) => "This study".to_owned(),
        (Needle::Paper, _) => return None,
        (needle, _) => format::capitalised(needle.phrase()),
    };
    Some(format!("{subject} cannot take {}: {}.", choice.name(), choice.reason()))
}

pub fn period(name: &'static str) -> Field {
    Field::new("period", name, "The real period of the laminate, with its unit.")
}

pub fn twin_energy(name: &'static str) -> Field {
    let tip = "The energy of a twin boundary, which decides whether a fork pays.";
    Field::new("twin-energy", name, tip)
}

pub fn tip(control: Control) -> &'static str {
    match control {
        Control::Delta => "How far each variant is sheared. A weaker shear makes a longer needle.",
        Control::Theta => {
            "The share of variant 1 in the laminate, which is the needle's thickness."
        }
        Control::Level => "How fine the mesh is. A higher level is more accurate and slower.",
        Control::Element => {
            "Graded cubics are accurate and quick. Triangles are what the paper uses."
        }
        Control::Model => "Finite elasticity treats rotations exactly; its linearisation does not.",
        Control::NeedleLength => {
            "The length, in periods, at which the needle is held while its other three parameters are optimised."
        }
        Control::Colour => "What the colour of the crystal shows.",
        Control::VerticalScale => {
            "How much the picture is stretched upward, to make the slender needle visible."
        }
        Control::Mesh => "Draw the finite elements.",
        Control::Lattice => {
            "Draw the crystal lattice, which kinks at twins and turns where the needle bends."
        }
        Control::InterfaceAngle => {
            "The direction of the interface in the austenite, in degrees from the horizontal."
        }
        Control::PsiStage => {
            "0 is the computational domain, 1 is stretched, 2 bent, 3 sheared and 4 deformed."
        }
        Control::CursorAlong => {
            "0 is the tip and 1 the needle's end. Pointing at the picture moves the cursor too."
        }
        Control::CursorAcross => {
            "From −1 to 0 the cursor crosses the needle, and from 0 to 1 variant 2."
        }
        Control::ShapeLength => "The needle's length, as a multiple of 0.66/δ.",
        Control::ShapeOffset => "The share of the layer that lies above the tip.",
        Control::ShapeTop => "How far the top face bows outward. 0 is straight.",
        Control::ShapeBottom => "How far the bottom face bows outward. 0 is straight.",
        Control::StripShare => {
            "The share of variant 1 in the strip. At 1 it is a block of that variant."
        }
        Control::StripTurn => "How far the left piece is turned, as a share of the turn that fits.",
        Control::TipWidth => {
            "The width of the green layers where they meet the block, as a share of θ."
        }
        Control::ForkLength => {
            "How far the two prongs reach before they join, in periods. In grey, it is 1/δ."
        }
        Control::Period => "The real height of one green and one blue layer together.",
        Control::Glow => "Colour the crystal by the energy that it stores. Darker is more.",
        Control::Turns => "Cut the needle into strips, and mark how far each is turned.",
        Control::Reveal => "Show what is hidden in the picture.",
        Control::LetGo => "Run the optimiser from this shape, and watch it settle.",
    }
}
