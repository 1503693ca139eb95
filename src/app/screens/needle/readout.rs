//! The result in numbers, and the state in plain words.

use std::time::Duration;

use base::notation::Choice;
use egui::{RichText, Ui};
use figure::Ink;
use physics::model::{Needle, Units};
use physics::solve::{Rival, Solution, Status};
use physics::study::ForkTrials;

use super::inputs;
use super::playback::Replay;
use super::session::{Session, UNNOTICED};
use super::spring::Springing;
use crate::app::Shared;
use crate::app::widgets::{aside, coloured, from_right, style};
use crate::settings::Settings;
use crate::subject::Numbers;
use crate::subject::needle::{
    OwnNeedle, Reading, SampledNeedle, comparison, fork_reading, fork_verdict, readings,
};
use crate::worker::Job;

/// What there is to say about the needle on the canvas.
pub struct Readout {
    pub state: String,
    ink: Ink,
    /// What is wrong with the result. The canvas shows it.
    pub detail: Option<String>,
    progress: Option<f32>,
    solution: Option<Solution>,
    is_final: bool,
    is_preview: bool,
    units: Units,
    pub rival: Option<Rival>,
    /// How the needle differs from the pinned needle.
    comparison: Option<String>,
    /// Whether the elastic constants are only an example.
    is_example: bool,
    /// The twin-boundary energy below which a fork pays.
    fork: Option<Reading>,
    /// What that limit means for the user's σ.
    fork_verdict: Option<String>,
}

impl Readout {
    pub fn new(
        session: &Session,
        replay: Option<&Replay>,
        settings: &Settings,
        rival: Option<Rival>,
    ) -> Self {
        let wanted = &settings.parameters;
        let sampled = replay.map(Replay::sampled).or(session.needle.as_ref());
        let finished = sampled.and_then(|sampled| sampled.solution);
        let solution = finished.or_else(|| Some(provisional(sampled?, session.waited())));
        let with_state = |state: String, ink| Self {
            state,
            ink,
            detail: None,
            progress: None,
            solution,
            is_final: false,
            is_preview: false,
            comparison: None,
            is_example: settings.options.has_example_needle(),
            fork: None,
            fork_verdict: None,
            units: settings.options.units,
            rival: if replay.is_none() { rival } else { None },
        };
        let is_slow = session.waited().is_some_and(|waited| waited > UNNOTICED);

        if let Some(message) = &session.failure {
            let detail = format!(
                "An internal error stopped the solver ({message}). Any change starts it again."
            );
            return Self {
                detail: Some(detail),
                ..with_state("The solver failed".to_owned(), Ink::Warning)
            };
        }
        let finished = if is_slow { None } else { finished };
        match (finished, replay) {
            (None, Some(replay)) => {
                let level = solution.map_or(wanted.level, |solution| solution.parameters.level);
                with_state(
                    format!("Iterate {} of {}, level {level}", replay.index, replay.last()),
                    Ink::Accent,
                )
            }
            (None, None) => {
                let step = session.latest_step();
                let state = match (session.job(), step) {
                    (Some(Job::Replay(_) | Job::Release(..)), _) => {
                        "Recording the iterates…".to_owned()
                    }
                    (_, Some(step)) => {
                        format!("Solving… showing level {} of {}", step.level, wanted.level)
                    }
                    (_, None) => "Solving…".to_owned(),
                };
                let progress =
                    is_slow.then(|| step.map_or(0.0, |step| step.share_done(wanted.level)));
                Self { progress, ..with_state(state, Ink::Accent) }
            }
            (Some(solution), _) => {
                let level = solution.parameters.level;
                let is_preview = !solution.is_checked || level < wanted.level;

                let (word, ink) = match (solution.is_converged(), is_preview) {
                    (true, true) => ("Preview", Ink::Accent),
                    (true, false) if solution.is_doubtful() => ("Only rough", Ink::Warning),
                    (true, false) => ("Converged", Ink::Good),
                    (false, _) => (solution.status.label(), Ink::Warning),
                };
                let mut state = format!("{word} at level {level}");
                if level < wanted.level {
                    state += &format!(" of {}", wanted.level);
                }
                if solution.parameters.needle == Needle::Best {
                    state += &format!(": {}", solution.needle.word());
                }
                Self {
                    detail: solution.caveat(),
                    is_final: solution.is_converged() && !is_preview,
                    is_preview,
                    ..with_state(state, ink)
                }
            }
        }
    }

    /// The numbers of the needle that is `pulled`, if one is.
    pub fn of_own(self, pulled: Option<&OwnNeedle>, springing: Option<&Springing>) -> Self {
        let Some(own) = pulled else { return self };
        let state = match springing {
            Some(springing) => format!("Springing back: step {}", springing.steps_taken),
            None => "Held out of shape".to_owned(),
        };
        let solution = own.sampled.solution.unwrap_or_else(|| provisional(&own.sampled, None));
        Self {
            state,
            ink: Ink::Accent,
            progress: None,
            solution: Some(solution),
            is_final: false,
            ..self
        }
    }

