//! The side panel during a lesson: predict, try, and have it explained.

use base::notation::format;
use egui::Ui;
use figure::Ink;
use physics::model::Parameters;

use crate::app::screens::{Screen, controls};
use crate::app::widgets::{
    aside, button, card, coloured, from_right, primary_button, prose, scrolling, side_area, style,
    warning,
};
use crate::app::{Action, LessonProgress, Shared};
use crate::lesson::{LessonName, Prose};
use crate::settings::Draft;
use crate::subject::{Control, Numbers};

/// The panel's width in font sizes. A wider panel has larger type.
const MEASURE: f32 = 22.5;

pub fn show(
    ui: &mut Ui,
    progress: &mut LessonProgress,
    screen: &mut dyn Screen,
    shared: &mut Shared,
) {
    if !style::is_upright(ui.ctx()) {
        let size = (ui.available_width() / MEASURE).min(ui.available_height() / 40.0);
        let size = size.floor().max(style::em(ui));
        style::set_sizes(ui.style_mut(), size);
    }
    let has_numbers = progress.shows_results() && shared.document.view.numbers != Numbers::None;
    let em = style::em(ui);
    let room = ui.available_height();
    let are_numbers_last = has_numbers && room > 32.0 * em;
    let below = if are_numbers_last { 8.5 * em } else { 2.4 * em };
    // The controls stay in sight too, as long as the text keeps more than half of the room.
    let top = ui.cursor().top();
    let room = room - below;
    let for_text = room - progress.controls_height.min(0.45 * room);
    scrolling::show(
        side_area(("text", progress.index, progress.is_explained)).max_height(for_text),
        ui,
        |ui| {
            if !shared.has_dialog {
                scrolling::by_page_keys(ui);
            }
            step(ui, progress, &shared.document.parameters);
        },
    );
    let left = room - (ui.cursor().top() - top);
    let area = side_area(("controls", progress.index)).min_scrolled_height(0.0).max_height(left);
    scrolling::show(area, ui, |ui| {
        let height = ui.scope(|ui| under_text(ui, progress, shared)).response.rect.height();
        let height = height + ui.spacing().item_spacing.y + 1.0;
        if (progress.controls_height - height).abs() > 0.5 {
            ui.ctx().request_repaint();
        }
        progress.controls_height = height;
        if has_numbers && !are_numbers_last {
            screen.show_beside_lesson(ui, shared);
        }
    });
    if are_numbers_last {
        screen.show_beside_lesson(ui, shared);
    }
    // The buttons stand at the foot in every step, so that they stay under the pointer.
    ui.add_space(ui.available_height() - ui.spacing().interact_size.y - 0.1 * em);
    navigation(ui, progress, shared);
}

fn step(ui: &mut Ui, progress: &mut LessonProgress, now: &Parameters) {
    let gap = 0.4 * style::em(ui);
    if let Some(place) = progress.lesson.name().and_then(LessonName::place_in_course) {
        aside(ui, place);
    }
    let title = if progress.lesson.title.is_empty() { "Lesson" } else { &progress.lesson.title };
    ui.label(style::inked(ui, title, Ink::Accent).heading());
    let mut place = format!("Step {} of {}", progress.index + 1, progress.lesson.steps.len());
    if progress.has_new_start() {
        let [delta, theta] =
            [now.delta, now.theta].map(|value| format::short((1e3 * value).round() / 1e3));
        place += &format!(", with δ = {delta} and θ = {theta}");
    }
    aside(ui, place);
    ui.add_space(gap);
    if !progress.step().state.text.is_empty() {
        ui.label(&progress.step().state.text);
    }
    ui.scope(|ui| {
        if progress.is_explained {
            // Keeping the question's height keeps the controls where they were.
            let height = if progress.step().state.controls.is_empty() {
                0.0
            } else {
                progress.question_height
            };
            ui.set_min_height(height);
            explanation(ui, progress);
        } else {
            question(ui, progress);
            progress.question_height = ui.min_rect().height();
        }
    });
}

/// The step's controls, and any cards.
fn under_text(ui: &mut Ui, progress: &mut LessonProgress, shared: &mut Shared) {
    let gap = 0.4 * style::em(ui);
    ui.add_space(gap);
    ui.add_enabled_ui(progress.may_try(), |ui| {
        for &control in &progress.step().state.controls {
            let is_spent = control == Control::REVEAL && progress.has_tried();
            ui.add_enabled_ui(!is_spent, |ui| {
                shared.noting_attempts(|shared| controls::show(ui, control, shared));
            });
        }
    });
    if let Some((term, meaning)) = &progress.open_term {
        card(ui, Ink::Paper, |ui| ui.small(format!("{}: {meaning}", format::capitalised(term))));
    }
    if let Some(message) = progress.failure() {
        warning(ui, message);
    }
    if progress.is_finished() && !progress.lesson.remember.is_empty() {
        ui.add_space(gap);
        card(ui, Ink::Selection, |ui| {
            aside(ui, "To remember");
            text(ui, progress, &progress.lesson.remember.clone(), Ink::Text);
        });
    }
}

/// Shows a lesson's text. A tap on a term opens its meaning, and a second one closes it.
fn text(ui: &mut Ui, progress: &mut LessonProgress, words: &Prose, ink: Ink) {
    if let Some(tapped) = prose(ui, words, progress.evidence(), ink) {
        let was_open = progress.open_term.as_ref() == Some(&tapped);
        progress.open_term = if was_open { None } else { Some(tapped) };
    }
}

