//! The lessons that ship with the program.

use std::sync::LazyLock;

use super::step::Lesson;

pub(super) const BUILT_IN: [&str; 9] = [
    include_str!("../../assets/lessons/1-variants.toml"),
    include_str!("../../assets/lessons/2-twins.toml"),
    include_str!("../../assets/lessons/3-laminate.toml"),
    include_str!("../../assets/lessons/4-shape.toml"),
    include_str!("../../assets/lessons/5-bending.toml"),
    include_str!("../../assets/lessons/6-length.toml"),
    include_str!("../../assets/lessons/7-trust.toml"),
    include_str!("../../assets/lessons/8-which-variant.toml"),
    include_str!("../../assets/lessons/9-forks.toml"),
];

impl Lesson {
    pub fn built_in() -> &'static [Self] {
        static LESSONS: LazyLock<[Lesson; 9]> = LazyLock::new(|| {
            BUILT_IN.map(|text| Lesson::from_toml(text).expect("the embedded lessons are valid"))
        });
        &*LESSONS
    }

    /// Its index among them, if it is one.
    pub fn built_in_index(&self) -> Option<usize> {
        Self::built_in().iter().position(|lesson| lesson == self)
    }
}
