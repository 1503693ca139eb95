//! The row under the crystal: play and pause, the timeline, the speed, and starting again.

use base::notation::{Choice, Limits};
use egui::Ui;

use super::clock::Clock;
use crate::app::Shared;
use crate::app::widgets::{Slider, Spread, button, field, from_right, play_button, style};

const TIMELINE_TIP: &str = "Go back through the run. If you then move a slider, the run continues from that moment, and its later part is replaced.";

/// `reached` is the step of the crystal on screen.
pub fn show(ui: &mut Ui, clock: &mut Clock, reached: u32, shared: &mut Shared) {
    let (em, document) = (style::em(ui), &mut shared.document);
    let experiment = &document.options.experiment;
    let (position, last) = (experiment.position(), experiment.full_programme().steps());
    ui.horizontal(|ui| {
        if play_button(
            ui,
            clock.is_playing,
            "Stop time, or let it run. (Space)",
            !shared.has_dialog,
        ) {
            clock.is_playing = !clock.is_playing;
            if clock.is_playing && position == last {
                document.edit(|draft| draft.options.experiment.go_on());
            }
            ui.ctx().request_repaint();
        }
        from_right(ui, |ui| {
            if button(ui, "Start again", "Start with a fresh crystal. Undo brings this run back.") {
                let fresh = document.options.experiment.fresh(document.options.experiment.specimen);
                document.edit(|draft| draft.options.experiment = fresh);
                clock.is_playing = true;
            }
            let about = ("Speed", "How fast time runs. The result is the same at any speed.");
            clock.speed = field::list(ui, about, clock.speed.label(), 5.6 * em, field::labelled())
                .unwrap_or(clock.speed);

            let width = (ui.available_width() - 0.5 * em).max(2.0 * em);
            let mut step = position;
            // While an opened run is computed again, the handle shows how far that has come.
            if !shared.is_dragging && reached + 2000 < step {
                step = reached;
            }

            let limits = Limits::whole(0, last.max(1));
            let timeline = Slider {
                name: "Timeline",
                tip: TIMELINE_TIP,
                limits,
                spread: Spread::Steps(1.0),
                width,
            };
            if let Some(step) = timeline.show(ui, step.into()) {
                clock.is_playing = false;
                document.edit(|draft| {
                    draft.options.experiment.keep_full_programme();
                    draft.options.experiment.step = Some(step as u32);
                });
            }
        });
    });
}