    pub fn against(self, pinned: Option<&Solution>) -> Self {
        let shown = self.solution.as_ref().filter(|shown| shown.is_converged());
        Self {
            comparison: shown.zip(pinned).map(|(shown, pinned)| comparison(shown, pinned)),
            ..self
        }
    }

    /// Adds a row on forks, which has no number until the `trials` are solved.
    pub fn with_forks(self, trials: Option<&ForkTrials>) -> Self {
        let limit = trials.and_then(|trials| trials.greatest_twin_energy(&self.units));
        let fork_verdict = limit.and_then(|limit| fork_verdict(limit, &self.units));
        Self { fork: Some(fork_reading(limit)), fork_verdict, ..self }
    }

    /// Shows the state and the numbers.
    pub fn ui(&self, ui: &mut Ui, numbers: Numbers) {
        let em = style::em(ui);
        let state = coloured(ui, format!("● {}", self.state), self.ink);
        let state = state.on_hover_text("The state of the solver, and the mesh level on screen. While you drag a slider, a preview uses the finest mesh that can keep up. The error of a preview is not known.");
        // The bar lies in the gap under the state, so that the numbers stay where they are.
        let bar = egui::Rect::from_min_size(
            state.rect.left_bottom() + egui::vec2(0.0, 2.0),
            egui::vec2(ui.available_width(), 0.25 * em),
        );
        if let Some(share) = self.progress {
            ui.painter().rect_filled(bar, 2, style::colour(ui, Ink::Control));
            let done = bar.with_max_x(bar.lerp_inside([share, 0.0]).x);
            ui.painter().rect_filled(done, 2, style::colour(ui, Ink::Accent));
        }
        ui.add_space(0.25 * em);
        let mut readings: Vec<_> =
            self.solution.iter().flat_map(|shown| readings(shown, &self.units)).collect();
        readings.retain(|reading| reading.is_headline || numbers == Numbers::All);
        // The row on forks follows the energies and the stress.
        let elastic = readings.iter().rposition(|reading| reading.rests_on_constants);
        let (first, rest) = readings.split_at(elastic.map_or(0, |last| last + 1));
        let has_all = numbers == Numbers::All;
        ui.scope(|ui| {
            let spacing = ui.spacing_mut();
            spacing.interact_size.y = 1.2 * em;
            spacing.item_spacing.y = 0.2 * em;
            for reading in first {
                self.row(ui, reading);
            }
            if let Some(fork) = &self.fork
                && has_all
            {
                self.row(ui, fork);
            }
            for reading in rest {
                self.row(ui, reading);
            }
            if self.is_example {
                aside(ui, "* From example constants.");
            }
            if let Some(verdict) = &self.fork_verdict
                && has_all
            {
                aside(ui, verdict);
            }
        });
        if let Some(comparison) = &self.comparison {
            let text = RichText::new(format!("Against the last pin: {comparison}")).small();
            ui.label(text.color(style::colour(ui, Ink::Highlight)));
        }
    }

    fn row(&self, ui: &mut Ui, reading: &Reading) {
        let numbers = |ui: &mut Ui| {
            ui.spacing_mut().item_spacing.x = 0.3 * style::em(ui);
            if let Some(error) = &reading.error {
                let tip = "A cautious estimate of the error due to the mesh. It comes from comparing this mesh level with its neighbours.";
                let ink = if self.detail.is_some() { Ink::Warning } else { Ink::Muted };
                ui.label(RichText::new(error).small().color(style::colour(ui, ink)))
                    .on_hover_text(tip);
            }
            let sign = if self.is_preview && reading.is_headline { "≈ " } else { "" };
            let ink = style::colour(ui, if self.is_final { Ink::Text } else { Ink::Muted });
            ui.label(RichText::new(format!("{sign}{}", reading.value)).color(ink))
                .on_hover_text(reading.meaning);
        };
        ui.horizontal(|ui| {
            let name = format!("{} {}", reading.name, reading.symbol);
            let star = if self.is_example && reading.rests_on_constants { "*" } else { "" };
            ui.weak(format!("{}{star}", name.trim_end())).on_hover_text(reading.meaning);
            from_right(ui, numbers);
        });
    }

    /// One quiet line, if another kind of needle has much less energy.
    pub fn rival_ui(&self, ui: &mut Ui, shared: &mut Shared) {
        let Some(rival) = self.rival else { return };
        egui::Sides::new().shrink_left().wrap().show(
            ui,
            |ui| aside(ui, rival.sentence()),
            |ui| {
                let button = ui.button("Show").accessible_name("Show the better needle");
                if button.on_hover_text(rival.needle.summary()).clicked() {
                    inputs::choose_needle(rival.needle, shared);
                }
            },
        );
    }
}

/// The numbers of an iterate. It has no status yet, so it gets one that has not converged.
/// `waited` is `None` while nothing is being solved, as in a replay.
fn provisional(sampled: &SampledNeedle, waited: Option<Duration>) -> Solution {
    // The row “Time” writes NaN as unknown.
    let seconds = waited.map_or(f64::NAN, |waited| waited.as_secs_f64());
    Solution { seconds, ..Solution::new(Status::Stalled, sampled.energy, &sampled.deformation) }
}
