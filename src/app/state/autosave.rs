//! Keeping the window's state for its next start.

use std::path::PathBuf;

use crate::app::{Memory, Notices};
use crate::platform::terminal;
use crate::worker::{Task, Wake};

/// How long, in seconds, the state must rest before it is written.
const REST: f64 = 0.5;

pub struct Autosave {
    path: Option<PathBuf>,
    stored: Option<Memory>,
    /// The newest state, and since when.
    pending: Option<(Memory, f64)>,
    writing: Option<Task<()>>,
}

impl Autosave {
    pub fn new(path: Option<PathBuf>) -> Self {
        Self { path, stored: None, pending: None, writing: None }
    }

    pub fn follow(
        &mut self,
        context: &egui::Context,
        memory: Memory,
        wake: &Wake,
        notices: &mut Notices,
    ) {
        if let Some(Err(message)) = Task::finish(&mut self.writing) {
            // Once is enough to hear of a disk that cannot be written.
            self.path = None;
            notices.warn(format!("The window will not remember its state: {message}."));
        }
        let Some(path) = self.path.clone().filter(|_| self.stored.as_ref() != Some(&memory)) else {
            return;
        };
        let now = context.input(|input| input.time);
        self.pending.take_if(|(pending, _)| *pending != memory);
        let (_, since) = self.pending.get_or_insert_with(|| (memory.clone(), now));
        if now - *since < REST {
            context.request_repaint_after_secs((REST - (now - *since)) as f32);
        } else if self.writing.is_none() {
            self.stored = Some(memory.clone());
            self.writing = Some(Task::waiting(wake, move || memory.store(&path)));
        }
    }

    /// The last write, as the window closes.
    pub fn finish(&mut self, memory: &Memory) {
        let is_stored = self.writing.take().is_none_or(|task| task.wait().is_ok());
        let is_current = is_stored && self.stored.as_ref() == Some(memory);
        if let Some(Err(error)) =
            self.path.as_ref().filter(|_| !is_current).map(|path| memory.store(path))
        {
            // There is no window left to complain in.
            terminal::warn(error);
        }
    }
}
