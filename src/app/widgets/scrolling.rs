//! Areas that scroll, and that keep whatever has the keyboard in sight.

use egui::scroll_area::ScrollBarVisibility;
use egui::{Key, ScrollArea, Ui, vec2};

use super::style;

/// An area as wide as the side panel. It scrolls once its contents outgrow it.
pub fn side_area(name: impl egui::AsIdSalt) -> ScrollArea {
    ScrollArea::vertical().id_salt(name).auto_shrink([false, true])
}

/// An area that grows with its contents to this height, and only then scrolls.
pub fn up_to(height: f32) -> ScrollArea {
    ScrollArea::vertical().min_scrolled_height(height).max_height(height)
}

/// Shows the area, and scrolls to any of its widgets that is newly reached with the keyboard.
pub fn show<T>(area: ScrollArea, ui: &mut Ui, contents: impl FnOnce(&mut Ui) -> T) -> T {
    let follow_focus = |ui: &mut Ui| {
        let outside = focused_so_far(ui);
        let outcome = contents(ui);
        let inside = focused_so_far(ui).filter(|&focused| Some(focused) != outside);
        let id = inside.map(|(id, _)| id);
        let memo = ui.unique_id().with("focused");
        let before = ui.data_mut(|data| std::mem::replace(data.get_temp_mut_or_default(memo), id));
        if let Some((_, rect)) = inside
            && before != id
            && !ui.input(|input| input.pointer.any_down())
        {
            // A field's name may stand above it, and a slider under it.
            ui.scroll_to_rect(rect.expand2(vec2(0.0, style::em(ui))), None);
        }
        outcome
    };
    // A scroll bar that came or went during a drag would move the slider under the pointer.
    let memo = ui.next_auto_id().with("has a bar");
    let held = if is_in_drag(ui) { ui.data(|data| data.get_temp(memo)) } else { None };
    let visibility = match held {
        Some(true) => ScrollBarVisibility::AlwaysVisible,
        Some(false) => ScrollBarVisibility::AlwaysHidden,
        None => ScrollBarVisibility::VisibleWhenNeeded,
    };
    let shown = area.scroll_bar_visibility(visibility).show(ui, follow_focus);
    let has_bar = held.unwrap_or(shown.content_size.y > shown.inner_rect.height().ceil());
    ui.data_mut(|data| data.insert_temp(memo, has_bar));
    shown.inner
}

/// Like [`show`], for a text in a dialog, which the keys scroll wherever the focus is.
pub fn show_text(area: ScrollArea, ui: &mut Ui, contents: impl FnOnce(&mut Ui)) {
    show(area, ui, |ui| {
        by_page_keys(ui);
        by_keys(ui, [Key::ArrowUp, Key::ArrowDown], 3.0 * style::em(ui));
        by_keys(ui, [Key::Home, Key::End], 1000.0 * style::em(ui));
        contents(ui);
    });
}

/// Lets Page Up and Page Down scroll the area around `ui`.
pub fn by_page_keys(ui: &Ui) {
    by_keys(ui, [Key::PageUp, Key::PageDown], 0.85 * ui.clip_rect().height());
}

/// Moves the contents of the area around `ui` down by this much, as a finger does.
pub fn drag_by(ui: &Ui, distance: f32) {
    ui.scroll_with_delta_animation(vec2(0.0, distance), egui::style::ScrollAnimation::none());
}

/// Whether a widget is being dragged. The frame in which it is let go counts too, since a slider sets
/// its value once more then.
pub fn is_in_drag(ui: &Ui) -> bool {
    ui.ctx().dragged_id().or(ui.ctx().drag_stopped_id()).is_some()
}

fn by_keys(ui: &Ui, keys: [Key; 2], distance: f32) {
    let [up, down] = keys.map(|key| ui.input(|input| input.num_presses(key)) as f32);
    if up != down {
        ui.scroll_with_delta(vec2(0.0, (up - down) * distance));
    }
}

/// The widget that has the keyboard, and its place, if it has been drawn in this frame already.
fn focused_so_far(ui: &Ui) -> Option<(egui::Id, egui::Rect)> {
    let id = ui.memory(|memory| memory.focused())?;
    ui.ctx().viewport(|viewport| Some((id, viewport.this_pass.widgets.get(id)?.rect)))
}
