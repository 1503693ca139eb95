//! Where a specimen is kept: its [`Fields`], which change in each step, and its [`Body`], which never does.
//!
//! Each row is cut into as many strips as there are lanes, and one vector holds the same place of
//! every strip. A cell's neighbour is then simply the next vector, and no load is ever unaligned.
//! The node between two strips is kept in both, and a row of phases has a ghost at either end.

use super::elasticity::Wells;
use super::kernel::Constants;
use super::lanes::{Lanes, Pair, Parts, Vector, WIDTH, one_vector_at_a_time};

/// The number of cells across must be a multiple of this, on every machine.
pub(super) const COLUMN_MULTIPLE: usize = 8;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Grid {
    pub columns: usize,
    pub rows: usize,
}

/// The D components of the displacement u, and then those of the velocity v.
pub(super) type Node<L, const D: usize> = [[L; D]; 2];

/// All that changes in a step.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Fields<L = Lanes> {
    pub grid: Grid,
    /// D, which is 2 or 3.
    pub displacements: usize,
    /// One [`Node`] after the other.
    pub nodes: Vec<L>,
    /// η and m.
    pub phases: Vec<Pair<L>>,
}

/// What never changes in a specimen.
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

impl Grid {
    /// The cells in one strip of a row.
    pub fn span(self) -> usize {
        self.columns / WIDTH
    }

    pub fn cell_count(self) -> usize {
        self.columns * self.rows
    }

    /// The column and the row of every cell, row by row.
    pub fn cells(self) -> impl Iterator<Item = (usize, usize)> {
        (0..self.rows).flat_map(move |row| (0..self.columns).map(move |column| (column, row)))
    }

    /// The vector and the lane of a cell, in a field that has no ghosts.
    pub fn place(self, column: usize, row: usize) -> (usize, usize) {
        (row * self.span() + column % self.span(), column / self.span())
    }

    /// A field with no ghosts, from its value in each cell.
    pub fn lay_out(self, value: impl Fn(usize, usize) -> f32) -> Vec<Lanes> {
        let span = self.span();
        let vector = |index| {
            Lanes(std::array::from_fn(|lane| value(lane * span + index % span, index / span)))
        };
        (0..span * self.rows).map(vector).collect()
    }
}

impl Fields {
    /// Fields at rest, from the displacement of each node and the (η, m) of each cell.
    pub fn new<const D: usize>(
        grid: Grid,
        displacement: impl Fn(usize, usize) -> [f32; D],
        phase: impl Fn(usize, usize) -> [f32; 2],
    ) -> Self {
        let span = grid.span();
        let mut nodes = vec![Lanes::default(); 2 * D * (span + 1) * (grid.rows + 1)];
        let mut phases = vec![Pair::<Lanes>::default(); (span + 2) * grid.rows];
        for lane in 0..WIDTH {
            for (index, node) in nodes.chunks_exact_mut(2 * D).enumerate() {
                let u = displacement(lane * span + index % (span + 1), index / (span + 1));
                for (part, u) in node.iter_mut().zip(u) {
                    part.0[lane] = u;
                }
            }
            for (index, pair) in phases.iter_mut().enumerate() {
                let column = (lane * span + index % (span + 2)).clamp(1, grid.columns) - 1;
                let Parts([eta, m]) = pair;
                [eta.0[lane], m.0[lane]] = phase(column, index / (span + 2));
            }
        }
        Self { grid, displacements: D, nodes, phases }
    }

    /// Like `clone_from`, but it is sure to allocate nothing.
    pub fn copy_from(&mut self, other: &Self) {
        self.nodes.copy_from_slice(&other.nodes);
        self.phases.copy_from_slice(&other.phases);
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&*self.nodes) + size_of_val(&*self.phases)
    }

    /// The displacement and the velocity of a node. In a plane crystal, their third parts are zero.
    pub fn node(&self, column: usize, row: usize) -> [[f64; 3]; 2] {
        let span = self.grid.span();
        let count = self.displacements;
        let lane = (column / span).min(WIDTH - 1);
        let node = &self.nodes[2 * count * (row * (span + 1) + column - lane * span)..];
        let part = |first: usize, part: usize| {
            if part < count { node[first + part].0[lane].into() } else { 0.0 }
        };
        [0, count].map(|first| [part(first, 0), part(first, 1), part(first, 2)])
    }

    pub fn displacement(&self, column: usize, row: usize) -> [f64; 3] {
        let [displacement, _] = self.node(column, row);
        displacement
    }

    /// η and m of one cell.
    pub fn phase(&self, column: usize, row: usize) -> [f32; 2] {
        let span = self.grid.span();
        self.phases[row * (span + 2) + 1 + column % span].lane(column / span)
    }

    /// The vectors of all cells, without the ghosts.
    pub fn phase_vectors(&self) -> impl Iterator<Item = &Pair> {
        let span = self.grid.span();
        self.phases.chunks_exact(span + 2).flat_map(move |row| &row[1..=span])
    }

    /// The greatest component of any velocity. It is infinite if one of them is not a number.
    pub fn top_speed(&self) -> f32 {
        let (mut top, mut sum) = (Lanes::default(), Lanes::default());
        for &v in self.nodes.chunks_exact(self.displacements).skip(1).step_by(2).flatten() {
            one_vector_at_a_time();
            top = top.max(v.abs());
            sum = sum + v;
        }
        let is_finite = sum.0.iter().all(|sum| sum.is_finite());
        if is_finite { top.0.into_iter().fold(0.0, f32::max) } else { f32::INFINITY }
    }
}
