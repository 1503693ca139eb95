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
];

/// The lessons' numbers in the order of the course. A lesson keeps its number, since links name it.
const COURSE: [usize; BUILT_IN.len()] = [1, 2, 10, 11, 12, 3, 4, 5, 6, 7, 8, 9, 13, 14];

impl Lesson {
    /// The built-in lessons in the order in which to take them, each with its index.
    pub fn course() -> impl Iterator<Item = (usize, &'static Self)> {
        COURSE.into_iter().map(|number| (number - 1, &Self::built_in()[number - 1]))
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
