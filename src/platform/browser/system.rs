//! What a page has of the system's services.

use std::io;

/// A browser opens its clipboard only to files and to pages that come by HTTPS.
pub(crate) use super::host::has_clipboard;
use crate::platform::CopyError;

pub(crate) fn takes_dropped_files() -> bool {
    true
}

/// Always `None`, since the page itself copies pictures.
pub(crate) fn png_copier() -> Option<impl Fn(&[u8]) -> Result<(), CopyError>> {
    None::<fn(&[u8]) -> _>
}

pub(crate) fn hand_over_to_a_copy_without_console() -> io::Result<bool> {
    Ok(false)
}

pub(crate) fn tell_without_console(_failure: &str) {}

/// Stands in for the desktop's signals, none of which ever comes to a page.
#[derive(Default)]
pub(crate) struct Interrupt {}

impl Interrupt {
    pub fn catch() -> io::Result<Self> {
        Ok(Self {})
    }

    pub fn exit_code(&self) -> Option<u8> {
        None
    }
}

/// Sends warnings to the browser's console.
pub(crate) fn start_log() {
    // It fails only if there is a logger already, which then hears of it.
    if let Err(error) = eframe::WebLogger::init(log::LevelFilter::Warn) {
        log::warn!("{error}");
    }
}
