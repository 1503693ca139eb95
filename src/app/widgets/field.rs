//! Fields and sliders for one key of the settings.
//!
//! egui's own number field rounds on Tab, commits on Escape, and swallows what it cannot read.
//! This one changes nothing unless the user typed, and says what is wrong with a bad value.

use base::notation::{Choice, Limits, format};
use egui::text::{CCursor, CCursorRange};
use egui::{Align2, Response, RichText, TextEdit, TextStyle, Ui};
use figure::Ink;
use physics::alloy::is_cif;

use super::{Slider, fold, from_right, style, warning};
use crate::app::{Document, SetError};
use crate::settings::{Draft, Key};
use crate::subject::{Travel, Widget};

const MAX_TYPED_LENGTH: usize = 4000;

pub struct Field {
    key: &'static Key,
    widget: Widget,
    /// The number that stands for `auto`.
    automatic: Option<f64>,
    /// The text that stands for `auto`, if the value is no plain number.
    automatic_text: Option<String>,
    is_following: bool,
    /// What the box multiplies the value by, if it shows it in another unit.
    factor: Option<f64>,
    prepare: fn(&mut Draft),
    scope: u64,
}

#[derive(Clone, Default)]
struct Typing {
    text: Option<String>,
    refusal: Option<Refusal>,
    /// What the box showed in the last frame.
    shown: String,
}

impl Typing {
    fn refused_text(&self) -> Option<String> {
        self.refusal.as_ref()?.typed.clone()
    }
}

#[derive(Clone)]
struct Refusal {
    message: String,
    /// The refused text. It stays in the box, so that the user can correct it.
    typed: Option<String>,
    /// The refusal ends when this changes.
    state: KeyState,
}

#[derive(Clone, PartialEq)]
struct KeyState {
    value: String,
    fresh_starts: u64,
}

impl Field {
    /// The field as its key declares it.
    pub fn of(key: &'static Key) -> Self {
        Self {
            key,
            widget: key.widget.unwrap_or(Widget::new(key.name, key.help)),
            automatic: None,
            automatic_text: None,
            is_following: false,
            factor: None,
            prepare: |_| (),
            scope: 0,
        }
    }

    /// A plain box, for a place where the key's own label would not fit.
    pub fn new(key: &'static Key, label: &'static str, tip: &'static str) -> Self {
        Self { widget: Widget::new(label, tip), ..Self::of(key) }
    }

    /// `prepare` changes the draft before the key is set in it.
    pub fn prepared_by(self, prepare: fn(&mut Draft)) -> Self {
        Self { prepare, ..self }
    }

    /// Gives the field a scope. Text that was refused in one scope is not shown in another.
    pub fn in_scope(self, scope: u64) -> Self {
        Self { scope, ..self }
    }

    pub fn automatic(self, value: f64) -> Self {
        Self { automatic: Some(value), ..self }
    }

    pub fn automatic_text(self, text: String) -> Self {
        Self { automatic_text: Some(text), ..self }
    }

    /// Like [`Self::automatic`], for a value that is no mere default, and so is not shown in grey.
    pub fn following(self, value: f64) -> Self {
        Self { is_following: true, ..self.automatic(value) }
    }

    pub fn wide(self, width: f32) -> Self {
        Self { widget: self.widget.wide(width), ..self }
    }

    /// Sets the range of the slider, where that depends on other settings.
    pub fn travel(self, travel: Travel) -> Self {
        Self { widget: self.widget.slider(travel), ..self }
    }

    pub fn times(self, factor: f64) -> Self {
        Self { factor: Some(factor), ..self }
    }

    /// The name on the left, the box on the right, and any complaint below.
    pub fn row(&self, ui: &mut Ui, document: &mut Document) {
        let id = self.typing_id();
        let mut typing: Typing = ui.data_mut(|data| data.get_temp(id)).unwrap_or_default();
        typing.refusal.take_if(|refusal| refusal.state != self.state(document));
        ui.horizontal(|ui| {
            ui.label(RichText::new(self.widget.label).text_style(self.text_style()))
                .on_hover_text(self.widget.tip);
            from_right(ui, |ui| self.text_box(ui, document, &mut typing));
        });
        if let Some(Refusal { message, .. }) = &typing.refusal {
            warning(ui, message);
        }
        ui.data_mut(|data| data.insert_temp(id, typing));
    }

