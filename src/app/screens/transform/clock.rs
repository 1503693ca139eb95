//! The passing of time in a run.
//!
//! The settings hold the whole run, as a programme and the step that is shown. The clock only moves
//! that step on.

use base::notation::choice;
use egui::Context;
use physics::transform::Specimen;

use crate::app::Document;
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

/// The least and the most time, in seconds, that one move of the step stands for.
const TICK: [f64; 2] = [0.015, 0.1];

#[derive(Default)]
pub struct Clock {
    pub is_playing: bool,
    pub speed: Speed,

    /// The time of the last move.
    moved: f64,
}

impl Clock {
    /// Moves the step on. At the end of the run it adds more time, until the crystal is at rest.
    pub fn tick(&mut self, context: &Context, document: &mut Document, is_at_rest: bool) {
        let passed = context.input(|input| input.time) - self.moved;
        if passed < TICK[0] {
            return context.request_repaint_after_secs((TICK[0] - passed) as f32);
        }
        self.moved += passed;
        let experiment = &document.options.experiment;
        let position = experiment.position();
        let is_at_end = position == experiment.full_programme().steps();
        let is_over =
            is_at_end && (is_at_rest || position == 0 || experiment.demonstration().is_some());
        let steps = (passed.min(TICK[1]) * self.steps_per_second(experiment)).ceil() as u32;
        self.is_playing = !is_over
            && document.advance(|draft| {
                let experiment = &mut draft.options.experiment;
                if is_at_end {
                    experiment.add_time();
                }
                experiment.step = Some((position + steps).min(experiment.full_programme().steps()));
            });
    }

    /// At the normal speed, each demonstration takes about ten seconds.
    fn steps_per_second(&self, experiment: &Experiment) -> f64 {
        let usual = match experiment.specimen {
            Specimen::Bar => 6000.0,
            Specimen::Grain | Specimen::Polycrystal => 2400.0,
            Specimen::Interface => 1200.0,
            Specimen::Plate => 1800.0,
        };
        usual
            * match self.speed {
                Speed::Slow => 0.25,
                Speed::Normal => 1.0,
                Speed::Fast => 4.0,
            }
    }
}
