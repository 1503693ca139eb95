//! The Transform screen as the shell sees it: its side panel, its bars and its thread.

use std::sync::Arc;

use base::notation::{Choice, format};
use egui::{Context, Panel, Ui};
use figure::Ink;
use physics::alloy::AlloyPreset;
use physics::transform::{Demonstration, Specimen};

use super::clock::{Clock, transport};
use crate::app::screens::{Screen, controls};
use crate::app::widgets::{aside, button, named_values, plots, scrolling, side_area, style};
use crate::app::{Action, Shared};
use crate::settings::{Draft, Kept, Settings, keys};
use crate::subject::alloy::{AlloyOptions, Lattice};
use crate::subject::transform::views::{crystal, curves};
use crate::subject::transform::{Experiment, PLANE_ONLY, Snapshot, SnapshotRequest};
use crate::subject::{Control, Format, PinKind};
use crate::worker::{Simulation, Worker};

#[derive(Default)]
pub struct TransformScreen {
    /// The crystal's thread. It starts when the screen is first shown.
    simulation: Option<Worker<Simulation>>,
    asked: Option<SnapshotRequest>,
    shown: Option<Arc<Snapshot>>,
    /// Why the request that was asked has no snapshot.
    failure: Option<String>,
    clock: Clock,
    /// Whether the crystal is in view, and on its way somewhere.
    is_running: bool,
}

impl Screen for TransformScreen {
    fn add_results(&mut self, shared: &mut Shared) {
        for (_, outcome) in self.simulation.iter_mut().flat_map(Worker::news) {
            match outcome {
                Ok(snapshot) => {
                    self.shown = Some(snapshot);
                    self.failure = None;
                }
                Err(message) => self.failure = Some(format!("The crystal cannot run: {message}.")),
            }
        }
        let is_wanted = shared.supply.wanted::<SnapshotRequest>().is_some();
        shared.results.transform.snapshot = if is_wanted { self.shown.clone() } else { None };
    }

    fn advance(&mut self, context: &Context, shared: &mut Shared) {
        self.is_running = false;
        let Some(wanted) = shared.supply.wanted::<SnapshotRequest>() else { return };
        let simulation = self.simulation.get_or_insert_with(|| Worker::start(&shared.wake));
        // Time waits for the crystal to catch up, and for a dialog that may be exporting it.
        let is_playing = self.clock.is_playing && !shared.has_dialog;
        let has_failed = self.failure.is_some() && self.asked.as_ref() == Some(wanted);
        match self.shown.as_ref().filter(|shown| shown.answers(wanted)) {
            _ if simulation.is_busy() || has_failed => {}
            None => {
                self.asked = Some(wanted.clone());
                simulation.ask(wanted.clone());
            }
            Some(current) if current.failure.is_some() => self.clock.is_playing = false,
            Some(current) if is_playing => {
                self.clock.tick(context, &mut shared.document, current.is_at_rest);
                context.request_repaint_after_secs(0.1);
                // Asking now saves the thread from idling until the next frame.
                let next =
                    SnapshotRequest::of(&shared.document.options, &shared.document.parameters);
                if let Ok(next) = next
                    && !current.answers(&next)
                {
                    self.asked = Some(next.clone());
                    simulation.ask(next);
                }
            }
            Some(_) => {}
        }
        self.is_running = simulation.is_busy() || (is_playing && !has_failed);
    }

    fn pause(&mut self) {
        self.clock.is_playing = false;
        self.clock.last_step = None;
    }

    fn is_busy(&self) -> bool {
        self.is_running
    }

    fn show_side(&mut self, ui: &mut Ui, shared: &mut Shared) {
        scrolling::show(side_area("transform"), ui, |ui| {
            side_panel(ui, shared.results.transform.snapshot.clone().as_deref(), shared);
        });
    }

    fn show_beside_lesson(&mut self, ui: &mut Ui, _: &mut Shared) {
        if let Some(shown) = &self.shown {
            numbers(ui, shown);
        }
    }

    fn show_buttons(&mut self, ui: &mut Ui, shared: &mut Shared) {
        if shared.document.options.experiment.specimen.starts_with_layers() {
            return;
        }
        Action::Pin.button(ui, &mut shared.actions);
    }

    fn show_bars(&mut self, ui: &mut Ui, shared: &mut Shared) {
        if shared.is_in_lesson {
            return;
        }
        let em = style::em(ui);
        let room = ui.available_size();
        let frame = style::panel_frame(ui, Ink::Surface, 0.9, 0.45);
        let charts = curves::plots(&shared.scene(Format::default()));
        // The other view has the curves in its figure, and in a low window the crystal comes first.
        if shared.document.view == crystal::VIEW && room.y > 29.0 * em && !charts.is_empty() {
            let strip =
                Panel::bottom("curves").exact_size((0.33 * room.y).clamp(9.5 * em, 22.0 * em));
            if let Some(change) = strip.frame(frame).show(ui, |ui| plots::show(ui, &charts)).inner {
                controls::apply(change, shared);
            }
        }
        let reached = self.shown.as_ref().map_or(0, |shown| shown.now.step);
        Panel::bottom("transport")
            .frame(frame)
            .show(ui, |ui| transport(ui, &mut self.clock, reached, shared));
    }

    fn perform(&mut self, action: Action, _: &Context, _: &mut Shared) {
        let starts_clock = match action {
            Action::NoteChange(key) => {
                key.is_among(&[&keys::TEMPERATURE, &keys::LOAD, &keys::GRIP])
            }
            _ => action == Action::Press(Control::PLAY),
        };
        if starts_clock {
            self.clock.play(None);
        } else if let Action::PlayTo(step) = action {
            self.clock.play(Some(step));
        }
    }

