//! Asking for a result, and why it may not come.
//!
//! A subject says what it needs by handing requests to a [`Supply`]. The command line's supply answers
//! each at once. The window's answers in the background, so that the same code serves both.

use std::fmt;

use base::watch::{Cancelled, Quiet, Watch};
use figure::write::EncodeError;

use crate::platform::{Transferable, WriteError};

/// All that decides one result, and the way to compute it.
pub(crate) trait Request: Clone + PartialEq + Transferable {
    type Answer: Clone + Transferable;

    /// The start of a sentence on its failure.
    const NAME: &str;
    const SCHEDULE: Schedule;

    /// Computes the answer. `known` is an earlier answer, perhaps to another request. Whatever
    /// still holds of it is kept.
    fn answer(self, known: Option<Self::Answer>, watch: &dyn Watch) -> Answered<Self>;

    /// Computes the answer for the window. A request may `show` its answer while that is still unfinished.
    fn answer_in_stages(
        self,
        known: Option<Self::Answer>,
        watch: &dyn Watch,
        _show: &dyn Fn(Self::Answer),
    ) -> Answered<Self> {
        self.answer(known, &Quiet(watch))
    }
}

pub(crate) type Answered<R> = Result<<R as Request>::Answer, WorkError>;

/// What the window does when a request changes.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Schedule {
    /// The window answers within the frame.
    AtOnce,
    /// The window starts the work again, and shows the earlier answer meanwhile.
    Restart,
    /// The window starts the work again, and shows nothing meanwhile.
    Replace,
    /// The window lets the running work finish first, so that a drag shows results.
    InTurn,
    /// The window leaves the request to a screen, which has a thread that keeps its state between requests.
    ByScreen,
}

pub(crate) trait Supply {
    /// The answer. In the window it may be missing, or outdated, while it is being computed.
    fn get<R: Request>(&mut self, request: R, known: Option<R::Answer>) -> Option<R::Answer>;
}

#[derive(Debug, thiserror::Error)]
pub(crate) enum WorkError {
    #[error("cancelled")]
    Cancelled,
    /// A fault that the user can mend, by giving something else.
    #[error("{0}")]
    BadInput(String),
    #[error(transparent)]
    Write(#[from] WriteError),
    #[error("cannot make the file: {0}")]
    Encode(String),
}

impl WorkError {
    pub fn bad_input(error: impl fmt::Display) -> Self {
        Self::BadInput(error.to_string())
    }

    pub fn encode(error: impl fmt::Display) -> Self {
        Self::Encode(error.to_string())
    }
}

impl From<Cancelled> for WorkError {
    fn from(_: Cancelled) -> Self {
        Self::Cancelled
    }
}

impl From<EncodeError> for WorkError {
    fn from(error: EncodeError) -> Self {
        match error {
            EncodeError::TooManyPixels { .. } | EncodeError::GifTooHigh { .. } => {
                Self::bad_input(error)
            }
            _ => Self::encode(error),
        }
    }
}
