//! Lessons: steps that set a scene, ask for a prediction, and explain with the solver's numbers.

mod built_in;
mod file;
mod glossary;
mod prose;
mod scene;
mod step;
#[cfg(test)]
mod tests;

pub(crate) use built_in::{COURSE, LessonName, LessonPlace};
pub(crate) use file::is_lesson;
pub(crate) use glossary::terms;
pub(crate) use prose::Prose;
pub(crate) use scene::StepResults;
pub(crate) use step::{Lesson, LessonStep};