    fn warning(&self, settings: &Settings) -> Option<String> {
        self.failure.clone().or_else(|| settings.options.experiment.remark())
    }
}

/// The two sliders, the specimens, the demonstrations, and the crystal's numbers.
fn side_panel(ui: &mut Ui, shown: Option<&Snapshot>, shared: &mut Shared) {
    let specimen = shared.document.options.experiment.specimen;
    let is_plate = specimen == Specimen::Plate;
    for &control in shared.document.view.controls {
        let is_offered = match control {
            Control::THETA => specimen.starts_with_layers(),
            Control::LEFT_PERIODS => specimen == Specimen::Macrotwin,
            Control::GRID => !shared.is_presenting,
            // They stay in place while they are grey, and so does all that follows.
            Control::GRIP | Control::LOAD => true,
            Control::ALLOY | Control::TWIN | Control::HABIT => is_plate,
            Control::DELTA => !is_plate,
            _ => true,
        };
        if is_offered {
            ui.push_id(control, |ui| controls::show(ui, control, shared));
        }
        if control == Control::SPECIMEN {
            demonstrations(ui, shared);
        }
    }
    if let Some(shown) = shown {
        numbers(ui, shown);
    }
    if !is_plate && specimen.takes_temperature() && !shared.is_presenting {
        aside(ui, PLANE_ONLY);
        if button(ui, "Grow a real alloy's plate", "Play the demonstration “A plate grows”.") {
            start_demonstration(Demonstration::PlateGrows, shared);
        }
    }
}

fn demonstrations(ui: &mut Ui, shared: &mut Shared) {
    let em = style::em(ui);
    let running = shared.document.options.experiment.demonstration();
    let gap = (0.25 * em).round();
    let size = egui::vec2(((ui.available_width() - gap) / 2.0).floor(), (1.9 * em).round());
    ui.add_space(gap);
    aside(ui, "Watch a demonstration");
    ui.scope(|ui| {
        ui.spacing_mut().item_spacing = egui::Vec2::splat(gap);
        ui.spacing_mut().button_padding.x = 0.0;
        for row in Demonstration::OFFERED.chunks(2) {
            ui.horizontal(|ui| {
                for &demonstration in row {
                    let button =
                        egui::Button::new(egui::RichText::new(demonstration.label()).small())
                            .selected(running == Some(demonstration));
                    let tip =
                        "Play this demonstration from the start. It moves the sliders for you.";
                    if ui.add_sized(size, button).on_hover_text(tip).clicked() {
                        start_demonstration(demonstration, shared);
                    }
                }
            });
        }
    });
    ui.add_space(gap);
}

fn numbers(ui: &mut Ui, shown: &Snapshot) {
    let now = shown.now;
    let specimen = shown.request.setup.specimen;
    let per_cent = |share: f64, decimals| format!("{} %", format::fixed(100.0 * share, decimals));
    let mut rows = Vec::new();
    if specimen.takes_temperature() {
        rows.push(("Martensite", per_cent(now.martensite, 0)));
    }
    rows.push(("Variant 1, green", per_cent(now.variant_1, 0)));
    rows.push(("Variant 2, blue", per_cent(now.martensite - now.variant_1, 0)));
    if specimen.takes_load() {
        rows.push(("Strain", per_cent(now.strain, 1)));
    }
    rows.push(("Step", format::count(now.step as usize)));
    ui.separator();
    named_values(ui, rows, &[]);
}

/// The runs to pin beside that of the user's own alloy: Ni-Ti, and Ti₅₀Ni₃₉Pd₁₁, whose λ₂ is 1.0002.
fn rivals(draft: &Draft) -> Vec<Kept> {
    let mut runs = Vec::new();
    for (name, twin, habit) in [("ni-ti", None, 1), ("Ti50Ni39Pd11", Some(2), 2)] {
        if let Ok(lattice) = AlloyPreset::named(name).map(Lattice::of)
            && lattice != draft.options.alloy.lattice
        {
            let mut run = draft.run_alone();
            run.options.experiment.step = None;
            run.options.alloy = AlloyOptions { lattice, twin, habit, ..AlloyOptions::default() };
            runs.extend(
                run.finish()
                    .map(|run| Kept { name: run.options.alloy.name(), ..Kept::pin_of(&run) }),
            );
        }
    }
    runs
}

pub fn start_demonstration(demonstration: Demonstration, shared: &mut Shared) {
    let before = shared.document.parameters;
    let started = shared.document.edit(|draft| {
        let Draft { inputs, options, .. } = draft;
        let fresh = options.experiment.fresh(demonstration.specimen());
        options.experiment = Experiment { programme: demonstration.programme(), ..fresh };
        // At a weaker shear, the energy of the walls keeps the needle short.
        if demonstration == Demonstration::Needle {
            inputs.delta = 0.2;
            inputs.theta = 0.25;
        }
        if demonstration == Demonstration::PlateLoop {
            draft.tray.unpin(PinKind::Run);
            for run in rivals(draft) {
                draft.tray.add(run);
            }
        }
    });
    if shared.document.parameters != before {
        shared.notices.tell("This demonstration sets δ to 0.2 and θ to 0.25.");
    }
    if started.is_some() {
        shared.actions.push(Action::Press(Control::PLAY));
    }
}
