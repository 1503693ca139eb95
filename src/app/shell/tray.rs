//! The row of kept states at the foot of the window, and what can be done with them.

use egui::{Align2, Panel, Rect, Ui, UiBuilder, pos2, vec2};
use figure::Ink;

use super::window::{Dialog, Window};
use crate::app::widgets::{button, drop_down, entry, popup, primary_button, style};
use crate::app::{Action, Previews, Shared, TrayAction};
use crate::export::ExportKind;
use crate::export::thumbnails::THUMBNAIL_SIZE;
use crate::lesson::Lesson;
use crate::settings::{Carrier, Kept, MAX_KEPT, Settings};
use crate::subject::micrograph::Source;
use crate::subject::transform::SnapshotRequest;
use crate::subject::{Need, PinKind};

const WHOLE_TRAY: [(TrayAction, &str, &str); 3] = [
    (
        TrayAction::Present,
        "Present",
        "Show the kept states one after the other. Page Down and Page Up move through them.",
    ),
    (TrayAction::Compose, "As a figure…", "Lay the kept states out as one figure."),
    (
        TrayAction::Save,
        "As a lesson…",
        "Save the kept states as a lesson file, which opens as this tray again.",
    ),
];

/// The size of the button that opens a card's menu, in em.
const CORNER: egui::Vec2 = vec2(1.5, 1.3);

/// Shows the tray, if it holds anything.
pub fn show(ui: &mut Ui, previews: &mut Previews, shared: &mut Shared) {
    let tray = shared.document.tray.clone();
    if tray.is_empty() {
        return;
    }
    let em = style::em(ui);
    let is_small = ui.available_height() < 48.0 * em || style::is_upright(ui.ctx());
    let height = if is_small { 4.6 } else { 7.2 } * em;
    let panel = Panel::bottom("tray").exact_size(height).resizable(false);
    panel.frame(style::panel_frame(ui, Ink::Surface, 0.6, 0.4)).show(ui, |ui| {
        ui.horizontal_top(|ui| {
            ui.vertical(|ui| buttons(ui, is_small, &mut shared.actions));
            let height = height - 0.8 * em - ui.spacing().scroll.allocated_width();
            ui.style_mut().always_scroll_the_only_direction = true;
            egui::ScrollArea::horizontal().id_salt("kept").auto_shrink(false).show(ui, |ui| {
                ui.horizontal_top(|ui| {
                    // This is for the cards' small buttons. To set it once saves a copy of the style for each.
                    ui.spacing_mut().button_padding = vec2(0.25 * em, 0.0);
                    ui.spacing_mut().interact_size = em * CORNER;
                    for (index, state) in tray.iter().enumerate() {
                        card(ui, (index, state), height, previews, shared);
                    }
                });
            });
        });
    });
}

fn buttons(ui: &mut Ui, is_small: bool, actions: &mut Vec<Action>) {
    let [(present, name, tip), others @ ..] = WHOLE_TRAY;
    ui.set_width(if is_small { 5.0 } else { 8.2 } * style::em(ui));
    ui.spacing_mut().item_spacing.y = 0.25 * style::em(ui);
    ui.vertical_centered_justified(|ui| {
        if ui.add(primary_button(ui, name)).on_hover_text(tip).clicked() {
            actions.push(Action::Tray(present));
        }
        let mut show_others = |ui: &mut Ui| {
            for (action, name, tip) in others {
                if entry(ui, (name, tip), false) {
                    actions.push(Action::Tray(action));
                }
            }
        };
        if is_small {
            drop_down(ui, ("Make", "Save the kept states as a figure or a lesson."), show_others);
        } else {
            show_others(ui);
        }
    });
}

