//! How many cells a needle's mesh has at each level, and where their edges lie.

use super::grid::{Counts, Grid, Meshed, chain, fading, graded, inner_edges, partly_even};
use crate::model::{Element, Feature, Parameters};

/// One cubic level. Its lengths are in periods.
#[derive(Clone, Copy, Debug)]
struct CubicLevel {
    /// In the left block, between two parabolas, and in the laminate.
    columns: [usize; 3],
    /// In a layer that starts as a point, and in one that such a point pushes into.
    rows: [usize; 2],
    /// Cells stop shrinking within this distance of the tip, where the stress is singular.
    tip: f64,
    /// The same at the needle's end.
    end: f64,
    /// How far the fine cells reach into the two outer blocks, where the field dies away.
    reach: f64,
}

const fn cubic(columns: [usize; 3], rows: [usize; 2], [tip, end, reach]: [f64; 3]) -> CubicLevel {
    CubicLevel { columns, rows, tip, end, reach }
}

/// The stress is singular at the tip, so the error is least when cells shrink geometrically toward
/// it. Each level has about 1.8 times the unknowns of the one before, and a tip about 2.5 times as
/// fine. `reach` grows toward the two periods over which the field in the outer blocks dies away,
/// and `end` stays coarse because an optimal needle meets the laminate with no kink. The exact
/// numbers are tuned, not derived. A change must keep the errors that `docs/validation.md` states,
/// which `tests/accuracy.rs` and `tests/kinds.rs` check.
///
/// The table is for the paper's needle. The factors and the added cells that adapt it to the other
/// kinds, in the rest of this file, are empirical too, and the same tests bound them.
const LEVELS: [CubicLevel; 6] = [
    cubic([2, 4, 2], [1, 2], [0.3, 2.0, 0.5]),
    cubic([3, 5, 2], [1, 3], [0.08, 0.7, 0.8]),
    cubic([4, 7, 3], [1, 5], [0.03, 1.2, 1.2]),
    cubic([5, 10, 4], [2, 6], [0.012, 0.6, 2.0]),
    cubic([7, 13, 5], [2, 9], [0.005, 0.3, 3.0]),
    cubic([9, 18, 7], [3, 12], [0.002, 0.15, 4.0]),
];

impl CubicLevel {
    fn of(parameters: &Parameters) -> Self {
        let mut level = LEVELS[usize::from(parameters.level) - 2];
        if parameters.held_length().is_some() {
            // A needle of any but the optimal length meets the laminate at a kink, which needs cells.
            level.columns[1] += 2;
        }
        // A needle that starts as a cusp has that kink too: its shaped block has to end before the
        // faces are flat, or they would cross.
        if parameters.held_length().is_some() || parameters.blueprint().end() == Feature::Cusp {
            level.columns[2] += 1;
            level.end /= 6.0;
        }
        level
    }

    /// The distance from a station within which cells stop shrinking.
    fn finest(&self, feature: Feature) -> f64 {
        match feature {
            Feature::Tip => self.tip,
            // The stress is more singular at a corner than at a tip, and far less at the other two.
            Feature::Corner => 0.3 * self.tip,
            Feature::Crotch => 10.0 * self.tip,
            Feature::Cusp => 30.0 * self.tip,
            Feature::Joint => self.end,
        }
    }
}

impl Meshed for Parameters {
    fn grid(&self) -> Grid {
        let (element, diagonal) = (self.element, self.diagonal);
        Grid {
            blueprint: self.blueprint(),
            element,
            diagonal,
            displacements: self.displacements(),
            counts: counts(self),
        }
    }

    fn edges(&self) -> (Vec<f64>, Vec<f64>) {
        let (blueprint, Counts { columns, rows }) = (self.blueprint(), counts(self));
        let cubic = (self.element == Element::Cubic).then(|| CubicLevel::of(self));
        let along = columns.iter().enumerate().map(|(block, &cells)| {
            let graded = cubic.map(|level| level.along(self, block, cells));
            (blueprint.block_range(block), graded.unwrap_or_else(|| inner_edges(cells, |t| t)))
        });
        let across = rows.iter().enumerate().map(|(layer, &cells)| {
            let graded = cubic.map(|level| level.across(self, layer, cells));
            (blueprint.layer_range(layer), graded.unwrap_or_else(|| inner_edges(cells, |t| t)))
        });
        (chain(along), chain(across))
    }
}

