//! A talk: the tray as a lesson with no questions, and as the text of a lesson file.

use super::{Lesson, LessonStep};
use crate::settings::{Carrier, FormatVersion, Kept, Settings, Tray};
use crate::subject::quote;

impl Lesson {
    /// The talk through these states, of which there must be one at least.
    pub fn talk(states: impl IntoIterator<Item = Kept>) -> Self {
        let step = |state: Kept| LessonStep {
            then: state.settings.clone(),
            state,
            ..LessonStep::default()
        };
        Self {
            title: String::new(),
            steps: states.into_iter().map(step).collect(),
            remember: Default::default(),
        }
    }

    /// Whether it is no more than its states, so that a tray can hold all of it.
    pub fn is_talk(&self) -> bool {
        self.remember.is_empty() && self.steps.iter().all(LessonStep::is_bare)
    }

    /// Default settings that have its states as their tray, and its page.
    pub fn to_tray(&self) -> Settings {
        let state = |step: &LessonStep| Kept {
            settings: Kept::of(step.scene()).settings,
            ..step.state.clone()
        };
        let mut page = self.steps[Self::FIRST_STEP].scene().page.clone();
        page.title.clone_from(&self.title);
        Settings::default()
            .with_page(page)
            .with_tray(self.steps.iter().map(state).collect::<Tray>().within_limits())
    }
}

impl LessonStep {
    /// Whether it asks and explains nothing.
    pub fn is_bare(&self) -> bool {
        let has_words =
            [&self.ask, &self.attempt, &self.explain].iter().any(|prose| !prose.is_empty());
        !has_words
            && self.choices.is_empty()
            && self.claims.is_empty()
            && self.concealed.is_empty()
            && self.then == *self.scene()
    }
}

/// The tray and the page of `settings` as a lesson file. Each step has the keys that its view uses in
/// this carrier.
pub(crate) fn lesson_text(settings: &Settings, carrier: Carrier) -> String {
    let mut lines = vec![
        "# A tray of states for needles. Add ask, choices, answer and explain to a step, to make it a lesson.".to_owned(),
        format!("format_version = {}", FormatVersion::CURRENT.0),
    ];
    lines.extend(settings.page_lines());
    for state in settings.tray.iter() {
        lines.push("\n[[step]]".to_owned());
        let assignment = |(key, value): (String, String)| {
            format!("{} = {}", key.replace('-', "_"), quote(&value))
        };
        lines.extend(state.entries().into_iter().map(assignment));
        lines.extend(state.settings.clone().with_page(settings.page.clone()).state_lines(carrier));
    }
    lines.join("\n") + "\n"
}
