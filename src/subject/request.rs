//! Asking for a result.
//!
//! A subject says what it needs by handing requests to a [`Supply`]. The command line's supply answers
//! each at once. The window's answers in the background, so that the same code serves both.

use base::watch::{Quiet, Watch};

use super::WorkError;
use crate::platform::Transferable;

/// All that decides one result, and the way to compute it.
pub(crate) trait Request: Clone + PartialEq + Transferable {
    type Answer: Clone + Transferable;

    /// The start of a sentence on its failure.
    const NAME: &str;
    const SCHEDULE: Schedule;

    /// `known` is an earlier answer, perhaps to another request. Whatever still holds of it is kept.
    fn answer(self, known: Option<Self::Answer>, watch: &dyn Watch) -> Answered<Self>;

    /// The same for the window. A request may `show` its answer while that is still unfinished.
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
    /// It answers within the frame.
    AtOnce,
    /// It starts again, and shows the earlier answer meanwhile.
    Restart,
    /// It starts again, and shows nothing meanwhile.
    Replace,
    /// It lets the running work finish first, so that a drag shows results.
    InTurn,
    /// It leaves the request to a screen, which has a thread that keeps its state between requests.
    ByScreen,
}

pub(crate) trait Supply {
    /// The answer. In the window it may be missing, or outdated, while it is being computed.
    fn get<R: Request>(&mut self, request: R, known: Option<R::Answer>) -> Option<R::Answer>;
}

/// Computes each answer before it returns. After the first error it computes no more.
pub(crate) struct Blocking<'a> {
    pub watch: &'a dyn Watch,
    pub error: Option<WorkError>,
}

impl Supply for Blocking<'_> {
    fn get<R: Request>(&mut self, request: R, known: Option<R::Answer>) -> Option<R::Answer> {
        let outcome = self.error.is_none().then(|| request.answer(known, self.watch))?;
        outcome.map_err(|error| self.error = Some(error)).ok()
    }
}
