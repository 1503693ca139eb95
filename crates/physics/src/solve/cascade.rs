//! The cascade from coarse meshes to fine ones, for one kind of needle, and the error of the mesh
//! that follows from how the answer changes between them.

use std::sync::Arc;

use base::watch::Cancelled;

use super::warm::{CHECK_LEVEL, Level, Levels};
use super::{ErrorEstimate, Method, Observer, Solution, Solved, Status, start};
use crate::model::limits::COARSEST_LEVEL;
use crate::model::{Design, Element, Parameters};

/// The meshes, factors and answers that are kept from one solve to the next.
#[derive(Default)]
pub(super) struct Cascade {
    levels: Levels<Parameters>,
}

impl Cascade {
    pub fn run(
        &mut self,
        parameters: &Parameters,
        method: Method,
        observer: &mut Observer<'_>,
    ) -> Result<Solved, Cancelled> {
        let own = usize::from(parameters.level - COARSEST_LEVEL);
        match method {
            Method::Checked => self.solve_checked(parameters, observer),
            Method::Quick => match self.level(parameters).continue_drag(observer)? {
                Some(solved) => Ok(solved),
                None => {
                    Ok(self.solve_levels(parameters, parameters.level, None, observer)?.remove(own))
                }
            },
            Method::FromWedge => {
                *self = Self::default();
                let wedge = Some(start::wedge(parameters));
                let mut solved =
                    self.solve_levels(parameters, parameters.level, wedge, observer)?.remove(own);
                self.confirm_minimum(&mut solved.solution, observer)?;
                Ok(solved)
            }
            Method::FromShape(design) => {
                self.level(parameters).optimise(start::constrained(parameters, design), observer)
            }
        }
    }

    /// The whole cascade, with an estimate of the error.
    fn solve_checked(
        &mut self,
        parameters: &Parameters,
        observer: &mut Observer<'_>,
    ) -> Result<Solved, Cancelled> {
        let finest = parameters.level.max(CHECK_LEVEL);
        self.levels.free_beyond(parameters.level);
        let levels = self.solve_levels(parameters, finest, None, observer)?;
        let mut solved = levels[usize::from(parameters.level - COARSEST_LEVEL)].clone();
        self.confirm_minimum(&mut solved.solution, observer)?;
        if solved.is_converged()
            && let Some(finest) = levels.last_chunk()
        {
            let finest = finest.each_ref().map(|level| &level.solution);
            solved.solution.error = ErrorEstimate::new(&solved, finest);
            if solved.error.is_none() {
                solved.solution.status = Status::Unconfirmed;
            }
        }
        Ok(solved)
    }

    /// Checks an answer, since the optimiser stops wherever the gradient vanishes, even at a saddle
    /// point. This changes the status from converged to stalled unless the answer is a true
    /// minimum.
    fn confirm_minimum(
        &mut self,
        solution: &mut Solution,
        observer: &mut Observer<'_>,
    ) -> Result<(), Cancelled> {
        if solution.is_converged() && !self.level(&solution.parameters).ends_in_minimum(observer)? {
            solution.status = Status::Stalled;
        }
        solution.is_checked = true;
        Ok(())
    }

    /// The answer of each level up to `finest`.
    fn solve_levels(
        &mut self,
        parameters: &Parameters,
        finest: u8,
        mut from: Option<Design>,
        observer: &mut Observer<'_>,
    ) -> Result<Vec<Solved>, Cancelled> {
        let mut solutions = Vec::new();
        // The answers of the levels just below, as long as they converged.
        let mut coarser = Vec::new();
        for number in COARSEST_LEVEL..=finest {
            let level = self.level(&parameters.at_level(number));
            let solved = match from.take() {
                Some(design) => level.optimise(design, observer)?,
                None if number <= parameters.level => level.solve(&coarser, observer)?,
                None => level.solve(&coarser, &mut Observer::hidden(observer.watch))?,
            };
            if solved.is_converged()
                && let Some(seed) = &level.answers.latest
            {
                coarser.push(Arc::clone(seed));
            } else {
                coarser.clear();
            }
            solutions.push(solved);
        }
        Ok(solutions)
    }

    pub fn level(&mut self, parameters: &Parameters) -> &mut Level {
        Level::kept_in(self.levels.slot(parameters.level), parameters, None)
    }
}

/// The relative error that the optimiser's stopping rule may leave in a length, on any mesh.
const LENGTH_TOLERANCE: f64 = 2e-6;

impl ErrorEstimate {
    /// The estimate for `solution`, given the three finest levels that were solved, coarse to fine.
    fn new(solution: &Solution, [coarse, middle, fine]: [&Solution; 3]) -> Option<Self> {
        if !middle.is_converged() || !fine.is_converged() {
            return None;
        }
        let error = |quantity: fn(&Solution) -> Option<f64>| {
            let coarse = if coarse.is_converged() { quantity(coarse) } else { None };
            let element = solution.parameters.element;
            Some(relative_error(
                quantity(solution)?,
                coarse,
                quantity(middle)?,
                quantity(fine)?,
                element,
            ))
        };
        let energy = error(|level| Some(level.energy))?.max(least_error(solution));
        // The energy falls steadily with the level, whereas a length can swing about its limit and
        // seem to have converged. So a length's estimate is never below that of the energy.
        let in_length = |quantity: fn(&Solution) -> Option<f64>| match error(quantity) {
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
    coarse: Option<f64>,
    middle: f64,
    fine: f64,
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
