//! Pointing at the picture: the points of a study, and places in the crystal.

use base::notation::{Choice, format};
use egui::{CursorIcon, Ui};
use figure::Role;
use physics::model::{Place, Units};
use physics::solve::Solution;

use crate::app::widgets::{Pointer, Pointing};
use crate::app::{Action, Shared};
use crate::subject::needle::{SampledNeedle, point_line, readings, view_limits};
use crate::subject::{Colouring, Control, Need, Options};

/// Responds to a click or a hover.
pub fn interact(
    ui: &Ui,
    pointing: &Pointing<'_>,
    Shared { document, results, actions, .. }: &mut Shared,
) {
    let Some(pointer) = pointing.pointer.as_ref().filter(|_| !pointing.response.dragged()) else {
        return;
    };
    if let Some(solution) = pointer.target::<Solution>() {
        ui.ctx().set_cursor_icon(CursorIcon::PointingHand);
        pointing.tell(&describe_point(solution, &document.options.units));
        if pointing.response.clicked() {
            document.edit(|draft| draft.inputs = *solution.parameters);
        }
    } else if let Some(sampled) = results.needle.drawn()
        && document.view.needs(Need::Needle)
        && let Some(place) = place_under(pointer, sampled, document.options.needle.cursor)
    {
        if !document.view.controls.contains(&Control::CURSOR_ALONG) {
            // While the pointer is on its way to a handle, the tooltip would hide that.
            let wait = ui.style().interaction.tooltip_delay
                - ui.input(|input| input.pointer.time_since_last_movement());
            if wait > 0.0 {
                ui.ctx().request_repaint_after_secs(wait);
            } else {
                pointing.tell(&describe_place(sampled, place, &document.options));
            }
        } else if ui.input(|input| input.pointer.delta() != egui::Vec2::ZERO) {
            let round = |value: f64| (1000.0 * value).round() / 1000.0;
            let cursor = Place {
                along: round(view_limits::CURSOR_ALONG.clamp(place.along)),
                across: round(view_limits::CURSOR_ACROSS.clamp(place.across)),
            };
            document.edit_without_undo_step(|draft| draft.options.needle.cursor = cursor);
            actions.push(Action::NoteAttempt);
        }
    }
}

fn place_under(pointer: &Pointer<'_>, sampled: &SampledNeedle, cursor: Place) -> Option<Place> {
    let point = pointer.frame.unproject(pointer.at);
    let (place, period) = match pointer.panel.role {
        Role::Reference => sampled.deformation.find_reference(point)?,
        Role::Deformed => sampled.deformation.find_deformed(point)?,
        Role::Along => return Some(Place { along: sampled.cell().along(point.x), ..cursor }),
        Role::Solid | Role::Other => return None,
    };
    pointer.panel.shows_copy(period).then_some(place)
}

fn describe_place(sampled: &SampledNeedle, place: Place, options: &Options) -> String {
    let units = &options.units;
    let sample = sampled.deformation.sample_at(place);
    let variant = sample.variant.number();
    let mut lines =
        vec![format!("Variant {variant} at x = {}", units.length().write(sample.reference.x, 3))];
    let colourings =
        if options.has_alloy_needle() { Colouring::IN_SPACE } else { Colouring::IN_PLANE };
    for &colouring in colourings {
        if let Some((_, unit)) = colouring.field() {
            let value = format::quantity(colouring.value(&sample), unit);
            lines.push(format!(
                "{}: {value}{}",
                colouring.label(),
                options.example_mark(colouring)
            ));
        }
    }
    lines.join("\n")
}

fn describe_point(solution: &Solution, units: &Units) -> String {
    let mut lines = vec![point_line(&solution.solved_parameters(), units)];
    let readings = readings(solution, units).into_iter();
    let headlines = readings.filter(|reading| reading.is_headline && solution.is_converged());
    lines.extend(headlines.map(|reading| format!("{}: {}", reading.name, reading.value)));
    lines.extend(solution.caveat());
    lines.join("\n") + "\nClick to load it."
}
