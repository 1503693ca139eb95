//! A student's way through one lesson: the step, the predictions, and the glide between scenes.

use base::notation::Choice;
use figure::{Figure, MarkLayer, Ranges};
use serde::{Deserialize, Serialize};

use crate::app::{Action, Document, Shared};
use crate::lesson::{Lesson, LessonName, LessonPlace, LessonStep, StepResults};
use crate::platform::Reporter;
use crate::settings::{Draft, Settings};
use crate::subject::{Control, Handle, Need, Options, Part, WorkError};
use crate::worker::{LatestTask, Task};

/// How long a glide between scenes takes, in seconds.
const GLIDE: f64 = 0.9;

/// What the student has done in one step. It stays when they go back to it.
#[derive(Clone, Copy, Default)]
struct Attempt {
    prediction: Option<usize>,
    is_locked: bool,
}

/// What the student has chosen in the open lesson. A reload keeps it.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Choices {
    /// For each step, the index of the prediction.
    pub predictions: Vec<Option<usize>>,
    /// Whether the open step has been explained.
    pub is_explained: bool,
}

struct Glide {
    from: Settings,
    to: Settings,
    began: Option<f64>,
}

/// The ranges that a step holds, on a wide canvas and on a narrow one.
#[derive(Clone, Default, Serialize, Deserialize)]
struct HeldRanges {
    wide: Option<Ranges>,
    narrow: Option<Ranges>,
}

/// What a lesson does to the canvas, beyond its settings.
#[derive(Default)]
pub struct LessonOverlay {
    concealed: Vec<Part>,
    held: HeldRanges,
    /// The controls of the step. It is `None` if there is no lesson.
    controls: Option<Vec<Control>>,
    /// Whether both scenes of the step share one set of axes.
    pub holds_axes: bool,
    /// Whether the canvas ignores the pointer, because a tooltip would give the answer away.
    pub ignores_pointer: bool,
    /// Whether the picture stands alone, with no row of messages above it.
    pub is_on_stage: bool,
}

impl LessonOverlay {
    /// Takes away the grips of the controls that the step does not offer.
    pub fn limit_grips(&self, figure: &mut Figure) {
        let Some(controls) = &self.controls else { return };
        let is_offered = |layer: &MarkLayer| {
            let handle = layer.drag.as_ref().and_then(Handle::of);
            handle.is_some_and(|handle| controls.contains(&handle.control))
        };
        for panel in figure.panels_mut() {
            panel.layers.retain(|layer| layer.tag != Some(Part::Grips.word()) || is_offered(layer));
        }
    }

    /// The options with what is still hidden, and with the axes that the step holds.
    pub fn apply_to(&self, options: &Options, is_narrow: bool) -> Options {
        let mut staged = options.clone();
        staged.staging.hidden.extend(&self.concealed);
        let held = if is_narrow { &self.held.narrow } else { &self.held.wide };
        if let Some(held) = held {
            if !options.locks.is_zoomed() {
                held.lock_axes(&mut staged.locks);
            }
            if options.locks.colour.is_none() {
                held.lock_colour(&mut staged.locks);
            }
        }
        staged
    }
}

pub struct LessonProgress {
    pub lesson: Lesson,
    /// Whether the lesson has no questions, and is shown as a talk.
    pub is_talk: bool,
    /// What the user had before the lesson.
    pub saved: Document,
    pub index: usize,
    pub is_explained: bool,
    /// Whether the explanation waits for the crystal, which has yet to reach the state that it is about.
    pub is_watching: bool,
    /// Whether the explanation has just come, and is still to be scrolled into view.
    pub has_news: bool,
    /// The term whose meaning was tapped open, with that meaning.
    pub open_term: Option<(String, String)>,
    /// The height that the question took in the panel.
    pub question_height: f32,
    /// The height of the controls and the cards under the text.
    pub controls_height: f32,
    attempts: Vec<Attempt>,
    has_tried: bool,
    /// Whether the step was explained before a reload, and will be again once its numbers are in.
    is_restoring: bool,
    evidence: LatestTask<usize, (StepResults, HeldRanges)>,
    glide: Option<Glide>,
}

impl LessonProgress {
    /// Opens the lesson at the step with this index.
    pub fn start(lesson: Lesson, index: usize, shared: &mut Shared) -> Self {
        let stand_in = Document::new(shared.document.clone(), Default::default());
        let mut progress = Self {
            attempts: vec![Attempt::default(); lesson.steps.len()],
            is_talk: lesson.is_talk(),
            lesson,
            saved: std::mem::replace(&mut shared.document, stand_in),
            index: 0,
            is_explained: false,
            is_watching: false,
            has_news: false,
            is_restoring: false,
            open_term: None,
            question_height: 0.0,
            controls_height: 0.0,
            has_tried: false,
            evidence: LatestTask::default(),
            glide: None,
        };
        progress.go_to(index, shared);
        progress
    }

