//! Controls and drawing that any screen may use.

mod basics;
pub mod field;
pub mod gallery;
mod handles;
pub mod paint;
mod path_field;
pub mod plots;
mod pointing;
pub mod scrolling;
mod slider;
pub mod style;

pub(crate) use basics::{
    aside, button, card, checkbox, coloured, drop_down, entry, fold, from_left, from_right,
    named_values, one_line, play_button, popup, primary_button, prose, toggle, warning,
};
pub(crate) use field::Field;
pub(crate) use handles::{Grasp, Handles};
pub(crate) use path_field::{PathField, Purpose};
pub(crate) use pointing::{Gesture, Pointer, PointerUse, Pointing, on_page, pinch_centre};
pub(crate) use scrolling::{is_in_drag, side_area};
pub(crate) use slider::{Slider, Spread};
