//! The sparse stiffness matrix K and its Cholesky factor.

use std::sync::Arc;

use faer::dyn_stack::{MemBuffer, MemStack};
use faer::sparse::linalg::cholesky::{
    CholeskySymbolicParams, LltRef, SymbolicCholesky, SymmetricOrdering,
    factorize_symbolic_cholesky,
};
use faer::sparse::linalg::{SupernodalThreshold, SymbolicSupernodalParams};
use faer::sparse::{SparseColMatRef, SymbolicSparseColMatRef};
use faer::{Conj, MatMut, Par, Side};
use nalgebra_sparse::CscMatrix;
use nalgebra_sparse::pattern::SparsityPattern;

use super::Topology;
use super::arithmetic::Arithmetic;
use super::condensation::{Condensed, EDGE_NODES, Sweep};
use super::element::Blocks;
use crate::model::Element;

/// K and its factor. Its pattern is analysed once, when it is made.
pub struct Stiffness {
    /// The inner nodes of cubics. The sparse matrix has only the nodes that come after them.
    condensed: Option<Condensed>,
    inner_unknowns: usize,
    /// The lower triangle of K.
    matrix: CscMatrix<f64>,
    /// The matrix's nodes in each element.
    nodes: Vec<u32>,
    /// For each pair of those nodes, where their block starts among the matrix's values.
    slots: Vec<u32>,
    displacements: usize,
    symbolic: Arc<SymbolicCholesky<usize>>,
    factor: Vec<f64>,
    scratch: MemBuffer,
}

impl Stiffness {
    pub fn new(topology: &Topology) -> Self {
        let condensed = condensed(topology);
        let nodes: Vec<_> = match &condensed {
            Some(condensed) => {
                condensed.edge_nodes().map(|node| node - topology.inner_nodes as u32).collect()
            }
            None => topology.corners.iter().map(|corner| corner.node).collect(),
        };
        let (matrix, slots) = layout(topology, &nodes);
        // The nodes are already numbered for elimination.
        let tuning = CholeskySymbolicParams {
            supernodal_flop_ratio_threshold: SupernodalThreshold::FORCE_SUPERNODAL,
            // Pairs (size, share of zeros) up to which supernodes are merged. They affect only the time.
            supernodal_params: SymbolicSupernodalParams {
                relax: Some(&[(4, 1.0), (16, 0.8), (48, 0.1), (usize::MAX, 0.05)]),
            },
            ..Default::default()
        };
        // With no permutation, faer analyses the upper triangle whichever side it is told.
        let upper = matrix.pattern().transpose();
        let ordering = SymmetricOrdering::Identity;
        let symbolic = factorize_symbolic_cholesky(for_faer(&upper), Side::Upper, ordering, tuning)
            .expect("there is memory for the pattern of the factor");
        let most_columns = topology.grid.blueprint.modes.len().max(1);
        Self {
            condensed,
            inner_unknowns: topology.grid.displacements * topology.inner_nodes,
            matrix,
            nodes,
            slots,
            displacements: topology.grid.displacements,
            factor: vec![0.0; symbolic.len_val()],
            scratch: scratch(&symbolic, most_columns),
            symbolic: Arc::new(symbolic),
        }
    }

    /// Another matrix with this pattern, for a topology that differs only in its modes.
    pub fn for_modes_of(&self, topology: &Topology) -> Self {
        Self {
            condensed: condensed(topology),
            matrix: self.matrix.clone(),
            nodes: self.nodes.clone(),
            slots: self.slots.clone(),
            factor: vec![0.0; self.factor.len()],
            scratch: scratch(&self.symbolic, topology.grid.blueprint.modes.len().max(1)),
            symbolic: Arc::clone(&self.symbolic),
            ..*self
        }
    }

    pub(super) fn clear(&mut self) {
        self.matrix.values_mut().fill(0.0);
        if let Some(condensed) = &mut self.condensed {
            condensed.is_definite = true;
        }
    }

    #[inline(always)]
    pub(super) fn add<const N: usize, const D: usize>(
        &mut self,
        arithmetic: Arithmetic,
        element: usize,
        blocks: &Blocks<N, D>,
    ) {
        // The test of N lets the compiler leave the first arm out for triangles.
        match &mut self.condensed {
            Some(condensed) if N > EDGE_NODES => {
                let of_edges = condensed.eliminate(arithmetic, element, blocks);
                self.add_to_matrix(element, &of_edges);
            }
            _ => self.add_to_matrix(element, blocks),
        }
    }

    #[inline(always)]
    fn add_to_matrix<const N: usize, const D: usize>(
        &mut self,
        element: usize,
        blocks: &Blocks<N, D>,
    ) {
        let (offsets, _, values) = self.matrix.csc_data_mut();
        let nodes = &self.nodes[element * N..][..N];
        let slots = self.slots[element * N * N..][..N * N].chunks_exact(N);
        for ((b, &column), slots) in nodes.iter().enumerate().zip(slots) {
            let offsets = &offsets[D * column as usize..][..D];
            for ((a, &row), &slot) in nodes.iter().enumerate().zip(slots) {
                if row < column {
                    continue;
                }
                for j in 0..D {
                    // Each further column of a node starts one row lower.
                    let values = &mut values[slot as usize + offsets[j] - offsets[0] - j..][..D];
                    for i in 0..D {
                        if i >= j {
                            values[i] += blocks[i][j][b][a];
                        } else if row > column {
                            values[i] += blocks[j][i][a][b];
                        }
                    }
                }
            }
        }
    }

