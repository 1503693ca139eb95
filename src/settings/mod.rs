//! The subjects' options joined into one document, and its form as text.
//!
//! One list of [`Key`]s serves flags, files, links, lessons and the window's fields.

mod arrival;
mod conflict;
mod controls;
mod draft;
mod entries;
mod file;
mod flags;
mod glide;
mod implied;
mod key;
pub(crate) mod keys;
mod lenient;
mod link;
mod page;
mod paths;
mod reading;
mod reconcile;
mod state;
mod strict;
mod symbols;
mod syntax;
#[cfg(test)]
mod tests;
mod upgrade;
mod used;

pub(crate) use conflict::Conflict;
pub(crate) use draft::{Bookmark, Draft};
pub(crate) use entries::{Entry, FormatVersion, InputError, Line};
pub(crate) use flags::FlagError;
pub(crate) use implied::{Given, TWIN_KEYS};
pub(crate) use key::Key;
pub(crate) use keys::KEYS;
pub(crate) use link::read_link;
pub(crate) use page::{Page, PageSize};
pub(crate) use reading::Reading;
pub(crate) use state::Settings;
pub(crate) use symbols::{SYMBOLS, spelled_out};
pub(crate) use syntax::{read_entries, read_lines, read_sound_entries};
pub(crate) use upgrade::to_true_energy;
pub(crate) use used::Carrier;
