//! The centre of the window: the figure, and pointing at it.

use eframe::egui::{self, CursorIcon, Response, Sense, Ui};

use super::marking::Marking;
use crate::app::state::course::Stage;
use crate::app::widgets::zoom::Gesture;
use crate::app::widgets::{paint, style};
use crate::figure::views::shape::Handle;
use crate::figure::{
    self, Colouring, Content, Drawing, Format, Framing, Ink, PagePoint, Panel, Role, Specimen,
    Style, ViewKind, Viewport, limits, point_line,
};
use crate::model::{Place, Units, Variant, Vec2};
use crate::notation::{Choice, format};
use crate::settings::Settings;
use crate::solve::Solution;

#[derive(Default)]
pub struct Canvas {
    held: Option<Handle>,
    pub marking: Marking,
    /// The last drawing, and one that is fading out with the time at which it began to.
    last: Option<Drawing>,
    fading: Option<(Drawing, Option<f64>)>,
    /// How far the crystal was last stretched upward.
    pub stretch: Option<f64>,
    /// The frames of the last figure drawn, in the window's coordinates.
    #[cfg(test)]
    pub drawn: Option<(egui::Pos2, figure::Figure, Vec<Viewport>)>,
}

/// The pointer within one panel.
struct Pointer<'a> {
    at: PagePoint,
    panel: &'a Panel,
    frame: &'a Viewport,
    /// How near counts as on something.
    reach: f32,
}

impl Canvas {
    /// Lets the picture that is on screen fade into the next.
    pub fn fade(&mut self) {
        self.fading = self.last.take().map(|drawing| (drawing, None));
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
        self.fading.take_if(|_| left <= 0.0);
        ui.ctx().request_repaint();
    }

    pub fn ui(
        &mut self,
        ui: &mut Ui,
        settings: &mut Settings,
        content: &Content,
        (window, stage): (Framing, &Stage),
        is_presenting: bool,
    ) {
        let (rect, response) = ui.allocate_exact_size(ui.available_size(), Sense::click_and_drag());
        response.widget_info(|| {
            egui::WidgetInfo::labeled(egui::Role::Image, true, settings.view.kind.summary())
        });
        let is_narrow = rect.width() < 0.8 * rect.height();
        let format = Format { is_narrow, window: Some(window), hides_markers: false };
        let figure = figure::describe(
            &stage.dress(&settings.view, is_narrow),
            &settings.parameters,
            content,
            format,
        );
        self.stretch = figure.panels().filter_map(|panel| panel.stretch).last();
        let mut look =
            Style::new(style::theme(ui), style::em(ui) * if is_presenting { 0.9 } else { 0.96 });
        look.line_width *= if is_presenting { 1.6 } else { 1.0 };
        let layout = figure.lay_out(rect.width(), Some(rect.height()), &look);
        paint::drawing(&ui.painter_at(rect), rect.min, &layout.drawing);
        self.last = Some(layout.drawing);
        self.paint_fading(ui, rect);
        if response.has_focus() {
            ui.painter().rect_stroke(
                rect,
                2,
                (1.5, style::colour(ui, Ink::Accent)),
                egui::StrokeKind::Inside,
            );
        }

        let local =
            |position: egui::Pos2| PagePoint::new(position.x - rect.min.x, position.y - rect.min.y);
        let pointer_at = |at: PagePoint| {
            let (index, (panel, frame)) = figure
                .panels()
                .zip(&layout.frames)
                .enumerate()
                .find(|(_, (_, frame))| frame.rect.contains(at))?;
            Some((index, Pointer { at, panel, frame, reach: 1.1 * look.font_size }))
        };
        // A drag belongs to the panel in which it began.
        let pressed = ui.input(|input| input.pointer.press_origin()).filter(|_| response.dragged());
        let pointer = pressed
            .or(response.hover_pos())
            .filter(|_| !stage.is_inert)
            .and_then(|position| pointer_at(local(position)));

        if response.drag_started() {
            self.held = pointer.as_ref().and_then(|(_, pointer)| pointer.handle(settings));
        }
        self.held.take_if(|_| !response.dragged());
        if let (Some(handle), Some(position), Some(frame)) =
            (self.held, response.interact_pointer_pos(), layout.frames.first())
        {
            let point = frame.unproject(local(position));
            settings.view.own_shape =
                handle.drag(&settings.view.own_shape, &settings.parameters, point);
        }
        let examined = content
            .examined
            .as_ref()
            .filter(|_| settings.view.kind == ViewKind::Micrograph && !stage.is_inert);
        let is_marking = examined.zip(layout.frames.first()).is_some_and(|(examined, frame)| {
            let marks = &mut settings.view.micrograph.marks;
            self.marking.follow(ui, &response, frame, &examined.micrograph.picture, marks)
        });
        if let Some(gesture) = Gesture::read(ui, &response, self.held.is_none() && !is_marking) {
            let centre = layout
                .frames
                .first()
                .filter(|_| response.has_focus())
                .map(|first| (0, (first.rect.min + first.rect.max) / 2.0));
            if let Some((panel, pivot)) =
                pointer.as_ref().map(|(index, pointer)| (*index, pointer.at)).or(centre)
            {
                let specimen = content.drawn(settings.view.kind);
                gesture.apply(
                    &mut settings.view,
                    (&figure, &layout.frames),
                    (panel, pivot),
                    specimen,
                );
            }
        }
        // On a micrograph, two quick clicks are two marks.
        if response.double_clicked() && examined.is_none() {
            settings.view.unlock_axes();
        }
        if response.dragged() && !is_marking {
            ui.ctx().set_cursor_icon(CursorIcon::Grabbing);
        } else if let Some((_, pointer)) = &pointer {
            pointer.hover(ui, &response, settings, content);
        }
        #[cfg(test)]
        self.drawn.replace((rect.min, figure, layout.frames));
    }
}

