//! Which nodes make up which elements. It depends on the blueprint, the element and the level.
//!
//! Both elements live on one grid of cells. Its top row is its bottom row again, which imposes
//! the period, and the rows of a layer fall together wherever it is pinched shut.

use std::ops::Range;

use super::grid::{Counts, Grid, Meshed};
use crate::model::{Diagonal, Element, MAX_BLOCKS, MAX_FACES, Phase};

const _: () = assert!(MAX_BLOCKS * MAX_FACES <= 256, "an element keeps its patch in one byte");

/// A point of the grid, with the node whose displacement it has.
#[derive(Clone, Copy, Debug)]
pub(super) struct Corner {
    pub column: u16,
    pub row: u16,
    pub node: u32,
}

/// The part of one layer within one block.
#[derive(Debug)]
pub(super) struct Patch {
    pub phase: Phase,
    /// The modes that move it.
    pub modes: Vec<usize>,
}

#[derive(Debug)]
pub struct Topology {
    pub(crate) grid: Grid,
    /// The corners of every element, one element after the other.
    pub(super) corners: Vec<Corner>,
    patches: Vec<Option<Patch>>,
    /// The patch of each element.
    element_patches: Vec<u8>,
    /// One grid point of each node.
    pub(super) nodes: Vec<Corner>,
    /// How many of those, from the first, lie inside an element.
    pub(super) inner_nodes: usize,
    /// The first element of each cell, column by column.
    first_elements: Vec<u32>,
}

impl Topology {
    pub fn new(problem: &impl Meshed) -> Self {
        let grid = problem.grid();
        let blueprint = grid.blueprint;
        let patch = |(block, layer)| {
            let phase = blueprint.phase_in(block, layer)?;
            Some(Patch { phase, modes: blueprint.modes_in(block, layer) })
        };
        let mut topology = Self {
            grid,
            corners: Vec::new(),
            patches: pairs(blueprint.blocks(), blueprint.layers.len()).map(patch).collect(),
            element_patches: Vec::new(),
            nodes: Vec::new(),
            inner_nodes: 0,
            first_elements: vec![0],
        };
        let node_at = topology.number_nodes();
        topology.connect(&node_at);
        topology
    }

    pub fn fits(&self, problem: &impl Meshed) -> bool {
        let grid = problem.grid();
        std::ptr::eq(self.grid.blueprint, grid.blueprint)
            && (self.grid.element, self.grid.diagonal) == (grid.element, grid.diagonal)
            && self.grid.displacements == grid.displacements
            && self.grid.counts == grid.counts
    }

    pub fn unknowns(&self) -> usize {
        self.grid.displacements * self.nodes.len()
    }

    /// The size of a topology that has not been built.
    pub fn unknowns_for(problem: &impl Meshed) -> usize {
        let Grid { blueprint, element, displacements, counts, .. } = problem.grid();
        let degree = degree(element);
        let Counts { columns, rows } = counts;
        let nodes = |(block, layer): (usize, usize)| {
            // Each block counts its last column of nodes, and the left block its first too.
            let [starts_shut, ends_shut] = blueprint.pinches(block, layer);
            let ends = usize::from(block == 0 && !starts_shut) + usize::from(!ends_shut);
            let width = degree * columns[block] - 1 + ends;
            let is_open = blueprint.phase_in(block, layer).is_some();
            if is_open { width * degree * rows[layer] } else { 0 }
        };
        displacements * pairs(columns.len(), rows.len()).map(nodes).sum::<usize>()
    }

    pub(super) fn degree(&self) -> usize {
        degree(self.grid.element)
    }

    pub(super) fn elements(&self) -> usize {
        self.element_patches.len()
    }

    pub(super) fn patch(&self, element: usize) -> &Patch {
        let patch = self.patches[usize::from(self.element_patches[element])].as_ref();
        patch.expect("a shut patch has no elements")
    }

    pub(super) fn element_corners(&self, element: usize) -> &[Corner] {
        let count = self.corners.len() / self.elements();
        &self.corners[element * count..][..count]
    }

    /// The elements of a cell: one cubic, two triangles, or one triangle at the tip.
    pub(super) fn elements_in(&self, column: usize, row: usize) -> Range<usize> {
        let (_, rows) = self.cell_counts();
        let cell = column * rows + row;
        self.first_elements[cell] as usize..self.first_elements[cell + 1] as usize
    }

    /// The number of columns and of rows of cells.
    pub(super) fn cell_counts(&self) -> (usize, usize) {
        (self.grid.counts.columns.iter().sum(), self.grid.counts.rows.iter().sum())
    }

    /// A test of whether the grid point at a column and a row falls together with the one beneath it.
    pub(super) fn merges(&self) -> impl Fn(usize, usize) -> bool + use<> {
        let blueprint = self.grid.blueprint;
        let degree = self.degree();
        let [blocks, layers] = self.owners(degree);
        move |column, row| {
            let is_shut = |cell: usize| blueprint.is_shut(blocks[cell], layers[row - 1]);
            row > 0 && (is_shut(column.saturating_sub(1)) || is_shut(column.min(blocks.len() - 1)))
        }
    }

    /// The block of each column of cells and the layer of each row, with each cell cut into `parts`.
    fn owners(&self, parts: usize) -> [Vec<usize>; 2] {
        let Counts { columns, rows } = &self.grid.counts;
        let repeated = |(owner, count): (usize, &usize)| std::iter::repeat_n(owner, parts * count);
        [columns, rows].map(|counts| counts.iter().enumerate().flat_map(repeated).collect())
    }

