//! Playing back the iterates of an optimisation.

use std::sync::Arc;
use std::time::Duration;

use egui::Ui;

use crate::app::screens::controls;
use crate::app::widgets::{Slider, from_right, play_button, style};
use crate::app::{Action, Shared};
use crate::settings::Settings;
use crate::subject::needle::{Recording, SampledNeedle};
use crate::subject::{Control, Need};

pub struct Replay {
    pub recording: Recording,
    pub index: usize,
    is_playing: bool,
    /// The time at which the current iterate came up.
    shown_at: Option<f64>,
}

impl Replay {
    pub fn new(recording: Recording) -> Self {
        Self { recording, index: 0, is_playing: true, shown_at: None }
    }

    /// Whether the replay still belongs to what the window shows.
    pub fn suits(&self, settings: &Settings) -> bool {
        let view = settings.view;
        (view.has_live_plots || view.needs(Need::LivePlots))
            && self.recording.parameters == settings.parameters
    }

    pub fn last(&self) -> usize {
        self.recording.iterates.len() - 1
    }

    pub fn sampled(&self) -> &Arc<SampledNeedle> {
        let (_, sampled) = &self.recording.iterates[self.index];
        sampled
    }

    /// Moves on when it is time. The early iterates, in which the shape visibly moves, stay longer.
    pub fn advance(&mut self, context: &egui::Context) {
        self.is_playing &= self.index < self.last();
        if !self.is_playing {
            return;
        }
        let now = context.input(|input| input.time);
        let (step, _) = &self.recording.iterates[self.index];
        let is_early = step.gradient > 0.01;
        let stay = if is_early { 0.55 } else { 0.12 };
        let left = *self.shown_at.get_or_insert(now) + stay - now;
        if left <= 0.0 {
            self.index += 1;
            self.shown_at = Some(now);
        }
        context.request_repaint_after(Duration::from_secs_f64(left.max(0.0)));
    }

    pub fn ui(&mut self, ui: &mut Ui, shared: &mut Shared) {
        let em = style::em(ui);
        let last = self.last();
        ui.horizontal(|ui| {
            let tip = "Play or pause the optimiser's steps. (Space)";
            if play_button(ui, self.is_playing, tip, !shared.has_dialog) {
                self.is_playing = !self.is_playing;
                if self.is_playing && self.index == last {
                    self.index = 0;
                }
                self.shown_at = None;
                ui.ctx().request_repaint();
            }
            let before = self.index;
            let back = ui.button("◀").accessible_name("Step back");
            if back.on_hover_text("Go to the iterate before.").clicked() {
                self.index = self.index.saturating_sub(1);
            }
            let forward = ui.button("▶").accessible_name("Step forward");
            if forward.on_hover_text("Go to the next iterate.").clicked() {
                self.index = (self.index + 1).min(last);
            }
            from_right(ui, |ui| {
                let close = ui.button("Close").accessible_name("Close the replay");
                if close.on_hover_text("Go back to the result.").clicked() {
                    shared.actions.push(Action::Replay);
                }
                // The comparison shows in the plots, which a narrow window does not have.
                if ui.available_width() > 20.0 * em {
                    controls::show(ui, Control::COMPARE, shared);
                }
                let tip = "Drag through the optimiser's iterates.";
                let timeline = Slider::timeline(tip, last as u32, ui.available_width() - em);
                if let Some(index) = timeline.show(ui, self.index as f64) {
                    self.index = index as usize;
                }
            });
            self.is_playing &= self.index == before;
        });
    }
}
