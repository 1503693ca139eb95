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

/// What can be held, by the index of its line or mask.
#[derive(Clone, Copy)]
enum Handle {
    Tip(usize),
    /// The end of a line that lies in the thick part of the needle.
    End(usize),
    Centre(usize),
    Rim(usize),
}

#[derive(Default)]
pub struct Drawing {
    pub tool: Tool,
    held: Option<Handle>,
}

impl Drawing {
    pub fn is_holding(&self) -> bool {
        self.held.is_some()
    }

    /// Draws, moves and removes lines and masks. Returns whether it uses the drag that is going on.
    pub fn interact(
        &mut self,
        surface: &Surface<'_>,
        options: &mut MicrographOptions,
        offered: &[Line],
    ) -> bool {
        let response = surface.response;
        let handles = handles(options);
        if response.drag_started_by(PointerButton::Primary)
            && let Some(pressed) = surface.pressed()
        {
            let point = surface.in_picture(pressed);
            self.held = surface.nearest(&handles, pressed);
            if self.held.is_none() && surface.picture.shows_specimen_at(point) {
                self.held = self.begin(point, options);
            }
        }
        if self.held.is_some() && !response.dragged() {
            self.held = None;
            options.lines.retain(|line| line.length() > MIN_DRAG_LENGTH);
            options.masks.retain(|mask| mask.radius > MIN_DRAG_LENGTH / 2.0);
        }
        if let Some((handle, position)) = self.held.zip(surface.pointer()) {
            handle.move_to(surface.in_specimen(position), options);
            return true;
        }
        let Some(hover) = surface.hover() else { return false };
        let offer = surface.nearest(&points_along(offered), hover);
        let cursor = if let Some(handle) = surface.nearest(&handles, hover) {
            if surface.asks_to_remove() {
                handle.remove(options);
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

    fn begin(&self, point: Vec2, options: &mut MicrographOptions) -> Option<Handle> {
        let MicrographOptions { lines, masks, .. } = options;
        match self.tool {
            Tool::Line if lines.len() < MAX_LINES => {
                lines.push(Line([point; 2]));
                Some(Handle::End(lines.len() - 1))
            }
            Tool::Mask if masks.len() < MAX_LINES => {
                masks.push(Mask { centre: point, radius: 0.0 });
                Some(Handle::Rim(masks.len() - 1))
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

fn handles(options: &MicrographOptions) -> Vec<(Vec2, Handle)> {
    let mut handles = Vec::new();
    for (index, &Line([tip, end])) in options.lines.iter().enumerate() {
        handles.push((tip, Handle::Tip(index)));
        handles.push((end, Handle::End(index)));
    }
    for (index, mask) in options.masks.iter().enumerate() {
        handles.push((mask.centre, Handle::Centre(index)));
    }
    handles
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

impl Handle {
    /// Moves what is held. Returns `None` if an undo during the drag has taken that away.
    fn move_to(self, point: Vec2, options: &mut MicrographOptions) -> Option<()> {
        match self {
            Self::Tip(index) => {
                let Line([tip, _]) = options.lines.get_mut(index)?;
                *tip = point;
            }
            Self::End(index) => {
                let Line([_, end]) = options.lines.get_mut(index)?;
                *end = point;
            }
            Self::Centre(index) => options.masks.get_mut(index)?.centre = point,
            Self::Rim(index) => {
                let mask = options.masks.get_mut(index)?;
                mask.radius = (10.0 * (point - mask.centre).norm()).round() / 10.0;
            }
        }
        Some(())
    }

    fn remove(self, options: &mut MicrographOptions) {
        match self {
            Self::Tip(index) | Self::End(index) => _ = options.lines.remove(index),
            Self::Centre(index) | Self::Rim(index) => _ = options.masks.remove(index),
        }
    }
}
