//! Whether the cell has room for the needle.

use base::watch::{Cancelled, Watch};

use super::cascade::Cascade;
use super::observer::Observer;
use super::{Method, Solution, Status};
use crate::model::{Element, Optimizer, Parameters, limits};

/// The laminate, in periods, that a suggested cell leaves behind the paper's needle.
const SPARE: f64 = 2.0;

/// Changes the status to [`Status::CellTooShort`] if the cell is to blame for the answer.
pub(super) fn check(solution: &mut Solution, watch: &dyn Watch) -> Result<(), Cancelled> {
    let parameters = solution.solved_parameters();
    let longest = parameters.longest_needle();
    let needed = if let Some(shaped) = parameters.held_faces_length() {
        let needed = shaped + Parameters::LEAST_LAMINATE;
        (parameters.cell_length.is_some() && needed > parameters.right_end() + 1e-9)
            .then_some(needed)
    } else if let Some(held) = parameters.held_length() {
        (held > longest).then_some(held + SPARE)
    } else if solution.is_converged() {
        None
    } else {
        // In a very short cell the needle may even collapse, so ask what it would do with room.
        let wanted = match parameters.cell_length {
            Some(_) => unconfined_length(&parameters, watch)?,
            None => None,
        };
        // With no such answer, suggest the automatic cell, or twice the present room if that is more.
        let fallback = (1.2 / parameters.delta).max(2.0 * parameters.right_end());
        (matches!(solution.status, Status::CellTooShort { .. }) || wanted > Some(longest))
            .then(|| wanted.unwrap_or(fallback).max(longest) + SPARE)
    };
    if let Some(needed) = needed {
        let length = (parameters.left() + needed).ceil();
        let sufficient_length = limits::CELL_LENGTH.contains(length).then_some(length);
        solution.status = Status::CellTooShort { sufficient_length };
        solution.error = None;
    }
    Ok(())
}

/// Lⁿ in the automatic cell, from a quick solve.
fn unconfined_length(parameters: &Parameters, watch: &dyn Watch) -> Result<Option<f64>, Cancelled> {
    let roomy = parameters.with(|p| {
        (p.cell_length, p.level) = (None, 3);
        (p.element, p.optimizer) = (Element::Cubic, Optimizer::Newton);
    });
    let roomy = roomy.expect("every problem can take cubics, Newton and the automatic cell");
    let solution = Cascade::default().run(&roomy, Method::Quick, &mut Observer::hidden(watch))?;
    Ok(solution.shape.length().filter(|_| solution.is_converged()))
}
