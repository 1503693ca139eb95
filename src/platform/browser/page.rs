//! The web page around the window: what arrives there, and its address.

use std::path::PathBuf;

use wasm_bindgen::closure::Closure;

use super::host;
pub(crate) use super::host::{
    copy_text, deliver_picture, is_in_sight, promise_picture, was_copied,
};
// A test or the benchmark may have put a probe into the page. A user's page has none.
pub(crate) use super::host::{pick_file, probe_wants, show_fragment, tell_probe};

pub(crate) fn wake_on_arrival(wake: impl Fn() + 'static) {
    host::on_arrival(Closure::<dyn Fn()>::new(wake).into_js_value());
}

/// A file that has been picked or dropped since the last call.
pub(crate) fn arrived_file() -> Option<PathBuf> {
    host::take_file().map(PathBuf::from)
}

/// What follows the `#` of the address, at the start and whenever the user has changed it.
pub(crate) fn arrived_fragment() -> Option<String> {
    host::take_fragment()
}

/// The address of the HTML file.
pub(crate) fn address() -> Option<String> {
    Some(host::address())
}
