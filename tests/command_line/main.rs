//! The `needles` binary, as scripts use it.

mod alloy;
mod alloy_needle;
mod awkward;
mod binary;
mod front;
mod input;
mod loading;
mod micrograph;
mod output;
mod pictures;
mod solve;
mod stored;
mod study;
mod transform;
mod warnings;