    /// Brings back what the student had chosen. Only the open step's prediction may still change,
    /// and only if it has not been explained.
    pub fn restore(&mut self, choices: &Choices) {
        let steps = self.lesson.steps.iter().zip(&choices.predictions);
        for (index, (attempt, (step, prediction))) in
            self.attempts.iter_mut().zip(steps).enumerate()
        {
            let prediction = prediction.filter(|&chosen| chosen < step.choices.len());
            *attempt =
                Attempt { prediction, is_locked: prediction.is_some() && index != self.index };
        }
        self.is_restoring = choices.is_explained && !self.is_explained;
    }

    pub fn choices(&self) -> Choices {
        Choices {
            predictions: self.attempts.iter().map(|attempt| attempt.prediction).collect(),
            is_explained: self.is_explained || self.is_restoring,
        }
    }

    /// Whether the student's prediction was right, once the step is explained.
    pub fn was_right(&self) -> Option<bool> {
        let (chosen, answer) = self.prediction().zip(self.step().answer)?;
        self.is_explained.then_some(chosen == answer)
    }

    /// The lesson and its step, for a link. It is `None` for a lesson from a file.
    pub fn place(&self) -> Option<LessonPlace> {
        Some(LessonPlace { lesson: self.lesson.name()?, step: self.index })
    }

    pub fn step(&self) -> &LessonStep {
        &self.lesson.steps[self.index]
    }

    pub fn evidence(&self) -> Option<&StepResults> {
        self.evidence.value().map(|(evidence, _)| evidence)
    }

    /// Why the step has no numbers, if their solve has failed.
    pub fn failure(&self) -> Option<String> {
        self.evidence.failure("This step's solve")
    }

    pub fn prediction(&self) -> Option<usize> {
        self.attempts[self.index].prediction
    }

    pub fn is_locked(&self) -> bool {
        self.attempts[self.index].is_locked
    }

    pub fn predict(&mut self, choice: usize) {
        if !self.is_locked() {
            self.attempts[self.index].prediction = Some(choice);
        }
    }

    /// Whether the controls work. They stay locked until the student has predicted.
    pub fn may_try(&self) -> bool {
        !self.is_gliding()
            && (self.prediction().is_some() || self.step().choices.is_empty() || self.is_explained)
    }

    pub fn note_attempt(&mut self) {
        self.has_tried = true;
        self.attempts[self.index].is_locked = true;
    }

    pub fn has_tried(&self) -> bool {
        self.has_tried
    }

    pub fn is_gliding(&self) -> bool {
        self.glide.is_some()
    }

    pub fn is_busy(&self) -> bool {
        let lacks_numbers = !self.step().is_bare() && self.evidence.result.is_none();
        self.is_gliding() || self.is_watching || self.is_restoring || lacks_numbers
    }

    /// Whether the step has nothing more to show.
    pub fn is_step_done(&self) -> bool {
        let is_told = self.is_explained && !self.is_watching;
        is_told || (self.step().explain.is_empty() && self.may_try())
    }

    /// Whether this step starts from another δ or θ than the step before ended on.
    pub fn has_new_start(&self) -> bool {
        let pair = |scene: &Settings| [scene.parameters.delta, scene.parameters.theta];
        let before = self.index.checked_sub(1).map(|index| &self.lesson.steps[index]);
        before.is_some_and(|before| pair(self.step().scene()) != pair(&before.then))
    }

    pub fn is_finished(&self) -> bool {
        self.index + 1 == self.lesson.steps.len() && self.is_step_done()
    }

    pub fn go_to(&mut self, index: usize, shared: &mut Shared) {
        self.index = index;
        self.has_tried = false;
        self.is_watching = false;
        self.is_restoring = false;
        self.evidence = LatestTask::default();
        self.is_explained = self.step().ask.is_empty() && self.step().attempt.is_empty();
        let scene = self.step().scene().clone();
        let has_run = self.step().is_bare() && scene.view.needs(Need::Crystal);
        let from_start = has_run
            .then(|| scene.with(|draft| draft.options.experiment.step = Some(0)).ok())
            .flatten();
        let end = scene.options.experiment.position();
        self.change_scene(shared, from_start.unwrap_or(scene));
        if has_run {
            // A glide would set the step back in each of its frames.
            if let Some(Glide { to, .. }) = self.glide.take() {
                set_scene(&mut shared.document, &to);
            }
            shared.actions.push(Action::PlayTo(end));
        }
        shared.needs_fade = true;
        self.question_height = 0.0;
    }

    /// What Next or Explain does. A talk stays on its last state.
    pub fn go_on(&mut self, shared: &mut Shared) {
        let is_last = self.index + 1 == self.lesson.steps.len();
        if !self.is_talk && !self.is_step_done() {
            if !self.is_busy() {
                self.explain(shared);
            }
        } else if !is_last {
            self.go_to(self.index + 1, shared);
        } else if !self.is_talk {
            let name = self.lesson.name();
            let following = name.and_then(LessonName::following);
            shared.actions.push(following.map_or(Action::LeaveLesson, Action::StartLesson));
            if name.is_some() && following.is_none() {
                shared.actions.push(Action::Recap);
            }
        }
    }

