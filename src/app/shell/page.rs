//! What the window tells the web page around it: its address, which holds the settings or names a
//! step of a lesson, and what a test in a browser asks for.

use base::notation::{Choice, parse_switch};
use figure::Theme;
use serde_json::{Value, json};

use super::window::{Linked, Window};
use crate::app::{Clipping, Memory};
use crate::lesson::LessonPlace;
use crate::platform::{ABILITIES, page};
use crate::settings::{Carrier, Entry, FormatVersion, InputError, Salvaged, Settings, read_link};
use crate::subject::Need;
use crate::subject::micrograph::Source;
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

impl Window {
    /// Opens a link. A setting that the view uses and the link leaves out takes its default, so that
    /// everyone who follows the link sees the same.
    pub fn follow_link(&mut self, fragment: &str) {
        let mut lesson = None;
        let mut entries = Vec::new();
        let mut faults = Vec::new();
        self.shared.is_presenting = false;
        self.shared.notices.note_arrival();
        let mut is_about_window = false;
        for entry in read_link(fragment) {
            is_about_window |= ["theme", "present"].contains(&entry.key.as_str());
            if let Err(fault) = self.take_from_link(entry, &mut lesson, &mut entries) {
                faults.push(fault);
            }
        }
        let version = FormatVersion::of_link(&entries);
        let Salvaged { settings, warning, faults: refusals } =
            Settings::salvaged(version, &mut entries);
        if !entries.is_empty() || (is_about_window && lesson.is_none()) {
            if let Some(warning) = warning {
                self.shared.notices.warn_for_now(warning);
            }
            self.receive(&settings, Carrier::Link);
        }
        if let Some(LessonPlace { lesson: name, step }) = lesson {
            self.start_lesson(name.lesson().clone(), step);
        }
        for fault in faults.iter().chain(&refusals).take(MAX_FAULTS) {
            self.shared
                .notices
                .warn_for_now(format!("Part of the link was left out: {}.", fault.fault));
        }
    }

    /// Takes an entry that is about the window or its lesson, and adds any other to the `rest`.
    fn take_from_link(
        &mut self,
        entry: Entry,
        lesson: &mut Option<LessonPlace>,
        rest: &mut Vec<Entry>,
    ) -> Result<(), InputError> {
        match entry.key.as_str() {
            "lesson" | "lesson-step" => LessonPlace::take(lesson, &entry)?,
            "theme" => self.theme = Some(entry.parse(Theme::parse)?),
            "present" => self.shared.is_presenting = entry.parse(parse_switch)?,
            _ => rest.push(entry),
        }
        Ok(())
    }

    /// Writes the state into the page's address, once the user has changed something.
    pub(super) fn update_address(&mut self) {
        if !ABILITIES.has_address {
            return;
        }
        let now = self.link();
        if self.linked.as_ref().is_some_and(|before| *before != now) {
            page::show_fragment(&now.fragment());
        }
        self.linked = Some(now);
    }

    pub(super) fn copy_link(&mut self, context: &egui::Context) {
        let link = self.link();
        let view = link.settings.view;
        let options = &link.settings.options;
        let has_picture =
            view.needs(Need::Micrograph) && matches!(options.micrograph.source, Source::File(_));
        let has_table = view.needs(Need::AlloyTable) && options.alloy.table.is_some();
        if link.lesson.is_none() && (has_picture || has_table || self.lesson.is_some()) {
            self.shared.notices.tell("A link does not hold the file that you opened.");
        }
        page::show_fragment(&link.fragment());
        let address = Clipping::Text(page::link_to(&link.fragment()));
        let hint = "Copy it from the address bar instead.";
        self.clipboard.copy(context, "link", hint, address);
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
                "pull": self.shared.pull,
                "held": self.shared.results.needle.own.as_ref().map(|own| (own.faces, own.excess())),
                "solution": solution.map(|solution| json::solution(&scene, &solution, None, None)),
            });
            page::tell_probe("state", &state.to_string());
        }
    }
}
