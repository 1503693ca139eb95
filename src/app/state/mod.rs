//! What the shell keeps from one frame to the next.

pub mod document;
pub mod file_jobs;
pub mod lesson_progress;
pub mod memory;
pub mod notices;
pub mod previews;
pub mod shelf;
pub mod trail;
