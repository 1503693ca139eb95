//! The needle of least energy: why it has its shape, what changes it, and how it is computed.

pub(super) mod facts;
mod framing;
pub(crate) mod keys;
mod options;
pub(super) mod parts;
mod requests;
mod results;
pub(crate) mod tables;
pub(crate) mod views;
pub(super) mod words;

pub(crate) use framing::Framing;
pub(crate) use options::{
    MapQuantity, MaterialOptions, NeedleMaterial, NeedleOptions, OwnShape, view_limits,
};
pub(crate) use parts::chart::{DELTA, Quantity, THETA, XAxes};
pub(crate) use parts::contest::{Bar, SURFACE, bars, mark_winner, picture, quick_problem};
pub(crate) use parts::sketch::{LaminatePiece, needle_emblem};
pub(crate) use parts::{chart, crystal, dimensions, grips, iterates, overlay};
pub(crate) use requests::{
    ComparisonRequest, CurveRequest, ForkRequest, HistoryRequest, NeedleRequest, OwnNeedleRequest,
    PinRequest, RivalRequest, StudyRequest,
};
pub(crate) use results::comparison::{ComparedNeedle, Comparison, EnergyShares};
pub(crate) use results::history::{History, Recording, replay_frames, sweep_frames};
pub(crate) use results::live::{Curve, LivePlots, Slider};
pub(crate) use results::outline::{Outlines, left_columns, right_columns};
pub(crate) use results::own::{OwnFaces, OwnNeedle, Pull, Spring};
pub(crate) use results::sampled::{Configuration, Cut, LatticeWindow, SampledNeedle, variant_ink};
pub(crate) use results::{NeedleResults, chains};
pub(crate) use tables::{HISTORY, MESH, PROFILES};
pub(crate) use views::PaperFigure;
pub(crate) use words::given;
pub(crate) use words::given::{Given, parameter_line, pinned_name, point_line};
pub(crate) use words::readings::{
    NeedleForm, Reading, comparison, fork_reading, fork_verdict, readings, result_sentences,
};