fn card(
    ui: &mut Ui,
    (index, state): (usize, &Kept),
    height: f32,
    previews: &mut Previews,
    shared: &mut Shared,
) {
    let em = style::em(ui);
    let margin = (0.2 * em).round();
    let picture_height = height - margin - CORNER.y * em;
    let picture_size =
        picture_height * vec2(THUMBNAIL_SIZE[0] as f32 / THUMBNAIL_SIZE[1] as f32, 1.0);
    let size = vec2((picture_size.x + 2.0 * margin).max(8.4 * em), height);
    // A card that is out of sight still takes the keyboard, which scrolls it into view.
    let response = ui.add(egui::Button::new(()).min_size(size).selected(state.is_pinned));
    let number = index + 1;
    let rect = response.rect;
    let response = response.accessible_name(format!("State {number}"));
    if response.gained_focus() {
        response.scroll_to_me(None);
    }
    if !ui.is_rect_visible(rect) {
        // The next cards keep their ids, as if this one had its menu.
        ui.skip_ahead_auto_ids(1);
        return;
    }
    let label = state.label();
    if response.clicked() {
        shared.actions.push(Action::Tray(TrayAction::Return(index)));
    }
    if response.hovered() {
        let title = state.settings.view.title;
        response.on_hover_text(format!("{title}: {label}. Click to return to it."));
    }
    let painter = ui.painter_at(rect.shrink(margin));
    let picture = Rect::from_center_size(
        pos2(rect.center().x, rect.top() + margin + picture_height / 2.0),
        picture_size,
    );
    painter.rect_filled(picture, 0, style::colour(ui, Ink::Paper));
    if let Some(texture) = previews.of(&state.settings, style::theme(ui), shared) {
        let whole = Rect::from_min_max(pos2(0.0, 0.0), pos2(1.0, 1.0));
        painter.image(texture.id(), picture, whole, egui::Color32::WHITE);
    }
    let font = egui::FontId::proportional(0.8 * em);
    let corner = Rect::from_min_max(rect.max - em * CORNER, rect.max);
    let at = pos2(rect.left() + 2.0 * margin, corner.center().y);
    let name = if state.is_pinned { format!("◉ {label}") } else { label };
    painter.with_clip_rect(rect.with_max_x(corner.left())).text(
        at,
        Align2::LEFT_CENTER,
        name,
        font,
        ui.visuals().text_color(),
    );
    let ui = &mut ui.new_child(UiBuilder::new().id_salt(index).max_rect(corner));
    let about =
        (&*format!("More on state {number}"), "Name, pin, move, update or remove this state.");
    popup(ui, egui::Button::new("⋯").frame_when_inactive(false), about, |ui| {
        ui.spacing_mut().interact_size = ui.ctx().global_style().spacing.interact_size;
        menu(ui, index, state, shared);
    });
}

fn menu(ui: &mut Ui, index: usize, state: &Kept, shared: &mut Shared) {
    let pin = if state.is_pinned { "Unpin" } else { "Pin over the present state" };
    let last = shared.document.tray.len() - 1;
    let entries = [
        (
            TrayAction::Describe(index),
            "Name, text and controls…",
            "Name this state, and choose what a talk shows with it.",
            true,
        ),
        (
            TrayAction::TogglePin(index),
            pin,
            "A pinned needle is drawn as an outline, and a pinned run as a curve.",
            state.settings.pin_kind().is_some(),
        ),
        (
            TrayAction::Update(index),
            "Update",
            "Replace this state with the present one. It keeps its name and its place.",
            true,
        ),
        (
            TrayAction::Move(index, index.saturating_sub(1)),
            "Move left",
            "Bring it one place forward.",
            index > 0,
        ),
        (TrayAction::Move(index, index + 1), "Move right", "Take it one place back.", index < last),
        (
            TrayAction::Remove(index),
            "Remove",
            "Take it out of the tray. Undo brings it back.",
            true,
        ),
        (TrayAction::Clear, "Remove all", "Empty the tray. Undo brings the states back.", true),
    ];
    for (action, name, tip, is_enabled) in entries {
        if ui.add_enabled_ui(is_enabled, |ui| button(ui, name, tip)).inner {
            shared.actions.push(Action::Tray(action));
            ui.close();
        }
    }
}

