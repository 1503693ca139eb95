//! The part of the crystal that a picture shows, and how far it is stretched upward.

use super::axis::Span;
use crate::model::Parameters;
use crate::notation::format;

/// The periods that a picture must be high to hold a needle that swings, from tip to laminate.
const SWING_HEIGHT: f64 = 2.8;

/// The width, in periods, at which such a picture has the stretch that the user set. Swinging
/// needles are from ten to thousands of periods long, so the stretch goes with the width.
const SWING_WIDTH: f64 = 46.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Framing {
    pub x: Span,
    /// 1 for a needle that swings through several periods, 0 for one that stays in its own, and in
    /// between while the picture glides from one to the other.
    pub swing: f64,
}

impl Framing {
    /// The whole cell.
    pub fn of(parameters: &Parameters) -> Self {
        let cell = Span(-parameters.left(), parameters.right_end());
        let swing = if parameters.blueprint().swings() { 1.0 } else { 0.0 };
        Self { x: cell.scaled(1.05, cell.at(0.5)), swing }
    }

    pub fn union(self, other: Self) -> Self {
        Self { x: self.x.union(other.x), swing: self.swing.max(other.swing) }
    }

    /// The y range around one needle.
    pub(crate) fn y(&self, theta: f64) -> Span {
        let half = self.blend(0.55 + 0.15 * theta, SWING_HEIGHT / 2.0);
        Span(-half, half)
    }

    /// The stretch that stands for the user's `vertical_scale`. True scale stays true.
    pub fn stretch(&self, vertical_scale: f64) -> f64 {
        if vertical_scale == 1.0 {
            return 1.0;
        }
        let fitting = format::rounded(vertical_scale * self.x.length() / SWING_WIDTH, 2);
        self.blend(vertical_scale, fitting.round().max(1.0))
    }

    pub(crate) fn blend(&self, steady: f64, swinging: f64) -> f64 {
        steady + self.swing * (swinging - steady)
    }
}
