//! On a desktop there is no web page around the window, so nothing comes from one or goes to one.

use std::path::PathBuf;

pub(crate) fn wake_on_arrival(_wake: impl Fn() + 'static) {}

pub(crate) fn pick_file() {}

pub(crate) fn arrived_file() -> Option<PathBuf> {
    None
}

pub(crate) fn arrived_fragment() -> Option<String> {
    None
}

pub(crate) fn show_fragment(_fragment: &str) {}

pub(crate) fn address() -> Option<String> {
    None
}

pub(crate) fn is_in_sight() -> bool {
    true
}

pub(crate) fn copy_text(_text: &str) {}

pub(crate) fn promise_picture() {}

pub(crate) fn deliver_picture(_png: Vec<u8>) {}

pub(crate) fn was_copied() -> Option<bool> {
    None
}

pub(crate) fn probe_wants(_topic: &str) -> bool {
    false
}

pub(crate) fn tell_probe(_topic: &str, _json: &str) {}
