//! What an alloy does under load, in per cent, MPa and °C.

mod cycle;
pub(crate) mod facts;
pub(crate) mod keys;
mod law;
pub(crate) mod tables;
mod trials;
pub(crate) mod views;
mod words;

pub(crate) use cycle::detwinning_stress;
pub(crate) use law::{FittedLaw, slope_in_tension};
pub(crate) use trials::{Trials, drag_step};
pub(crate) use words::{law_readings, strain_readings};
