//! Which curve the live plots show, and when it is computed again.

use std::time::Duration;

use base::notation::Choice;
use web_time::Instant;

use crate::app::{Document, Shared};
use crate::settings::Key;
use crate::subject::Supply;
use crate::subject::needle::{Curve, CurveRequest, Slider};

/// In a drag, a curve is computed again only after a pause this long. Without the pause, each move
/// would start a curve and the next move would cancel it.
const PAUSE: Duration = Duration::from_millis(100);

#[derive(Default)]
pub struct LiveCurve {
    asked: Option<CurveRequest>,
    /// A newer request that waits for a pause in the drag, and since when.
    waiting: Option<(CurveRequest, Instant)>,
}

/// The plots follow the slider that the user moved last. Each slider is named after its key.
pub fn follow_key(key: &Key, document: &mut Document) {
    if let Ok(slider) = Slider::parse(key.name) {
        document.edit(|draft| draft.options.needle.plotted = slider);
    }
}

impl LiveCurve {
    pub fn get(&mut self, shared: &mut Shared) -> Curve {
        let wanted =
            CurveRequest::new(shared.document.options.needle.plotted, &shared.document.parameters);
        let earlier = self.waiting.take().filter(|(waiting, _)| *waiting == wanted);
        let since = earlier.map_or_else(Instant::now, |(_, since)| since);
        let request = match &self.asked {
            Some(asked)
                if shared.is_dragging
                    && asked.slider == wanted.slider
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