    /// The field's name, if its box holds text that has been refused.
    pub fn name_if_refused(&self, ui: &Ui) -> Option<&'static str> {
        let typing: Typing = ui.data(|data| data.get_temp(self.typing_id()))?;
        typing.refusal.map(|_| self.widget.label)
    }

    /// The row, only as wide as it must be.
    pub fn snug_row(&self, ui: &mut Ui, document: &mut Document) {
        let font = self.text_style().resolve(ui.style());
        let name = ui.painter().layout_no_wrap(
            self.widget.label.to_owned(),
            font,
            egui::Color32::PLACEHOLDER,
        );
        ui.set_width(name.size().x + (self.widget.width + 0.6) * style::em(ui));
        self.row(ui, document);
    }

    /// The row, and its slider if it has one. Within a row of other things, all stand side by side.
    pub fn show(&self, ui: &mut Ui, document: &mut Document) {
        let Some(travel) = self.widget.travel else {
            self.row(ui, document);
            return;
        };
        // Its own scope keeps the slider's identity when the complaint above it comes and goes.
        if ui.layout().is_horizontal() {
            let widget = Widget { is_large: false, width: 4.6, ..self.widget };
            let small = Self { widget, automatic_text: self.automatic_text.clone(), ..*self };
            ui.push_id(self.key.name, |ui| ui.vertical(|ui| small.snug_row(ui, document)));
        } else {
            ui.push_id(self.key.name, |ui| ui.vertical(|ui| self.row(ui, document)));
        }
        let Some(own) = self.key.limits() else { return };
        let Some(value) = document.number_value(self.key).or(self.automatic) else { return };
        let Widget { label, tip, .. } = self.widget;
        let slider = Slider::travelling(label, tip, own, travel, ui.available_width());
        if let Some(moved) = slider.show(ui, value)
            && let Err(error) = self.commit(document, &own.text(moved))
        {
            let refusal = Some(self.refusal(&error, None, document));
            ui.data_mut(|data| {
                data.insert_temp(self.typing_id(), Typing { refusal, ..Typing::default() })
            });
        }
    }

    /// Sets the key as its slider would. At a value that the settings refuse, the drag just stops.
    pub fn move_to(&self, document: &mut Document, wanted: f64) {
        let Some(own) = self.key.limits().filter(|_| wanted.is_finite()) else { return };
        let travel = self.widget.travel.unwrap_or(Travel::Log);
        let value = Slider::travelling("", "", own, travel, 0.0).nearest(wanted);
        if document.number_value(self.key) != Some(value) {
            _ = self.commit(document, &own.text(value));
        }
    }

    fn text_style(&self) -> TextStyle {
        if self.widget.is_large { TextStyle::Heading } else { TextStyle::Body }
    }

    fn refusal(&self, error: &SetError, typed: Option<String>, document: &Document) -> Refusal {
        Refusal { message: error.to_string(), typed, state: self.state(document) }
    }

    fn state(&self, document: &Document) -> KeyState {
        KeyState { value: document.written(self.key), fresh_starts: document.fresh_starts() }
    }

    /// Sets the key from the lines of a CIF file that are pasted. The box itself would join them.
    fn take_pasted_file(&self, ui: &Ui, document: &mut Document, typing: &mut Typing) {
        let is_file =
            |event: &mut egui::Event| matches!(event, egui::Event::Paste(text) if is_cif(text));
        let pasted = ui.input_mut(|input| input.events.extract_if(.., is_file).last());
        let Some(egui::Event::Paste(text)) = pasted else { return };
        typing.text = None;
        typing.refusal =
            self.commit(document, &text).err().map(|error| self.refusal(&error, None, document));
    }

    fn typing_id(&self) -> egui::Id {
        egui::Id::unique(("typing", self.key.name, self.widget.label, self.scope))
    }

    fn text_box(&self, ui: &mut Ui, document: &mut Document, typing: &mut Typing) {
        let id = egui::Id::unique(("box", self.key.name, self.widget.label));
        let has_focus = ui.memory(|memory| memory.has_focus(id));
        if has_focus {
            self.take_pasted_file(ui, document, typing);
        }
        let number = document.number_value(self.key);
        let is_automatic = self.automatic_text.is_some()
            || (number.is_none() && self.automatic.is_some() && !self.is_following);
        let typed = typing.text.clone().or_else(|| typing.refused_text());
        let ink = if is_automatic && typed.is_none() { Ink::Muted } else { Ink::Text };
        let mut text = typed.unwrap_or_else(|| self.shown_text(number, document));
        // The value of the field before may change this one's, just after Tab has selected it.
        if has_focus && typing.text.is_none() && typing.shown != text {
            select_all(ui, id, &text);
        }
        typing.shown.clone_from(&text);
        let is_long = self.key.is_text();
        let new_line = egui::KeyboardShortcut::new(egui::Modifiers::SHIFT, egui::Key::Enter);
        let editor = if is_long {
            TextEdit::multiline(&mut text).desired_rows(1).return_key(new_line)
        } else {
            TextEdit::singleline(&mut text)
        };
        let align =
            if self.key.limits().is_some() { Align2::RIGHT_CENTER } else { Align2::LEFT_CENTER };
        let output = editor
            .id(id)
            .font(self.text_style())
            .desired_width(self.widget.width * style::em(ui))
            .align(align)
            .text_color(style::colour(ui, ink))
            .char_limit(MAX_TYPED_LENGTH)
            .show(ui);
        let name = format!("{} value", self.widget.label);
        let response = output.response.response.clone().accessible_name(name);
        // Only a box under the pointer needs the words of its tip.
        let response =
            if response.hovered() { response.on_hover_text(self.tip()) } else { response };
        if response.gained_focus() {
            select_all(ui, id, &text);
        }
        if response.changed() {
            typing.text = Some(text);
        }
        if is_long
            && ui.input(|input| input.key_pressed(egui::Key::Enter) && !input.modifiers.shift)
        {
            response.surrender_focus();
        }
        self.finish_typing(ui, &response, document, typing);
    }

    fn tip(&self) -> String {
        let allowed =
            self.shown_limits().map_or_else(|| self.key.allowed(), |limits| limits.to_string());
        format!("{} Type {allowed}.", self.widget.tip)
    }

    /// Sets the key once the box has lost the keyboard, unless that was by Escape.
    fn finish_typing(
        &self,
        ui: &Ui,
        response: &Response,
        document: &mut Document,
        typing: &mut Typing,
    ) {
        let is_left_by = |key| response.lost_focus() && ui.input(|input| input.key_pressed(key));
        if is_left_by(egui::Key::Escape) {
            *typing = Typing::default();
            return;
        }
        if response.has_focus() {
            return;
        }
        let mut text = typing.text.take();
        // Enter tries a refused text again, since another setting may have changed for it.
        if text.is_none() && is_left_by(egui::Key::Enter) {
            text = typing.refused_text();
        }
        if let Some(text) = text {
            let outcome = self.commit_typed(document, &text);
            typing.refusal = outcome.err().map(|error| self.refusal(&error, Some(text), document));
        }
    }

    /// What the box shows while nothing is typed. `number` is the key's value, if it is a number.
    fn shown_text(&self, number: Option<f64>, document: &Document) -> String {
        let factor = self.factor.unwrap_or(1.0);
        let value = match (number, self.automatic) {
            (Some(number), _) => number * factor,
            (None, Some(automatic)) => format::rounded(automatic * factor, 4),
            (None, None) => {
                return self.automatic_text.clone().unwrap_or_else(|| document.text(self.key));
            }
        };
        // A real quantity is shown as it is typed, with its unit.
        if let Some(limits) = self.key.limits()
            && limits.dimension.is_some_and(|unit| unit.needs_unit)
        {
            return limits.text(value);
        }
        match self.widget.decimals {
            Some(count) => format::fixed(value, count),
            None => format::short(value),
        }
    }

    /// The range in the box's unit, if that is not the key's.
    fn shown_limits(&self) -> Option<Limits> {
        let (limits, factor) = self.key.limits().zip(self.factor)?;
        Some(Limits::new(limits.min * factor, format::rounded(limits.max * factor, 3)))
    }

    fn commit_typed(&self, document: &mut Document, text: &str) -> Result<(), SetError> {
        let Some((shown, own)) = self.shown_limits().zip(self.key.limits()) else {
            return self.commit(document, text);
        };
        let typed = shown.parse(text)?;
        let value =
            self.factor.filter(|&factor| factor > 0.0).map_or(own.min, |factor| typed / factor);
        self.commit(document, &own.text(own.clamp(format::rounded(value, 4))))
    }

    fn commit(&self, document: &mut Document, text: &str) -> Result<(), SetError> {
        document.set(self.key, text, self.prepare)
    }
}

