//! One piece of work on a thread of its own.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, PoisonError};
use std::thread;

use crossbeam_channel::{Receiver, bounded};

use crate::export::Watch;
use crate::platform::guarded;

/// Tells the window that there is something new, so that it never has to poll.
pub(crate) type Wake = Arc<dyn Fn() + Send + Sync>;

/// Dropping it cancels the work.
pub(crate) struct Task<T> {
    result: Receiver<Result<T, String>>,
    shared: Arc<Shared>,
}

struct Shared {
    is_cancelled: AtomicBool,
    progress: Mutex<(f32, String)>,
    wake: Wake,
}

impl Watch for Shared {
    fn is_cancelled(&self) -> bool {
        self.is_cancelled.load(Ordering::Relaxed)
    }

    fn progress(&self, share: f32, activity: &str) {
        *self.progress.lock().unwrap_or_else(PoisonError::into_inner) =
            (share, activity.to_owned());
        (self.wake)();
    }
}

impl<T: Send + 'static> Task<T> {
    /// Both an error and a panic of `work` arrive as a message.
    pub fn start<E: ToString>(
        wake: &Wake,
        work: impl FnOnce(&dyn Watch) -> Result<T, E> + Send + 'static,
    ) -> Self {
        let (sender, result) = bounded(1);
        let shared = Arc::new(Shared {
            is_cancelled: false.into(),
            progress: Mutex::default(),
            wake: Arc::clone(wake),
        });
        let watch = Arc::clone(&shared);
        thread::spawn(move || {
            let outcome = guarded(|| work(&*watch).map_err(|error| error.to_string()));
            // If the task was dropped, nobody wants its result.
            _ = sender.send(outcome.flatten());
            (watch.wake)();
        });
        Self { result, shared }
    }

    /// Takes the result out of a slot whose task has ended, and empties the slot.
    pub fn finish(slot: &mut Option<Self>) -> Option<Result<T, String>> {
        let result = slot.as_ref()?.result.try_recv().ok()?;
        *slot = None;
        Some(result)
    }

    /// Blocks until the work has ended.
    pub fn wait(self) -> Result<T, String> {
        self.result.recv().map_err(|error| error.to_string())?
    }

    pub fn progress(&self) -> (f32, String) {
        self.shared.progress.lock().unwrap_or_else(PoisonError::into_inner).clone()
    }
}

impl<T> Drop for Task<T> {
    fn drop(&mut self) {
        self.shared.is_cancelled.store(true, Ordering::Relaxed);
    }
}

/// A value that is computed again, in the background, whenever its key changes.
pub(crate) struct Derived<K, T> {
    key: Option<K>,
    pub task: Option<Task<T>>,
    /// The last result. While the task runs, it is the one of an earlier key.
    pub result: Option<Result<T, String>>,
}

impl<K, T> Default for Derived<K, T> {
    fn default() -> Self {
        Self { key: None, task: None, result: None }
    }
}

impl<K: Clone + PartialEq, T: Send + 'static> Derived<K, T> {
    /// With the value of one key, which has been computed elsewhere.
    pub fn known(key: K, value: T) -> Self {
        Self { key: Some(key), task: None, result: Some(Ok(value)) }
    }

    /// Like [`Self::update`], but the result of an earlier key is gone at once.
    pub fn replace(&mut self, key: &K, start: impl FnOnce(K) -> Task<T>) -> bool {
        self.result.take_if(|_| self.key.as_ref() != Some(key));
        self.update(key, start)
    }

    /// Returns whether a new result has just arrived.
    pub fn update(&mut self, key: &K, start: impl FnOnce(K) -> Task<T>) -> bool {
        if self.key.as_ref() != Some(key) {
            self.key = Some(key.clone());
            self.task = Some(start(key.clone()));
        }
        Task::finish(&mut self.task).map(|result| self.result = Some(result)).is_some()
    }

    /// Like [`Self::update`], but work that has begun may finish first, so that a drag shows results.
    pub fn update_in_turn(
        &mut self,
        key: &K,
        start: impl FnOnce(K, Option<&T>) -> Task<T>,
    ) -> bool {
        let has_arrived =
            Task::finish(&mut self.task).map(|result| self.result = Some(result)).is_some();
        if self.task.is_none() && self.key.as_ref() != Some(key) {
            self.key = Some(key.clone());
            self.task = Some(start(key.clone(), self.value()));
        }
        has_arrived
    }

    pub fn value(&self) -> Option<&T> {
        self.result.as_ref()?.as_ref().ok()
    }

    /// A sentence on why there is no value, which calls the work `subject`.
    pub fn failure(&self, subject: &str) -> Option<String> {
        Some(format!("{subject} failed: {}.", self.result.as_ref()?.as_ref().err()?))
    }
}
