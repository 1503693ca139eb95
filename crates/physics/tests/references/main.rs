//! The library against reference results, through its public names.

mod accuracy;
mod alloy_needle;
mod front;
mod kinds;
mod range;
mod transform;
