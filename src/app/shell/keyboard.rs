//! Moving through the window with Tab.

use egui::{Id, Ui};
use figure::Ink;

use crate::app::widgets::style;

/// How many focused widgets are remembered: enough to reach back past a menu or a dialog that has closed.
const MAX_REMEMBERED: usize = 100;

#[derive(Default)]
pub struct Keyboard {
    /// The widgets that have had the focus, with the latest last.
    visited: Vec<Id>,
    /// Whether Tab has been used since the last click.
    is_in_use: bool,
}

impl Keyboard {
    /// Lets Tab go on from where the focus last was, since Enter and Escape leave nothing focused.
    pub fn before_widgets(&mut self, context: &egui::Context) {
        let (is_tab, is_click) =
            context.input(|input| (input.key_pressed(egui::Key::Tab), input.pointer.any_pressed()));
        self.is_in_use = is_tab || (self.is_in_use && !is_click);
        if is_tab
            && context.memory(|memory| memory.focused().is_none())
            && let Some(&id) = self.visited.iter().rfind(|&&id| can_take_focus(context, id))
        {
            context.memory_mut(|memory| memory.request_focus(id));
        }
    }

    /// Draws a ring around the focus, since a button that is chosen or coloured shows none itself.
    pub fn after_widgets(&mut self, ui: &Ui) {
        let Some(id) = ui.memory(|memory| memory.focused()) else { return };
        if self.visited.last() != Some(&id) {
            self.visited.drain(..self.visited.len().saturating_sub(MAX_REMEMBERED));
            self.visited.push(id);
        }
        let widget = ui.ctx().viewport(|viewport| viewport.this_pass.widgets.get(id).copied());
        if let Some(widget) = widget
            && self.is_in_use
            && widget.interact_rect.is_positive()
        {
            let ring =
                widget.interact_rect.expand(1.0).intersect(ui.ctx().content_rect().shrink(2.0));
            let stroke = (2.0, style::colour(ui, Ink::Accent));
            let painter = ui.ctx().layer_painter(widget.layer_id);
            painter.rect_stroke(ring, 5, stroke, egui::StrokeKind::Outside);
        }
    }
}

fn can_take_focus(context: &egui::Context, id: Id) -> bool {
    let widget = context.viewport(|viewport| viewport.prev_pass.widgets.get(id).copied());
    widget.is_some_and(|widget| {
        widget.enabled && context.memory(|memory| memory.allows_interaction(widget.layer_id))
    })
}
