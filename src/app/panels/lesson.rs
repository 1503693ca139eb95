//! The left panel during a lesson: predict, try, and have it explained.

use eframe::egui::{self, Align, Layout, RichText, Ui};

use crate::app::action::Action;
use crate::app::state::course::Course;
use crate::app::widgets::{controls, prose, style};
use crate::figure::Ink;
use crate::lesson::{Control, Lesson, Prose};
use crate::notation::format;
use crate::settings::Settings;

pub fn show(ui: &mut Ui, course: &mut Course, settings: &mut Settings, actions: &mut Vec<Action>) {
    let (step, gap) = (course.step().clone(), 0.4 * style::em(ui));
    let number =
        course.lesson.built_in_index().map_or_else(String::new, |index| format!("{}. ", index + 1));
    ui.label(
        RichText::new(number + &course.lesson.title)
            .heading()
            .color(style::colour(ui, Ink::Accent)),
    );
    ui.label(
        RichText::new(format!("Step {} of {}", course.index + 1, course.lesson.steps.len()))
            .small()
            .weak(),
    );
    ui.add_space(gap);
    if course.is_explained {
        explanation(ui, course)
    } else {
        question(ui, course)
    }
    if let Some((term, meaning)) = &course.open_term {
        card(ui, Ink::Paper, |ui| ui.small(format!("{}: {meaning}", format::capitalised(term))));
    }
    course.failure().into_iter().for_each(|message| warning(ui, message));
    ui.add_space(gap);
    ui.add_enabled_ui(course.may_try(), |ui| {
        let is_spent = |control| control == Control::Reveal && course.has_tried();
        for control in step.controls.into_iter().filter(|&control| !is_spent(control)) {
            controls::show(ui, control, settings, actions);
        }
    });
    if course.is_finished() && !course.lesson.remember.is_empty() {
        ui.add_space(gap);
        card(ui, Ink::Selection, |ui| {
            ui.label(RichText::new("To remember").small().weak());
            text(ui, course, &course.lesson.remember.clone(), Ink::Text);
        });
    }
}

/// A tap on a term opens its meaning, and a second one closes it.
fn text(ui: &mut Ui, course: &mut Course, words: &Prose, ink: Ink) {
    if let Some(tapped) = prose::show(ui, words, course.evidence(), ink) {
        course.open_term = Some(tapped).filter(|tapped| course.open_term.as_ref() != Some(tapped));
    }
}

fn warning(ui: &mut Ui, message: String) {
    ui.label(RichText::new(message).small().color(style::colour(ui, Ink::Warning)));
}

fn card<T>(ui: &mut Ui, ink: Ink, contents: impl FnOnce(&mut Ui) -> T) -> T {
    let frame = egui::Frame::new().fill(style::colour(ui, ink)).corner_radius(6);
    let filled = |ui: &mut Ui| {
        ui.set_width(ui.available_width());
        contents(ui)
    };
    frame.inner_margin(0.6 * style::em(ui)).show(ui, filled).inner
}

fn question(ui: &mut Ui, course: &mut Course) {
    let step = course.step().clone();
    text(ui, course, &step.ask, Ink::Text);
    for (index, choice) in step.choices.iter().enumerate() {
        let option = egui::RadioButton::new(
            course.prediction() == Some(index),
            choice.fill(course.evidence()),
        );
        let option = ui.add_enabled(!course.is_locked(), option);
        if option.on_disabled_hover_text("You have tried it, so your prediction stands.").clicked()
        {
            course.predict(index);
        }
    }
    ui.add_space(0.3 * style::em(ui));
    if course.prediction().is_some() || step.choices.is_empty() {
        text(ui, course, &step.attempt, Ink::Accent);
    } else {
        ui.weak("Choose your prediction first.");
    }
}

fn explanation(ui: &mut Ui, course: &mut Course) {
    let step = course.step().clone();
    if let Some(answer) = step.answer {
        let (verdict, ink) = match course.prediction() == Some(answer) {
            true => ("✓ As you predicted:", Ink::Good),
            false => ("Not as you predicted. The answer:", Ink::Warning),
        };
        let answer = step.choices[answer].fill(course.evidence());
        ui.label(RichText::new(format!("{verdict} {answer}")).color(style::colour(ui, ink)));
    }
    text(ui, course, &step.explain, Ink::Text);
    for false_claim in step.claims.iter().filter_map(|claim| claim.check(course.evidence()?).err())
    {
        warning(ui, false_claim.to_string());
    }
}

/// The row of buttons at the foot of the panel.
pub fn navigation(
    ui: &mut Ui,
    course: &mut Course,
    settings: &mut Settings,
    actions: &mut Vec<Action>,
) {
    const LEAVING: &str = "End the lesson, and bring back your settings.";
    let following = course.lesson.built_in_index().map(|index| index + 1);
    let following = following.filter(|&index| index < Lesson::built_in().len());
    ui.horizontal(|ui| {
        if ui.button("Leave").on_hover_text(LEAVING).clicked() {
            actions.push(Action::LeaveLesson);
        }
        let back = ui.add_enabled(course.index > 0, egui::Button::new("Back"));
        if back.on_hover_text("Go to the step before.").clicked() {
            course.go_to(course.index - 1, settings);
        }
        let scene = if course.is_explained { &course.step().then } else { &course.step().scene };
        let (view, staged) = (&mut settings.view, &scene.view);
        let is_zoomed = (&view.x_ranges, &view.y_ranges) != (&staged.x_ranges, &staged.y_ranges);
        if is_zoomed && ui.button("Fit").on_hover_text("Undo zoom and pan.").clicked() {
            (view.x_ranges, view.y_ranges) = (staged.x_ranges.clone(), staged.y_ranges.clone());
        }
        let (name, tip) = match (course.is_step_done(), course.is_finished(), following) {
            (false, ..) => ("Explain", "Show what happens, and why."),
            (true, false, _) => ("Next", "Go to the next step."),
            (true, true, Some(_)) => ("Next lesson", "Start the next lesson."),
            (true, true, None) => ("Finish", LEAVING),
        };
        let is_ready = course.is_step_done() || (course.may_try() && !course.is_busy());
        let button = |ui: &mut Ui| {
            ui.add_enabled(is_ready, style::primary_button(ui, name)).on_hover_text(tip)
        };
        if !ui.with_layout(Layout::right_to_left(Align::Center), button).inner.clicked() {
            return;
        }
        if !course.is_step_done() {
            course.explain(settings);
        } else if course.is_finished() {
            actions.push(following.map_or(Action::LeaveLesson, Action::StartLesson));
        } else {
            course.go_to(course.index + 1, settings);
        }
    });
}

/// The invitation on the first start. Returns whether it has been answered.
pub fn offer(ui: &mut Ui, actions: &mut Vec<Action>) -> bool {
    card(ui, Ink::Selection, |ui| {
        ui.label("New to martensite? Nine short lessons show why needles form.");
        let buttons = |ui: &mut Ui| {
            let start = ui.add(style::primary_button(ui, "Start lesson 1"));
            let is_accepted = start.on_hover_text("Each takes a few minutes.").clicked();
            actions.extend(is_accepted.then_some(Action::StartLesson(0)));
            ui.button("Not now").on_hover_text("They stay in the Lessons menu.").clicked()
                || is_accepted
        };
        ui.horizontal(buttons).inner
    })
}