fn select_all(ui: &Ui, id: egui::Id, text: &str) {
    let mut state = TextEdit::load_state(ui.ctx(), id).unwrap_or_default();
    let all = CCursorRange::two(CCursor::new(0), CCursor::new(text.chars().count()));
    state.cursor.set_char_range(Some(all));
    state.store(ui.ctx(), id);
}

/// A name and a row of buttons. Returns the one that was newly chosen.
pub fn buttons<T: Choice>(ui: &mut Ui, name: &str, tip: &str, current: T) -> Option<T> {
    let mut chosen = None;
    ui.horizontal_wrapped(|ui| {
        if !name.is_empty() {
            ui.label(name).on_hover_text(tip);
        }
        ui.spacing_mut().item_spacing.x = 3.0;
        for &option in T::ALL {
            let button = egui::Button::new(option.label())
                .selected(option == current)
                .wrap_mode(egui::TextWrapMode::Extend);
            if ui.add(button).on_hover_text(tip).clicked() && option != current {
                chosen = Some(option);
            }
        }
    });
    chosen
}

/// A drop-down list. Returns the entry that was newly chosen.
pub fn list<'a, T: Copy + PartialEq>(
    ui: &mut Ui,
    (name, tip): (&str, &str),
    current: &str,
    width: f32,
    options: impl IntoIterator<Item = (T, &'a str)>,
) -> Option<T> {
    // A second popup would close the menu, so there the entries stand in the open.
    let mut chosen = None;
    if egui::containers::menu::is_in_menu(ui) {
        ui.vertical(|ui| {
            for (option, label) in options {
                if ui.radio(label == current, label).on_hover_text(tip).clicked() {
                    chosen = Some((option, label));
                }
            }
        });
    } else {
        let closed = egui::ComboBox::from_id_salt(name).selected_text(current).width(width);
        let list = closed.show_ui(ui, |ui| {
            for (option, label) in options {
                if ui.selectable_label(label == current, label).clicked() {
                    chosen = Some((option, label));
                }
            }
            // The list closes by itself only after a click, and not after a choice by keyboard.
            if chosen.is_some() {
                ui.close();
            }
        });
        list.response.accessible_name(name).on_hover_text(tip);
    }
    let (option, label) = chosen?;
    (label != current).then_some(option)
}

pub fn labelled<T: Choice>() -> impl Iterator<Item = (T, &'static str)> {
    T::ALL.iter().map(|&option| (option, option.label()))
}

/// A fold with one row for each field.
pub fn folded(
    ui: &mut Ui,
    (title, tip): (&str, &str),
    fields: impl IntoIterator<Item = Field>,
    document: &mut Document,
) {
    fold(ui, title, tip, |ui| {
        for field in fields {
            field.row(ui, document);
        }
    });
}
