//! The Alloy screen as the shell sees it: its side panel, its pointer and its thread.

use egui::{Context, CursorIcon, Id, Ui};
use figure::Role;
use physics::alloy::barred;
use physics::transform::Demonstration;

use super::{front, loading};
use crate::app::screens::needle::material;
use crate::app::screens::transform::start_demonstration;
use crate::app::screens::{Screen, controls};
use crate::app::widgets::{
    PointerUse, Pointing, aside, button, is_in_drag, named_values, primary_button, scrolling,
    side_area,
};
use crate::app::{Action, Document, Shared};
use crate::subject::alloy::front::FrontRequest;
use crate::subject::alloy::front::views::close_up;
use crate::subject::alloy::views::{Pick, habit, twins};
use crate::subject::alloy::{AlloyOptions, alloy_limits, alloy_readings, correspondence_in_words};
use crate::subject::transform::views::crystal;
use crate::subject::{Control, Need, Request, View};
use crate::worker::FrontWorker;

#[derive(Default)]
pub struct AlloyScreen {
    /// The thread that solves the front. It starts when one is first wanted.
    worker: Option<FrontWorker>,
}

impl Screen for AlloyScreen {
    fn add_results(&mut self, shared: &mut Shared) {
        let Some(worker) = &mut self.worker else { return };
        if let Some(message) = worker.poll() {
            shared.notices.warn(format!("{} failed: {message}.", FrontRequest::NAME));
        }
        shared.results.front.chosen =
            shared.supply.wanted::<FrontRequest>().and(worker.latest.clone());
    }

    fn advance(&mut self, _: &Context, shared: &mut Shared) {
        if let Some(&FrontRequest(wanted)) = shared.supply.wanted() {
            let worker = self.worker.get_or_insert_with(|| FrontWorker::start(&shared.wake));
            worker.ask_for(wanted, shared.is_dragging);
        }
    }

    fn is_busy(&self) -> bool {
        self.worker.as_ref().is_some_and(FrontWorker::is_busy)
    }

    fn show_side(&mut self, ui: &mut Ui, shared: &mut Shared) {
        scrolling::show(side_area("alloy"), ui, |ui| side_panel(ui, shared));
    }

    fn interact(&mut self, ui: &Ui, pointing: &Pointing<'_>, shared: &mut Shared) -> PointerUse {
        let Some(pointer) = &pointing.pointer else { return PointerUse::Nothing };
        let response = pointing.response;
        let hand = if response.dragged() { CursorIcon::Grabbing } else { CursorIcon::Grab };
        if let Some(pick) = pointer.target()
            && !response.dragged()
        {
            ui.ctx().set_cursor_icon(CursorIcon::PointingHand);
            interact_with_pick(pick, pointing, &mut shared.document);
            return PointerUse::Clicks;
        }
        if pointer.panel.role == Role::Solid {
            ui.ctx().set_cursor_icon(hand);
            if response.dragged() {
                turn_solids(response.drag_delta(), &mut shared.document);
            }
            if response.clicked() && shared.document.view == habit::VIEW && !shared.is_in_lesson {
                shared.actions.push(Action::Show(close_up::VIEW));
            }
            return PointerUse::Drag;
        }
        if shared.document.view != twins::VIEW {
            return PointerUse::Nothing;
        }
        let row = (-pointer.frame.unproject(pointer.at).y).round() as u32;
        let twin_count = shared.results.alloy().map_or(0, |alloy| alloy.twins().len() as u32);
        if (1..=twin_count).contains(&row) {
            ui.ctx().set_cursor_icon(CursorIcon::PointingHand);
            if response.clicked() {
                shared.document.edit(|draft| draft.options.alloy.choose_twin(row));
            }
        }
        PointerUse::Still
    }
}

/// Turns the solids by half a degree for each point of the drag. The angles are rounded to a tenth, so
/// that they read well in a link.
fn turn_solids(drag: egui::Vec2, document: &mut Document) {
    let turn = drag / 2.0;
    let tidy = |angle: f64| (10.0 * angle).round() / 10.0;
    document.edit(|draft| {
        let options = &mut draft.options.alloy;
        let azimuth = (options.azimuth - f64::from(turn.x) + 180.0).rem_euclid(360.0) - 180.0;
        let elevation = alloy_limits::ELEVATION.clamp(options.elevation + f64::from(turn.y));
        options.azimuth = tidy(azimuth);
        options.elevation = tidy(elevation);
    });
}

