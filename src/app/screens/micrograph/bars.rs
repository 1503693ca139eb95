//! The rows above and below the micrograph: its contrast, and its scale.

use base::notation::{Limits, format};
use egui::{RichText, Ui};
use figure::Ink;
use micrograph::{Micrograph, PIXEL_SIZE};

use super::marking::Ruler;
use crate::app::widgets::{
    Field, Slider, Spread, button, from_left, from_right, is_in_drag, one_line, style,
};
use crate::app::{Action, Document};
use crate::settings::{Draft, keys};
use crate::subject::micrograph::MicrographOptions;

/// The least distance from black to white, as a share of the picture's range.
const MIN_SPREAD: f64 = 0.005;

pub fn contrast(
    ui: &mut Ui,
    options: &mut MicrographOptions,
    micrograph: &Micrograph,
    actions: &mut Vec<Action>,
) {
    let em = style::em(ui);
    let [black, white] = options.tone(micrograph).levels;
    let room = ui.available_width() / em;
    let is_one_row = room > 38.0;
    ui.spacing_mut().item_spacing.x = 0.4 * em;
    let taken = if is_one_row { 27.0 } else { 9.0 };
    let width = em * ((room - taken) / 2.0).clamp(3.5, 12.0);
    ui.horizontal(|ui| {
        if let Some(moved) =
            level_slider(ui, "Black", "Greys below this show as black.", width, black)
        {
            options.black = Some(moved.min(white - MIN_SPREAD).max(0.0));
        }
        if let Some(moved) =
            level_slider(ui, "White", "Greys above this show as white.", width, white)
        {
            options.white = Some(moved.max(black + MIN_SPREAD).min(1.0));
        }
        if is_one_row {
            switches(ui, options, actions);
        }
    });
    if !is_one_row {
        ui.horizontal(|ui| switches(ui, options, actions));
    }
}

fn switches(ui: &mut Ui, options: &mut MicrographOptions, actions: &mut Vec<Action>) {
    let automatic =
        ui.add_enabled(options.black.or(options.white).is_some(), egui::Button::new("Auto"));
    if automatic.on_hover_text("Set black and white from the picture's own greys.").clicked() {
        options.black = None;
        options.white = None;
    }
    ui.checkbox(&mut options.is_inverted, "Invert")
        .on_hover_text("Show the negative. The fit works with bright needles and with dark ones.");
    let whole = ui.button("Whole picture");
    if whole.on_hover_text("Undo zoom and pan. Scroll to zoom, and drag to pan. (F)").clicked() {
        actions.push(Action::ResetView);
    }
}

fn level_slider(ui: &mut Ui, name: &str, tip: &str, width: f32, value: f64) -> Option<f64> {
    ui.label(name).on_hover_text(tip);
    let slider = Slider { name, tip, limits: Limits::SHARE, spread: Spread::Smooth, width };
    slider.show(ui, value).map(|moved| format::rounded(moved, 3))
}

pub fn scale(
    ui: &mut Ui,
    document: &mut Document,
    micrograph: &Micrograph,
    ruler: &mut Option<Ruler>,
) {
    if let Some(measuring) = ruler {
        let row = |draft: &mut Draft| {
            ui.horizontal(|ui| measure(ui, &mut draft.options.micrograph, measuring)).inner
        };
        if document.edit(row) == Some(true) {
            *ruler = None;
        }
        return;
    }
    let stated = &micrograph.scale;
    let source = match (document.options.micrograph.pixel_size, stated.pixel_size) {
        (Some(_), None) => "As you set it.".to_owned(),
        (Some(_), Some(_)) => "As you set it. Empty the box to use the file's scale.".to_owned(),
        (None, Some(_)) => format!("From {}.", stated.source),
        (None, None) => format!("No scale: {}.", stated.source),
    };
    let mut size = Field::of(&keys::PIXEL_SIZE);
    if let Some(of_file) = stated.pixel_size {
        size = size.automatic(of_file);
    }
    ui.horizontal_top(|ui| {
        ui.vertical(|ui| size.snug_row(ui, document));
        ui.horizontal(|ui| {
            from_right(ui, |ui| {
                let button = ui
                    .button("Measure…")
                    .on_hover_text("Set the scale by dragging along the picture's own scale bar.");
                if button.clicked() {
                    *ruler = Some(Ruler::default());
                }
                from_left(ui, |ui| one_line(ui, RichText::new(source).weak()));
            });
        });
    });
}

/// The row for measuring the scale bar. Returns whether the user is done.
fn measure(ui: &mut Ui, options: &mut MicrographOptions, ruler: &mut Ruler) -> bool {
    let is_cancelled = button(ui, "Cancel", "Keep the scale as it is. (Escape)")
        || ui.input(|input| input.key_pressed(egui::Key::Escape));
    let Some(pixels) = ruler.length() else {
        let text = RichText::new("Drag along the picture's scale bar.")
            .color(style::colour(ui, Ink::Accent));
        one_line(ui, text);
        return is_cancelled;
    };
    ui.label(format!("These {} pixels are", format::fixed(pixels, 1)));
    let field = egui::TextEdit::singleline(&mut ruler.text)
        .hint_text("500 nm")
        .desired_width(6.0 * style::em(ui));
    let field = ui
        .add(field)
        .accessible_name("Length of the scale bar")
        .on_hover_text("Type it with its unit, and press Enter.");
    if is_in_drag(ui) {
        field.request_focus();
    }
    if field.lost_focus() && ui.input(|input| input.key_pressed(egui::Key::Enter)) {
        match PIXEL_SIZE.parse(&ruler.text) {
            Ok(length) => {
                options.pixel_size = Some(PIXEL_SIZE.clamp(format::rounded(length / pixels, 4)));
                return true;
            }
            Err(error) => ruler.error = Some(error.to_string()),
        }
        field.request_focus();
    }
    if let Some(error) = &ruler.error {
        one_line(ui, RichText::new(error).small().color(style::colour(ui, Ink::Warning)));
    }
    is_cancelled
}
