//! Eliminating the four inner nodes of each cubic, within the element.
//!
//! They are nearly half of all unknowns, and no other element touches them. With i for inner and e for
//! edge, Kᵢᵢ = LLᵀ and W = L⁻¹Kᵢₑ. The sparse matrix then gets only Kₑₑ − WᵀW.

use pulp::{Simd, WithSimd};

use super::arithmetic::Arithmetic;
use super::element::{Blocks, Cubic};
use super::topology::Corner;

pub(super) const EDGE_NODES: usize = 12;
const INNER_NODES: usize = 4;
const NODES: usize = EDGE_NODES + INNER_NODES;

/// The entries of a row that belong to one displacement.
#[derive(Clone, Copy, Default)]
struct Part {
    edges: [f64; EDGE_NODES],
    inner: [f64; INNER_NODES],
}

type Row<const D: usize> = [Part; D];

/// The rows of [W Lᵀ] of every element. On its diagonal Lᵀ holds the inverses, and what stands before
/// the diagonal means nothing.
pub(super) struct Condensed {
    /// The entries, ordered by element, by the row's displacement and inner node, and by the part's
    /// displacement.
    parts: Vec<Part>,
    /// The nodes of each element, in the order of [`Cubic::EDGES_FIRST`].
    nodes: Vec<[u32; NODES]>,
    displacements: usize,
    /// Whether Kᵢᵢ was positive definite in every element so far.
    pub is_definite: bool,
}

impl Condensed {
    pub fn new(corners: &[Corner], displacements: usize) -> Self {
        let in_order = |corners: &[Corner; NODES]| Cubic::EDGES_FIRST.map(|n| corners[n].node);
        let nodes: Vec<_> = corners.as_chunks().0.iter().map(in_order).collect();
        let parts =
            vec![Part::default(); nodes.len() * INNER_NODES * displacements * displacements];
        Self { parts, nodes, displacements, is_definite: true }
    }

    /// Keeps one element's factor, and returns the matrix of its edge nodes.
    #[inline(always)]
    pub fn eliminate<const N: usize, const D: usize>(
        &mut self,
        arithmetic: Arithmetic,
        element: usize,
        blocks: &Blocks<N, D>,
    ) -> Blocks<EDGE_NODES, D> {
        let count = INNER_NODES * D;
        let rows = &mut self.parts.as_chunks_mut::<D>().0[element * count..][..count];
        let (edge_nodes, inner_nodes) = Cubic::EDGES_FIRST.split_at(EDGE_NODES);
        for unknown in 0..count {
            let (j, k) = (unknown / INNER_NODES, unknown % INNER_NODES);
            let mut row = [Part::default(); D];
            for (i, part) in row.iter_mut().enumerate() {
                let b = inner_nodes[k];
                let mut entries = [0.0; NODES];
                for (entry, a) in entries.iter_mut().zip(Cubic::EDGES_FIRST) {
                    *entry = if i >= j { blocks[i][j][b][a] } else { blocks[j][i][a][b] };
                }
                part.edges.copy_from_slice(&entries[..EDGE_NODES]);
                part.inner.copy_from_slice(&entries[EDGE_NODES..]);
            }
            for earlier in &rows[..unknown] {
                let share = -earlier[j].inner[k];
                for (part, of_earlier) in row.iter_mut().zip(earlier) {
                    arithmetic.add_scaled(&mut part.edges, share, &of_earlier.edges);
                    arithmetic.add_scaled(&mut part.inner, share, &of_earlier.inner);
                }
            }
            rows[unknown] = row;
            let row = &mut rows[unknown];
            self.is_definite &= row[j].inner[k] > 0.0;
            let inverse = row[j].inner[k].sqrt().recip();
            for part in &mut *row {
                part.edges = part.edges.map(|entry| entry * inverse);
                part.inner = part.inner.map(|entry| entry * inverse);
            }
            row[j].inner[k] = inverse;
        }

        let mut reduced = [[[[0.0; EDGE_NODES]; EDGE_NODES]; D]; D];
        for i in 0..D {
            for j in 0..i + 1 {
                for (place, column) in reduced[i][j].iter_mut().enumerate() {
                    let whole = &blocks[i][j][edge_nodes[place]];
                    let mut sum = [0.0; EDGE_NODES];
                    for (entry, &a) in sum.iter_mut().zip(edge_nodes) {
                        *entry = whole[a];
                    }
                    for row in &*rows {
                        arithmetic.add_scaled(&mut sum, -row[j].edges[place], &row[i].edges);
                    }
                    *column = sum;
                }
            }
        }
        reduced
    }

