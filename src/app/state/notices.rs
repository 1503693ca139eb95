//! Short messages in the corner of the window.

use std::time::Duration;

use egui::{Align2, Ui};
use figure::Ink;
use web_time::Instant;

use crate::app::widgets::{button, coloured, style};

const LIFETIME: Duration = Duration::from_secs(5);
const MAX_NOTICES: usize = 3;

#[derive(Default)]
pub struct Notices(Vec<Notice>);

struct Notice {
    text: String,
    /// Warnings have no end: they stay until they are dismissed.
    ends: Option<Instant>,
}

impl Notices {
    pub fn tell(&mut self, text: impl Into<String>) {
        self.push(Notice { text: text.into(), ends: Some(Instant::now() + LIFETIME) });
    }

    /// Like [`Self::tell`], for a text that takes longer to read.
    pub fn explain(&mut self, text: String) {
        self.push(Notice { text, ends: Some(Instant::now() + 3 * LIFETIME) });
    }

    pub fn warn(&mut self, text: impl Into<String>) {
        self.push(Notice { text: text.into(), ends: None });
    }

    fn push(&mut self, notice: Notice) {
        self.0.retain(|old| old.text != notice.text);
        self.0.drain(..self.0.len().saturating_sub(MAX_NOTICES - 1));
        self.0.push(notice);
    }

    pub fn ui(&mut self, ui: &Ui) {
        let now = Instant::now();
        let em = style::em(ui);
        self.0.retain(|notice| notice.ends.is_none_or(|end| end > now));
        if let Some(end) = self.0.iter().filter_map(|notice| notice.ends).min() {
            ui.ctx().request_repaint_after(end - now);
        }
        if self.0.is_empty() {
            return;
        }
        let area = egui::Area::new(egui::Id::unique("notices"))
            .anchor(Align2::RIGHT_BOTTOM, [-em, -em])
            .order(egui::Order::Foreground);
        area.show(ui.ctx(), |ui| {
            self.0.retain(|notice| {
                let frame = egui::Frame::popup(ui.style()).inner_margin(0.7 * em);
                let contents = |ui: &mut Ui| {
                    ui.set_width(style::dialog_width(ui, 28.0));
                    let ink = if notice.ends.is_some() { Ink::Text } else { Ink::Warning };
                    coloured(ui, &notice.text, ink);
                    notice.ends.is_some() || !button(ui, "Dismiss", "Close this message.")
                };
                frame.show(ui, contents).inner
            });
        });
    }
}
