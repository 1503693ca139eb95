//! The subjects' options joined into one document, and its form as text.
//!
//! One list of [`Key`]s serves flags, files, links, lessons and the window's fields.

mod arrival;
mod conflict;
mod draft;
mod entries;
mod file;
mod given_runs;
mod implied;
mod key;
pub(crate) mod keys;
mod lenient;
mod page;
mod reading;
mod reconcile;
mod state;
mod strict;
#[cfg(test)]
mod tests;
mod tray;
mod upgrade;
mod used;

pub(crate) use conflict::Conflict;
pub(crate) use draft::{Bookmark, Draft};
pub(crate) use entries::{
    Entry, EntryFault, FormatVersion, InputError, InputFault, Line, read_lines, read_sound_entries,
};
pub(crate) use file::{KEPT, TRAY, read_link};
pub(crate) use implied::{Given, TWIN_KEYS};
pub(crate) use key::Key;
pub(crate) use keys::{KEYS, SYMBOLS, spelled_out};
pub(crate) use page::PageSize;
pub(crate) use reading::{FlagError, Reading, Salvaged};
pub(crate) use state::Settings;
pub(crate) use tray::{Kept, MAX_KEPT, MAX_PINS, Tray};
pub(crate) use upgrade::to_true_energy;
pub(crate) use used::Carrier;
