//! Numbers and words as people read and type them.

mod choice;
pub mod decode;
pub mod dimension;
pub mod format;
mod number;
pub mod unit;

pub use choice::{Choice, either, fold, listed, nearest, parse_switch};
pub use number::{Limits, ValueError, parse_number, with_plain_minus};

pub use crate::choice;
