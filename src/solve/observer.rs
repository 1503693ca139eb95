//! Watching a solve, and stopping it.

use serde::{Deserialize, Serialize};

use crate::fem::Deformation;
use crate::model::{Measures, Shape};

pub(crate) trait Observer {
    fn iterate(&mut self, _iterate: &Iterate<'_>) {}

    /// Asked before every factorisation and every step.
    fn is_cancelled(&self) -> bool {
        false
    }
}

pub(crate) struct Unobserved;

impl Observer for Unobserved {}

/// Shows each iterate to a function before passing it on.
pub(crate) struct Tap<'a, F>(pub &'a mut dyn Observer, pub F);

impl<F: FnMut(&Iterate<'_>)> Observer for Tap<'_, F> {
    fn iterate(&mut self, iterate: &Iterate<'_>) {
        (self.1)(iterate);
        self.0.iterate(iterate);
    }

    fn is_cancelled(&self) -> bool {
        self.0.is_cancelled()
    }
}

/// Cancels when its function says so.
pub(crate) struct Until<F>(pub F);

impl<F: Fn() -> bool> Observer for Until<F> {
    fn is_cancelled(&self) -> bool {
        (self.0)()
    }
}

/// Passes on the wish to cancel, but hides the iterates of a solve that is only a check.
pub(super) struct Quiet<'a>(pub &'a dyn Observer);

impl Observer for Quiet<'_> {
    fn is_cancelled(&self) -> bool {
        self.0.is_cancelled()
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("cancelled")]
pub(crate) struct Cancelled;

/// The numbers of one iterate.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct IterateSummary {
    pub level: u8,
    pub shape: Shape,
    pub measures: Measures,
    pub energy: f64,
    /// |J′|/J, with the gradient taken in the design z. A blunt end has no design, and gives the
    /// root of its relative Newton decrement instead.
    pub gradient: f64,
}

impl IterateSummary {
    /// A guess of how far a cascade up to `finest` has come. Each level takes about four times as
    /// long as the one before, and within a level the gradient falls by some six digits.
    pub fn share_done(&self, finest: u8) -> f32 {
        let within = (-self.gradient.log10() as f32 / 6.0).clamp(0.0, 1.0);
        4_f32.powi(i32::from(self.level) - i32::from(finest)) * (0.25 + 0.75 * within)
    }
}

/// One iterate of the optimiser.
pub(crate) struct Iterate<'a> {
    pub step: IterateSummary,
    pub(super) snapshot: &'a dyn Fn() -> Deformation,
}

impl Iterate<'_> {
    /// A copy of the deformed mesh.
    pub fn deformation(&self) -> Deformation {
        (self.snapshot)()
    }
}
