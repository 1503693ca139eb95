//! The one slider, for a mouse, a finger and the keyboard.

use base::notation::{Limits, format};
use egui::{Id, Ui};
use figure::Ink;

use super::{scrolling, style};
use crate::subject::Travel;

/// A round value catches the handle from this many points away.
const CATCH: f64 = 2.5;
/// A notch catches the handle from this many points away.
const NOTCH_CATCH: f64 = 7.0;
/// A finger has shown its direction once it has moved this many points.
const MIN_SWIPE: f32 = 7.0;

pub struct Slider<'a> {
    pub name: &'a str,
    pub tip: &'a str,
    pub limits: Limits,
    pub spread: Spread,
    pub width: f32,
}

/// Which values a slider takes.
#[derive(Clone, Copy, PartialEq)]
pub enum Spread {
    /// Multiples of this step.
    Steps(f64),
    /// Two or three significant digits, spaced logarithmically.
    Logarithmic,
    /// Any value. Such a slider has no natural start, so its rail is not filled.
    Smooth,
}

/// What the finger on the screen is doing.
#[derive(Clone, Copy, Default, PartialEq)]
enum Swipe {
    /// The finger is sliding sideways, or there is none.
    #[default]
    Sliding,
    Undecided,
    Scrolling,
}

impl<'a> Slider<'a> {
    /// The slider of a key whose whole range is `own`.
    pub fn travelling(
        name: &'a str,
        tip: &'a str,
        own: Limits,
        travel: Travel,
        width: f32,
    ) -> Self {
        let (limits, spread) = match travel {
            Travel::Even(step) => (own, Spread::Steps(step)),
            Travel::Within(part, step) => (part, Spread::Steps(step)),
            Travel::Whole(last) => (Limits::whole(1, last), Spread::Steps(1.0)),
            Travel::Log => (own, Spread::Logarithmic),
            Travel::LogWithin(part) => (part, Spread::Logarithmic),
        };
        Self { name, tip, limits, spread, width }
    }

    /// A slider for the steps of a run, from 0 to `last`.
    pub fn timeline(tip: &'a str, last: u32, width: f32) -> Self {
        let limits = Limits::whole(0, last);
        Self { name: "Timeline", tip, limits, spread: Spread::Steps(1.0), width }
    }

    /// Returns the new value, if the user has moved it.
    pub fn show(&self, ui: &mut Ui, value: f64) -> Option<f64> {
        self.show_with_notch(ui, value, None)
    }

    /// Like [`Self::show`], with a marked value at which the handle catches. The slider must not be
    /// logarithmic.
    pub fn show_with_notch(&self, ui: &mut Ui, value: f64, notch: Option<f64>) -> Option<f64> {
        let swipe = Swipe::update(ui);
        let mut moved = None;
        let get_set = |wanted: Option<f64>| {
            if wanted.is_some() && swipe == Swipe::Sliding {
                moved = wanted;
            }
            moved.unwrap_or(value)
        };
        let slider = egui::Slider::from_get_set(self.limits.min..=self.limits.max, get_set)
            .show_value(false)
            .smart_aim(false)
            .clamping(egui::SliderClamping::Edits)
            .trailing_fill(self.spread != Spread::Smooth)
            .logarithmic(self.spread == Spread::Logarithmic)
            .step_by(if let Spread::Steps(step) = self.spread { step } else { 0.0 });
        let styled = |ui: &mut Ui| {
            ui.spacing_mut().slider_width = self.width;
            ui.visuals_mut().selection.bg_fill = style::colour(ui, Ink::Accent);
            ui.add(slider).accessible_name(self.name)
        };
        let response = ui.scope(styled).inner;
        let Limits { min, max, .. } = self.limits;
        if let Some(notch) = notch {
            // The toolkit keeps the handle's radius free at either end of the rail.
            let rail = response.rect.shrink2(egui::vec2(response.rect.height() / 2.5, 0.0));
            let x = rail.lerp_inside([((notch - min) / (max - min)) as f32, 0.0]).x;
            ui.painter().vline(
                x,
                rail.y_range().shrink(0.2 * rail.height()),
                (2.0, style::colour(ui, Ink::Highlight)),
            );
        }
        let is_pointed = response.is_pointer_button_down_on() || response.drag_stopped();
        if swipe == Swipe::Scrolling && response.dragged() {
            scrolling::drag_by(ui, response.drag_delta().y);
        } else if is_pointed && swipe == Swipe::Sliding {
            // Once it is touched it takes the arrow keys, and its tooltip keeps away.
            response.request_focus();
        }
        if response.has_focus() {
            ui.data_mut(|data| data.insert_temp(Id::unique("focused slider"), response.id));
        } else {
            response.on_hover_text(self.tip);
        }
        let moved = moved.filter(|&moved| moved != value)?;
        let is_near =
            |notch: f64| (moved - notch).abs() < NOTCH_CATCH * (max - min) / f64::from(self.width);
        let tidy = match notch {
            Some(notch) if is_pointed && is_near(notch) => notch,
            Some(notch) if !is_pointed && (value - notch) * (moved - notch) < 0.0 => notch,
            _ if is_pointed => self.caught(moved),
            _ => self.stepped(value, moved),
        };
        let tidy = self.limits.clamp(tidy);
        (tidy != value).then_some(tidy)
    }

