//! The lattice of the chosen alloy: a preset, and whatever the user has put in place of its numbers.

use std::sync::Arc;

use base::notation::format;
use base::watch::Watch;
use physics::alloy::{
    Alloy, AlloyError, AlloyPreset, CorrespondenceChoice, Edge, Elasticity, Mat3, Stretch, UnitCell,
};
use serde::{Deserialize, Serialize};

use crate::subject::{Answered, Request, Schedule};

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Lattice {
    pub preset: AlloyPreset,
    pub parent: Option<Edge>,
    pub cell: Option<UnitCell>,
    pub stretch: Option<Stretch>,
    pub correspondence: CorrespondenceChoice,
}

/// How far an edge's slider reaches to either side, as a share of the edge.
const EDGE_REACH: f64 = 0.08;
/// How far an angle's slider reaches to either side, in degrees.
const ANGLE_REACH: f64 = 8.0;

/// What one slider moves: the cube's edge, or these places of the cell together.
pub(crate) type Moved<'a> = Option<&'a [usize]>;

pub(crate) fn value_of((parent, cell): (Edge, UnitCell), moved: Moved<'_>) -> f64 {
    moved.map_or(parent.length, |places| cell.values[places[0]])
}

pub(crate) fn with_value(
    (mut parent, mut cell): (Edge, UnitCell),
    moved: Moved<'_>,
    value: f64,
) -> (Edge, UnitCell) {
    match moved {
        None => parent.length = value,
        Some(places) => {
            for &place in places {
                cell.values[place] = value;
            }
        }
    }
    (parent, cell)
}

pub(crate) fn is_angle(moved: Moved<'_>) -> bool {
    // A cell's values are its three edges, and then its three angles.
    moved.is_some_and(|places| places[0] > 2)
}

/// How far a slider reaches to either side of `centre`.
pub(crate) fn reach_of(moved: Moved<'_>, centre: f64) -> f64 {
    if is_angle(moved) { ANGLE_REACH } else { EDGE_REACH * centre }
}

/// The name of what a slider moves, such as “a=b”.
pub(crate) fn name_of(moved: Moved<'_>) -> String {
    moved.map_or("a₀".to_owned(), |places| {
        places.iter().map(|&place| UnitCell::letter(place)).collect::<Vec<_>>().join("=")
    })
}

impl Lattice {
    pub fn of(preset: AlloyPreset) -> Self {
        Self { preset, ..Self::default() }
    }

    pub fn typed(parent: Edge, cell: UnitCell) -> Self {
        Self { parent: Some(parent), cell: Some(cell), ..Self::default() }
    }

    /// Whether all its numbers are the preset's.
    pub fn is_preset(&self) -> bool {
        self.parent.is_none() && self.cell.is_none() && self.stretch.is_none()
    }

    pub fn parameters(&self) -> (Edge, UnitCell) {
        let preset = self.preset.lattice();
        (
            self.parent.unwrap_or(Edge::exact(preset.parent)),
            self.cell.unwrap_or(UnitCell::exact(preset.cell)),
        )
    }

    /// Whether it has the numbers of `other`, apart from what one slider could have changed.
    pub fn is_nudge_of(&self, other: &Self) -> bool {
        let (new, old) = (self.parameters(), other.parameters());
        let (_, old_cell) = old;
        let (new_parent, new_cell) = new;
        let groups = old_cell.free_groups();
        let mut sliders = [None].into_iter().chain(groups.iter().map(|group| Some(&group[..])));
        let explains_change = |moved: Moved<'_>| {
            let (from, to) = (value_of(old, moved), value_of(new, moved));
            let (parent, cell) = with_value(old, moved, to);
            (to - from).abs() <= reach_of(moved, from)
                && parent.length == new_parent.length
                && cell.values == new_cell.values
        };
        self.stretch == other.stretch && sliders.any(explains_change)
    }

    /// The elastic constants of its record. Once a number is changed, it is no longer that alloy.
    pub fn elasticity(&self) -> Option<&'static Elasticity> {
        if self.is_preset() { self.preset.record().elasticity.as_ref() } else { None }
    }

    /// The lattice's numbers, as parts of a caption.
    pub fn in_words(&self) -> Vec<String> {
        if let Some(stretch) = self.stretch {
            return vec![format!("U = ({stretch})")];
        }
        let (parent, cell) = self.parameters();
        let parent = Edge { length: format::rounded(parent.length, 7), ..parent };
        [vec![format!("a₀ = {parent} Å")], cell.in_words()].concat()
    }

    pub fn analyse(&self) -> Result<Alloy, AlloyError> {
        let (parent, cell) = self.parameters();
        let alloy = match self.stretch {
            Some(stretch) => Alloy::from_stretch(stretch.0.into()),
            None => Alloy::from_cell(parent, cell, self.correspondence),
        };
        Ok(alloy?.with_warning(self.remark()))
    }

    /// A sentence on any number that is assumed, or that is given and not used.
    fn remark(&self) -> Option<String> {
        let name = &self.preset.record().name;
        let (parent, cell) = self.parameters();
        // An orthorhombic martensite more often has two of its axes on face diagonals.
        let is_three_numbers = |Stretch(stretch): Stretch| {
            let [x, y, z] = stretch.diagonal().into();
            stretch == Mat3::from_diagonal(&stretch.diagonal()) && x != y && y != z && z != x
        };
        Some(match (self.parent, self.cell, self.stretch) {
            (None, None, Some(stretch)) if is_three_numbers(stretch) => {
                "The three stretches are taken along the cube's edges. For other axes, as in B19 or 2H, give all six entries of U.".to_owned()
            }
            (None, None, _) | (Some(_), Some(_), None) => return None,
            (.., Some(_)) => "The stretch U was set last, so the lattice parameters are not used.".to_owned(),
            (None, Some(_), None) => format!("No parent is given, so a₀ = {parent} Å is taken from {name}."),
            (Some(_), None, None) => format!("No cell is given, so {cell} is taken from {name}."),
        })
    }
}

impl Request for Lattice {
    type Answer = Result<Arc<Alloy>, AlloyError>;
    const NAME: &str = "The alloy's analysis";
    const SCHEDULE: Schedule = Schedule::AtOnce;

    fn answer(self, _: Option<Self::Answer>, _: &dyn Watch) -> Answered<Self> {
        Ok(self.analyse().map(Arc::new))
    }
}
