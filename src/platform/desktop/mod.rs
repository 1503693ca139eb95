//! A program on a desktop: threads, real files and a window of its own.

pub(crate) mod files;
pub(crate) mod page;
mod runner;
pub(crate) mod store;
pub(crate) mod system;
pub(crate) mod window;

pub(crate) use runner::{Runner, spawn};
pub(crate) use system::Interrupt;

use super::{Abilities, Role};

pub(crate) const ABILITIES: Abilities =
    Abilities { has_folders: true, has_address: false, can_quit: true, may_refuse_copies: false };

pub(crate) fn role() -> Role {
    Role::Command
}
