//! The page's address, which holds the settings or names a lesson.

use eframe::egui;

use super::window::{Linked, Window};
use crate::figure::Theme;
use crate::lesson::Lesson;
use crate::notation::{Choice, Limits, parse_switch};
use crate::platform::{ABILITIES, page, system};
use crate::settings::{Settings, read_link};
use crate::subject::micrograph::Source;

/// A link with more faults than this is not worth listing them all.
const MOST_FAULTS: usize = 3;

impl Linked {
    fn fragment(&self) -> String {
        match self {
            Self::Settings(settings) => settings.to_link(),
            Self::Lesson(index) => format!("lesson={}", index + 1),
        }
    }
}

impl Window {
    /// What a link leaves out takes its default, so that everyone who follows it sees the same.
    pub(super) fn follow_link(&mut self, fragment: &str) {
        let (mut lesson, mut entries, mut faults) = (None, Vec::new(), Vec::new());
        let lessons = Lesson::built_in();
        for entry in read_link(fragment) {
            let outcome = match entry.key.as_str() {
                "lesson" => entry
                    .parse(|text| Limits::whole(1, lessons.len() as u32).parse(text))
                    .map(|number| lesson = Some(lessons[number as usize - 1].clone())),
                "theme" => entry.parse(Theme::parse).map(|theme| self.theme = Some(theme)),
                "present" => {
                    entry.parse(parse_switch).map(|is_on| self.shared.is_presenting = is_on)
                }
                _ => {
                    entries.push(entry);
                    continue;
                }
            };
            faults.extend(outcome.err().map(|error| error.message));
        }
        let count = entries.len();
        let (settings, refusals) = Settings::from_link(entries);
        if refusals.len() < count {
            self.replace_settings(settings);
        }
        lesson.into_iter().for_each(|lesson| self.start_lesson(lesson));
        for fault in faults.iter().chain(&refusals).take(MOST_FAULTS) {
            self.shared.notices.warn(format!("Part of the link was left out: {fault}."));
        }
    }

    /// The address stays as the user gave it until they change something.
    pub(super) fn update_address(&mut self) {
        if ABILITIES.has_address {
            let now = self.link();
            if self.linked.replace(now.clone()).is_some_and(|before| before != now) {
                page::show_fragment(&now.fragment());
            }
        }
    }

    pub(super) fn copy_link(&mut self, context: &egui::Context) {
        let link = self.link();
        let lacks_file = match &link {
            Linked::Settings(settings) => {
                self.lesson.is_some()
                    || matches!(settings.options.micrograph.source, Source::File(_))
            }
            Linked::Lesson(_) => false,
        };
        let caveat = if lacks_file { " It does not hold the file that you opened." } else { "" };
        page::show_fragment(&link.fragment());
        if system::has_clipboard() {
            context.copy_text(page::link_to(&link.fragment()));
            self.shared.notices.tell(format!("The link is on the clipboard.{caveat}"));
        } else {
            self.shared.notices.tell(format!("Copy the link from the address bar.{caveat}"));
        }
    }

    fn link(&self) -> Linked {
        let index = self.lesson.as_ref().and_then(|progress| progress.lesson.built_in_index());
        index.map_or_else(|| Linked::Settings(self.memory().settings.into()), Linked::Lesson)
    }
}
