//! The frame around the screens: the top bar, the canvas, the lessons and the dialogs.

mod address;
mod arrangement;
mod canvas;
mod frame;
mod keyboard;
mod lesson;
mod menu;
mod perform;
pub mod probe;
mod toolbar;
mod window;

pub(crate) use window::Window;
