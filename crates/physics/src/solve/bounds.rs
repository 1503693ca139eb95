//! The shortest and the longest needle that an optimiser may try.

use nalgebra::DVector;

use super::problem::{FreeModes, Optimised, Problem};
use crate::model::Design;

/// A needle shorter than this, in periods, counts as a blunt end. It is a convention, a little below
/// the shortest length that a user may hold.
const SHORTEST_NEEDLE: f64 = 0.4;

/// Where an optimiser came to rest.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Outcome {
    Minimum,
    AtShortest,
    AtLongest,
    FacesMeet,
}

/// The range of ln Lⁿ.
#[derive(Clone, Copy, Debug)]
pub(super) struct Bounds {
    /// The index of ln Lⁿ in the design, if the length is optimised.
    part: Option<usize>,
    shortest: f64,
    longest: f64,
}

impl Bounds {
    pub fn of(problem: &Problem<impl Optimised>, free: FreeModes) -> Self {
        Self {
            part: problem.blueprint().length_mode().filter(|_| free == FreeModes::All),
            shortest: SHORTEST_NEEDLE.ln(),
            longest: problem.parameters.longest_needle().ln(),
        }
    }

    /// The change of ln Lⁿ in `step`.
    pub fn lengthening(&self, step: &DVector<f64>) -> f64 {
        self.part.map_or(0.0, |part| step[part])
    }

    /// The multiple of `step` that reaches a bound.
    pub fn reach(&self, design: &Design, step: &DVector<f64>) -> f64 {
        let Some(part) = self.part else { return f64::INFINITY };
        let room = match step[part] > 0.0 {
            true => self.longest - design.0[part],
            false => design.0[part] - self.shortest,
        };
        room.max(0.0) / step[part].abs()
    }

    pub fn allows(&self, design: &Design, step: &DVector<f64>) -> bool {
        self.reach(design, step) > 1.0
    }

    /// Whether `step` has led to a `design` that is too long for the cell.
    pub fn is_overshot(&self, design: &Design, step: &DVector<f64>) -> bool {
        self.part.is_some_and(|part| step[part] > 0.0 && design.0[part] > self.longest)
    }

    /// The outcome, if `design` is already at a bound and `step` would cross it.
    pub fn blocked(&self, design: &Design, step: &DVector<f64>) -> Option<Outcome> {
        let lengthening = self.lengthening(step);
        let is_blocked = self.reach(design, step) * lengthening.abs() < 1e-9;
        let limit = if lengthening > 0.0 { Outcome::AtLongest } else { Outcome::AtShortest };
        is_blocked.then_some(limit)
    }
}
