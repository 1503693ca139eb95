//! The Transform screen, as the shell sees it.

use std::sync::Arc;

use egui::{Context, Panel, Ui};
use figure::Ink;
use physics::transform::Specimen;

use super::clock::Clock;
use super::{side, transport};
use crate::app::screens::Screen;
use crate::app::widgets::{button, plots, scrolling, side_area, style};
use crate::app::{Action, Shared};
use crate::settings::{Settings, keys};
use crate::subject::transform::views::{crystal, curves};
use crate::subject::transform::{MOST_PINS, PinnedRun, Snapshot, SnapshotRequest};
use crate::subject::{Control, Format};
use crate::worker::{Simulation, Worker};

#[derive(Default)]
pub struct TransformScreen {
    /// It starts when the screen is first shown.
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
    fn supply(&mut self, shared: &mut Shared) {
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
        shared.results.transform.snapshot = self.shown.clone().filter(|_| is_wanted);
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
            None => _ = simulation.ask(self.asked.insert(wanted.clone()).clone()),
            Some(current) if current.failure.is_some() => self.clock.is_playing = false,
            Some(current) if is_playing => {
                self.clock.tick(context, &mut shared.document, current.is_at_rest);
                context.request_repaint_after_secs(0.1);
                // Asking now saves the thread from idling until the next frame.
                let next =
                    SnapshotRequest::of(&shared.document.options, &shared.document.parameters);
                if let Some(next) = next.ok().filter(|next| !current.answers(next)) {
                    simulation.ask(self.asked.insert(next).clone());
                }
            }
            Some(_) => {}
        }
        self.is_running = simulation.is_busy() || (is_playing && !has_failed);
    }

    fn pause(&mut self) {
        self.clock.is_playing = false;
    }

    fn is_busy(&self) -> bool {
        self.is_running
    }

    fn side(&mut self, ui: &mut Ui, shared: &mut Shared) {
        scrolling::show(side_area("transform"), ui, |ui| {
            side::show(ui, shared.results.transform.snapshot.clone().as_deref(), shared)
        });
    }

    fn beside_lesson(&mut self, ui: &mut Ui, _: &mut Shared) {
        self.shown.iter().for_each(|shown| side::numbers(ui, shown));
    }

    fn buttons(&mut self, ui: &mut Ui, shared: &mut Shared) {
        if shared.document.options.experiment.specimen == Specimen::Interface {
            return;
        }
        if !shared.document.options.pinned_runs.0.is_empty()
            && button(ui, "Unpin", "Take the pinned runs out of the charts.")
        {
            shared.document.edit(|draft| draft.options.pinned_runs.0.clear());
        }
        Action::Pin.button(ui, false, &mut shared.actions);
    }

    fn bars(&mut self, ui: &mut Ui, shared: &mut Shared) {
        if shared.is_in_lesson {
            return;
        }
        let (em, room, frame) =
            (style::em(ui), ui.available_size(), style::panel_frame(ui, Ink::Surface, 0.9, 0.45));
        let charts = curves::plots(&shared.scene(Format::default()));
        // The other view has the curves in its figure, and in a low window the crystal comes first.
        if shared.document.view == crystal::VIEW && room.y > 29.0 * em && !charts.is_empty() {
            let strip =
                Panel::bottom("curves").exact_size((0.33 * room.y).clamp(9.5 * em, 22.0 * em));
            strip.frame(frame).show(ui, |ui| plots::show(ui, &charts));
        }
        let reached = self.shown.as_ref().map_or(0, |shown| shown.now.step);
        Panel::bottom("transport")
            .frame(frame)
            .show(ui, |ui| transport::show(ui, &mut self.clock, reached, shared));
    }

    fn perform(&mut self, action: Action, _: &Context, shared: &mut Shared) {
        if action == Action::Pin {
            pin(shared);
        }
        self.clock.is_playing |= match action {
            Action::Follow(key) => key.is_among(&[&keys::TEMPERATURE, &keys::LOAD, &keys::GRIP]),
            _ => action == Action::Press(Control::PLAY),
        };
    }

    fn warning(&self, settings: &Settings) -> Option<String> {
        self.failure.clone().or_else(|| settings.options.experiment.remark())
    }
}

fn pin(Shared { document, notices, .. }: &mut Shared) {
    let (options, specimen) = (&document.options, document.options.experiment.specimen);
    let run = PinnedRun::new(&options.experiment, &document.parameters, &options.alloy);
    let refusal = match run.request() {
        _ if specimen == Specimen::Interface => Some("The interface has no loop to pin."),
        Err(_) | Ok(SnapshotRequest { step: 0, .. }) => Some("There is no curve to pin yet."),
        Ok(_) if options.pinned_runs.0.contains(&run) => Some("This run is pinned already."),
        Ok(_) if options.pinned_runs.0.len() >= MOST_PINS => {
            Some("Three runs are pinned already. Press Unpin to make room.")
        }
        Ok(_) => None,
    };
    match refusal {
        Some(refusal) => notices.tell(refusal),
        None => _ = document.edit(|draft| draft.options.pinned_runs.0.push(run)),
    }
}
