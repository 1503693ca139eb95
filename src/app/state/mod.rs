//! What the window keeps from one frame to the next.

pub(super) mod autosave;
pub(super) mod camera;
pub(super) mod course;
pub(super) mod examination;
pub(super) mod file_jobs;
pub(super) mod memory;
pub(super) mod notices;
pub(super) mod playback;
pub(super) mod session;
pub(super) mod undo;
pub(super) mod view_results;
