//! Moving through the window with Tab.

use egui::{Id, Ui, WidgetRect};
use figure::Ink;

use crate::app::Action;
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
    /// Moves the focus on Tab. It goes on from where it last was, since Enter and Escape leave nothing focused.
    pub fn before_widgets(&mut self, context: &egui::Context) {
        let (is_tab, is_click) =
            context.input(|input| (input.key_pressed(egui::Key::Tab), input.pointer.any_pressed()));
        self.is_in_use = is_tab || (self.is_in_use && !is_click);
        if !is_tab {
            return;
        }
        let last_visited = || self.visited.iter().copied().rfind(|&id| can_take_focus(context, id));
        let focused = context.memory(|memory| memory.focused()).or_else(last_visited);
        // Into an open menu and out of it, egui's own order is the right one.
        let next =
            if egui::Popup::is_any_open(context) { None } else { next_in_order(context, focused) };
        context.memory_mut(|memory| {
            if let Some(id) = next.or(focused) {
                memory.request_focus(id);
            }
            if next.is_some() {
                memory.move_focus(egui::FocusDirection::None);
            }
        });
    }

    /// What the keys of a clicker ask for, in a talk or a lesson. A control that has the keyboard keeps
    /// the arrows and Space. In a talk it must have got it by Tab, and not by a drag.
    pub fn turn(&self, context: &egui::Context, is_talk: bool) -> Option<Action> {
        use egui::Key::{
            ArrowDown, ArrowLeft, ArrowRight, ArrowUp, Escape, PageDown, PageUp, Space,
        };
        if egui::Popup::is_any_open(context) || context.input(|input| input.modifiers.any()) {
            return None;
        }
        let has_focus = context.memory(|memory| memory.focused().is_some());
        let is_typing = context.text_edit_focused();
        let are_free = !is_typing && (!has_focus || (is_talk && !self.is_in_use));
        let keys = [
            (&[PageDown][..], true, Action::Turn(1)),
            (&[PageUp], true, Action::Turn(-1)),
            (&[ArrowRight, ArrowDown, Space], are_free, Action::Turn(1)),
            (&[ArrowLeft, ArrowUp], are_free, Action::Turn(-1)),
            (&[Escape], is_talk && !is_typing, Action::LeaveLesson),
        ];
        let is_pressed =
            |&key| context.input_mut(|input| input.consume_key(egui::Modifiers::NONE, key));
        let (.., action) =
            keys.into_iter().find(|(keys, is_free, _)| *is_free && keys.iter().any(is_pressed))?;
        context.memory_mut(|memory| memory.move_focus(egui::FocusDirection::None));
        Some(action)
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

/// The widget that Tab goes to. egui would take them in the order in which they were laid out, and
/// some rows are laid out from the right.
fn next_in_order(context: &egui::Context, focused: Option<Id>) -> Option<Id> {
    let layer = context.memory(|memory| memory.top_modal_layer());
    let layer = layer.unwrap_or_else(egui::LayerId::background);
    let mut widgets: Vec<_> =
        context.viewport(|viewport| viewport.prev_pass.widgets.get_layer(layer).copied().collect());
    widgets.retain(|widget| widget.enabled && widget.sense.is_focusable());
    let share_row = |a: &WidgetRect, b: &WidgetRect| {
        (a.rect.center().y - b.rect.center().y).abs() < 0.5 * a.rect.height().min(b.rect.height())
    };
    for row in widgets.chunk_by_mut(share_row) {
        row.sort_by(|a, b| a.rect.left().total_cmp(&b.rect.left()));
    }
    if context.input(|input| input.modifiers.shift) {
        widgets.reverse();
    }
    let mut onward = widgets.iter().skip_while(|widget| Some(widget.id) != focused).skip(1);
    onward.next().or(widgets.first()).map(|widget| widget.id)
}