fn question(ui: &mut Ui, progress: &mut LessonProgress) {
    let step = progress.step().clone();
    let before = progress.prediction();
    text(ui, progress, &step.ask, Ink::Text);
    for (index, choice) in step.choices.iter().enumerate() {
        let option = egui::RadioButton::new(
            progress.prediction() == Some(index),
            choice.fill(progress.evidence()),
        );
        let option = ui.add_enabled(!progress.is_locked(), option);
        let why = "You have tried it, so you can no longer change your prediction.";
        if option.on_disabled_hover_text(why).clicked() {
            progress.predict(index);
        }
    }
    ui.add_space(0.3 * style::em(ui));
    if progress.prediction().is_some() || step.choices.is_empty() {
        text(ui, progress, &step.attempt, Ink::Accent);
        if before.is_none() && progress.prediction().is_some() {
            ui.scroll_to_cursor(None);
        }
    } else {
        // The task will need this room, and the controls must not move when it comes.
        let font = egui::TextStyle::Body.resolve(ui.style());
        let task = step.attempt.fill(progress.evidence());
        let task =
            ui.painter().layout(task, font, egui::Color32::PLACEHOLDER, ui.available_width());
        ui.scope(|ui| {
            ui.set_min_height(task.size().y);
            ui.weak("Choose your prediction first.")
        });
    }
}

fn explanation(ui: &mut Ui, progress: &mut LessonProgress) {
    let step = progress.step().clone();
    text(ui, progress, &step.ask, Ink::Muted);
    let choice = |index: usize| step.choices[index].fill(progress.evidence());
    let is_shown_right = progress.was_right() == Some(true) && !progress.is_watching;
    if let Some(chosen) = progress.prediction().filter(|_| !is_shown_right) {
        ui.label(format!("You chose: {}", choice(chosen)));
    }
    if progress.is_watching {
        coloured(ui, "Watch the crystal…", Ink::Accent);
        return;
    }
    let top = ui.cursor().top();
    if let Some(answer) = step.answer {
        let (verdict, ink) = match progress.was_right() {
            None => ("The answer:", Ink::Accent),
            Some(true) => ("✓ As you predicted:", Ink::Good),
            Some(false) => ("Not as you predicted. The answer:", Ink::Warning),
        };
        coloured(ui, format!("{verdict} {}", choice(answer)), ink);
    }
    text(ui, progress, &step.explain, Ink::Text);
    // In a low panel, the question alone may fill the room.
    if std::mem::take(&mut progress.has_news) {
        let answer = ui.min_rect().with_min_y(top).with_max_y(ui.cursor().top());
        let seen = ui.clip_rect();
        if answer.bottom() > seen.bottom() {
            ui.scroll_to_rect(answer.with_max_y(answer.bottom().min(top + seen.height())), None);
        }
    }
    for false_claim in
        step.claims.iter().filter_map(|claim| claim.check(progress.evidence()?).err())
    {
        warning(ui, false_claim.to_string());
    }
}

fn navigation(ui: &mut Ui, progress: &mut LessonProgress, shared: &mut Shared) {
    const LEAVING: &str = "End the lesson, and bring back your settings.";
    let following = progress.lesson.name().and_then(LessonName::following);
    ui.horizontal(|ui| {
        if button(ui, "Leave", LEAVING) {
            shared.actions.push(Action::LeaveLesson);
        }
        let back = ui.add_enabled(progress.index > 0, egui::Button::new("Back"));
        if back.on_hover_text("Go to the step before.").clicked() {
            progress.go_to(progress.index - 1, shared);
        }
        let scene =
            if progress.is_explained { &progress.step().then } else { progress.step().scene() };
        let locks = &shared.document.options.locks;
        let staged = scene.options.locks.clone();
        if (&locks.x, &locks.y) != (&staged.x, &staged.y)
            && button(ui, "Show all", "Undo zoom and pan.")
        {
            shared.document.edit(|Draft { options, .. }| {
                options.locks.x = staged.x;
                options.locks.y = staged.y;
            });
        }
        let (name, tip) = if !progress.is_step_done() {
            ("Explain", "Show what happens, and why.")
        } else if !progress.is_finished() {
            ("Next", "Go to the next step.")
        } else if following.is_some() {
            ("Next lesson", "Start the next lesson.")
        } else {
            ("Finish", LEAVING)
        };
        let is_ready = progress.is_step_done() || (progress.may_try() && !progress.is_busy());
        let next =
            |ui: &mut Ui| ui.add_enabled(is_ready, primary_button(ui, name)).on_hover_text(tip);
        if from_right(ui, next).inner.clicked() {
            progress.go_on(shared);
        }
    });
}

/// The invitation on the first start. Returns whether it has been answered.
pub fn offer(ui: &mut Ui, actions: &mut Vec<Action>) -> bool {
    card(ui, Ink::Selection, |ui| {
        ui.label("New to martensite? A course of about an hour explains shape memory, twins and needles.");
        let buttons = |ui: &mut Ui| {
            let start = ui.add(primary_button(ui, "Start lesson 1"));
            let is_accepted = start.on_hover_text("Each takes a few minutes.").clicked();
            if is_accepted {
                actions.push(Action::StartLesson(LessonName::FIRST));
            }
            button(ui, "Not now", "They stay in the Lessons menu.") || is_accepted
        };
        ui.horizontal(buttons).inner
    })
}
