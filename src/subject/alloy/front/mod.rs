//! The front between an alloy's twins and austenite, and the twin spacing that follows from it.

mod pattern;
mod results;
mod sampled;
pub(crate) mod tables;
pub(crate) mod views;
mod words;

pub(crate) use results::{FrontRequest, FrontResults};
pub(crate) use sampled::SampledFront;
pub(crate) use words::{
    constants_in_words, front_readings, front_warnings, spacing_readings, spacing_warnings,
};
