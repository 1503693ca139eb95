//! The discretisation error, from how the answer changes between levels.

use super::{ErrorEstimate, Solution};
use crate::model::Element;

/// The relative error that the optimiser's stopping rule may leave in a length, on any mesh.
const LENGTH_TOLERANCE: f64 = 2e-6;

impl ErrorEstimate {
    /// The estimate for `solution`, given the three finest levels that were solved, coarse to fine.
    pub(super) fn new(solution: &Solution, [coarse, middle, fine]: [&Solution; 3]) -> Option<Self> {
        if !middle.is_converged() || !fine.is_converged() {
            return None;
        }
        let error = |of: fn(&Solution) -> Option<f64>| {
            let levels = (of(coarse).filter(|_| coarse.is_converged()), of(middle)?, of(fine)?);
            Some(relative_error(of(solution)?, levels, solution.parameters.element))
        };
        let energy = error(|level| Some(level.energy))?.max(least_error(solution));
        // The energy falls steadily with the level, whereas a length can swing about its limit and
        // seem to have converged. So a length's estimate is never below that of the energy.
        let in_length = |of: fn(&Solution) -> Option<f64>| match error(of) {
            Some(error) => error.max(energy).max(2.5 * least_error(solution)) + LENGTH_TOLERANCE,
            None => 0.0,
        };
        let needle_length = match solution.parameters.held_length() {
            Some(_) => 0.0,
            None => in_length(|level| level.shape.length()),
        };
        let taper_length = in_length(|level| level.measures.taper_length);
        Some(Self { energy, needle_length, taper_length })
    }
}

/// The relative error of `value`, from the same quantity on three levels in a row. The coarsest may
/// be missing.
pub(super) fn relative_error(
    value: f64,
    (coarse, middle, fine): (Option<f64>, f64, f64),
    element: Element,
) -> f64 {
    let rate = coarse.map(|coarse| ((fine - middle) / (middle - coarse)).abs());
    // Two levels can agree by chance, so the last change counts as at least this share of the one before.
    let least_change = coarse.map_or(0.0, |coarse| 0.15 * (middle - coarse).abs());
    let beyond = (fine - middle).abs().max(least_change) * tail(element, rate);
    ((value - fine).abs() + beyond) / value
}

/// A floor for the estimate. Each mesh approximates free faces with its own parabolas, so even the
/// energies of two levels can agree by chance. The floor is empirical, and falls with the level at
/// the fastest rate that [`tail`] allows the cubics.
fn least_error(solution: &Solution) -> f64 {
    let has_free_faces = solution.needle.blueprint().has_free_faces();
    if has_free_faces { 2e-4 * 0.4_f64.powi(i32::from(solution.parameters.level) - 4) } else { 0.0 }
}

/// A bound on the sum of all further changes, as a multiple of the last one, given the `rate` at
/// which the last two fell.
fn tail(element: Element, rate: Option<f64>) -> f64 {
    // Triangles are of second order at best, and far from it while they are too stiff to bend.
    // The cubic levels follow no exact law, so the observed rate is kept within a range. The factors
    // of safety were chosen to cover `converged.csv` and `ends.csv` in `tests/data`. The cases in
    // `held-out.csv` test them, and must never be used to choose them.
    let (best, worst, safety) = match element {
        Element::Triangles => (0.25, 0.8, 1.8),
        Element::Cubic => (0.4, 0.55, 3.0),
    };
    let rate = rate.unwrap_or(0.5).max(best).min(worst);
    safety * rate / (1.0 - rate)
}
