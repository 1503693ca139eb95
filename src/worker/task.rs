//! One piece of work in the background.

use std::any::Any;
use std::sync::{Arc, Condvar, Mutex, PoisonError};

use base::watch::guarded;

use crate::platform::{Report, Runner, Transferable, Work, spawn};

/// Tells the window that there is something new, so that it never has to poll.
pub(crate) type Wake = Arc<dyn Fn() + Send + Sync>;

/// Work that runs in the background. Both an error and a panic arrive as a message. Dropping the task
/// cancels the work.
pub(crate) struct Task<T> {
    result: Arc<Mailbox<Result<T, String>>>,
    progress: Arc<Mutex<(f32, String)>>,
    _runner: Option<Box<dyn Any>>,
}

impl<T: Transferable> Task<T> {
    pub fn start<I: Transferable, E: ToString + 'static>(
        wake: &Wake,
        input: I,
        work: Work<I, (), T, E>,
    ) -> Self {
        Self::streaming(wake, input, work, drop)
    }

    /// Like [`Self::start`], but `take` gets each partial result.
    pub fn streaming<I: Transferable, P: Transferable, E: ToString + 'static>(
        wake: &Wake,
        input: I,
        work: Work<I, P, T, E>,
        take: impl Fn(P) + Send + Sync + 'static,
    ) -> Self {
        let result = Arc::new(Mailbox::empty());
        let mailbox = Arc::clone(&result);
        let progress = Arc::<Mutex<_>>::default();
        let wake = Arc::clone(wake);
        let latest = Arc::clone(&progress);
        let runner = Runner::new(work, move |_, report| {
            match report {
                Report::Progress(share, activity) => {
                    *latest.lock().unwrap_or_else(PoisonError::into_inner) = (share, activity);
                }
                Report::Partial(partial) => take(partial),
                Report::Ended(outcome) => mailbox.put(outcome),
            }
            wake();
        });
        runner.ask(input);
        Self { result, progress, _runner: Some(Box::new(runner)) }
    }

    /// Starts work that waits, for a disk or for the user, and hardly computes. It cannot be cancelled.
    pub fn waiting<E: ToString>(
        wake: &Wake,
        work: impl FnOnce() -> Result<T, E> + Send + 'static,
    ) -> Self {
        let result = Arc::new(Mailbox::empty());
        let mailbox = Arc::clone(&result);
        let wake = Arc::clone(wake);
        spawn(move || {
            mailbox.put(guarded(|| work().map_err(|error| error.to_string())).flatten());
            wake();
        });
        Self { result, progress: Arc::default(), _runner: None }
    }

    /// Takes the result out of a slot whose task has ended, and empties the slot.
    pub fn finish(slot: &mut Option<Self>) -> Option<Result<T, String>> {
        let result = slot.as_ref()?.result.take()?;
        *slot = None;
        Some(result)
    }

    /// Blocks until the work has ended.
    pub fn wait(self) -> Result<T, String> {
        self.result.wait()
    }

    /// What the work is doing.
    pub fn activity(&self) -> String {
        let (_share, activity) = self.progress();
        activity
    }

    /// The share of the work that is done, and what it is doing.
    pub fn progress(&self) -> (f32, String) {
        self.progress.lock().unwrap_or_else(PoisonError::into_inner).clone()
    }
}

/// The place where one thread leaves a value for another.
struct Mailbox<T> {
    value: Mutex<Option<T>>,
    filled: Condvar,
}

impl<T> Mailbox<T> {
    fn empty() -> Self {
        Self { value: Mutex::new(None), filled: Condvar::new() }
    }

    fn put(&self, value: T) {
        *self.value.lock().unwrap_or_else(PoisonError::into_inner) = Some(value);
        self.filled.notify_all();
    }

    fn take(&self) -> Option<T> {
        self.value.lock().unwrap_or_else(PoisonError::into_inner).take()
    }

    fn wait(&self) -> T {
        let mut value = self.value.lock().unwrap_or_else(PoisonError::into_inner);
        loop {
            if let Some(value) = value.take() {
                return value;
            }
            value = self.filled.wait(value).unwrap_or_else(PoisonError::into_inner);
        }
    }
}

/// The work of one key at a time, and its last result.
pub(crate) struct LatestTask<K, T> {
    pub key: Option<K>,
    pub task: Option<Task<T>>,
    /// The last result. While the task runs, this is that of an earlier key.
    pub result: Option<Result<T, String>>,
}

impl<K, T> Default for LatestTask<K, T> {
    fn default() -> Self {
        Self { key: None, task: None, result: None }
    }
}

impl<K: Clone + PartialEq, T: Transferable> LatestTask<K, T> {
    /// Starts again if the key has changed. Returns whether a new result has just arrived.
    pub fn update(&mut self, key: &K, start: impl FnOnce(K) -> Task<T>) -> bool {
        if self.key.as_ref() != Some(key) {
            self.key = Some(key.clone());
            self.task = Some(start(key.clone()));
        }
        self.poll()
    }

    /// Takes in the result of the running task, if it has ended, and returns whether it has.
    pub fn poll(&mut self) -> bool {
        let Some(result) = Task::finish(&mut self.task) else { return false };
        self.result = Some(result);
        true
    }

    pub fn value(&self) -> Option<&T> {
        self.result.as_ref()?.as_ref().ok()
    }

    /// A sentence on why there is no value, which calls the work `subject`.
    pub fn failure(&self, subject: &str) -> Option<String> {
        let Some(Err(message)) = &self.result else { return None };
        Some(format!("{subject} failed: {message}."))
    }
}
