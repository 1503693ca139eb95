//! The exported figure, rendered by the exporter itself.

use egui::{Align2, Rect, Sense, TextureHandle, Ui, Vec2, pos2};
use figure::write::{Background, Bitmap};
use figure::{Ink, Theme};

use crate::app::state::clipboard;
use crate::app::widgets::style;
use crate::export;
use crate::platform::Reporter;
use crate::settings::Settings;
use crate::subject::{Results, WorkError};
use crate::worker::{LatestTask, Task, Wake};

#[derive(Default)]
pub struct Preview {
    rendered: LatestTask<(Settings, [u32; 2]), (Bitmap, Results)>,
    texture: Option<TextureHandle>,
}

impl Preview {
    /// Everything that the last preview needed, so that saving need not compute it again.
    pub fn results(&self) -> Option<&Results> {
        self.rendered.value().map(|(_, results)| results)
    }

    pub fn ui(
        &mut self,
        ui: &mut Ui,
        size: Vec2,
        settings: &Settings,
        results: &Results,
        wake: &Wake,
    ) {
        let (rect, response) = ui.allocate_exact_size(size, Sense::hover());
        response.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Image, true, "Preview"));
        let pixels = rect.shrink(8.0).size() * ui.pixels_per_point();
        let known = self.results().unwrap_or(results).clone();
        let has_arrived = self.rendered.update(
            &(settings.clone(), [pixels.x as u32, pixels.y as u32]),
            |(settings, pixels)| Task::start(wake, (settings, known, pixels), render),
        );
        if has_arrived {
            let load = |(bitmap, _): &(Bitmap, _)| {
                ui.ctx().load_texture("preview", clipboard::image(bitmap), Default::default())
            };
            self.texture = self.rendered.value().map(load);
        }

        let painter = ui.painter_at(rect);
        painter.rect_filled(rect, 4, style::colour(ui, Ink::Control));
        if let Some(texture) = &self.texture {
            let size = texture.size_vec2() / ui.pixels_per_point();
            let page = Rect::from_min_size((rect.center() - size / 2.0).round(), size);
            if settings.page.background == Background::Transparent {
                chequer(&ui.painter_at(page), page);
            }
            let whole = Rect::from_min_max(pos2(0.0, 0.0), pos2(1.0, 1.0));
            painter.image(texture.id(), page, whole, egui::Color32::WHITE);
        } else {
            let text = match (&self.rendered.result, &self.rendered.task) {
                (_, Some(task)) => format!("Preparing the preview… {}", task.progress().1),
                (Some(Err(message)), None) => message.clone(),
                _ => String::new(),
            };
            let font = egui::TextStyle::Small.resolve(ui.style());
            let colour = style::colour(ui, Ink::Text);
            painter.text(rect.center(), Align2::CENTER_CENTER, text, font, colour);
        }
    }
}

fn render(
    (settings, known, [width, height]): (Settings, Results, [u32; 2]),
    reporter: &Reporter<'_>,
) -> Result<(Bitmap, Results), WorkError> {
    let results = settings.compute(known, reporter)?;
    let page = export::page(&settings, &results).drawing.size;
    let dpi = 72.0 * (width as f32 / page.x).min(height as f32 / page.y);
    export::bitmap(&settings, &results, dpi.into()).map(|bitmap| (bitmap, results))
}

/// The usual sign for transparency.
fn chequer(painter: &egui::Painter, rect: Rect) {
    const SIDE: f32 = 12.0;
    let [light, dark] = [Ink::Paper, Ink::Grid].map(|ink| style::convert(Theme::Light.colour(ink)));
    painter.rect_filled(rect, 0, light);
    for row in 0..=(rect.height() / SIDE) as u32 {
        for column in (row % 2..=(rect.width() / SIDE) as u32).step_by(2) {
            let corner = rect.min + SIDE * Vec2::new(column as f32, row as f32);
            painter.rect_filled(Rect::from_min_size(corner, Vec2::splat(SIDE)), 0, dark);
        }
    }
}
