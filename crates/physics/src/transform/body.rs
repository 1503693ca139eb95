//! What never changes in a specimen.

use super::elasticity::Wells;
use super::kernel::Constants;
use super::lanes::{Lanes, Pair};

#[derive(Clone, Debug)]
pub(super) struct Body<L = Lanes> {
    pub constants: Constants,
    pub holder: Holder,
    pub orientation: Orientation<L>,
    pub defects: Vec<L>,
    /// For each column, by how much friction shortens a move of (η, m).
    pub drag: Vec<L>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Holder {
    /// All four edges are fixed.
    Frame,
    /// The left and the right end are fixed.
    Ends,
    /// The left end is fixed. The right end is rigid, and slides along x. Under a load, a dashpot brakes it.
    Grips { dashpot: Dashpot },
    /// Nothing is fixed, and the top row continues in the bottom one.
    Periodic,
}

/// The force for each row of cells and each unit of the grip's speed, in either direction.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Dashpot {
    pub outward: f32,
    pub back: f32,
}

/// How the lattice lies in the grid.
#[derive(Clone, Debug)]
pub(super) enum Orientation<L = Lanes> {
    Square,
    Diagonal,
    /// The cos 2α and sin 2α of each cell.
    Grains(Vec<Pair<L>>),
    /// A cut across a real alloy's habit plane, with the twin layers along x.
    Section(Wells),
}