fn counts(parameters: &Parameters) -> Counts {
    if parameters.element == Element::Triangles {
        // Squares of side 2⁻ⁿ on the paper's computational domain of 2.5 + 6 + 6 by 1.
        let n = 1 << parameters.level;
        return Counts { columns: vec![5 * n / 2, 6 * n, 6 * n], rows: vec![n / 4, 3 * n / 4] };
    }
    let (blueprint, level) = (parameters.blueprint(), CubicLevel::of(parameters));
    let ([left, shaped, laminate], [plain, graded]) = (level.columns, level.rows);
    let end = blueprint.end();
    let columns = |block: usize| match (block, blueprint.degrees[block]) {
        (0, _) if end == Feature::Cusp => laminate,
        (_, 1) if end == Feature::Corner => (left + shaped).div_ceil(2).max(level.rows[1] + 2),
        (0, _) => left,
        (_, 1) => laminate,
        (_, 2) => shaped,
        // Each cell holds one parabola of a face, so free faces need more.
        // On fewer than eight, the faces of a cusp would cross.
        _ if end == Feature::Cusp => shaped + 4,
        (1, _) => shaped * 6 / 5 + 2,
        // Behind a crotch the faces are nearly flat.
        _ => shaped * 3 / 5 + 1,
    };
    let rows = |layer: usize| match blueprint.phase_in(0, layer) {
        // With no tip to grade toward, both layers only need to bend.
        None if end == Feature::Cusp => graded / 2,
        None => plain,
        Some(_) if end == Feature::Cusp => graded.div_ceil(2),
        // The gap between two prongs is narrow.
        Some(_) if layer + 1 < blueprint.layers.len() && end == Feature::Tip => graded.div_ceil(2),
        // At a blunt end, each layer has a singular corner on both of its faces.
        Some(_) if end == Feature::Corner => graded + 2,
        Some(_) => graded,
    };
    Counts {
        columns: (0..blueprint.blocks()).map(columns).collect(),
        rows: (0..blueprint.layers.len()).map(rows).collect(),
    }
}

impl CubicLevel {
    /// The inner edges of a block, as shares of its length.
    fn along(&self, parameters: &Parameters, block: usize, cells: usize) -> Vec<f64> {
        let blueprint = parameters.blueprint();
        let finest = |station: usize| self.finest(blueprint.stations[station].feature);
        if block == 0 {
            let from_tip = fading(cells, finest(0), self.reach, parameters.left());
            return from_tip.into_iter().rev().map(|x| 1.0 - x).collect();
        }
        if block == blueprint.stations.len() {
            let laminate = (parameters.right_end() - parameters.nominal_length()).max(1.0);
            return fading(cells, finest(block - 1), self.reach, laminate);
        }
        let length = parameters.shaped_lengths()[block - 1];
        let (start, end) = (length / finest(block - 1), length / finest(block));
        match blueprint.degrees[block] {
            2 => inner_edges(cells, |t| graded(t, start, end)),
            _ => inner_edges(cells, |t| partly_even(t, start, end)),
        }
    }

    /// The inner edges of a layer, as shares of its thickness.
    fn across(&self, parameters: &Parameters, layer: usize, cells: usize) -> Vec<f64> {
        let blueprint = parameters.blueprint();
        let [floor, ceiling] = blueprint.layer_range(layer);
        let steepness = match blueprint.phase_in(0, layer) {
            None => parameters.theta / self.end,
            Some(_) => (ceiling - floor) / self.finest(blueprint.end()),
        };
        inner_edges(cells, |t| graded(t, steepness, steepness))
    }
}
