//! Where a student is in the built-in lessons, as a link or the saved state says it.

use base::notation::Limits;

use super::Lesson;
use crate::settings::{Entry, InputError};

/// Both are indices, from 0.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct LessonPlace {
    pub lesson: usize,
    pub step: usize,
}

impl LessonPlace {
    /// Takes the key `lesson`, or the `lesson-step` that follows it.
    pub fn take(place: &mut Option<Self>, entry: &Entry) -> Result<(), InputError> {
        let index = |count: usize| {
            entry
                .parse(|text| Limits::whole(1, count as u32).parse(text))
                .map(|number| number as usize - 1)
        };
        match place {
            _ if entry.key == "lesson" => {
                *place = Some(Self { lesson: index(Lesson::built_in().len())?, step: 0 })
            }
            Some(place) => place.step = index(place.open().0.steps.len())?,
            None => return Err(entry.error("it must come after a lesson")),
        }
        Ok(())
    }

    /// The lesson, and the index of the step.
    pub fn open(self) -> (Lesson, usize) {
        (Lesson::built_in()[self.lesson].clone(), self.step)
    }
}
