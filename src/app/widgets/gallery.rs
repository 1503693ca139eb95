//! A choice among buttons that each have a small picture.

use std::any::type_name;
use std::sync::Arc;

use base::notation::Choice;
use egui::{Ui, vec2};
use figure::{Drawing, PagePoint, Theme};

use super::{paint, style};

/// An option's picture, with the size and the theme that it was drawn for.
#[derive(Clone)]
struct Cache {
    size: PagePoint,
    theme: Theme,
    drawing: Arc<Drawing>,
}

/// Shows a button for each option, and returns the one that was clicked. `about` gives an option's
/// accessible name and its tooltip.
pub fn pick<T: Choice>(
    ui: &mut Ui,
    current: T,
    columns: usize,
    emblem: fn(T, PagePoint, Theme) -> Drawing,
    about: impl Fn(T) -> (String, &'static str),
) -> Option<T> {
    let em = style::em(ui);
    let gap = (0.25 * em).round();
    let width = (ui.available_width() - gap * (columns - 1) as f32) / columns as f32;
    let size = vec2(width.floor(), (1.9 * em).round());
    let mut chosen = None;
    ui.scope(|ui| {
        ui.spacing_mut().item_spacing = vec2(gap, gap);
        for row in T::ALL.chunks(columns) {
            ui.horizontal(|ui| {
                for &option in row {
                    let button =
                        ui.add(egui::Button::new(()).min_size(size).selected(option == current));
                    paint_face(ui, button.rect, option, emblem);
                    let (name, tip) = about(option);
                    if button.accessible_name(name).on_hover_text(tip).clicked() {
                        chosen = Some(option);
                    }
                }
            });
        }
    });
    chosen
}

/// Paints an option's picture and its label on its button.
fn paint_face<T: Choice>(
    ui: &Ui,
    button: egui::Rect,
    option: T,
    emblem: fn(T, PagePoint, Theme) -> Drawing,
) {
    let em = style::em(ui);
    let picture = (vec2(1.9, 1.3) * em).round();
    let corner = button.left_center() + vec2(0.25 * em, -picture.y / 2.0);
    let drawing = cached(ui, option, PagePoint::new(picture.x, picture.y), emblem);
    paint::drawing(ui.painter(), corner.round(), &drawing);
    let at = corner + vec2(picture.x + 0.3 * em, picture.y / 2.0);
    let mut font = egui::TextStyle::Small.resolve(ui.style());
    let colour = ui.visuals().text_color();
    // A label of two words takes two lines, in smaller type.
    let label = option.label().replace(' ', "\n");
    if label.contains('\n') {
        font.size *= 0.85;
    }
    ui.painter().text(at, egui::Align2::LEFT_CENTER, label, font, colour);
}

fn cached<T: Choice>(
    ui: &Ui,
    option: T,
    size: PagePoint,
    emblem: fn(T, PagePoint, Theme) -> Drawing,
) -> Arc<Drawing> {
    let id = egui::Id::unique((type_name::<T>(), option.label()));
    let theme = style::theme(ui);
    let cache: Option<Cache> = ui.data(|data| data.get_temp(id));
    if let Some(cache) = cache
        && cache.size == size
        && cache.theme == theme
    {
        return cache.drawing;
    }
    let drawing = Arc::new(emblem(option, size, theme));
    ui.data_mut(|data| data.insert_temp(id, Cache { size, theme, drawing: Arc::clone(&drawing) }));
    drawing
}
