//! The crystal that transforms by itself, as it is cooled, loaded and warmed.

mod emblem;
pub(super) mod facts;
pub(crate) mod keys;
mod log;
mod options;
mod pinned;
pub(crate) mod pinned_keys;
mod results;
mod snapshot;
pub(crate) mod tables;
pub(crate) mod views;
mod warnings;
mod words;

pub(crate) use emblem::specimen_emblem;
pub(crate) use log::{RunEnding, RunLog};
pub(crate) use options::{Experiment, RunError};
pub(crate) use pinned::{MOST_PINS, PinnedRun, PinnedRuns};
pub(crate) use results::{TransformResults, run_frames, usual_threads};
pub(crate) use snapshot::{Snapshot, SnapshotRequest};
pub(crate) use warnings::run_warnings;
pub(crate) use words::{PLANE_ONLY, pin_warnings};
