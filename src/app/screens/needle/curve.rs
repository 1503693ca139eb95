//! Which curve the live plots show, and when it is computed again.

use std::time::Duration;

use crate::app::Shared;
use crate::platform::Instant;
use crate::settings::{Key, keys};
use crate::subject::Supply;
use crate::subject::needle::{Curve, CurveRequest, Slider};

/// In a drag, a curve is computed again only after a pause this long. Without the pause, each move
/// would start a curve and the next move would cancel it.
const PAUSE: Duration = Duration::from_millis(100);

#[derive(Default)]
pub struct LiveCurve {
    /// The slider that the user moved last.
    slider: Slider,
    asked: Option<CurveRequest>,
    /// A newer request that waits for a pause in the drag, and since when.
    waiting: Option<(CurveRequest, Instant)>,
}

impl LiveCurve {
    pub fn follow_key(&mut self, key: &Key) {
        let sliders: [(&Key, _); 4] = [
            (&keys::DELTA, Slider::Delta),
            (&keys::THETA, Slider::Theta),
            (&keys::NEEDLE_LENGTH, Slider::HeldLength),
            (&keys::FORK_LENGTH, Slider::ForkLength),
        ];
        self.slider =
            sliders.iter().find(|(own, _)| *own == key).map_or(self.slider, |found| found.1);
    }

    pub fn get(&mut self, shared: &mut Shared) -> Curve {
        let parameters = &shared.document.parameters;
        if !self.slider.belongs_to(parameters) {
            self.slider = Slider::default();
        }
        let wanted = CurveRequest::new(self.slider, parameters);
        let earlier = self.waiting.take().filter(|(waiting, _)| *waiting == wanted);
        let since = earlier.map_or_else(Instant::now, |(_, since)| since);
        let request = match &self.asked {
            Some(asked)
                if shared.is_dragging
                    && asked.slider == self.slider
                    && *asked != wanted
                    && since.elapsed() < PAUSE =>
            {
                self.waiting = Some((wanted, since));
                // A resting hand causes no frames, so the pause would go unnoticed.
                (shared.wake)();
                asked
            }
            _ => self.asked.insert(wanted),
        };
        shared.supply.get(request.clone(), None).unwrap_or_default()
    }

    pub fn is_waiting(&self) -> bool {
        self.waiting.is_some()
    }

    /// For a view that has no live plots.
    pub fn rest(&mut self) {
        self.waiting = None;
    }
}
