//! What the window tells the web page around it: its address, which holds the settings or names a
//! step of a lesson, and what a test in a browser asks for.

use base::notation::{Choice, parse_switch};
use figure::Theme;
use serde_json::{Value, json};

use super::window::{Linked, Window};
use crate::app::{LessonProgress, Memory};
use crate::lesson::{Lesson, LessonPlace};
use crate::platform::{ABILITIES, page};
use crate::settings::{
    Carrier, Entry, FormatVersion, InputError, InputFault, Kept, MAX_KEPT, Reading, Salvaged,
    Settings, TRAY, read_link,
};
use crate::subject::needle::tables::json;

/// The most faults of one link that the user is told about.
const MAX_FAULTS: usize = 3;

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

/// What a link asks of the window, besides settings.
#[derive(Default)]
struct LinkExtras {
    lesson: Option<LessonPlace>,
    /// The states of a whole tray.
    states: Vec<Kept>,
    is_embedded: bool,
    /// What an embedded figure shows with its picture.
    figure: Kept,
}

impl Window {
    /// Opens a link. A setting that the view uses and the link leaves out takes its default, so that
    /// everyone who follows the link sees the same.
    pub fn follow_link(&mut self, fragment: &str) {
        let mut extras = LinkExtras::default();
        let mut entries = Vec::new();
        let mut faults = Vec::new();
        self.shared.is_presenting = false;
        self.shared.notices.note_arrival();
        let mut is_about_window = false;
        for entry in read_link(fragment) {
            is_about_window |= ["theme", "present"].contains(&entry.key.as_str());
            if let Err(fault) = self.take_from_link(entry, &mut extras, &mut entries) {
                faults.push(fault);
            }
        }
        let version = FormatVersion::of_link(&entries);
        let Salvaged { settings, warning, faults: refusals } =
            Settings::salvaged(version, &mut entries);
        let LinkExtras { lesson, states, is_embedded, figure } = extras;
        if let Some(warning) = warning {
            self.shared.notices.warn_for_now(warning);
        }
        self.is_embedded = is_embedded && lesson.is_none() && states.is_empty();
        if self.is_embedded {
            self.start_lesson(Lesson::talk([Kept { settings, ..figure }]), Lesson::FIRST_STEP);
        } else if !states.is_empty() {
            self.open_states(states);
        } else if !entries.is_empty() || (is_about_window && lesson.is_none()) {
            self.receive(&settings, Carrier::Link);
        }
        // After a reload, the saved state has opened this step already, with the student's choices.
        let is_open = lesson == self.lesson.as_ref().and_then(LessonProgress::place);
        if let Some(LessonPlace { lesson: name, step }) = lesson.filter(|_| !is_open) {
            self.start_lesson(name.lesson().clone(), step);
        }
        for fault in faults.iter().chain(&refusals).take(MAX_FAULTS) {
            self.shared
                .notices
                .warn_for_now(format!("Part of the link was left out: {}.", fault.fault));
        }
    }

    /// Presents the states of a link, or else puts them into the tray. A talk leaves the user's own
    /// tray alone, and fills it only if it is empty.
    fn open_states(&mut self, states: Vec<Kept>) {
        let talk = Lesson::talk(states);
        let is_presented = std::mem::take(&mut self.shared.is_presenting);
        self.leave_lesson();
        if !is_presented || self.shared.document.tray.is_empty() {
            self.take_tray(&talk.to_tray().with_page(self.shared.document.page.clone()));
        }
        if is_presented {
            self.start_lesson(talk, Lesson::FIRST_STEP);
        }
    }

    /// Takes an entry that is about the window or its lesson, and adds any other to the `rest`.
    fn take_from_link(
        &mut self,
        entry: Entry,
        extras: &mut LinkExtras,
        rest: &mut Vec<Entry>,
    ) -> Result<(), InputError> {
        match entry.key.as_str() {
            "lesson" | "lesson-step" => LessonPlace::take(&mut extras.lesson, &entry)?,
            "theme" => self.theme = Some(entry.parse(Theme::parse)?),
            "present" => self.shared.is_presenting = entry.parse(parse_switch)?,
            "embed" => extras.is_embedded = entry.parse(parse_switch)?,
            "controls" | "text" => _ = extras.figure.take(&entry)?,
            key if key.starts_with(TRAY) && extras.states.len() == MAX_KEPT => {
                return Err(InputError::new(InputFault::TooManySteps { limit: MAX_KEPT }));
            }
            key if key.starts_with(TRAY) => {
                extras.states.push(Reading::new(FormatVersion::CURRENT).kept_state(&entry)?);
            }
            _ => rest.push(entry),
        }
        Ok(())
    }

    /// Writes the state into the page's address, once the user has changed something.
    pub(super) fn update_address(&mut self) {
        if !ABILITIES.has_address || self.is_embedded {
            return;
        }
        let now = self.link();
        if self.linked.as_ref().is_some_and(|before| *before != now) {
            page::show_fragment(&now.fragment());
        }
        self.linked = Some(now);
    }

    pub fn link(&self) -> Linked {
        let Memory { settings, lesson, .. } = self.memory();
        Linked { settings, lesson, is_presenting: self.shared.is_presenting }
    }
}

/// Tells a test the name and the place of every widget, since all that it could see is a canvas.
struct Widgets;

impl egui::Plugin for Widgets {
    fn debug_name(&self) -> &'static str {
        "probe"
    }

    fn output_hook(&mut self, _: &egui::Context, output: &mut egui::FullOutput) {
        let nodes = output.platform_output.accesskit_update.iter().flat_map(|update| &update.nodes);
        let widgets = nodes.filter_map(|(_, node)| {
            let rect = node.bounds()?;
            Some(json!({
                "name": node.label().or(node.value())?,
                "role": format!("{:?}", node.role()),
                "rect": [rect.x0, rect.y0, rect.x1, rect.y1],
                "enabled": !node.is_disabled(),
            }))
        });
        page::tell_probe("widgets", &widgets.collect::<Value>().to_string());
    }
}

pub fn install_probe(context: &egui::Context) {
    if page::probe_wants("widgets") {
        context.enable_accesskit();
        context.add_plugin(Widgets);
    }
}

impl Window {
    pub(super) fn tell_probe(&self, context: &egui::Context) {
        if page::probe_wants("state") {
            let solution =
                self.shared.results.needle.optimum.as_ref().and_then(|needle| needle.solution);
            let scene = self.shared.scene(Default::default());
            let state = json!({
                "frame": context.cumulative_frame_nr(),
                "busy": self.is_busy(),
                "dark": context.theme() == egui::Theme::Dark,
                "link": self.shared.document.to_link(),
                "picture": self.canvas.picture_share(context),
                "pull": self.shared.pull,
                "held": self.shared.results.needle.own.as_ref().map(|own| (own.faces, own.excess())),
                "solution": solution.map(|solution| json::solution(&scene, &solution, None, None)),
            });
            page::tell_probe("state", &state.to_string());
        }
    }
}
