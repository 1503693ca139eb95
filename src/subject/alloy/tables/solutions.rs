//! Every habit plane of an alloy, with its traces if a surface is given.

use physics::alloy::{Alloy, HabitSolution};
use serde::Serialize;

use super::identity::IdentityColumns;
use crate::subject::alloy::AlloyOptions;
use crate::subject::{WorkError, csv_bytes};

#[derive(Serialize)]
struct TraceAngles {
    habit_trace_degrees: Option<f64>,
    twin_trace_degrees: Option<f64>,
    twin_trace_in_austenite_degrees: Option<f64>,
}

#[derive(Serialize)]
pub(super) struct SolutionObject {
    #[serde(flatten)]
    solution: HabitSolution,
    #[serde(flatten)]
    traces: Option<TraceAngles>,
}

/// The csv crate cannot write a struct that has `flatten`.
#[derive(Serialize)]
struct SolutionRow<'a> {
    solution: HabitSolution,
    #[serde(skip_serializing_if = "Option::is_none")]
    traces: Option<TraceAngles>,
    identity: &'a IdentityColumns,
}

fn traces(options: &AlloyOptions, solution: &HabitSolution) -> Option<TraceAngles> {
    let traces = solution.traces(&options.surface?.0);
    Some(TraceAngles {
        habit_trace_degrees: traces.habit,
        twin_trace_degrees: traces.twin,
        twin_trace_in_austenite_degrees: traces.twin_in_austenite,
    })
}

pub(super) fn json(options: &AlloyOptions, alloy: &Alloy) -> Vec<SolutionObject> {
    let object = |solution| SolutionObject { solution, traces: traces(options, &solution) };
    alloy.solutions().into_iter().map(object).collect()
}

pub(super) fn csv(options: &AlloyOptions, alloy: &Alloy) -> Result<Vec<u8>, WorkError> {
    let solutions = alloy.solutions();
    if solutions.is_empty() {
        return Err(WorkError::bad_input(format!("{} has no habit plane", options.name())));
    }
    let identity = &IdentityColumns::of(options, alloy);
    let row = |solution| SolutionRow { solution, traces: traces(options, &solution), identity };
    csv_bytes(solutions.into_iter().map(row))
}