    pub fn explain(&mut self, shared: &mut Shared) {
        let opening = self.step().scene().options.experiment.clone();
        let was_untouched = !self.has_tried;
        self.note_attempt();
        self.is_explained = true;
        let then = self.evidence().map_or(&self.step().then, |evidence| &evidence.then.settings);
        let is_watching = then.view.needs(Need::Crystal);
        // A student who has not run the crystal gets to watch it, and not only to see where it ends.
        let plays = was_untouched
            && then.view.needs(Need::Crystal)
            && then.options.experiment.continues(&opening);
        self.change_scene(shared, then.clone());
        self.is_watching = is_watching;
        self.has_news = true;
        if plays {
            shared.document.edit_without_undo_step(|draft| {
                draft.options.experiment.step = Some(opening.position());
            });
            shared.actions.push(Action::Press(Control::PLAY));
        }
    }

    /// Numbers glide to their new values. Whatever else differs changes at once, under a fade.
    fn change_scene(&mut self, shared: &mut Shared, to: Settings) {
        let before = shared.document.clone();
        let is_same_picture =
            before.view == to.view && before.options.staging.panels == to.options.staging.panels;
        let from = if is_same_picture { before.toward(&to, 0.0) } else { to.clone() };
        set_scene(&mut shared.document, &from);
        shared.actions.push(Action::Pause);
        shared.needs_fade = *shared.document != before;
        self.open_term = None;
        self.glide = (from != to).then_some(Glide { from, to, began: None });
    }

    /// What Play does first: a run that has ended goes back to where the step opened.
    pub fn rewind_if_ended(&self, document: &mut Document) {
        let opening = self.step().scene().options.experiment.position();
        let experiment = &document.options.experiment;
        if experiment.position() == experiment.full_programme().steps() {
            document.edit_without_undo_step(|draft| draft.options.experiment.step = Some(opening));
        }
    }

    /// Once a frame: moves the glide on, and asks for the step's numbers. `is_running` says whether
    /// the crystal is on its way somewhere.
    pub fn update(&mut self, context: &egui::Context, is_running: bool, shared: &mut Shared) {
        if self.is_restoring && !self.is_gliding() && self.evidence.result.is_some() {
            self.is_restoring = false;
            self.has_tried = true;
            self.explain(shared);
            context.request_repaint();
            return;
        }
        if self.is_watching && !self.is_gliding() {
            let end = self.step().then.options.experiment.position();
            let reached = shared.results.transform.snapshot.as_ref().map(|shown| shown.now.step);
            let has_passed =
                shared.document.options.experiment.step.is_some() && reached >= Some(end);
            self.is_watching = is_running && !has_passed;
        }
        let Shared { document, wake, .. } = shared;
        if let Some(glide) = &mut self.glide {
            let now = context.input(|input| input.time);
            let t = ((now - *glide.began.get_or_insert(now)) / GLIDE).min(1.0);
            if t < 1.0 {
                set_scene(document, &glide.from.toward(&glide.to, t * t * (3.0 - 2.0 * t)));
            } else {
                set_scene(document, &glide.to);
                self.glide = None;
            }
            context.request_repaint();
        }
        if !self.step().is_bare() {
            let step = &self.lesson.steps[self.index];
            self.evidence.update(&self.index, |_| Task::start(wake, step.clone(), find_evidence));
        }
    }

    pub fn shows_results(&self) -> bool {
        let step = self.step();
        let is_hidden = step.scene().options.staging.hidden.contains(&Part::Results);
        let is_concealed = !self.has_tried && step.concealed.contains(&Part::Results);
        step.shows_results && !is_hidden && !is_concealed
    }

    pub fn overlay(&self) -> LessonOverlay {
        LessonOverlay {
            concealed: if self.has_tried { Vec::new() } else { self.step().concealed.clone() },
            held: self.evidence.value().map(|(_, held)| held.clone()).unwrap_or_default(),
            controls: Some(self.step().state.controls.clone()),
            holds_axes: self.step().holds_axes,
            ignores_pointer: !self.may_try(),
            is_on_stage: self.is_talk,
        }
    }
}

/// The step's numbers, and the ranges that it holds.
fn find_evidence(
    step: LessonStep,
    reporter: &Reporter<'_>,
) -> Result<(StepResults, HeldRanges), WorkError> {
    let evidence = step.evidence(reporter)?;
    let held = if step.holds_axes {
        let [wide, narrow] = [false, true].map(|is_narrow| evidence.common_ranges(is_narrow));
        HeldRanges { wide, narrow }
    } else {
        HeldRanges::default()
    };
    Ok((evidence, held))
}

/// Takes the settings of a scene. How figures are exported stays the user's choice.
fn set_scene(document: &mut Document, scene: &Settings) {
    document.edit_without_undo_step(|draft| {
        *draft = Draft { page: draft.page.clone(), ..scene.draft() }
    });
}
