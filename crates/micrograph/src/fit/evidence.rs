//! What the marked layers look like with no model, which tells the true cause of a failed fit.

use base::picture::Picture;

use crate::marks::MarkedRow;
use crate::{Line, Marks, Survey, Trace};

/// Only the first needle has a mark at its far end. The ends of the others are looked for this many
/// spacings to the side of where parallel needles would have them.
const DETOURS: [f64; 5] = [0.0, -0.06, 0.06, -0.14, 0.14];

/// One trace for each tip, in the order of the marks.
pub(super) fn survey(picture: &Picture, marks: &Marks, row: &MarkedRow) -> Survey {
    let first = Trace::new(picture, &[], Line([marks.tips[0], marks.tips[0] + row.chord]));
    let other = |&tip| {
        let across = first.line.direction().perp(&(tip - marks.tips[0]));
        let tried = |detour: f64| {
            let end = first.line.point(first.line.length(), across + detour * row.spacing);
            Trace::new(picture, &[], Line([tip, end]))
        };
        let found = DETOURS.into_iter().map(tried).find(|trace| trace.resembles(&first));
        found.unwrap_or_else(|| tried(0.0))
    };
    let others = Vec::from_iter(marks.tips[1..].iter().map(other));
    Survey::of(picture, [vec![first], others].concat(), &[])
}