    /// Numbers the nodes, and returns the node of each grid point by column and row.
    fn number_nodes(&mut self) -> Vec<Vec<u32>> {
        let degree = self.degree();
        let merges = self.merges();
        let (columns, rows) = self.cell_counts();
        let (width, height) = (degree * columns + 1, degree * rows + 1);
        let mut node_at = vec![vec![0; height]; width];
        let mut dissection = Dissection { degree, points: Vec::new() };
        dissection.add_ring(0..width, height - 1);
        let mut points = dissection.points;
        points.retain(|&(column, row)| !merges(column, row));
        // The inner nodes of cubics come first, since they are eliminated within their elements.
        let (inner, on_edges): (Vec<_>, Vec<_>) =
            points.into_iter().partition(|(column, row)| column % degree > 0 && row % degree > 0);
        self.inner_nodes = inner.len();
        for ((column, row), node) in inner.into_iter().chain(on_edges).zip(0..) {
            node_at[column][row] = node;
            self.nodes.push(Corner { column: column as u16, row: row as u16, node });
        }
        for (column, nodes) in node_at.iter_mut().enumerate() {
            nodes[0] = nodes[height - 1];
            for row in (1..height).filter(|&row| merges(column, row)) {
                nodes[row] = nodes[row - 1];
            }
        }
        node_at
    }

    fn connect(&mut self, node_at: &[Vec<u32>]) {
        let cubic: Vec<_> = (0..16).map(|n| (n / 4, n % 4)).collect();
        let shapes: &[&[(usize, usize)]] = match (self.grid.element, self.grid.diagonal) {
            (Element::Cubic, _) => &[&cubic],
            (Element::Triangles, Diagonal::Down) => {
                &[&[(0, 0), (1, 0), (0, 1)], &[(1, 1), (0, 1), (1, 0)]]
            }
            (Element::Triangles, Diagonal::Up) => {
                &[&[(0, 1), (0, 0), (1, 1)], &[(1, 0), (1, 1), (0, 0)]]
            }
        };
        let degree = self.degree();
        let merges = self.merges();
        let [blocks, layers] = self.owners(1);
        for (column, row) in pairs(blocks.len(), layers.len()) {
            let patch = blocks[column] * self.grid.blueprint.layers.len() + layers[row];
            let present = match self.patches[patch] {
                None => &[],
                // The first triangle has a side on the left, which at a tip has no length.
                Some(_) if merges(degree * column, degree * row + 1) => &shapes[shapes.len() - 1..],
                Some(_) => shapes,
            };
            for shape in present {
                self.corners.extend(shape.iter().map(|&(right, up)| {
                    let (column, row) = (degree * column + right, degree * row + up);
                    Corner { column: column as u16, row: row as u16, node: node_at[column][row] }
                }));
                self.element_patches.push(patch as u8);
            }
            self.first_elements.push(self.elements() as u32);
        }
    }
}

/// Every (i, j) below the two counts, with j running fastest.
fn pairs(first: usize, second: usize) -> impl Iterator<Item = (usize, usize)> {
    (0..first).flat_map(move |i| (0..second).map(move |j| (i, j)))
}

fn degree(element: Element) -> usize {
    match element {
        Element::Cubic => 3,
        Element::Triangles => 1,
    }
}

/// The order in which nodes are eliminated: nested dissection of the periodic grid.
struct Dissection {
    /// Only every `degree`-th line separates elements.
    degree: usize,
    /// The grid points `(column, row)` so far. The top row is the seam, and row 0 is left out.
    points: Vec<(usize, usize)>,
}

impl Dissection {
    /// The period closes the grid into a ring. One column parts a ring in two, whereas rows must cut
    /// it twice, so columns are cut first while the ring is long.
    fn add_ring(&mut self, columns: Range<usize>, seam: usize) {
        let is_long = 4 * columns.len() > seam;
        if is_long && let Some(cut) = self.cut(&columns) {
            self.add_ring(columns.start..cut, seam);
            self.add_ring(cut + 1..columns.end, seam);
            self.add_block(cut..cut + 1, 1..seam + 1);
        } else {
            self.add_rectangle(columns.clone(), 1..seam);
            self.add_block(columns, seam..seam + 1);
        }
    }

    fn add_rectangle(&mut self, columns: Range<usize>, rows: Range<usize>) {
        let row_cut = self.cut(&rows);
        let prefers_column = row_cut.is_none() || columns.len() > rows.len();
        if prefers_column && let Some(cut) = self.cut(&columns) {
            self.add_rectangle(columns.start..cut, rows.clone());
            self.add_rectangle(cut + 1..columns.end, rows.clone());
            self.add_block(cut..cut + 1, rows);
        } else if let Some(cut) = row_cut {
            self.add_rectangle(columns.clone(), rows.start..cut);
            self.add_rectangle(columns.clone(), cut + 1..rows.end);
            self.add_block(columns, cut..cut + 1);
        } else {
            self.add_block(columns, rows);
        }
    }

    /// The element edge nearest to the middle, if it has points on both sides.
    fn cut(&self, range: &Range<usize>) -> Option<usize> {
        let cut = (range.start + range.end - 1 + self.degree) / (2 * self.degree) * self.degree;
        (range.start < cut && cut + 1 < range.end).then_some(cut)
    }

    fn add_block(&mut self, columns: Range<usize>, rows: Range<usize>) {
        for column in columns {
            self.points.extend(rows.clone().map(|row| (column, row)));
        }
    }
}
