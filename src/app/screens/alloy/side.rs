//! The side panel: the alloy, its numbers, and the way to its needle.

use egui::{Id, Ui};
use physics::alloy::barred;
use physics::transform::Demonstration;

use super::{front, loading};
use crate::app::screens::controls;
use crate::app::screens::needle::material;
use crate::app::screens::transform::demonstration::start as start_demonstration;
use crate::app::widgets::{aside, button, is_in_drag, named_values, primary_button};
use crate::app::{Action, Shared};
use crate::subject::alloy::front::views::close_up;
use crate::subject::alloy::{alloy_readings, correspondence_in_words};
use crate::subject::transform::views::crystal;
use crate::subject::{Control, Need, View};

const CARRIES_OVER: &str = "Compute the needle of this twin, with the alloy's stiffness. δ is half the twinning shear, and θ is the volume fraction at which the twinned plate fits austenite. The needle ends at a block of one variant, not at the habit plane.";

pub fn show(ui: &mut Ui, shared: &mut Shared) {
    offer_gamma(ui, shared);
    ui.push_id("controls", |ui| controls::of_view(ui, shared));
    if shared.document.view.needs(Need::Front) {
        return front::readings(ui, shared);
    }
    if shared.document.view.controls.contains(&Control::DIRECTION) {
        return loading::readings(ui, shared);
    }
    let (options, has_twin) = (
        shared.document.options.alloy.clone(),
        shared.document.view.controls.contains(&Control::TWIN),
    );
    let Some(Ok(alloy)) = shared.results.alloy.clone() else { return };
    let twin = options.twin(&alloy).map(|(_, twin)| twin).filter(|_| has_twin);
    if twin.is_some() {
        ui.horizontal_wrapped(|ui| {
            if ui.add(primary_button(ui, "Show its needle")).on_hover_text(CARRIES_OVER).clicked() {
                show_needle(shared);
            }
            if button(ui, "Its front", "See close up how these twins meet the austenite.") {
                shared.actions.push(Action::Show(close_up::VIEW));
            }
            if button(ui, "Grow its plate", "Cool this alloy on the Transform screen, and watch a twinned plate find its habit plane.") {
                shared.actions.push(Action::Show(crystal::VIEW));
                start_demonstration(Demonstration::PlateGrows, shared);
            }
        });
    }
    let (readings, meaning) = alloy_readings(&alloy, twin);
    ui.separator();
    named_values(
        ui,
        options.own_name().map(|name| ("Alloy", name)).into_iter().chain(readings),
        &[],
    );
    alloy
        .correspondence
        .iter()
        .for_each(|found| _ = aside(ui, barred(&correspondence_in_words(found))));
    if has_twin {
        aside(ui, meaning);
    }
    if options.lattice.is_preset() {
        aside(ui, format!("Source: {}", options.lattice.preset.lattice().source));
    }
}

fn offer_gamma(ui: &mut Ui, shared: &mut Shared) {
    // It stands above the sliders, so it must not come or go while one of them is held.
    let memo = Id::unique("offers gamma");
    let held = ui.data(|data| data.get_temp(memo)).filter(|_| is_in_drag(ui));
    let is_offered =
        held.unwrap_or(shared.results.alloy().is_some_and(|alloy| alloy.fits_better_as_gamma));
    ui.data_mut(|data| data.insert_temp(memo, is_offered));
    let tip = "Take the monoclinic angle to lie between a and b.";
    if is_offered && ui.add(primary_button(ui, "Take the angle as γ")).on_hover_text(tip).clicked()
    {
        let cell = shared.document.options.alloy.lattice.parameters().1.with_beta_as_gamma();
        shared.document.edit(|draft| draft.options.alloy.lattice.cell = Some(cell));
    }
}

fn show_needle(shared: &mut Shared) {
    if material::take_alloy(shared, |_| ()) {
        shared.actions.push(Action::Show(View::default()));
    }
}
