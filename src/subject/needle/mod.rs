//! The needle of least energy: why it has its shape, what changes it, and how it is computed.

mod emblem;
pub(super) mod facts;
mod frames;
mod framing;
pub(crate) mod keys;
mod material;
mod options;
mod own_shape;
mod paper;
pub(super) mod parts;
mod requests;
mod results;
pub(crate) mod tables;
pub(crate) mod views;
pub(super) mod words;

pub(crate) use emblem::needle_emblem;
pub(crate) use frames::{replay_frames, sweep_frames};
pub(crate) use framing::Framing;
pub(crate) use material::{MaterialOptions, NeedleMaterial};
pub(crate) use options::{MapQuantity, NeedleOptions, view_limits};
pub(crate) use own_shape::{OwnShape, own_limits};
pub(crate) use paper::PaperFigure;
pub(crate) use parts::chart::{DELTA, Quantity, THETA};
pub(crate) use parts::contest::{Bar, SURFACE, bars, crown, picture, quick};
pub(crate) use parts::piece::LaminatePiece;
pub(crate) use parts::{chart, crystal, dimensions, iterates, overlay};
pub(crate) use requests::{
    ComparisonRequest, CurveRequest, ForkRequest, HistoryRequest, NeedleRequest, OwnNeedleRequest,
    PinRequest, RivalRequest, StudyRequest,
};
pub(crate) use results::all::NeedleResults;
pub(crate) use results::comparison::{ComparedNeedle, Comparison};
pub(crate) use results::history::{History, Recording};
pub(crate) use results::live::{Curve, LivePlots, Slider};
pub(crate) use results::outline::Outlines;
pub(crate) use results::own::OwnNeedle;
pub(crate) use results::sampled::{Configuration, Cut, SampledNeedle};
pub(crate) use results::sampling::{left_columns, right_columns};
pub(crate) use tables::{HISTORY, MESH, PROFILES};
pub(crate) use words::given;
pub(crate) use words::given::{Given, parameter_line, pinned_name, point_line};
pub(crate) use words::readings::{
    NeedleForm, Reading, comparison, fork_reading, fork_verdict, readings, result_sentence,
};
