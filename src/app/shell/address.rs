//! The page's address, which holds the settings or names a step of a lesson.

use base::notation::{Choice, parse_switch};
use figure::Theme;

use super::window::{Linked, Window};
use crate::app::{Clipping, Memory};
use crate::lesson::LessonPlace;
use crate::platform::{ABILITIES, page};
use crate::settings::{Carrier, FormatVersion, Settings, read_link};
use crate::subject::Need;
use crate::subject::micrograph::Source;

/// A link with more faults than this is not worth listing them all.
const MOST_FAULTS: usize = 3;

impl Linked {
    pub fn fragment(&self) -> String {
        let content = match self.lesson {
            None => self.settings.to_link(),
            Some(LessonPlace { lesson, step: 0 }) => format!("lesson={lesson}"),
            Some(LessonPlace { lesson, step }) => {
                format!("lesson={lesson}&lesson-step={}", step + 1)
            }
        };
        if self.is_presenting { content + "&present" } else { content }
    }
}

impl Window {
    /// What its view uses and the link leaves out takes its default, so that everyone sees the same.
    pub fn follow_link(&mut self, fragment: &str) {
        let (mut lesson, mut entries, mut faults) = (None, Vec::new(), Vec::new());
        self.shared.is_presenting = false;
        let mut is_about_window = false;
        for entry in read_link(fragment) {
            is_about_window |= ["theme", "present"].contains(&entry.key.as_str());
            let outcome = match entry.key.as_str() {
                "lesson" | "lesson-step" => LessonPlace::take(&mut lesson, &entry),
                "theme" => entry.parse(Theme::parse).map(|theme| self.theme = Some(theme)),
                "present" => {
                    entry.parse(parse_switch).map(|is_on| self.shared.is_presenting = is_on)
                }
                _ => {
                    entries.push(entry);
                    continue;
                }
            };
            faults.extend(outcome.err());
        }
        let version = FormatVersion::of_link(&entries);
        let ((settings, warning), refusals) = Settings::salvaged(version, &mut entries);
        if !entries.is_empty() || (is_about_window && lesson.is_none()) {
            warning.into_iter().for_each(|warning| self.shared.notices.warn(warning));
            self.receive(&settings, Carrier::Link);
        }
        lesson.into_iter().for_each(|place| self.start_lesson(place.open()));
        for fault in faults.iter().chain(&refusals).take(MOST_FAULTS) {
            self.shared.notices.warn(format!("Part of the link was left out: {}.", fault.message));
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
        let (view, options) = (link.settings.view, &link.settings.options);
        let has_file = (view.needs(Need::Micrograph)
            && matches!(options.micrograph.source, Source::File(_)))
            || (view.needs(Need::AlloyTable) && options.alloy.table.is_some());
        if link.lesson.is_none() && (has_file || self.lesson.is_some()) {
            self.shared.notices.tell("A link does not hold the file that you opened.");
        }
        page::show_fragment(&link.fragment());
        let way_out = "Copy it from the address bar instead.";
        self.clipboard.copy(
            context,
            "link",
            way_out,
            Clipping::Text(page::link_to(&link.fragment())),
        );
    }

    pub fn link(&self) -> Linked {
        let Memory { settings, lesson, .. } = self.memory();
        Linked { settings, lesson, is_presenting: self.shared.is_presenting }
    }
}
