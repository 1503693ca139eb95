//! Lessons: steps that set a scene, ask for a prediction, and explain with the solver's numbers.

mod built_in;
mod file;
mod prose;
mod step;
mod talk;
#[cfg(test)]
mod tests;

pub(crate) use built_in::{COURSE, LessonName, LessonPlace};
pub(crate) use file::is_lesson;
pub(crate) use prose::{Prose, terms};
pub(crate) use step::{Lesson, LessonStep, StepResults};
pub(crate) use talk::lesson_text;
