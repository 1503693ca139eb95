//! The result in numbers, and the state in plain words.

use eframe::egui::{self, Align, Layout, RichText, Ui};

use super::action::Action;
use super::replay::Replay;
use super::session::{Session, UNNOTICED};
use super::style;
use crate::figure::{Ink, Specimen, readings};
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
    units: Units,
    rival: Option<Rival>,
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
                let state = match level < wanted.level {
                    true => {
                        format!("{} at level {level} of {}", solution.status.label(), wanted.level)
                    }
                    false => format!("{} at level {level}", solution.status.label()),
                };
                let state = match solution.parameters.needle {
                    Needle::Best => format!("{state}: {}", solution.needle.word()),
                    _ => state,
                };
                let ink = if solution.is_converged() { Ink::Good } else { Ink::Warning };
                Self {
                    detail: solution.caveat(),
                    is_final: solution.is_converged(),
                    ..saying(state, ink)
                }
            }
        }
    }

    /// Shows the state and the first `count` numbers.
    pub fn ui(&self, ui: &mut Ui, count: usize) {
        let em = style::em(ui);
        let state =
            ui.label(RichText::new(format!("● {}", self.state)).color(style::colour(ui, self.ink)));
        let state = state.on_hover_text("The state of the solver, and the mesh level on screen. During a drag it is the finest level that keeps up.");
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
        ui.scope(|ui| {
            (ui.spacing_mut().interact_size.y, ui.spacing_mut().item_spacing.y) = (1.2 * em, 0.2 * em);
            let ink = style::colour(ui, if self.is_final { Ink::Text } else { Ink::Muted });
            for reading in self.solution.iter().flat_map(|shown| readings(shown, &self.units)).take(count) {
                ui.horizontal(|ui| {
                    ui.label(RichText::new(format!("{} {}", reading.name, reading.symbol)).weak()).on_hover_text(reading.meaning);
                    ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                        ui.spacing_mut().item_spacing.x = 0.3 * em;
                        if let Some(error) = &reading.error {
                            let tip = "The error that the mesh leaves, estimated from the neighbouring levels.";
                            let ink = if self.detail.is_some() { Ink::Warning } else { Ink::Muted };
                            ui.label(RichText::new(error).small().color(style::colour(ui, ink))).on_hover_text(tip);
                        }
                        ui.label(RichText::new(&reading.value).color(ink)).on_hover_text(reading.meaning);
                    });
                });
            }
        });
        if let Some(detail) = &self.detail {
            ui.label(RichText::new(detail).small().color(style::colour(ui, Ink::Warning)));
        }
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
        bending_degrees: specimen.station(0.0).mean.rotation.to_degrees(),
        seconds,
        ..Solution::failed(&specimen.deformation.parameters)
    }
}
