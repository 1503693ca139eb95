//! Lets studies stand aside while a slider is being served.

use std::sync::{Arc, Condvar, Mutex, PoisonError};

use serde::{Deserialize, Serialize};

/// Only threads can share one. A Web Worker gets its own, and so its study never pauses.
#[derive(Clone, Default, Serialize, Deserialize)]
pub(crate) struct Gate {
    #[serde(skip)]
    shared: Arc<(Mutex<bool>, Condvar)>,
}

impl Gate {
    /// It opens again when the result is dropped, by a panic too.
    pub(super) fn close(&self) -> Closed<'_> {
        self.set_closed(true);
        Closed(self)
    }

    pub(super) fn wait_until_open(&self) {
        let (is_closed, changed) = &*self.shared;
        let guard = is_closed.lock().unwrap_or_else(PoisonError::into_inner);
        drop(changed.wait_while(guard, |is_closed| *is_closed));
    }

    fn set_closed(&self, closed: bool) {
        let (is_closed, changed) = &*self.shared;
        *is_closed.lock().unwrap_or_else(PoisonError::into_inner) = closed;
        changed.notify_all();
    }
}

pub(super) struct Closed<'a>(&'a Gate);

impl Drop for Closed<'_> {
    fn drop(&mut self) {
        self.0.set_closed(false);
    }
}
