//! Numbers and words as people read and type them.

mod choice;
#[cfg(feature = "program")]
pub(crate) mod decode;
pub(crate) mod dimension;
pub(crate) mod format;
mod number;
pub(crate) mod unit;

pub(crate) use choice::{Choice, choice, either, fold, listed, nearest, parse_switch};
pub(crate) use number::{Limits, ValueError, parse_number, with_plain_minus};
