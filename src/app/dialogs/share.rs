//! The one place to share from: a link, a frame for a web page, or the picture.

use egui::{TextEdit, Ui};
use quick_xml::escape::escape;

use super::state::choose_controls;
use crate::app::widgets::{
    aside, button, coloured, from_left, from_right, scrolling, style, toggle,
};
use crate::app::{Action, Shared};
use crate::platform::page;
use crate::settings::Settings;
use crate::subject::micrograph::Source;
use crate::subject::{Control, Need};

const MAX_ADDRESS_LENGTH: usize = 500;

pub struct ShareDialog {
    /// What follows the `#` in a link to the view or the lesson.
    fragment: String,
    is_of_tray: bool,
    controls: Vec<Control>,
}

/// A text for the clipboard, and what it is called.
pub type Copied = (&'static str, String);

impl ShareDialog {
    pub fn new(fragment: String, settings: &Settings) -> Self {
        Self { fragment, is_of_tray: false, controls: settings.usual_controls() }
    }

    /// `address` is that of the program's HTML file. A desktop has to be told it.
    pub fn ui(&mut self, ui: &mut Ui, address: &mut String, shared: &mut Shared) -> Option<Copied> {
        ui.set_width(style::dialog_width(ui, 40.0));
        ui.heading("Share");
        let room = ui.ctx().content_rect().height() - 11.0 * style::em(ui);
        let copied = scrolling::show(scrolling::up_to(room), ui, |ui| {
            let own = page::address();
            if own.is_none() {
                ask_for_address(ui, address);
            }
            let address = own
                .unwrap_or_else(|| address.trim().split('#').next().unwrap_or_default().to_owned());
            let copied = ui.add_enabled_ui(!address.is_empty(), |ui| {
                let link = self.link(ui, &address, shared);
                self.frame(ui, &address, shared).or(link)
            });
            ui.separator();
            ui.strong("The picture");
            ui.horizontal_wrapped(|ui| {
                for action in [Action::CopyFigure, Action::CopyCaption, Action::Export] {
                    if action.is_offered() {
                        action.button(ui, &mut shared.actions);
                    }
                }
            });
            copied.inner
        });
        ui.separator();
        ui.horizontal(|ui| {
            if button(ui, "Close", "Close this dialog.") {
                ui.close();
            }
            // The dialog may hide the row of messages.
            if let Some((text, ink)) =
                shared.notices.current(ui.ctx(), shared.document.edit_count()).first()
            {
                ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Truncate);
                coloured(ui, text, *ink);
            }
        });
        copied
    }

    fn link(&mut self, ui: &mut Ui, address: &str, shared: &Shared) -> Option<Copied> {
        let document = &shared.document;
        let has_tray = !document.tray.is_empty() && !shared.is_in_lesson;
        ui.horizontal(|ui| {
            ui.strong("A link");
            for (is_of_tray, name, tip) in [
                (false, "to this view", "It opens what you see now."),
                (true, "to the tray", "It presents your kept states."),
            ] {
                if has_tray && toggle(ui, name, tip, self.is_of_tray == is_of_tray) {
                    self.is_of_tray = is_of_tray;
                }
            }
        });
        let (fragment, lacks_file) = if self.is_of_tray {
            (
                document.tray_link() + "&present",
                document.tray.iter().any(|state| needs_file(&state.settings)),
            )
        } else {
            (
                self.fragment.clone(),
                needs_file(document)
                    || (shared.is_in_lesson && !self.fragment.starts_with("lesson=")),
            )
        };
        let copied = offer(ui, "link", format!("{address}#{fragment}"));
        if lacks_file {
            aside(ui, "A link does not hold the file that you opened. Send that along.");
        }
        copied
    }

    fn frame(&mut self, ui: &mut Ui, address: &str, shared: &Shared) -> Option<Copied> {
        ui.separator();
        ui.strong("A live figure for your web page");
        if needs_file(&shared.document) {
            aside(ui, "This view shows a file of yours, which a web page cannot open.");
            return None;
        }
        choose_controls(ui, &shared.document, &mut self.controls);
        offer(ui, "code", frame_code(address, &shared.document, &self.controls))
    }
}

fn ask_for_address(ui: &mut Ui, address: &mut String) {
    aside(
        ui,
        "Links open needles.html, the version for browsers. Put that file on a web server, and type its address.",
    );
    let field = TextEdit::singleline(address)
        .hint_text("Type it here, as in https://example.org/needles.html");
    ui.add(field.char_limit(MAX_ADDRESS_LENGTH).desired_width(f32::INFINITY))
        .accessible_name("Address of the HTML file");
    ui.separator();
}

/// A text that can be selected, and a button that copies it.
fn offer(ui: &mut Ui, name: &'static str, text: String) -> Option<Copied> {
    let row = ui.horizontal(|ui| {
        from_right(ui, |ui| {
            let is_clicked = button(ui, &format!("Copy {name}"), "Put it on the clipboard.");
            let mut shown = text.as_str();
            let field = TextEdit::singleline(&mut shown).desired_width(f32::INFINITY);
            from_left(ui, |ui| ui.add(field).accessible_name(format!("The {name}")));
            is_clicked
        })
    });
    row.inner.inner.then_some((name, text))
}

fn frame_code(address: &str, settings: &Settings, controls: &[Control]) -> String {
    let mut link = format!("{address}#embed&{}", settings.to_link());
    if !controls.is_empty() {
        link += "&controls=";
        link += &controls.iter().map(|control| control.0).collect::<Vec<_>>().join(",");
    }
    let [link, title] = [&*link, settings.view.summary].map(escape);
    format!(
        r#"<iframe src="{link}" title="{title}" width="720" height="480" loading="lazy" style="border: 0; max-width: 100%"></iframe>"#
    )
}

/// Whether the view shows a picture or a table of the user's.
fn needs_file(settings: &Settings) -> bool {
    let has_picture = matches!(settings.options.micrograph.source, Source::File(_));
    (settings.view.needs(Need::Micrograph) && has_picture)
        || (settings.view.needs(Need::AlloyTable) && settings.options.alloy.table.is_some())
}