    /// The nearest value that the slider takes.
    pub fn nearest(&self, value: f64) -> f64 {
        let value = self.limits.clamp(value);
        self.limits.clamp(match self.spread {
            Spread::Steps(step) => multiple(value, step),
            Spread::Logarithmic | Spread::Smooth => format::rounded(value, 3),
        })
    }

    /// The roundest value near the pointer.
    fn caught(&self, pointed: f64) -> f64 {
        let Limits { min, max, .. } = self.limits;
        let (range, steps) = match self.spread {
            Spread::Smooth => return pointed,
            Spread::Steps(step) => (max - min, [10.0 * step, step, step]),
            Spread::Logarithmic => (
                pointed * (max / min).ln(),
                [5.0, 1.0, 0.1].map(|part| part * second_digit(pointed)),
            ),
        };
        let reach = CATCH * range / f64::from(self.width);
        let catches = |&step: &f64| (multiple(pointed, step) - pointed).abs() < reach;
        let [.., finest] = steps;
        multiple(pointed, steps.into_iter().find(catches).unwrap_or(finest))
    }

    /// The value after an arrow key has moved it from `before`.
    fn stepped(&self, before: f64, moved: f64) -> f64 {
        match self.spread {
            Spread::Smooth => moved,
            Spread::Steps(step) => multiple(moved, step),
            Spread::Logarithmic => {
                let step = second_digit(moved);
                let steps = format::rounded(moved / step, 6);
                multiple(step * if moved > before { steps.ceil() } else { steps.floor() }, step)
            }
        }
    }
}

/// Whether the keyboard is free, or with a slider, which has no use for Space.
pub fn leaves_space(ui: &Ui) -> bool {
    let slider = ui.data(|data| data.get_temp(Id::unique("focused slider")));
    ui.memory(|memory| memory.focused()).is_none_or(|focused| Some(focused) == slider)
}

/// What a one in the second significant digit of `value` is worth.
fn second_digit(value: f64) -> f64 {
    10_f64.powf(value.log10().floor() - 1.0)
}

fn multiple(value: f64, step: f64) -> f64 {
    format::rounded((value / step).round() * step, 9)
}

impl Swipe {
    /// Reads what the finger is doing now. One that lands on a slider may only mean to scroll the panel,
    /// so the slider waits to see.
    fn update(ui: &Ui) -> Self {
        let id = Id::unique("swipe");
        let before: Self = ui.data(|data| data.get_temp(id)).unwrap_or_default();
        let now = ui.input(|input| {
            let pointer = &input.pointer;
            let distance = pointer
                .latest_pos()
                .zip(pointer.press_origin())
                .map(|(at, origin)| (at - origin).abs());
            match (before, distance) {
                // A browser tells of the press a frame before it tells of the finger.
                _ if pointer.any_pressed() => Self::Undecided,
                (Self::Undecided, _) if !input.any_touches() => Self::Sliding,
                (Self::Undecided, Some(distance)) if distance.max_elem() < MIN_SWIPE => {
                    Self::Undecided
                }
                (Self::Undecided, Some(distance)) if distance.y > distance.x => Self::Scrolling,
                (Self::Scrolling, _) if pointer.any_down() || pointer.any_released() => {
                    Self::Scrolling
                }
                _ => Self::Sliding,
            }
        });
        ui.data_mut(|data| data.insert_temp(id, now));
        now
    }
}
