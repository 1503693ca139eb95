//! The iterates of a solve, and who gets to see them.

use base::notation::format;
use base::watch::Watch;
use serde::{Deserialize, Serialize};

use crate::fem::Deformation;
use crate::model::{Measures, Shape};

/// Is called with each iterate.
pub type ShowIterate<'a> = &'a mut dyn FnMut(&Iterate<'_>);

/// What every part of a solve is given: the watch, and the place to send its iterates.
pub(super) struct Observer<'a> {
    pub watch: &'a dyn Watch,
    /// With the mesh level on which the solve will end. It is `None` if the iterates stay hidden.
    pub shown: Option<(ShowIterate<'a>, u8)>,
}

impl<'a> Observer<'a> {
    /// For a solve that is only a check. It shows no iterates, and reports no progress.
    pub fn hidden(watch: &'a dyn Watch) -> Self {
        Self { watch, shown: None }
    }

    pub fn iterate(&mut self, iterate: &Iterate<'_>) {
        let Some((show, finest)) = &mut self.shown else { return };
        show(iterate);
        let IterateSummary { level, energy, gradient, .. } = iterate.step;
        let [energy, gradient] = [format::significant(energy, 7), format::significant(gradient, 2)];
        let activity = format_args!("level {level} of {finest}: E = {energy}, |J′|/J = {gradient}");
        self.watch.progress(iterate.step.share_done(*finest), activity);
    }
}

/// The numbers of one iterate.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct IterateSummary {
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
pub struct Iterate<'a> {
    pub step: IterateSummary,
    pub(super) snapshot: &'a dyn Fn() -> Deformation,
}

impl Iterate<'_> {
    /// A copy of the deformed mesh.
    pub fn deformation(&self) -> Deformation {
        (self.snapshot)()
    }
}
