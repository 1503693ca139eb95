//! The passing of time in a run, and the row under the crystal that controls it.
//!
//! The settings hold the whole run, as a programme and the step that is shown. The clock only moves
//! that step on.

use base::notation::{Choice, choice};
use egui::{Context, Ui};
use physics::transform::Specimen;

use crate::app::widgets::{Slider, button, field, from_right, play_button, style};
use crate::app::{Document, Shared};
use crate::subject::transform::Experiment;

choice! {
    #[derive(Default)]
    pub enum Speed {
        Slow = ("slow", "Slow"),
        #[default]
        Normal = ("normal", "Normal"),
        Fast = ("fast", "Fast"),
    }
}

/// The least time between two moves of the step, in seconds.
const MIN_TICK: f64 = 0.015;

/// The most time that one move stands for, in seconds.
const MAX_TICK: f64 = 0.1;

/// How many steps the crystal may lag before the timeline shows the step that it has reached.
const MAX_LAG: u32 = 2000;

#[derive(Default)]
pub struct Clock {
    pub is_playing: bool,
    pub speed: Speed,
    /// The step at which to stop, if a kept state is being played.
    pub last_step: Option<u32>,
    /// The time of the last move.
    moved: f64,
}

impl Clock {
    pub fn play(&mut self, last_step: Option<u32>) {
        self.is_playing = true;
        self.last_step = last_step;
    }

    /// Moves the step on. At the end of the run it adds more time, until the crystal is at rest.
    pub fn tick(&mut self, context: &Context, document: &mut Document, is_at_rest: bool) {
        let passed = context.input(|input| input.time) - self.moved;
        if passed < MIN_TICK {
            context.request_repaint_after_secs((MIN_TICK - passed) as f32);
            return;
        }
        self.moved += passed;
        let experiment = &document.options.experiment;
        let position = experiment.position();
        let is_at_end = position == experiment.full_programme().steps();
        let is_over =
            is_at_end && (is_at_rest || position == 0 || experiment.demonstration().is_some());
        let steps = (passed.min(MAX_TICK) * self.steps_per_second(experiment)).ceil() as u32;
        let last = self.last_step.unwrap_or(u32::MAX);
        if is_over || position >= last {
            self.last_step = None;
            self.is_playing = false;
            return;
        }
        self.is_playing = document.edit_without_undo_step(|draft| {
            let experiment = &mut draft.options.experiment;
            if is_at_end {
                experiment.add_time();
            }
            experiment.step =
                Some((position + steps).min(last).min(experiment.full_programme().steps()));
        });
    }

    /// How fast the step moves. At the normal speed, each demonstration takes about ten seconds.
    fn steps_per_second(&self, experiment: &Experiment) -> f64 {
        let usual = match experiment.specimen {
            Specimen::Bar => 6000.0,
            Specimen::Grain | Specimen::Polycrystal => 2400.0,
            Specimen::Interface => 1200.0,
            Specimen::Macrotwin => 600.0,
            Specimen::Plate => 1800.0,
        };
        let factor = match self.speed {
            Speed::Slow => 0.25,
            Speed::Normal => 1.0,
            Speed::Fast => 4.0,
        };
        usual * factor
    }
}

const TIMELINE_TIP: &str = "Go back through the run. If you then move a slider, the run continues from that moment, and its later part is replaced.";

/// Play and pause, the timeline, the speed, and starting again. `reached` is the step on screen.
pub fn transport(ui: &mut Ui, clock: &mut Clock, reached: u32, shared: &mut Shared) {
    let em = style::em(ui);
    let document = &mut shared.document;
    let experiment = &document.options.experiment;
    let position = experiment.position();
    let last = experiment.full_programme().steps();
    ui.horizontal(|ui| {
        let tip = "Stop time, or let it run. (Space)";
        if play_button(ui, clock.is_playing, tip, !shared.has_dialog) {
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
            if !shared.is_dragging && reached + MAX_LAG < step {
                step = reached;
            }

            let timeline = Slider::timeline(TIMELINE_TIP, last.max(1), width);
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
