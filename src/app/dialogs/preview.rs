//! The export dialog's preview.

use base::notation::format;
use egui::{Align2, Rect, Sense, TextureHandle, Ui, Vec2, pos2};
use figure::write::{Background, Bitmap, Output};
use figure::{Ink, Theme};
use serde::{Deserialize, Serialize};

use crate::app::state::file_jobs::colour_image;
use crate::app::widgets::style;
use crate::export::{self, Composition};
use crate::platform::Reporter;
use crate::settings::Settings;
use crate::subject::{Results, WorkError};
use crate::worker::{LatestTask, Task, Wake};

/// All that a figure is drawn from, so that saving need not compute it again.
#[derive(Clone, Serialize, Deserialize)]
pub enum Computed {
    View(Box<Results>),
    Tray(Box<Composition>),
}

#[derive(Serialize, Deserialize)]
struct Rendered {
    /// The picture, or why there is none.
    bitmap: Result<Bitmap, String>,
    computed: Computed,
    /// The usual titles of the panels of each kept state.
    titles: Vec<Vec<String>>,
}

/// The exported figure, rendered by the exporter itself.
pub struct Preview {
    rendered: LatestTask<(Settings, [u32; 2]), Rendered>,
    /// The latest results. They serve the next preview, as far as they still hold.
    pub computed: Computed,
    pub titles: Vec<Vec<String>>,
    /// The latest picture, or why there is none.
    texture: Option<Result<TextureHandle, String>>,
}

impl Preview {
    pub fn new(computed: Computed) -> Self {
        Self { rendered: LatestTask::default(), computed, titles: Vec::new(), texture: None }
    }

    pub fn is_ready(&self) -> bool {
        self.texture.as_ref().is_some_and(Result::is_ok)
    }

    pub fn ui(&mut self, ui: &mut Ui, size: Vec2, settings: &Settings, wake: &Wake) {
        let (rect, response) = ui.allocate_exact_size(size, Sense::hover());
        response.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Image, true, "Preview"));
        let pixels = rect.shrink(8.0).size() * ui.pixels_per_point();
        let has_arrived = self.rendered.update(
            &(settings.clone(), [pixels.x as u32, pixels.y as u32]),
            |(settings, pixels)| {
                Task::start(wake, (settings, self.computed.clone(), pixels), render)
            },
        );
        if has_arrived && let Some(result) = &self.rendered.result {
            let bitmap = result
                .as_ref()
                .and_then(|rendered| rendered.bitmap.as_ref())
                .map_err(String::clone);
            self.texture = Some(bitmap.map(|bitmap| {
                ui.ctx().load_texture("preview", colour_image(bitmap), Default::default())
            }));
            if let Ok(Rendered { computed, titles, .. }) = result {
                self.computed = computed.clone();
                self.titles.clone_from(titles);
            }
        }

        let painter = ui.painter_at(rect);
        painter.rect_filled(rect, 4, style::colour(ui, Ink::Control));
        let text = match (&self.texture, &self.rendered.task) {
            (Some(Ok(texture)), _) => {
                let size = texture.size_vec2() / ui.pixels_per_point();
                let page = Rect::from_min_size((rect.center() - size / 2.0).round(), size);
                if settings.page.background == Background::Transparent {
                    chequer(&ui.painter_at(page), page);
                }
                let whole = Rect::from_min_max(pos2(0.0, 0.0), pos2(1.0, 1.0));
                painter.image(texture.id(), page, whole, egui::Color32::WHITE);
                return;
            }
            (_, Some(task)) => format!("Preparing the preview… {}", task.activity()),
            (Some(Err(message)), None) => message.clone(),
            (None, None) => String::new(),
        };
        let font = egui::TextStyle::Small.resolve(ui.style());
        let colour = style::colour(ui, Ink::Text);
        let galley = painter.layout(text, font, colour, 0.9 * rect.width());
        painter.galley(
            Align2::CENTER_CENTER.anchor_size(rect.center(), galley.size()).min,
            galley,
            colour,
        );
    }
}

fn render(
    (settings, known, [width, height]): (Settings, Computed, [u32; 2]),
    reporter: &Reporter<'_>,
) -> Result<Rendered, WorkError> {
    let (layout, computed, titles) = match known {
        Computed::View(known) => {
            let results = settings.compute(*known, reporter)?;
            (Ok(export::lay_out(&settings, &results)), Computed::View(results.into()), Vec::new())
        }
        Computed::Tray(known) => {
            let composition = Composition::compute(&settings, *known, reporter)?;
            let layout = composition.lay_out().map_err(format::sentence);
            let titles = composition.offered_titles();
            (layout, Computed::Tray(composition.into()), titles)
        }
    };
    let bitmap = layout.and_then(|layout| {
        let page = layout.drawing.size;
        let dpi = 72.0 * f64::from((width as f32 / page.x).min(height as f32 / page.y));
        Bitmap::of(&layout.drawing, Output { dpi, ..settings.page.output() })
            .map_err(|error| error.to_string())
    });
    Ok(Rendered { bitmap, computed, titles })
}

/// Paints a chequerboard, the usual sign for transparency.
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