fn interact_with_pick(pick: &Pick, pointing: &Pointing<'_>, document: &mut Document) {
    if let Pick::Alloy { tooltip, .. } = pick {
        pointing.tell(tooltip);
    }
    if pointing.response.clicked() {
        document.edit(|draft| match (pick, &mut draft.options.alloy) {
            (Pick::Variant(number), options) => options.variant = *number as u8,
            (Pick::Solution { habit, number }, options) => {
                options.habit = *habit as u8;
                options.solution = *number as u8;
            }
            (Pick::Plane { twin, habit }, options) => {
                options.choose_twin(*twin);
                options.habit = *habit;
            }
            (Pick::Alloy { lattice, name, .. }, options) => options.choose(**lattice, name),
        });
    }
}

const CARRIES_OVER: &str = "Compute the needle of this twin, with the alloy's stiffness. δ is half the twinning shear, and θ is the volume fraction at which the twinned plate fits austenite. The needle ends at a block of one variant, not at the habit plane.";

/// The alloy, its numbers, and the way to its needle.
fn side_panel(ui: &mut Ui, shared: &mut Shared) {
    offer_gamma(ui, shared);
    ui.push_id("controls", |ui| controls::of_view(ui, shared));
    if shared.document.view.needs(Need::Front) {
        front::readings(ui, shared);
        return;
    }
    if shared.document.view.controls.contains(&Control::DIRECTION) {
        loading::readings(ui, shared);
        return;
    }
    let options = shared.document.options.alloy.clone();
    let has_twin = shared.document.view.controls.contains(&Control::TWIN);
    let Some(Ok(alloy)) = shared.results.alloy.clone() else { return };
    let twin = if has_twin { options.twin(&alloy).map(|(_, twin)| twin) } else { None };
    if twin.is_some() {
        ui.horizontal_wrapped(|ui| twin_buttons(ui, shared));
    }
    let (readings, meaning) = alloy_readings(&alloy, twin);
    reading_rows(ui, &options, readings);
    if let Some(found) = &alloy.correspondence {
        aside(ui, barred(&correspondence_in_words(found)));
    }
    if has_twin {
        aside(ui, meaning);
    }
    if options.lattice.is_preset() {
        aside(ui, format!("Source: {}", options.lattice.preset.lattice().source));
    }
}

/// The ways from a twin to its needle, its front and its plate.
fn twin_buttons(ui: &mut Ui, shared: &mut Shared) {
    let show_needle = ui.add(primary_button(ui, "Show its needle")).on_hover_text(CARRIES_OVER);
    if show_needle.clicked() && material::take_alloy(shared, |_| ()) {
        shared.actions.push(Action::Show(View::default()));
    }
    if button(ui, "Its front", "See close up how these twins meet the austenite.") {
        shared.actions.push(Action::Show(close_up::VIEW));
    }
    let tip =
        "Cool this alloy on the Transform screen, and watch a twinned plate find its habit plane.";
    if button(ui, "Grow its plate", tip) {
        shared.actions.push(Action::Show(crystal::VIEW));
        start_demonstration(Demonstration::PlateGrows, shared);
    }
}

/// Shows the readings under a separator, after the alloy's name if the user has given one.
pub fn reading_rows(ui: &mut Ui, options: &AlloyOptions, rows: Vec<(&'static str, String)>) {
    let name = options.own_name().map(|name| ("Alloy", name));
    ui.separator();
    named_values(ui, name.into_iter().chain(rows), &[]);
}

fn offer_gamma(ui: &mut Ui, shared: &mut Shared) {
    // It stands above the sliders, so it must not come or go while one of them is held.
    let memo = Id::unique("offers gamma");
    let held = if is_in_drag(ui) { ui.data(|data| data.get_temp(memo)) } else { None };
    let is_offered =
        held.unwrap_or(shared.results.alloy().is_some_and(|alloy| alloy.fits_better_as_gamma));
    ui.data_mut(|data| data.insert_temp(memo, is_offered));
    let tip = "Take the monoclinic angle to lie between a and b.";
    if is_offered && ui.add(primary_button(ui, "Take the angle as γ")).on_hover_text(tip).clicked()
    {
        let (_, typed) = shared.document.options.alloy.lattice.parameters();
        let cell = typed.with_beta_as_gamma();
        shared.document.edit(|draft| draft.options.alloy.lattice.cell = Some(cell));
    }
}
