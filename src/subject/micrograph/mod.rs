//! The user's own picture, and the needles that are traced in it and fitted to it.

pub(crate) mod facts;
pub(crate) mod keys;
mod options;
mod results;
pub(crate) mod tables;
mod text;
pub(crate) mod views;
mod words;

pub(crate) use options::{Fitting, MicrographOptions, Outlined, PictureRequest, Source};
pub(crate) use results::{
    FitState, MicrographResults, NeighbourRequest, PictureError, PictureFitRequest, TraceRequest,
    check_picture_is_spared, open_picture,
};
pub(crate) use words::{fit_lines, fit_table, survey_lines, survey_table};
