//! The lessons that ship with the program, and a student's place in them.

use std::collections::HashMap;
use std::fmt;
use std::sync::LazyLock;

use base::notation::{Limits, ValueError, fold};

use super::Lesson;
use crate::settings::{Entry, EntryFault, InputError};

/// Each lesson's name, and the text of the file that has this name.
macro_rules! embedded {
    ($($name:literal),+) => {
        &[$(($name, include_str!(concat!("../../assets/lessons/", $name, ".toml")))),+]
    };
}

pub(crate) struct Chapter {
    pub title: &'static str,
    /// Whether it stands after the end of the course.
    is_extra: bool,
    pub(super) files: &'static [(&'static str, &'static str)],
}

/// The lessons, in the order in which to take them. Links hold the names, so a name never changes.
pub(crate) const COURSE: &[Chapter] = &[
    Chapter {
        title: "Twins and shape memory",
        is_extra: false,
        files: embedded![
            "welcome",
            "variants",
            "twins",
            "cooling",
            "hysteresis",
            "memory",
            "superelasticity",
            "weight"
        ],
    },
    Chapter {
        title: "A real alloy",
        is_extra: false,
        files: embedded![
            "cube",
            "habit-plane",
            "front",
            "little-hysteresis",
            "load",
            "other-alloy"
        ],
    },
    Chapter {
        title: "Needles",
        is_extra: false,
        files: embedded![
            "laminate",
            "shape",
            "bending",
            "length",
            "which-variant",
            "forks",
            "micrograph",
            "stiffer"
        ],
    },
    Chapter { title: "Extra", is_extra: true, files: embedded!["trust"] },
];

/// The lessons that stored links and states know by a number, from 1 on.
const NUMBERED: &str =
    "variants twins laminate shape bending length trust which-variant forks cooling
    memory superelasticity cube habit-plane hysteresis front little-hysteresis load micrograph";

/// The most steps that a lesson has had in any release. Stored links may name such a step.
const MAX_STORED_STEP: u32 = 5;

/// A lesson that ships with the program, by its name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct LessonName(&'static str);

impl Chapter {
    pub fn lessons(&self) -> impl Iterator<Item = LessonName> + use<> {
        self.files.iter().map(|&(name, _)| LessonName(name))
    }

    /// Its title, and how long it takes if each step takes a minute.
    pub fn heading(&self) -> String {
        let steps: usize = self.lessons().map(|name| name.lesson().steps.len()).sum();
        format!("{}, about {} minutes", self.title, steps.next_multiple_of(5))
    }
}

impl LessonName {
    pub const FIRST: Self = Self(COURSE[0].files[0].0);

    /// Every lesson, in the order of the course.
    pub fn all() -> impl Iterator<Item = Self> {
        COURSE.iter().flat_map(Chapter::lessons)
    }

    /// Reads a name or a stored number.
    pub fn parse(text: &str) -> Result<Self, ValueError> {
        let numbered: Vec<_> = NUMBERED.split_whitespace().collect();
        let name = match Limits::whole(1, numbered.len() as u32).parse(text) {
            Ok(number) => numbered[number as usize - 1].to_owned(),
            Err(_) => fold(text),
        };
        Self::all().find(|known| known.0 == name).ok_or_else(|| {
            let names = Self::all().map(|known| known.0).collect::<Vec<_>>().join(", ");
            let expected = format!("{names}, or a number from 1 to {}", numbered.len());
            ValueError::new(text, "is not a lesson", expected)
        })
    }

    pub fn lesson(self) -> &'static Lesson {
        static LESSONS: LazyLock<HashMap<&str, Lesson>> = LazyLock::new(|| {
            let read = |text| Lesson::from_toml(text).expect("the embedded lessons are valid");
            let files = COURSE.iter().flat_map(|chapter| chapter.files);
            files.map(|&(name, text)| (name, read(text))).collect()
        });
        &LESSONS[self.0]
    }

    /// The lesson's place in words, such as “Needles. Lesson 2 of 8”. A chapter's first lesson also
    /// says how long the chapter takes.
    pub fn place_in_course(self) -> Option<String> {
        COURSE.iter().find_map(|chapter| {
            let place = 1 + chapter.lessons().position(|name| name == self)?;
            let title = if place == 1 { chapter.heading() } else { chapter.title.to_owned() };
            Some(format!("{title}. Lesson\u{a0}{place}\u{a0}of\u{a0}{}", chapter.files.len()))
        })
    }

    /// The next lesson of the course, without its extras.
    pub fn following(self) -> Option<Self> {
        let chapters = COURSE.iter().filter(|chapter| !chapter.is_extra);
        chapters.flat_map(Chapter::lessons).skip_while(|&name| name != self).nth(1)
    }
}

impl fmt::Display for LessonName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.0)
    }
}

impl Lesson {
    /// The lesson's name, if it is one of those that ship with the program.
    pub fn name(&self) -> Option<LessonName> {
        LessonName::all().find(|name| name.lesson() == self)
    }
}

/// Where a student is, as a link or the saved state says it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct LessonPlace {
    pub lesson: LessonName,
    /// The index of the step, from 0.
    pub step: usize,
}

impl LessonPlace {
    /// Takes the key `lesson`, or the `lesson-step` that follows it.
    pub fn take(place: &mut Option<Self>, entry: &Entry) -> Result<(), InputError> {
        if entry.key == "lesson" {
            *place = Some(Self { lesson: entry.parse(LessonName::parse)?, step: 0 });
            return Ok(());
        }
        let place = place.as_mut().ok_or_else(|| entry.error(EntryFault::NoLessonBefore))?;
        *place = entry.parse(|text| Self::at_step(place.lesson, text))?;
        Ok(())
    }

    /// Reads a lesson's name and the number of a step, such as “twins 2”.
    pub fn parse(text: &str) -> Result<Self, ValueError> {
        let (name, step) = text.trim().split_once(' ').unwrap_or((text, "1"));
        Self::at_step(LessonName::parse(name)?, step)
    }

    /// The place with this number. A step that the lesson no longer has stands for its last one.
    fn at_step(lesson: LessonName, number: &str) -> Result<Self, ValueError> {
        let count = lesson.lesson().steps.len();
        let number = Limits::whole(1, MAX_STORED_STEP.max(count as u32)).parse(number)? as usize;
        Ok(Self { lesson, step: number.min(count) - 1 })
    }
}

impl fmt::Display for LessonPlace {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {}", self.lesson, self.step + 1)
    }
}