    /// The nodes of all elements' edges, one element after the other.
    pub fn edge_nodes(&self) -> impl Iterator<Item = u32> {
        self.nodes.iter().flat_map(|nodes| nodes[..EDGE_NODES].iter().copied())
    }

    /// Takes one half of a solve on each of the `columns`, which have `unknowns` rows.
    pub fn sweep(&self, direction: Sweep, columns: &mut [f64], unknowns: usize) {
        pulp::Arch::new().dispatch(Sweeping { condensed: self, direction, columns, unknowns });
    }
}

#[derive(Clone, Copy)]
pub(super) enum Sweep {
    /// Before the sparse solve, the loads on the inner nodes move to the edges.
    ToEdges,
    /// After it, the inner nodes follow the edges.
    ToInside,
}

/// One sweep, which pulp compiles for each set of vector instructions.
struct Sweeping<'a> {
    condensed: &'a Condensed,
    direction: Sweep,
    columns: &'a mut [f64],
    unknowns: usize,
}

impl WithSimd for Sweeping<'_> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, _: S) {
        if self.condensed.displacements == 3 {
            self.run::<3>(Arithmetic::of::<S>());
        } else {
            self.run::<2>(Arithmetic::of::<S>());
        }
    }
}

impl Sweeping<'_> {
    #[inline(always)]
    fn run<const D: usize>(self, arithmetic: Arithmetic) {
        let rows = self.condensed.parts.as_chunks::<D>().0;
        let factors = rows.as_chunks::<INNER_NODES>().0.as_chunks::<D>().0;
        for (rows, nodes) in factors.iter().zip(&self.condensed.nodes) {
            for column in self.columns.chunks_exact_mut(self.unknowns) {
                let column = column.as_chunks_mut::<D>().0;
                match self.direction {
                    Sweep::ToEdges => move_to_edges(arithmetic, rows, nodes, column),
                    Sweep::ToInside => fill_inside(arithmetic, rows, nodes, column),
                }
            }
        }
    }
}

/// fᵢ becomes y = L⁻¹fᵢ, and fₑ loses Wᵀy.
#[inline(always)]
fn move_to_edges<const D: usize>(
    arithmetic: Arithmetic,
    rows: &[[Row<D>; INNER_NODES]; D],
    nodes: &[u32; NODES],
    column: &mut [[f64; D]],
) {
    let mut on_edges = [[0.0; EDGE_NODES]; D];
    let mut inside = [[0.0; INNER_NODES]; D];
    for (j, rows) in rows.iter().enumerate() {
        for (k, row) in rows.iter().enumerate() {
            let load = &mut column[nodes[EDGE_NODES + k] as usize][j];
            *load = (*load - inside[j][k]) * row[j].inner[k];
            for i in 0..D {
                arithmetic.add_scaled(&mut on_edges[i], *load, &row[i].edges);
                arithmetic.add_scaled(&mut inside[i], *load, &row[i].inner);
            }
        }
    }
    for (place, &node) in nodes[..EDGE_NODES].iter().enumerate() {
        for (load, part) in column[node as usize].iter_mut().zip(&on_edges) {
            *load -= part[place];
        }
    }
}

/// y becomes uᵢ = L⁻ᵀ(y − Wuₑ).
#[inline(always)]
fn fill_inside<const D: usize>(
    arithmetic: Arithmetic,
    rows: &[[Row<D>; INNER_NODES]; D],
    nodes: &[u32; NODES],
    column: &mut [[f64; D]],
) {
    let mut on_edges = [[0.0; EDGE_NODES]; D];
    for (place, &node) in nodes[..EDGE_NODES].iter().enumerate() {
        for (part, displacement) in on_edges.iter_mut().zip(column[node as usize]) {
            part[place] = displacement;
        }
    }
    let mut inside = [[0.0; INNER_NODES]; D];
    for (j, rows) in rows.iter().enumerate() {
        for (k, row) in rows.iter().enumerate() {
            inside[j][k] = column[nodes[EDGE_NODES + k] as usize][j];
            for (part, on_edges) in row.iter().zip(&on_edges) {
                inside[j][k] -= arithmetic.dot(&part.edges, on_edges);
            }
        }
    }
    for j in (0..D).rev() {
        for k in (0..INNER_NODES).rev() {
            let displacement = inside[j][k] * rows[j][k][j].inner[k];
            column[nodes[EDGE_NODES + k] as usize][j] = displacement;
            for (rests, rows) in inside[..=j].iter_mut().zip(rows) {
                for (rest, row) in rests.iter_mut().zip(rows) {
                    *rest -= row[j].inner[k] * displacement;
                }
            }
        }
    }
}
