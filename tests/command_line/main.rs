//! The `needles` binary, as scripts use it.

mod alloy;
mod alloy_needle;
mod awkward;
mod binary;
mod compose;
mod front;
mod input;
mod needle;
mod output;
mod pictures;
mod transform;
#[cfg(unix)]
mod unix;
