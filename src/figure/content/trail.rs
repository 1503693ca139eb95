//! What the live plots show: the needles that a slider has passed, and the last iterates.

use serde::{Deserialize, Serialize};

use super::iterates::History;
use crate::model::{Inputs, Parameters};
use crate::solve::Solution;

/// More than a slider has pixels.
const MOST_POINTS: usize = 600;

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Live {
    pub trail: Trail,
    pub histories: Vec<History>,
    /// During a replay, the iterate that is on the canvas.
    pub replayed: Option<usize>,
    /// How many plots there is room for, if not for all.
    pub room: Option<usize>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Slider {
    #[default]
    Delta,
    Theta,
    HeldLength,
    ForkLength,
}

impl Slider {
    const ALL: [Self; 4] = [Self::Delta, Self::Theta, Self::HeldLength, Self::ForkLength];

    pub fn value(self, parameters: &Parameters) -> f64 {
        match self {
            Self::Delta => parameters.delta,
            Self::Theta => parameters.theta,
            Self::HeldLength | Self::ForkLength => parameters.shaped_lengths()[0],
        }
    }

    /// The inputs without this slider's, and without the level, which changes within a drag.
    fn others(self, parameters: &Parameters) -> Inputs {
        let mut inputs = *parameters.at_level(2);
        match self {
            Self::Delta => inputs.delta = 0.0,
            Self::Theta => inputs.theta = 0.0,
            Self::HeldLength => inputs.needle_length = None,
            Self::ForkLength => inputs.fork_length = None,
        }
        inputs
    }
}

/// The results since any input but one slider last changed.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Trail {
    pub slider: Slider,
    /// In the order of the slider's values.
    pub points: Vec<Solution>,
    pub latest: Option<Solution>,
}

impl Trail {
    pub fn record(&mut self, solution: Option<Solution>) {
        let Some(new) = solution else { return };
        if let Some(last) = self.latest.replace(new) {
            let explains =
                |slider: &Slider| slider.others(&last.parameters) == slider.others(&new.parameters);
            if !explains(&self.slider) || self.points.len() > MOST_POINTS {
                let moved = Slider::ALL.into_iter().find(explains);
                (self.slider, self.points) =
                    (moved.unwrap_or_default(), Vec::from_iter(moved.and(Some(last))));
            }
        }
        let value = |point: &Solution| self.slider.value(&point.parameters);
        match self.points.binary_search_by(|point| value(point).total_cmp(&value(&new))) {
            Ok(index) => self.points[index] = new,
            Err(index) => self.points.insert(index, new),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::case;

    #[test]
    fn a_trail_follows_one_slider_and_starts_afresh_with_another() {
        let mut trail = Trail::default();
        let mut visit = |delta, theta, level| {
            trail.record(Some(Solution::failed(&case(|p| {
                (p.delta, p.theta, p.level) = (delta, theta, level)
            }))));
            Vec::from_iter(trail.points.iter().map(|point| trail.slider.value(&point.parameters)))
        };
        visit(0.1, 0.25, 4);
        visit(0.05, 0.25, 2);
        assert_eq!(visit(0.05, 0.25, 4), [0.05, 0.1]);
        assert_eq!(visit(0.05, 0.4, 4), [0.25, 0.4]);
        assert_eq!(visit(0.2, 0.6, 4), [0.2]);
    }
}
