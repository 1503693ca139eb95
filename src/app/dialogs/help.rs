//! The list of keys, and the credits.

use eframe::egui::gui_zoom::kb_shortcuts;
use eframe::egui::{self, RichText, Ui};

use crate::app::action::Command;
use crate::app::widgets::style;
use crate::study::paper::CITATION;

const OTHER_KEYS: [(&str, &str); 4] = [
    ("Next control", "Tab"),
    ("Move a slider, or pan", "Arrows"),
    ("Zoom the picture", "+ and −"),
    ("Play or pause", "Space"),
];

pub fn show(ui: &mut Ui) {
    ui.set_width(46.0 * style::em(ui));
    ui.heading(concat!("Needles ", env!("CARGO_PKG_VERSION")));
    ui.label(format!("An implementation of {CITATION}."));
    ui.separator();
    let commands = Command::all().filter(|command| command.shortcut.is_some());
    let mut keys: Vec<_> = commands
        .map(|command| (command.name.trim_end_matches('…'), command.keys(ui.ctx())))
        .collect();
    keys.extend(OTHER_KEYS.map(|(name, keys)| (name, keys.to_owned())));
    for (name, shortcut) in
        [("Larger type", kb_shortcuts::ZOOM_IN), ("Smaller type", kb_shortcuts::ZOOM_OUT)]
    {
        keys.push((name, ui.ctx().format_shortcut(&shortcut)));
    }
    let (left, right) = keys.split_at(keys.len().div_ceil(2));
    ui.columns(2, |columns| {
        for (index, (ui, keys)) in columns.iter_mut().zip([left, right]).enumerate() {
            egui::Grid::new(index).spacing([style::em(ui), 0.4 * style::em(ui)]).show(ui, |ui| {
                for (name, keys) in keys {
                    ui.label(*name);
                    ui.label(RichText::new(keys).weak());
                    ui.end_row();
                }
            });
        }
    });
    ui.separator();
    if ui.button("Close").on_hover_text("Go back to the needle.").clicked() {
        ui.close();
    }
}
