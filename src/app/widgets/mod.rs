//! Controls and drawing that any screen may use.

mod basics;
pub mod field;
pub mod gallery;
pub mod menu;

pub mod paint;
mod path_field;
pub mod plots;
mod pointing;
pub mod prose;

pub mod scrolling;
mod slider;
pub mod style;
mod textured_grid;
mod tiles;
mod zoom;

pub(crate) use basics::{
    aside, button, card, coloured, fold, from_left, from_right, named_values, one_line,
    play_button, primary_button,
};
pub(crate) use field::Field;
pub(crate) use menu::{drop_down, entry, popup};
pub(crate) use path_field::{PathField, Purpose};
pub(crate) use pointing::{Pointer, PointerUse, Pointing, on_page};
pub(crate) use scrolling::{is_in_drag, side_area};
pub(crate) use slider::{Slider, Spread};
pub(crate) use zoom::{Gesture, pinch_centre};
