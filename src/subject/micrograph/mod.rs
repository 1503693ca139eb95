//! The user's own picture, and the needles that are traced in it and fitted to it.

pub(crate) mod facts;
pub(crate) mod keys;
mod open;
mod options;
mod results;
pub(crate) mod tables;
mod text;
pub(crate) mod views;
mod words;

pub(crate) use open::{PictureError, describe_picture, open_picture, spare_picture};
pub(crate) use options::{Fitting, MicrographOptions, Outlined, PictureRequest, Source};
pub(crate) use results::{
    FitState, MicrographResults, NeighbourRequest, PictureFitRequest, TraceRequest,
};
pub(crate) use tables::FIT;
pub(crate) use words::fit::{fit_lines, fit_sentence, fit_table, fit_warning};
pub(crate) use words::traces::{survey_lines, survey_table};
