//! The iterates of one optimisation, kept to be played back.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::specimen::Specimen;
use crate::model::Parameters;
use crate::solve::{Cancelled, Iterate, IterateSummary, Observer, Solved, Tap};

/// The displacements that a recording may hold, which take 8 bytes each.
const MOST_UNKNOWNS: usize = 20_000_000;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Recording {
    pub parameters: Parameters,
    /// Never empty. The last specimen is the finished solve.
    pub iterates: Vec<(IterateSummary, Arc<Specimen>)>,
}

impl Recording {
    /// `None` if the solve ended before its first iterate.
    pub fn of(
        observer: &mut dyn Observer,
        solve: impl FnOnce(&mut dyn Observer) -> Result<Solved, Cancelled>,
    ) -> Result<Option<Self>, Cancelled> {
        let (mut iterates, mut unknowns) = (Vec::new(), 0);
        let keep = |iterate: &Iterate<'_>| {
            let specimen = Specimen::passing(iterate);
            unknowns += specimen.deformation.displacement.len();
            // Late iterates on the finest meshes look alike, so past the limit each replaces the last.
            if unknowns > MOST_UNKNOWNS {
                iterates.pop();
            }
            iterates.push((iterate.step, specimen));
        };
        let solved = solve(&mut Tap(observer, keep))?;
        let parameters = solved.solution.parameters;
        let Some((_, last)) = iterates.last_mut() else { return Ok(None) };
        *last = Specimen::finished(solved);
        Ok(Some(Self { parameters, iterates }))
    }
}
