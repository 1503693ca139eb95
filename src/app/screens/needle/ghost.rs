//! The needle from before a drag of δ. Its outline stays in the picture, as a yardstick for how much
//! the needle has grown.

use std::sync::Arc;

use egui::Context;
use physics::solve::Solution;

use crate::app::Shared;
use crate::subject::needle::SampledNeedle;

/// How long the outline stays after the drag, in seconds.
const LINGERS: f64 = 2.5;

#[derive(Default)]
pub struct Ghost {
    pub needle: Option<Arc<SampledNeedle>>,
    /// The time at which the drag ended.
    released: Option<f64>,
}

impl Ghost {
    /// The user has moved δ, while `shown` was on screen.
    pub fn begin(&mut self, shown: Option<&Arc<SampledNeedle>>, shared: &Shared) {
        let is_new_drag = self.needle.is_none() || self.released.is_some();
        if shared.is_dragging
            && is_new_drag
            && let Some(shown) = shown.filter(|shown| is_yardstick(shown, shared))
        {
            *self = Self { needle: Some(Arc::clone(shown)), released: None };
        }
    }

    pub fn fade(&mut self, context: &Context, shared: &Shared) {
        let Some(needle) = &self.needle else { return };
        let now = context.input(|input| input.time);
        if !shared.is_dragging {
            self.released.get_or_insert(now);
        }
        let Some(left) = self.released.map(|released| released + LINGERS - now) else { return };
        if left > 0.0 && is_yardstick(needle, shared) {
            context.request_repaint_after_secs(left as f32);
        } else {
            *self = Self::default();
            context.request_repaint();
        }
    }
}

/// Whether it is an optimum whose problem differs from the current one in δ alone.
fn is_yardstick(needle: &SampledNeedle, shared: &Shared) -> bool {
    let wanted = shared.document.parameters;
    needle.converged().is_some_and(|Solution { parameters: old, .. }| {
        old.with(|p| (p.delta, p.level) = (wanted.delta, wanted.level)) == Ok(wanted)
            && old.delta != wanted.delta
    })
}
