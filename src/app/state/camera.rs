//! The stretch of crystal in view. It holds still, so that the needle is seen to grow.

use eframe::egui;

use crate::figure::{Framing, Span};
use crate::model::{Needle, Parameters};

/// The shares of the view, to the right of the tip, between which a needle may end.
const SHORTEST: f64 = 0.16;
const LONGEST: f64 = 0.93;

/// What the user set that calls for a new view at once: the kind and the cell's two lengths.
type Subject = (Needle, [Option<f64>; 2]);

#[derive(Default)]
pub struct Camera {
    fitted: Option<(Framing, Subject)>,
}

impl Camera {
    pub fn refit(&mut self) {
        self.fitted = None;
    }

    /// The part to show in this frame, gliding if it has just been refitted. `parameters` name the
    /// kind that is drawn, and `needle_length` is how far that needle reaches.
    pub fn window(
        &mut self,
        context: &egui::Context,
        parameters: &Parameters,
        needle_length: Option<f64>,
    ) -> Framing {
        let subject = (parameters.kind(), [parameters.cell_length, parameters.left_length]);
        let still_suits = |&(framing, fitted_to): &(Framing, Subject)| {
            let is_in_view = |length| (SHORTEST..LONGEST).contains(&(length / framing.x.1));
            fitted_to == subject && needle_length.is_none_or(is_in_view)
        };
        let kept = self.fitted.filter(still_suits);
        let (Framing { x, swing }, _) =
            *self.fitted.insert(kept.unwrap_or((Framing::of(parameters), subject)));
        let glide = |part, value: f64| {
            let id = egui::Id::unique(("camera", part));
            f64::from(context.animate_value_with_time(id, value as f32, 0.2))
        };
        Framing { x: Span(glide(0, x.0), glide(1, x.1)), swing: glide(2, swing) }
    }
}
