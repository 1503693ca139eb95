//! The left panel during a lesson: predict, try, and have it explained.

use eframe::egui::{self, Align, Layout, RichText, Ui};

use crate::app::action::Action;
use crate::app::widgets::{controls, style};
use crate::figure::Ink;
use crate::lesson::{Evidence, Lesson, LessonStep};
use crate::settings::Settings;
use crate::worker::{Derived, Task, Wake};

pub struct LessonPanel {
    pub lesson: Lesson,
    /// What the user had before the lesson.
    pub saved: Settings,
    pub index: usize,
    prediction: Option<usize>,
    is_explained: bool,
    evidence: Derived<usize, Evidence>,
    /// Whether the scene has changed as a whole, so that the camera should refit.
    pub has_cut: bool,
}

impl LessonPanel {
    pub fn start(lesson: Lesson, settings: &mut Settings) -> Self {
        let saved = settings.clone();
        let mut panel = Self {
            lesson,
            saved,
            index: 0,
            prediction: None,
            is_explained: false,
            evidence: Derived::default(),
            has_cut: true,
        };
        panel.go_to(0, settings);
        panel
    }

    pub fn step(&self) -> &LessonStep {
        &self.lesson.steps[self.index]
    }

    pub fn evidence(&self) -> Option<&Evidence> {
        self.evidence.value()
    }

    fn go_to(&mut self, index: usize, settings: &mut Settings) {
        (self.index, self.prediction, self.has_cut) = (index, None, true);
        self.evidence = Derived::default();
        self.is_explained = self.step().ask.is_empty() && self.step().attempt.is_empty();
        set_scene(settings, &self.step().scene);
    }

    pub fn ui(
        &mut self,
        ui: &mut Ui,
        settings: &mut Settings,
        wake: &Wake,
        actions: &mut Vec<Action>,
    ) {
        let step = self.step().clone();
        self.evidence.update(&self.index, |_| {
            let step = step.clone();
            Task::start(wake, move |watch| step.evidence(watch))
        });
        let gap = 0.4 * style::em(ui);
        ui.label(RichText::new(&self.lesson.title).heading().color(style::colour(ui, Ink::Accent)));
        ui.label(
            RichText::new(format!("Step {} of {}", self.index + 1, self.lesson.steps.len()))
                .small()
                .weak(),
        );
        ui.add_space(gap);
        if self.is_explained {
            self.explanation(ui)
        } else {
            self.question(ui)
        }
        ui.add_space(gap);
        ui.add_enabled_ui(self.may_try(), |ui| {
            step.controls
                .iter()
                .for_each(|&control| controls::show(ui, control, settings, actions));
        });
    }

    /// The controls wait for the prediction, so that it is one.
    fn may_try(&self) -> bool {
        self.prediction.is_some() || self.step().choices.is_empty() || self.is_explained
    }

    fn question(&mut self, ui: &mut Ui) {
        let (step, evidence) = (&self.lesson.steps[self.index], self.evidence.value());
        ui.label(step.ask.fill(evidence));
        for (index, choice) in step.choices.iter().enumerate() {
            let option = ui.radio(self.prediction == Some(index), choice.fill(evidence));
            if option.on_hover_text("Make this your prediction.").clicked() {
                self.prediction = Some(index);
            }
        }
        ui.add_space(0.3 * style::em(ui));
        if self.may_try() {
            ui.label(
                RichText::new(step.attempt.fill(evidence)).color(style::colour(ui, Ink::Accent)),
            );
        } else {
            ui.label(RichText::new("Choose your prediction first.").weak());
        }
    }

    fn explanation(&self, ui: &mut Ui) {
        let (step, evidence) = (self.step(), self.evidence());
        if let Some(answer) = step.answer {
            let (verdict, ink) = match self.prediction == Some(answer) {
                true => ("✓ As you predicted", Ink::Good),
                false => ("The answer", Ink::Warning),
            };
            ui.label(
                RichText::new(format!("{verdict}: {}", step.choices[answer].fill(evidence)))
                    .color(style::colour(ui, ink)),
            );
        }
        ui.label(step.explain.fill(evidence));
        for false_claim in step.claims.iter().filter_map(|claim| claim.check(evidence?).err()) {
            ui.label(
                RichText::new(false_claim.to_string())
                    .small()
                    .color(style::colour(ui, Ink::Warning)),
            );
        }
    }

