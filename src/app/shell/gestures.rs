//! Who gets the pointer on the canvas: first a handle, then the screen, and last the zoom, the pan
//! and the scroll.

use egui::{CursorIcon, Response, Ui, Vec2};
use figure::{Figure, Viewport};

use crate::app::Shared;
use crate::app::screens::{Screen, controls};
use crate::app::widgets::{
    Gesture, Grasp, Handles, Pointer, PointerUse, Pointing, on_page, pinch_centre, scrolling, style,
};

/// The figure as it lies on the canvas.
pub struct Sheet<'a> {
    pub ui: &'a Ui,
    pub response: &'a Response,
    pub figure: &'a Figure,
    pub frames: &'a [Viewport],
    /// Whether it is higher than the canvas.
    pub scrolls: bool,
}

impl<'a> Sheet<'a> {
    pub fn interact(&self, screen: &mut dyn Screen, shared: &mut Shared) {
        let Self { ui, response, figure, frames, .. } = *self;
        let handles = Handles { ui, response, panels: figure.panels().zip(frames).collect() };
        let (grasp, change) =
            if screen.has_handles() { handles.interact() } else { (Grasp::Away, None) };
        let shape = ui.output(|output| output.cursor_icon);
        let pointer = self.pointer().filter(|_| grasp != Grasp::Held);
        let pointing = Pointing { response, frames, pointer, grasp };
        let mut claim = shared.noting_attempts(|shared| {
            if let Some(change) = change {
                controls::apply(change, shared);
            }
            screen.interact(ui, &pointing, shared)
        });
        if grasp != Grasp::Away {
            // The handle's shape of pointer wins over the screen's.
            ui.ctx().set_cursor_icon(shape);
            pointing.tell_of_grip();
        }
        if grasp == Grasp::Held {
            claim = PointerUse::Drag;
        }
        self.scroll(claim, shared);
        self.zoom_and_pan(pointing.pointer.as_ref(), claim, shared);
        if response.double_clicked() && claim == PointerUse::Nothing {
            shared.document.edit(|draft| draft.options.locks.unlock_axes());
        }
    }

    pub fn scroll(&self, claim: PointerUse, shared: &Shared) {
        if !self.scrolls {
            return;
        }
        let is_pinch = pinch_centre(self.ui, self.response).is_some();
        if self.response.dragged()
            && claim != PointerUse::Drag
            && !is_pinch
            && !self.pans(claim, shared)
        {
            scrolling::drag_by(self.ui, self.response.drag_delta().y);
        }
        if self.response.has_focus() || (!shared.has_dialog && !shared.is_in_lesson) {
            scrolling::by_page_keys(self.ui);
        }
    }

    /// Whether a drag pans the picture. One finger that goes up or down scrolls it instead, if it can.
    fn pans(&self, claim: PointerUse, shared: &Shared) -> bool {
        let is_swipe = self.ui.input(|input| {
            let ends = input.pointer.latest_pos().zip(input.pointer.press_origin());
            let way = ends.map_or(Vec2::ZERO, |(at, origin)| (at - origin).abs());
            input.any_touches() && way.y >= way.x
        });
        let is_free = matches!(claim, PointerUse::Nothing | PointerUse::Clicks);
        is_free && shared.document.options.locks.is_zoomed() && !(is_swipe && self.scrolls)
    }

    /// The pointer within its panel. A drag belongs to the panel in which it began.
    fn pointer(&self) -> Option<Pointer<'a>> {
        let Self { ui, response, figure, frames, .. } = *self;
        let pressed = ui.input(|input| input.pointer.press_origin()).filter(|_| response.dragged());
        // A finger that has tapped is gone by the time its tap is known.
        let tapped = response.interact_pointer_pos().filter(|_| response.clicked());
        let position = pinch_centre(ui, response).or(pressed).or(tapped).or(response.hover_pos())?;
        let at = on_page(response, position);
        let mut panels = figure.panels().zip(frames).enumerate();
        let (index, (panel, frame)) = panels.find(|(_, (_, frame))| frame.rect.contains(at))?;
        let reach = if ui.input(|input| input.has_touch_screen()) { 1.6 } else { 1.05 };
        Some(Pointer { at, index, panel, frame, reach: reach * style::em(ui) })
    }

    fn zoom_and_pan(&self, pointer: Option<&Pointer<'_>>, claim: PointerUse, shared: &mut Shared) {
        let Self { ui, response, figure, frames, scrolls } = *self;
        let pan = if self.pans(claim, shared) { response.drag_delta() } else { Vec2::ZERO };
        let Shared { document, results, .. } = shared;
        let gesture = Gesture::read(ui, response, pan, !scrolls);
        let gesture =
            gesture.filter(|gesture| gesture.zooms() || document.options.locks.is_zoomed());
        // The keys zoom about the centre of the first panel.
        let first = frames.first().filter(|_| response.has_focus());
        let centre = first.map(|first| (0, (first.rect.min + first.rect.max) / 2.0));
        let pivot = pointer.map(|pointer| (pointer.index, pointer.at)).or(centre);
        let Some((gesture, pivot)) = gesture.zip(pivot) else { return };
        if response.dragged() {
            ui.ctx().set_cursor_icon(CursorIcon::Grabbing);
        }
        document.edit(|draft| {
            gesture.apply(
                &mut draft.options.locks,
                (figure, frames),
                pivot,
                results.needle.drawn(),
            );
        });
    }
}
