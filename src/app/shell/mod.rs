//! The frame around the screens: the top bar, the canvas, the lessons and the dialogs.

mod arrangement;
mod canvas;
mod frame;
mod gestures;
mod keyboard;
mod lesson;
mod menu;
mod messages;
pub mod page;
mod perform;
mod stage;
mod toolbar;
mod tray;
mod window;

#[cfg(test)]
pub(crate) use canvas::Drawn;
pub(crate) use window::Window;