impl Pointer<'_> {
    fn hover(&self, ui: &Ui, response: &Response, settings: &mut Settings, content: &Content) {
        let kind = settings.view.kind;
        if self.handle(settings).is_some() {
            ui.ctx().set_cursor_icon(CursorIcon::Grab);
        } else if let Some(solution) = self.target() {
            ui.ctx().set_cursor_icon(CursorIcon::PointingHand);
            tooltip(response, &describe_point(solution, &settings.view.units));
            if response.clicked() {
                settings.parameters = solution.parameters;
            }
        } else if let Some(specimen) = content.drawn(kind)
            && let Some(place) = self.place(specimen, settings.view.cursor)
        {
            if !matches!(kind, ViewKind::Matrix | ViewKind::Profile) {
                tooltip(response, &describe_place(specimen, place, &settings.view.units));
            } else if ui.input(|input| input.pointer.delta() != egui::Vec2::ZERO) {
                let round = |value: f64| (1000.0 * value).round() / 1000.0;
                let (along, across) = (
                    limits::CURSOR_ALONG.clamp(place.along),
                    limits::CURSOR_ACROSS.clamp(place.across),
                );
                settings.view.cursor = Place { along: round(along), across: round(across) };
            }
        }
    }

    fn distance(&self, point: Vec2) -> f32 {
        (self.frame.project(point) - self.at).norm()
    }

    fn handle(&self, settings: &Settings) -> Option<Handle> {
        if settings.view.kind != ViewKind::Shape || self.panel.role != Role::Reference {
            return None;
        }
        self.nearest(&Handle::all(&settings.view.own_shape, &settings.parameters), self.reach)
            .copied()
    }

    fn target(&self) -> Option<&Solution> {
        self.nearest(
            &self.panel.targets,
            if self.panel.is_tiled { f32::INFINITY } else { self.reach },
        )
    }

    fn nearest<'a, T>(&self, things: &'a [(Vec2, T)], reach: f32) -> Option<&'a T> {
        let near = things
            .iter()
            .map(|(at, thing)| (self.distance(*at), thing))
            .filter(|(distance, _)| *distance < reach);
        near.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, thing)| thing)
    }

    fn place(&self, specimen: &Specimen, cursor: Place) -> Option<Place> {
        let point = self.frame.unproject(self.at);
        let (place, period) = match self.panel.role {
            Role::Reference => specimen.deformation.find_reference(point)?,
            Role::Deformed => specimen.deformation.find_deformed(point)?,
            Role::Along => return Some(Place { along: specimen.cell().along(point.x), ..cursor }),
            Role::Other => return None,
        };
        self.panel.shows_period(period).then_some(place)
    }
}

fn tooltip(response: &Response, text: &str) {
    let (context, layer) = (response.ctx.clone(), response.layer_id);
    egui::Tooltip::always_open(context, layer, response.id, egui::PopupAnchor::Pointer)
        .gap(16.0)
        .show(|ui| {
            // The text changes as the pointer moves, and must not wrap at the width of the last one.
            ui.set_max_width(ui.spacing().tooltip_width);
            ui.label(text)
        });
}

fn describe_place(specimen: &Specimen, place: Place, units: &Units) -> String {
    let sample = specimen.deformation.sample_at(place);
    let variant = if sample.variant == Variant::One { 1 } else { 2 };
    let mut lines =
        vec![format!("Variant {variant} at x = {}", units.length().write(sample.reference.x, 3))];
    for colouring in Colouring::ALL {
        if let Some((_, unit)) = colouring.field() {
            let value = format::quantity(colouring.value(&sample), unit);
            lines.push(format!("{}: {value}", colouring.label()));
        }
    }
    lines.join("\n")
}

fn describe_point(solution: &Solution, units: &Units) -> String {
    let mut lines = vec![point_line(&solution.solved_parameters(), units)];
    let readings = figure::readings(solution, units).into_iter();
    let headlines = readings.filter(|reading| reading.is_headline && solution.is_converged());
    lines.extend(headlines.map(|reading| format!("{}: {}", reading.name, reading.value)));
    lines.extend(solution.caveat());
    lines.join("\n") + "\nClick to load it."
}
