//! What depends on the system: files, signals, the desktop, and surviving a panic.

#[cfg(feature = "program")]
pub(crate) mod desktop;
#[cfg(feature = "program")]
pub(crate) mod files;
mod guard;
#[cfg(feature = "program")]
mod interrupt;
#[cfg(feature = "program")]
pub(crate) mod terminal;

pub(crate) use guard::guarded;
#[cfg(feature = "program")]
pub(crate) use interrupt::Interrupt;
