//! What a problem must say to get a mesh, and the ways to space the mesh's cells.

use crate::model::{Blueprint, Diagonal, Element, bisect};

/// The number of cells in each block and in each layer.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Counts {
    pub columns: Vec<usize>,
    pub rows: Vec<usize>,
}

/// All that decides which nodes make up which elements.
#[derive(Clone, Debug)]
pub struct Grid {
    pub blueprint: &'static Blueprint,
    pub element: Element,
    pub diagonal: Diagonal,
    /// At each node.
    pub displacements: usize,
    pub counts: Counts,
}

pub trait Meshed {
    fn grid(&self) -> Grid;

    /// The computational coordinates of the cells' edges, along and across.
    fn edges(&self) -> (Vec<f64>, Vec<f64>);
}

/// Free faces curve all along their block, so this share of its cells is spread evenly.
const EVEN_SHARE: f64 = 0.5;

/// Ranges, each with its inner edges, laid end to end from −1.
pub(super) fn chain(ranges: impl Iterator<Item = ([f64; 2], Vec<f64>)>) -> Vec<f64> {
    let mut edges = vec![-1.0];
    for ([start, end], inner) in ranges {
        edges.extend(inner.into_iter().map(|share| start + share * (end - start)).chain([end]));
    }
    edges
}

pub(super) fn inner_edges(cells: usize, spacing: impl Fn(f64) -> f64) -> Vec<f64> {
    (1..cells).map(|edge| spacing(edge as f64 / cells as f64)).collect()
}

/// Cells on [0, 1] that grow geometrically from both ends: the x at which
/// ln((1 + start·x) / (1 + end·(1 − x))) has made the fraction `t` of its rise.
pub(super) fn graded(t: f64, start: f64, end: f64) -> f64 {
    let ratio = (1.0 + start).powf(t) * (1.0 + end).powf(t - 1.0);
    (ratio * (1.0 + end) - 1.0) / (start + ratio * end)
}

/// The same, with [`EVEN_SHARE`] of the cells spread evenly instead.
pub(super) fn partly_even(t: f64, start: f64, end: f64) -> f64 {
    let is_short = |part| (1.0 - EVEN_SHARE) * part + EVEN_SHARE * graded(part, start, end) < t;
    let [short, _] = bisect([0.0, 1.0], 40, is_short);
    graded(short, start, end)
}

/// Cells that grow from `scale` up to about `reach`, and one more for the rest of `length`.
pub(super) fn fading(cells: usize, scale: f64, reach: f64, length: f64) -> Vec<f64> {
    let distance = |edge| reach * graded(edge as f64 / (cells - 1) as f64, reach / scale, 0.0);
    (1..cells).map(distance).map(|x| x / (x + length)).collect()
}
