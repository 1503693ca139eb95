//! Every habit plane of an alloy, with its traces if a surface is given.

use physics::alloy::{Alloy, HabitSolution};
use serde_json::{Map, Value, json};

use super::identity::IdentityColumns;
use crate::subject::alloy::AlloyOptions;
use crate::subject::{WorkError, csv_of_objects, fields};

pub(super) fn json(options: &AlloyOptions, solution: &HabitSolution) -> Map<String, Value> {
    let mut object = fields(solution);
    if let Some(traces) = options.surface.map(|surface| solution.traces(&surface.0)) {
        object.extend(fields(json!({
            "habit_trace_degrees": traces.habit,
            "twin_trace_degrees": traces.twin,
            "twin_trace_in_austenite_degrees": traces.twin_in_austenite,
        })));
    }
    object
}

/// A vector a has the columns a_1 to a_3, and a matrix has those from _11 to _33.
pub(super) fn csv(options: &AlloyOptions, alloy: &Alloy) -> Result<Vec<u8>, WorkError> {
    fn spread(name: String, value: Value, row: &mut Map<String, Value>) {
        match value {
            Value::Array(parts) => {
                let joint = if name.ends_with(|c: char| c.is_ascii_digit()) { "" } else { "_" };
                (1..).zip(parts).for_each(|(index, part): (u32, _)| {
                    spread(format!("{name}{joint}{index}"), part, row)
                });
            }
            value => _ = row.insert(name, value),
        }
    }
    let solutions = alloy.solutions();
    if solutions.is_empty() {
        return Err(WorkError::bad_input(format!("{} has no habit plane", options.name())));
    }
    let identity = fields(IdentityColumns::of(options, alloy));
    csv_of_objects(solutions.iter().map(|solution| {
        let mut row = Map::new();
        json(options, solution)
            .into_iter()
            .chain(identity.clone())
            .for_each(|(name, value)| spread(name, value, &mut row));
        row
    }))
}
