//! Cases that the unit tests share.

use serde::de::DeserializeOwned;

use crate::alloy::{Alloy, HabitSection, Material};
use crate::model::{Design, Inputs, Parameters};

/// The rows of a CSV table, after its header.
pub fn rows<T: DeserializeOwned>(table: &str) -> Vec<T> {
    csv::Reader::from_reader(table.as_bytes()).deserialize().map(Result::unwrap).collect()
}

/// The standard case with some inputs changed.
pub fn case(change: impl FnOnce(&mut Inputs)) -> Parameters {
    Parameters::default().with(change).unwrap()
}

/// The needle of a preset's twin, with the alloy's constants or else the paper's.
pub fn alloy_case(name: &str, twin: usize, change: impl FnOnce(&mut Inputs)) -> Parameters {
    let alloy = Alloy::preset(name).unwrap();
    let constants = Material::preset(name).unwrap_or_default();
    Parameters::of_twin(&alloy.twins()[twin - 1], constants).unwrap().with(change).unwrap()
}

/// A valid shape that is neither optimal nor symmetric, and has some of every mode.
pub fn lopsided(parameters: &Parameters) -> Design {
    let wedge = Design::wedge(parameters).0;
    Design(wedge.map_with_location(|mode, _, part| part + 0.03 * (2.0 + 5.0 * mode as f64).sin()))
}

/// Ni-Ti's type II twin, on the habit plane with the greater first index.
pub fn ni_ti_section() -> HabitSection {
    let twin = Alloy::preset("ni-ti").unwrap().twins()[3].clone();
    HabitSection::new(&twin, &twin.habit_planes()[0]).unwrap()
}
