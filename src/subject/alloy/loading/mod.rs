//! What an alloy does under load, in per cent, MPa and °C.

pub(crate) mod keys;
mod law;
pub(crate) mod tables;
mod trials;
pub(crate) mod views;
mod words;

pub(crate) use law::{FittedLaw, slope_in_tension};
pub(crate) use trials::{Trials, detwinning_stress, drag_step};
pub(crate) use words::{law_readings, shown_candidates, strain_readings};
