//! A program in a web page: Web Workers, picked and downloaded files, and a canvas.
//! Its other half is the JavaScript in `assets/web`.

pub(crate) mod files;
mod host;
pub(crate) mod page;
mod runner;
pub(crate) mod store;
pub(crate) mod system;
pub(crate) mod window;

pub(crate) use runner::{Runner, spawn};
pub(crate) use system::Interrupt;

use super::{Abilities, Role};

pub(crate) const ABILITIES: Abilities =
    Abilities { has_folders: false, has_address: true, can_quit: false, may_refuse_copies: true };

/// What this instance is for. The function is inlined so that the command line, which no page
/// reaches, is left out of the file.
#[inline(always)]
pub(crate) fn role() -> Role {
    // A panic ends the instance, so this is the last chance to tell of it.
    std::panic::set_hook(Box::new(|panic| {
        host::panicked(panic.payload_as_str().unwrap_or("no reason given"));
    }));
    if host::is_page() { Role::Page } else { Role::Helper }
}
