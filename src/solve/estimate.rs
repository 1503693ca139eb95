//! The discretisation error, from how the answer changes between levels.

use super::solution::Solution;
use crate::model::Element;

/// What the stopping rule may leave in Lⁿ, on any mesh.
const LENGTH_TOLERANCE: f64 = 2e-6;

/// Estimated errors, each relative to the value that it belongs to.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct ErrorEstimate {
    /// The error in E.
    pub energy: f64,
    /// The error in Lⁿ. It is zero if the length is held, or the kind has none.
    pub needle_length: f64,
    /// The error in the taper length. It is zero for a blunt end.
    pub taper_length: f64,
}

impl ErrorEstimate {
    /// The estimate for `solution`, given the three finest levels that were solved, coarse to fine.
    pub(super) fn new(solution: &Solution, finest: [&Solution; 3]) -> Option<Self> {
        if !finest[1..].iter().all(|level| level.is_converged()) {
            return None;
        }
        let error = |of: fn(&Solution) -> f64| {
            let [coarse, middle, fine] = finest.map(of);
            let rate =
                finest[0].is_converged().then(|| ((fine - middle) / (middle - coarse)).abs());
            let beyond = (fine - middle).abs() * tail(solution.parameters.element, rate);
            ((of(solution) - fine).abs() + beyond) / of(solution)
        };
        let energy = error(|level| level.energy).max(least_error(solution));
        // Two levels can agree on a length by chance. They cannot on the energy, which only falls.
        let in_length = |of: fn(&Solution) -> f64| match of(solution).is_nan() {
            true => 0.0,
            false => error(of).max(energy) + LENGTH_TOLERANCE,
        };
        let needle_length = match solution.parameters.held_length() {
            Some(_) => 0.0,
            None => in_length(|level| level.shape.needle_length),
        };
        let taper_length = in_length(|level| level.measures.taper_length.unwrap_or(f64::NAN));
        Some(Self { energy, needle_length, taper_length })
    }

    pub(crate) fn largest(&self) -> f64 {
        self.energy.max(self.needle_length).max(self.taper_length)
    }

    pub(crate) fn is_large(&self) -> bool {
        self.largest() > 0.02
    }
}

/// Each mesh follows free faces with parabolas of its own, so there even energies can agree by
/// chance. This is what that leaves in the references, at most.
fn least_error(solution: &Solution) -> f64 {
    let has_free_faces = solution.needle.blueprint().degrees.iter().any(|&degree| degree > 2);
    if has_free_faces { 2e-4 * 0.4_f64.powi(i32::from(solution.parameters.level) - 4) } else { 0.0 }
}

/// The sum of all further changes, as a multiple of the last one, if each is `rate` times the one
/// before.
fn tail(element: Element, rate: Option<f64>) -> f64 {
    // Triangles are of second order at best, and far from it while they are too stiff to bend.
    // The cubic levels follow no exact law, so count on less than they deliver.
    let (best, worst) = match element {
        Element::Triangles => (0.25, 0.8),
        Element::Cubic => (0.4, 0.55),
    };
    let rate = rate.unwrap_or(0.5).max(best).min(worst);
    rate / (1.0 - rate)
}
