//! The result in numbers, and the state in plain words.

use eframe::egui::{self, Align, Layout, RichText, Ui};

use crate::app::action::Action;
use crate::app::state::playback::Replay;
use crate::app::state::session::{Session, UNNOTICED};
use crate::app::widgets::style;
use crate::figure::{Ink, Reading, Specimen, comparison, readings};
use crate::model::{Measures, Needle, Shape, Units};
use crate::notation::Choice;
use crate::settings::Settings;
use crate::solve::{Rival, Solution};
use crate::worker::Job;

/// What there is to say about the needle on the canvas.
pub struct Results {
    pub state: String,
    ink: Ink,
    detail: Option<String>,
    progress: Option<f32>,
    solution: Option<Solution>,
    is_final: bool,
    is_preview: bool,
    units: Units,
    rival: Option<Rival>,
    /// How it differs from the pinned needle.
    comparison: Option<String>,
}

impl Results {
    pub fn new(
        session: &Session,
        replay: Option<&Replay>,
        settings: &Settings,
        rival: Option<Rival>,
    ) -> Self {
        let wanted = &settings.parameters;
        let specimen = replay.map(Replay::specimen).or(session.needle.as_ref());
        let finished = specimen.and_then(|specimen| specimen.solution);
        let seconds = session.waited().map_or(f64::NAN, |waited| waited.as_secs_f64());
        let solution = finished.or(specimen.map(|specimen| provisional(specimen, seconds)));
        let saying = |state: String, ink| Self {
            state,
            ink,
            detail: None,
            progress: None,
            solution,
            is_final: false,
            is_preview: false,
            comparison: None,
            units: settings.view.units,
            rival: rival.filter(|_| replay.is_none()),
        };
        let is_slow = session.waited().is_some_and(|waited| waited > UNNOTICED);

        if let Some(message) = &session.failure {
            let detail =
                format!("An internal error stopped it ({message}). Any change starts it again.");
            return Self {
                detail: Some(detail),
                ..saying("The solver failed".to_owned(), Ink::Warning)
            };
        }
        match (finished.filter(|_| !is_slow), replay) {
            (None, Some(replay)) => {
                let level = solution.map_or(wanted.level, |solution| solution.parameters.level);
                saying(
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
                Self { progress, ..saying(state, Ink::Accent) }
            }
            (Some(solution), _) => {
                let level = solution.parameters.level;
                let is_preview = !solution.is_checked || level < wanted.level;
                let of = if level < wanted.level {
                    format!(" of {}", wanted.level)
                } else {
                    String::new()
                };
                let (word, ink) = match (solution.is_converged(), is_preview) {
                    (true, true) => ("Preview", Ink::Accent),
                    (true, false) if solution.is_doubtful() => ("Converged", Ink::Warning),
                    (true, false) => ("Converged", Ink::Good),
                    (false, _) => (solution.status.label(), Ink::Warning),
                };
                let state = format!("{word} at level {level}{of}");
                let state = match solution.parameters.needle {
                    Needle::Best => format!("{state}: {}", solution.needle.word()),
                    _ => state,
                };
                Self {
                    detail: solution.caveat(),
                    is_final: solution.is_converged() && !is_preview,
                    is_preview,
                    ..saying(state, ink)
                }
            }
        }
    }

    pub fn against(self, pinned: Option<&Solution>) -> Self {
        let shown = self.solution.as_ref().filter(|shown| shown.is_converged());
        Self {
            comparison: shown.zip(pinned).map(|(shown, pinned)| comparison(shown, pinned)),
            ..self
        }
    }

    /// Shows the state and the first `count` numbers.
    pub fn ui(&self, ui: &mut Ui, count: usize) {
        let em = style::em(ui);
        let state =
            ui.label(RichText::new(format!("● {}", self.state)).color(style::colour(ui, self.ink)));
        let state = state.on_hover_text("The state of the solver, and the mesh level on screen. A preview is of the finest level that keeps up with a drag, and its error is not known.");
        // The bar lies in the gap under the state, so that the numbers stay where they are.
        let bar = egui::Rect::from_min_size(
            state.rect.left_bottom() + egui::vec2(0.0, 2.0),
            egui::vec2(ui.available_width(), 0.25 * em),
        );
        if let Some(share) = self.progress {
            ui.painter().rect_filled(bar, 2, style::colour(ui, Ink::Control));
            ui.painter().rect_filled(
                bar.with_max_x(bar.lerp_inside([share, 0.0]).x),
                2,
                style::colour(ui, Ink::Accent),
            );
        }
        ui.add_space(0.25 * em);
        let readings =
            self.solution.iter().flat_map(|shown| readings(shown, &self.units)).take(count);
        let (headlines, details): (Vec<_>, Vec<_>) =
            readings.partition(|reading| reading.is_headline);
        ui.scope(|ui| {
            let spacing = ui.spacing_mut();
            (spacing.interact_size.y, spacing.item_spacing.y) = (1.2 * em, 0.2 * em);
            headlines.iter().for_each(|reading| self.row(ui, reading));
            if let Some(detail) = &self.detail {
                ui.label(RichText::new(detail).small().color(style::colour(ui, Ink::Warning)));
            }
            details.iter().for_each(|reading| self.row(ui, reading));
        });
        if let Some(comparison) = &self.comparison {
            let text = RichText::new(format!("Against pin: {comparison}")).small();
            ui.label(text.color(style::colour(ui, Ink::Highlight)));
        }
    }

    fn row(&self, ui: &mut Ui, reading: &Reading) {
        let numbers = |ui: &mut Ui| {
            ui.spacing_mut().item_spacing.x = 0.3 * style::em(ui);
            if let Some(error) = &reading.error {
                let tip = "The most error that the mesh is likely to leave, judged by the neighbouring levels.";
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
            ui.weak(format!("{} {}", reading.name, reading.symbol)).on_hover_text(reading.meaning);
            ui.with_layout(Layout::right_to_left(Align::Center), numbers);
        });
    }

    /// One quiet line, if another kind of needle has much less energy.
    pub fn rival_ui(&self, ui: &mut Ui, actions: &mut Vec<Action>) {
        let Some(rival) = self.rival else { return };
        egui::Sides::new().shrink_left().wrap().show(
            ui,
            |ui| ui.label(RichText::new(rival.sentence()).small().weak()),
            |ui| {
                let button = ui.button("Show").accessible_name("Show the better needle");
                if button.on_hover_text(rival.needle.summary()).clicked() {
                    actions.push(Action::Choose(rival.needle));
                }
            },
        );
    }
}

/// The numbers of an iterate.
fn provisional(specimen: &Specimen, seconds: f64) -> Solution {
    Solution {
        shape: Shape::of(specimen.cell()),
        measures: Measures::of(specimen.cell()),
        energy: specimen.energy,
        bending_degrees: specimen.cut(0.0).mean.rotation.to_degrees(),
        seconds,
        ..Solution::failed(&specimen.deformation.parameters)
    }
}
