//! The centre of the window: the figure.

use base::notation::format;
use egui::{Sense, Ui};
use figure::{Drawing, Figure, Height, Ink, Style};

use super::gestures::Sheet;
use crate::app::screens::Screen;
use crate::app::widgets::{PointerUse, paint, style};
use crate::app::{LessonOverlay, Shared};
use crate::subject::{Format, FrameRule, Scene};

#[derive(Default)]
pub struct Canvas {
    pub last: Option<Drawing>,
    /// The area of its panels, without their axes and titles.
    panel_area: f32,
    /// A drawing that is fading out, and the time at which that began.
    fading: Option<(Drawing, Option<f64>)>,
    #[cfg(test)]
    pub drawn: Option<Drawn>,
}

/// The last figure that was drawn, with its corner in the window and its frames.
#[cfg(test)]
#[derive(Clone)]
pub struct Drawn {
    pub origin: egui::Pos2,
    pub figure: Figure,
    pub frames: Vec<figure::Viewport>,
}

impl Canvas {
    /// Lets the picture that is on screen fade into the next.
    pub fn fade(&mut self) {
        self.fading = self.last.take().map(|drawing| (drawing, None));
    }

    /// The share of the window that the panels have.
    pub fn picture_share(&self, context: &egui::Context) -> f32 {
        self.panel_area / context.content_rect().area()
    }

    fn paint_fading(&mut self, ui: &Ui, rect: egui::Rect) {
        const FADE: f64 = 0.45;
        let Some((drawing, began)) = &mut self.fading else { return };
        let now = ui.input(|input| input.time);
        let left = 1.0 - (now - *began.get_or_insert(now)) / FADE;
        let mut painter = ui.painter_at(rect);
        painter.set_opacity(left as f32);
        painter.rect_filled(rect, 0, style::colour(ui, Ink::Paper));
        paint::drawing(&painter, rect.min, drawing);
        if left <= 0.0 {
            self.fading = None;
        }
        ui.ctx().request_repaint();
    }

    /// Draws the figure. Its warning is returned for the row of messages, if there is such a row.
    pub fn ui(
        &mut self,
        ui: &mut Ui,
        screen: &mut dyn Screen,
        overlay: &LessonOverlay,
        shared: &mut Shared,
    ) -> Option<String> {
        let room = ui.available_size();
        let em = style::em(ui);
        let is_narrow = room.x < 0.8 * room.y || room.x < 40.0 * em;
        let mut figure = describe(shared, overlay, is_narrow);
        let mut warning = figure.notice.take().or_else(|| screen.warning(&shared.document));
        if overlay.is_on_stage {
            let notices = shared.notices.current(ui.ctx(), shared.document.edit_count());
            figure.notice = format::paragraph(
                notices
                    .into_iter()
                    .filter(|&(_, ink)| ink == Ink::Warning)
                    .map(|(text, _)| text)
                    .chain(warning.take()),
            );
        }
        let usual = em * if shared.is_presenting { 0.9 } else { 0.96 };
        // Columns on a small canvas get smaller type, so that their frames keep some room.
        let largest = if figure.columns.len() > 1 { (room.x / 44.0).max(9.0) } else { usual };
        let mut look = Style::new(style::theme(ui), usual.min(largest));
        look.least_label = look.least_label.max(9.5);
        look.line_width *= if shared.is_presenting { 1.6 } else { 1.0 };

        // A figure whose panels would be too low to read grows, and scrolls.
        let measured = figure.measure(room.x, &look);
        let scrolls = measured.least_height() > room.y && !overlay.is_on_stage;
        let beside_bar = room.x - ui.spacing().scroll.allocated_width();
        let measured = if scrolls { figure.measure(beside_bar, &look) } else { measured };
        let is_too_low = !scrolls && measured.least_height() > room.y;
        let layout = measured.lay_out(if is_too_low {
            Height::Exactly(room.y)
        } else {
            Height::AtLeast(room.y)
        });
        let area = egui::ScrollArea::vertical().id_salt(shared.document.view.name).vscroll(scrolls);
        area.auto_shrink(false).show(ui, |ui| {
            let (_, rect) =
                ui.allocate_space(egui::vec2(layout.drawing.size.x, layout.drawing.size.y));
            let response = ui.interact(rect, egui::Id::unique("canvas"), Sense::click_and_drag());
            response.widget_info(|| {
                egui::WidgetInfo::labeled(egui::Role::Image, true, shared.document.view.summary)
            });
            paint::drawing(&ui.painter_at(rect), rect.min, &layout.drawing);
            self.paint_fading(ui, rect);
            let sheet =
                Sheet { ui, response: &response, figure: &figure, frames: &layout.frames, scrolls };
            if overlay.ignores_pointer {
                sheet.scroll(PointerUse::Still, shared);
            } else {
                sheet.interact(screen, shared);
            }
            #[cfg(test)]
            self.drawn.replace(Drawn {
                origin: rect.min,
                figure: figure.clone(),
                frames: layout.frames.clone(),
            });
        });
        self.panel_area = layout.frames.iter().map(|frame| frame.rect.size().product()).sum();
        self.last = Some(layout.drawing);
        warning
    }
}

fn describe(shared: &Shared, overlay: &LessonOverlay, is_narrow: bool) -> Figure {
    let options = &overlay.apply_to(&shared.document.options, is_narrow);
    // Ranges that a lesson holds, or that lock x alone, were chosen for the usual stretch.
    let is_held = overlay.holds_axes || (options.locks.is_zoomed() && options.locks.y.is_empty());
    let framed = if is_held { FrameRule::Cell } else { FrameRule::Needle };
    let format = Format { is_narrow, is_on_screen: true, framed, hidden: &[] };
    let mut figure = shared.document.view.describe(&Scene { options, ..shared.scene(format) });
    overlay.limit_grips(&mut figure);
    figure
}
