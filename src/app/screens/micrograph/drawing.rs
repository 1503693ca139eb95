//! Drawing lines along needles, and masks over what is in the way.

use base::notation::choice;
use egui::{CursorIcon, PointerButton};
use micrograph::{Line, MAX_LINES, Mask};
use physics::model::Vec2;

use super::marking::Surface;
use crate::subject::micrograph::MicrographOptions;

/// The shortest drag that draws, in pixels. A shorter one was meant as a click.
const MIN_DRAG_LENGTH: f64 = 2.0;

choice! {
    /// What a drag on the picture does.
    #[derive(Default)]
    pub enum Tool {
        #[default]
        Line = ("line", "Draws a line"),
        Mask = ("mask", "Masks"),
        Pan = ("pan", "Pans"),
    }
}

/// A line or a mask, by its index.
#[derive(Clone, Copy)]
enum Shape {
    Line(usize),
    Mask(usize),
}

#[derive(Default)]
pub struct Drawing {
    pub tool: Tool,
    /// What the drag that is going on has begun.
    growing: Option<Shape>,
}

impl Drawing {
    /// Draws and removes lines and masks. Returns whether it uses the drag that is going on.
    pub fn interact(
        &mut self,
        surface: &Surface<'_>,
        options: &mut MicrographOptions,
        offered: &[Line],
    ) -> bool {
        let response = surface.response;
        if response.drag_started_by(PointerButton::Primary)
            && let Some(point) = surface.pressed().map(|pressed| surface.in_picture(pressed))
            && surface.picture.shows_specimen_at(point)
        {
            self.growing = self.begin(point, options);
        }
        if response.drag_stopped() || (self.growing.is_some() && !response.dragged()) {
            self.growing = None;
            options.lines.retain(|line| line.length() > MIN_DRAG_LENGTH);
            options.masks.retain(|mask| mask.radius > MIN_DRAG_LENGTH / 2.0);
        }
        if let Some((shape, position)) = self.growing.zip(surface.pointer()) {
            shape.grow_to(surface.in_specimen(position), options);
            return true;
        }
        let Some(hover) = surface.hover() else { return false };
        let offer = surface.nearest(&points_along(offered), hover);
        let cursor = if let Some(shape) = surface.nearest(&rings(options), hover) {
            if surface.asks_to_remove() {
                shape.remove(options);
            }
            CursorIcon::Grab
        } else if let Some(line) = offer {
            if response.clicked() {
                accept(&[line], options);
            }
            CursorIcon::PointingHand
        } else if self.tool == Tool::Pan {
            CursorIcon::Default
        } else {
            CursorIcon::Crosshair
        };
        surface.ui.ctx().set_cursor_icon(cursor);
        false
    }

    fn begin(&self, point: Vec2, options: &mut MicrographOptions) -> Option<Shape> {
        let MicrographOptions { lines, masks, .. } = options;
        match self.tool {
            Tool::Line if lines.len() < MAX_LINES => {
                lines.push(Line([point; 2]));
                Some(Shape::Line(lines.len() - 1))
            }
            Tool::Mask if masks.len() < MAX_LINES => {
                masks.push(Mask { centre: point, radius: 0.0 });
                Some(Shape::Mask(masks.len() - 1))
            }
            Tool::Line | Tool::Mask | Tool::Pan => None,
        }
    }
}

/// Adds those of these lines that are new, as long as there is room.
pub fn accept(offered: &[Line], options: &mut MicrographOptions) {
    for line in offered {
        if options.lines.len() < MAX_LINES && !options.lines.contains(line) {
            options.lines.push(*line);
        }
    }
}

/// The rings of the lines and the masks.
fn rings(options: &MicrographOptions) -> Vec<(Vec2, Shape)> {
    let mut rings = Vec::new();
    for (index, Line(ends)) in options.lines.iter().enumerate() {
        rings.extend(ends.map(|end| (end, Shape::Line(index))));
    }
    for (index, mask) in options.masks.iter().enumerate() {
        rings.push((mask.centre, Shape::Mask(index)));
    }
    rings
}

/// Points that lie closely along each line, with that line.
fn points_along(lines: &[Line]) -> Vec<(Vec2, Line)> {
    let mut points = Vec::new();
    for &line in lines {
        let Line([tip, end]) = line;
        points.extend((0..=100).map(|step| (tip.lerp(&end, f64::from(step) / 100.0), line)));
    }
    points
}

impl Shape {
    /// Moves the line's end or the mask's rim, unless an undo during the drag has taken it away.
    fn grow_to(self, point: Vec2, options: &mut MicrographOptions) {
        match self {
            Self::Line(index) => {
                if let Some(Line([_, end])) = options.lines.get_mut(index) {
                    *end = point;
                }
            }
            Self::Mask(index) => {
                if let Some(mask) = options.masks.get_mut(index) {
                    mask.radius = (10.0 * (point - mask.centre).norm()).round() / 10.0;
                }
            }
        }
    }

    fn remove(self, options: &mut MicrographOptions) {
        match self {
            Self::Line(index) => _ = options.lines.remove(index),
            Self::Mask(index) => _ = options.masks.remove(index),
        }
    }
}
