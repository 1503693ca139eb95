//! The lessons that ship with the program.

use std::sync::LazyLock;

use super::Lesson;

pub(super) const BUILT_IN: &[&str] = &[
    include_str!("../../assets/lessons/1-variants.toml"),
    include_str!("../../assets/lessons/2-twins.toml"),
    include_str!("../../assets/lessons/3-laminate.toml"),
    include_str!("../../assets/lessons/4-shape.toml"),
    include_str!("../../assets/lessons/5-bending.toml"),
    include_str!("../../assets/lessons/6-length.toml"),
    include_str!("../../assets/lessons/7-trust.toml"),
    include_str!("../../assets/lessons/8-which-variant.toml"),
    include_str!("../../assets/lessons/9-forks.toml"),
    include_str!("../../assets/lessons/10-cooling.toml"),
    include_str!("../../assets/lessons/11-memory.toml"),
    include_str!("../../assets/lessons/12-superelasticity.toml"),
    include_str!("../../assets/lessons/13-cube.toml"),
    include_str!("../../assets/lessons/14-habit-plane.toml"),
    include_str!("../../assets/lessons/15-hysteresis.toml"),
    include_str!("../../assets/lessons/16-front.toml"),
    include_str!("../../assets/lessons/17-little-hysteresis.toml"),
    include_str!("../../assets/lessons/18-load.toml"),
    include_str!("../../assets/lessons/19-micrograph.toml"),
];

pub(crate) struct Chapter {
    pub title: &'static str,
    /// A lesson keeps its number wherever it stands, since links name it.
    numbers: &'static [usize],
}

pub(crate) const COURSE: &[Chapter] = &[
    Chapter { title: "Twins and shape memory", numbers: &[1, 2, 10, 15, 11, 12] },
    Chapter { title: "A real alloy", numbers: &[13, 14, 16, 17, 18] },
    Chapter { title: "Needles", numbers: &[3, 4, 5, 6, 7, 8, 9, 19] },
];

impl Chapter {
    /// In order, each with its index among the built-in lessons.
    pub fn lessons(&self) -> impl Iterator<Item = (usize, &'static Lesson)> + use<> {
        self.numbers.iter().map(|number| (number - 1, &Lesson::built_in()[number - 1]))
    }
}

impl Lesson {
    /// The built-in lessons in the order in which to take them, each with its index.
    pub fn course() -> impl Iterator<Item = (usize, &'static Self)> {
        COURSE.iter().flat_map(Chapter::lessons)
    }

    /// Such as “Needles, lesson 2 of 7”.
    pub fn place_in_course(&self) -> Option<String> {
        COURSE.iter().find_map(|chapter| {
            let place = 1 + chapter.lessons().position(|(_, lesson)| lesson == self)?;
            Some(format!("{}, lesson {place} of {}", chapter.title, chapter.numbers.len()))
        })
    }

    /// The index of the lesson after this one in the course.
    pub fn following(&self) -> Option<usize> {
        Self::course().skip_while(|(_, lesson)| *lesson != self).nth(1).map(|(index, _)| index)
    }

    pub fn built_in() -> &'static [Self] {
        static LESSONS: LazyLock<Vec<Lesson>> = LazyLock::new(|| {
            let read = |text| Lesson::from_toml(text).expect("the embedded lessons are valid");
            BUILT_IN.iter().copied().map(read).collect()
        });
        &LESSONS
    }

    /// Its index among them, if it is one.
    pub fn built_in_index(&self) -> Option<usize> {
        Self::built_in().iter().position(|lesson| lesson == self)
    }
}
