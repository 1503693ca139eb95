//! What names an alloy in a file of numbers.

use physics::alloy::Alloy;
use serde::Serialize;

use crate::subject::alloy::AlloyOptions;
use crate::subject::{Typed, escape_formula};

/// Its lattice parameters are null if a stretch was given in their place.
#[derive(Serialize)]
pub(crate) struct Identity {
    pub name: Option<String>,
    pub parent: Option<f64>,
    pub cell: Option<[f64; 6]>,
    pub chosen_twin: Option<u32>,
    pub chosen_habit: Option<usize>,
}

/// The same as columns of a CSV file.
#[derive(Serialize)]
pub(crate) struct IdentityColumns {
    pub alloy: Option<String>,
    pub parent: Option<String>,
    pub cell: String,
    chosen_twin: Option<u32>,
    chosen_habit: Option<usize>,
    pub warnings: String,
}

impl Identity {
    pub fn of(options: &AlloyOptions, alloy: &Alloy) -> Self {
        let (parent, cell) =
            options.lattice.stretch.is_none().then(|| options.lattice.parameters()).unzip();
        let (chosen_twin, twin) = options.twin(alloy).unzip();
        let chosen_habit =
            twin.filter(|twin| twin.fraction().is_some()).map(|twin| options.habit_index(twin) + 1);
        let (parent, cell) = (parent.map(|edge| edge.length), cell.map(|cell| cell.values));
        Self { name: options.own_name(), parent, cell, chosen_twin, chosen_habit }
    }
}

impl IdentityColumns {
    pub fn of(options: &AlloyOptions, alloy: &Alloy) -> Self {
        let (Identity { name, chosen_twin, chosen_habit, .. }, (parent, cell)) =
            (Identity::of(options, alloy), options.lattice.parameters());
        let (parent, cell) = match options.lattice.stretch {
            None => (Some(parent.to_string()), cell.to_string()),
            stretch => (None, format!("U = {}", stretch.text())),
        };
        Self {
            alloy: name.map(|name| escape_formula(&name)),
            parent,
            cell,
            chosen_twin,
            chosen_habit,
            warnings: alloy.warnings().join(" "),
        }
    }
}
