//! How many cells a front's mesh has at each level, and where their edges lie.
//!
//! The stress is singular where a twin boundary meets the front, so the cells shrink geometrically
//! toward both of those corners.

use super::grid::{Counts, Grid, Meshed, chain, graded, inner_edges};
use crate::model::{Diagonal, Element, FrontCase, SHAPED_LENGTH};

/// One level, for a minor layer of a quarter of the period and a front that leans by 45° at most.
struct FrontLevel {
    /// In the austenite, between the shaped faces, and in the plain laminate.
    columns: [usize; 3],
    /// In the minor and in the major layer.
    rows: [usize; 2],
    /// The cells that are added on each side of a corner when the minor layer thins by the factor e.
    for_thinning: f64,
    /// Across the layers, cells stop shrinking within this distance of a corner, in periods.
    finest: f64,
}

const fn level(
    columns: [usize; 3],
    rows: [usize; 2],
    for_thinning: f64,
    finest: f64,
) -> FrontLevel {
    FrontLevel { columns, rows, for_thinning, finest }
}

/// The numbers here and below are tuned on `tests/data/fronts.csv`, and not derived. A change must keep
/// the errors that `docs/validation.md` states, which `tests/front.rs` checks on other fronts too.
const LEVELS: [FrontLevel; 6] = [
    level([3, 3, 1], [2, 2], 0.5, 0.04),
    level([4, 4, 1], [3, 3], 0.6, 0.024),
    level([5, 5, 1], [4, 4], 0.8, 0.014),
    level([7, 7, 1], [5, 6], 1.0, 0.006),
    level([9, 9, 2], [7, 9], 1.2, 0.002),
    level([12, 12, 2], [10, 12], 1.4, 0.0008),
];

/// The finest cells of each block and each layer, as multiples of [`FrontLevel::finest`].
const COARSENESS_ALONG: [f64; 2] = [5.0, 4.3];
const COARSENESS_ACROSS: [f64; 2] = [1.0, 2.0];

/// Below this θ no more cells are added, so that the mesh stays small.
const THINNEST: f64 = 1e-4;

impl Meshed for FrontCase {
    fn grid(&self) -> Grid {
        let FrontLevel { columns, rows, for_thinning, .. } = LEVELS[usize::from(self.level) - 2];
        let added = for_thinning * (0.25 / self.section.fraction.max(THINNEST)).ln().max(0.0);
        // A front that leans far skews the cells, so that more of them are needed.
        let skew = 1.0 + 0.6 * (self.section.trace_length() / 1.5).ln().clamp(0.0, 2.0);
        let more = |cells: usize, added: f64, factor: f64| {
            (factor * (cells as f64 + added)).round() as usize
        };
        let counts = Counts {
            columns: vec![
                more(columns[0], added, skew),
                more(columns[1], added, 1.0),
                more(columns[2], 0.0, skew),
            ],
            rows: vec![rows[0], more(rows[1], 2.0 * added, skew)],
        };
        let (element, diagonal) = (Element::Cubic, Diagonal::Down);
        Grid { blueprint: self.blueprint(), element, diagonal, displacements: 3, counts }
    }

    fn edges(&self) -> (Vec<f64>, Vec<f64>) {
        let (Counts { columns, rows }, theta) = (self.grid().counts, self.section.fraction);
        let finest = LEVELS[usize::from(self.level) - 2].finest * (4.0 * theta).min(1.0);
        let (outer, blueprint) = (self.outer_length(), self.blueprint());
        // How steeply each block is graded toward its start, and toward its end.
        let steepness = [
            (0.0, outer / (COARSENESS_ALONG[0] * finest)),
            (SHAPED_LENGTH / (COARSENESS_ALONG[1] * finest), 0.0),
            (outer, 0.0),
        ];
        let along = steepness.into_iter().enumerate().map(|(block, (start, end))| {
            (blueprint.block_range(block), inner_edges(columns[block], |t| graded(t, start, end)))
        });
        let across = [theta, 1.0 - theta].into_iter().enumerate().map(|(layer, thickness)| {
            let steepness = thickness / (COARSENESS_ACROSS[layer] * finest);
            (
                blueprint.layer_range(layer),
                inner_edges(rows[layer], |t| graded(t, steepness, steepness)),
            )
        });
        (chain(along), chain(across))
    }
}