impl Window {
    pub(super) fn perform_on_tray(&mut self, action: TrayAction) {
        let document = &mut self.shared.document;
        let tray = document.tray.clone();
        match action {
            TrayAction::Return(index) => {
                let Some(state) = tray.get(index) else { return };
                let page = document.page.clone();
                self.receive(&state.settings, Carrier::Link);
                // The page and the pins are the user's, unless the state was kept for its pins.
                self.shared.document.edit(|draft| {
                    draft.page = page;
                    if state.is_pinned || state.settings.tray.is_empty() {
                        draft.tray = tray.clone();
                    }
                });
            }
            TrayAction::Describe(index) => self.dialog = Some(Dialog::State(index)),
            TrayAction::TogglePin(index) => {
                _ = document.edit(|draft| draft.tray.edit(index, |state| state.is_pinned ^= true));
            }
            TrayAction::Update(index) => {
                let Some(old) = tray.get(index) else { return };
                let new = if old.is_pinned { Kept::pin_of(document) } else { Kept::of(document) };
                let updated = if new.settings.view == old.settings.view {
                    Kept { settings: new.settings, ..old.clone() }
                } else {
                    Kept { name: old.name.clone(), text: old.text.clone(), is_pinned: false, ..new }
                };
                document.edit(|draft| draft.tray.edit(index, |state| *state = updated));
            }
            TrayAction::Move(from, to) => _ = document.edit(|draft| draft.tray.move_to(from, to)),
            TrayAction::Remove(index) => _ = document.edit(|draft| draft.tray.remove(index)),
            TrayAction::Clear => _ = document.edit(|draft| draft.tray = Default::default()),
            TrayAction::Present | TrayAction::Compose | TrayAction::Save if tray.is_empty() => {}
            TrayAction::Present => {
                self.start_lesson(Lesson::talk(tray.iter().cloned()), Lesson::FIRST_STEP);
            }
            TrayAction::Compose => self.open_export_of_tray(ExportKind::Pdf),
            TrayAction::Save => self.open_export_of_tray(ExportKind::Settings),
        }
    }

    /// Puts the present state into the tray. During a lesson, that is the tray which comes back afterwards.
    pub(super) fn keep(&mut self) {
        let state = Kept::of(&self.shared.document);
        let Shared { document, notices, .. } = &mut self.shared;
        if document.view.needs(Need::Micrograph)
            && document.options.micrograph.source == Source::None
        {
            notices.tell("There is nothing to keep yet. Open a picture first.");
            return;
        }
        let is_in_lesson = self.lesson.is_some();
        let document = self.lesson.as_mut().map_or(document, |lesson| &mut lesson.saved);
        if document.tray.len() >= MAX_KEPT {
            notices.tell(full_tray());
            return;
        }
        document.edit(|draft| draft.tray.push(state));
        if is_in_lesson {
            document.end_gesture();
            notices.tell("This state is kept. The tray shows it once you leave the lesson.");
        }
    }

    /// Keeps the present state, and draws it over those that follow. A second time takes the pin off.
    pub(super) fn pin(&mut self) {
        let Shared { document, notices, .. } = &mut self.shared;
        let state = Kept { is_pinned: true, ..Kept::of(document) };
        let has_curve = SnapshotRequest::of(&document.options, &document.parameters)
            .is_ok_and(|run| run.step > 0);
        match (document.pin_kind(), document.tray.position(&state)) {
            (None, _) => notices
                .tell("Only a needle, or the run of a crystal that has curves, can be pinned."),
            (Some(PinKind::Run), _) if !has_curve => notices.tell("There is no curve to pin yet."),
            (_, Some(index)) => self.perform_on_tray(TrayAction::TogglePin(index)),
            (_, None) if document.tray.len() >= MAX_KEPT => notices.tell(full_tray()),
            (_, None) => _ = document.edit(|draft| draft.tray.push(state)),
        }
    }

    /// Replaces the tray and the page with those of a talk or a composed figure.
    pub(super) fn take_tray(&mut self, arrived: &Settings) {
        self.leave_lesson();
        self.dialog = None;
        let Shared { document, notices, .. } = &mut self.shared;
        if document.tray.iter().any(|own| arrived.tray.position(own).is_none()) {
            notices.explain(
                "These states replace those that were in the tray. Undo brings yours back."
                    .to_owned(),
            );
        }
        document.edit(|draft| {
            draft.tray = arrived.tray.clone();
            draft.page = arrived.page.clone();
        });
        self.perform_on_tray(TrayAction::Return(0));
    }
}

fn full_tray() -> String {
    format!("The tray is full, with {MAX_KEPT} states. Remove one to make room.")
}
