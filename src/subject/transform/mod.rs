//! The crystal that transforms by itself, as it is cooled, loaded and warmed.

pub(super) mod facts;
pub(crate) mod keys;
mod options;
mod results;
mod snapshot;
pub(crate) mod tables;
pub(crate) mod views;
mod words;

pub(crate) use options::{Experiment, RunError};
pub(crate) use results::{RunEnding, RunLog, TransformResults, run_frames, usual_threads};
pub(crate) use snapshot::{Snapshot, SnapshotRequest};
pub(crate) use views::pictures::specimen_emblem;
pub(crate) use words::{PLANE_ONLY, pin_warnings, run_warnings};