    /// Ties the last node to the ground. The loads sum to zero, so the spring carries no force, and
    /// does nothing but remove the free translation.
    pub(super) fn anchor(&mut self) {
        let (offsets, _, values) = self.matrix.csc_data_mut();
        let diagonal = &offsets[offsets.len() - 1 - self.displacements..][..self.displacements];
        let spring: f64 = diagonal.iter().map(|&slot| values[slot].abs()).sum();
        for &slot in diagonal {
            values[slot] += spring;
        }
    }

    /// Factorises K, and returns whether it is positive definite. If not, the factor is unusable.
    pub fn factorise(&mut self) -> bool {
        if self.condensed.as_ref().is_some_and(|condensed| !condensed.is_definite) {
            return false;
        }
        let matrix = SparseColMatRef::new(for_faer(self.matrix.pattern()), self.matrix.values());
        let side = Side::Lower;
        let stack = MemStack::new(&mut self.scratch);
        let factor = self.symbolic.factorize_numeric_llt(
            &mut self.factor,
            matrix,
            side,
            Default::default(),
            Par::Seq,
            stack,
            Default::default(),
        );
        factor.is_ok()
    }

    /// Replaces each column b of `columns` by K⁻¹b.
    pub fn solve(&mut self, columns: &mut [f64]) {
        let unknowns = self.inner_unknowns + self.matrix.nrows();
        let count = columns.len() / unknowns;
        if let Some(condensed) = &self.condensed {
            condensed.sweep(Sweep::ToEdges, columns, unknowns);
        }
        let whole = MatMut::from_column_major_slice_mut(columns, unknowns, count);
        LltRef::new(&self.symbolic, &self.factor).solve_in_place_with_conj(
            Conj::No,
            whole.subrows_mut(self.inner_unknowns, self.matrix.nrows()),
            Par::Seq,
            MemStack::new(&mut self.scratch),
        );
        if let Some(condensed) = &self.condensed {
            condensed.sweep(Sweep::ToInside, columns, unknowns);
        }
    }
}

fn condensed(topology: &Topology) -> Option<Condensed> {
    let is_cubic = topology.grid.element == Element::Cubic;
    is_cubic.then(|| Condensed::new(&topology.corners, topology.grid.displacements))
}

/// Room for a factorisation, or for a solve of so many columns.
fn scratch(symbolic: &SymbolicCholesky<usize>, columns: usize) -> MemBuffer {
    let to_factorise = symbolic.factorize_numeric_llt_scratch::<f64>(Par::Seq, Default::default());
    MemBuffer::new(to_factorise.or(symbolic.solve_in_place_scratch::<f64>(columns, Par::Seq)))
}

fn for_faer(pattern: &SparsityPattern) -> SymbolicSparseColMatRef<'_, usize> {
    let size = pattern.major_dim();
    let offsets = pattern.major_offsets();
    SymbolicSparseColMatRef::new_checked(size, size, offsets, None, pattern.minor_indices())
}

/// A matrix of zeros, and the slots of [`Stiffness`], from the nodes at the `corners` of each element.
fn layout(topology: &Topology, corners: &[u32]) -> (CscMatrix<f64>, Vec<u32>) {
    let per_element = corners.len() / topology.elements();
    let node_count = topology.nodes.len() - topology.inner_nodes;
    let element_of = |corner: usize| &corners[corner - corner % per_element..][..per_element];
    // The corners that lie on one node form a chain, which saves a list for each node.
    let mut last_corner = vec![None; node_count];
    let mut corner_before = Vec::with_capacity(corners.len());
    for (&node, index) in corners.iter().zip(0_u32..) {
        corner_before.push(last_corner[node as usize].replace(index));
    }

    let displacements = topology.grid.displacements;
    let mut offsets = vec![0];
    let mut rows = Vec::new();
    let mut slots = vec![0; corners.len() * per_element];
    let mut slot_of_node = vec![0; node_count];
    // Elements share nodes, so this keeps a node from listing one neighbour twice.
    let mut last_listed_by = vec![None; node_count];
    let mut later = Vec::new();
    for (node, &last) in last_corner.iter().enumerate() {
        let on_node = std::iter::successors(last, |&corner| corner_before[corner as usize])
            .map(|corner| corner as usize);
        later.clear();
        for other in on_node.clone().flat_map(element_of).map(|&other| other as usize) {
            if other > node && last_listed_by[other] != Some(node) {
                last_listed_by[other] = Some(node);
                later.push(other);
            }
        }
        later.sort_unstable();

        let first = rows.len();
        for &row in std::iter::once(&node).chain(&later) {
            slot_of_node[row] = rows.len() as u32;
            rows.extend(displacements * row..displacements * (row + 1));
        }
        let end = rows.len();
        offsets.push(end);
        // Each further column of the node starts one row lower.
        for lower in 1..displacements {
            rows.extend_from_within(first + lower..end);
            offsets.push(rows.len());
        }

        for corner in on_node {
            for (slot, other) in slots[corner * per_element..].iter_mut().zip(element_of(corner)) {
                *slot = slot_of_node[*other as usize];
            }
        }
    }
    let size = displacements * node_count;
    let values = vec![0.0; rows.len()];
    let matrix = CscMatrix::try_from_csc_data(size, size, offsets, rows, values)
        .expect("each column's rows are sorted and distinct");
    (matrix, slots)
}