    /// The row of buttons at the foot of the panel.
    pub fn navigation(&mut self, ui: &mut Ui, settings: &mut Settings, actions: &mut Vec<Action>) {
        let following = Lesson::built_in()
            .iter()
            .position(|lesson| *lesson == self.lesson)
            .map(|index| index + 1);
        let following = following.filter(|&index| index < Lesson::built_in().len());
        ui.horizontal(|ui| {
            if ui
                .button("Leave")
                .on_hover_text("End the lesson, and bring back your settings.")
                .clicked()
            {
                actions.push(Action::LeaveLesson);
            }
            let back = ui.add_enabled(self.index > 0, egui::Button::new("Back"));
            if back.on_hover_text("Go to the step before.").clicked() {
                self.go_to(self.index - 1, settings);
            }
            let (view, opening) = (&mut settings.view, &self.step().scene.view);
            let has_moved =
                (&view.x_ranges, &view.y_ranges) != (&opening.x_ranges, &opening.y_ranges);
            if has_moved && ui.button("Fit").on_hover_text("Undo zoom and pan.").clicked() {
                (view.x_ranges, view.y_ranges) =
                    (opening.x_ranges.clone(), opening.y_ranges.clone());
            }
            let is_last = self.index + 1 == self.lesson.steps.len();
            let is_done = self.is_explained || self.step().explain.is_empty();
            let (name, tip) = match (is_done, is_last, following) {
                (false, ..) => ("Explain", "Show what happens, and why."),
                (true, false, _) => ("Next", "Go to the next step."),
                (true, true, Some(_)) => ("Next lesson", "Start the next lesson."),
                (true, true, None) => ("Finish", "End the lesson, and bring back your settings."),
            };
            let is_ready = self.may_try() && (is_done || self.evidence.result.is_some());
            let button = |ui: &mut Ui| {
                ui.add_enabled(is_ready, style::primary_button(ui, name)).on_hover_text(tip)
            };
            if !ui.with_layout(Layout::right_to_left(Align::Center), button).inner.clicked() {
                return;
            }
            if !is_done {
                self.is_explained = true;
                set_scene(
                    settings,
                    self.evidence().map_or(&self.step().then, |evidence| &evidence.then.settings),
                );
            } else if is_last {
                actions.push(following.map_or(Action::LeaveLesson, Action::StartLesson));
            } else {
                self.go_to(self.index + 1, settings);
            }
        });
    }
}

/// How figures are exported stays the user's choice.
fn set_scene(settings: &mut Settings, scene: &Settings) {
    *settings = Settings { page: settings.page.clone(), ..scene.clone() };
}

/// The invitation on the first start. Returns whether it has been answered.
pub fn offer(ui: &mut Ui, actions: &mut Vec<Action>) -> bool {
    let card = egui::Frame::new()
        .fill(style::colour(ui, Ink::Selection))
        .corner_radius(6)
        .inner_margin(0.6 * style::em(ui));
    let contents = |ui: &mut Ui| {
        ui.set_width(ui.available_width());
        ui.label("New to martensite? Seven short lessons show why needles form.");
        let buttons = |ui: &mut Ui| {
            let is_accepted = ui
                .add(style::primary_button(ui, "Start lesson 1"))
                .on_hover_text("All seven take about fifteen minutes.")
                .clicked();
            actions.extend(is_accepted.then_some(Action::StartLesson(0)));
            ui.button("Not now").on_hover_text("They stay in the Lessons menu.").clicked()
                || is_accepted
        };
        ui.horizontal(buttons).inner
    };
    card.show(ui, contents).inner
}
