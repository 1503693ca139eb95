//! How many cells the mesh of a needle or a front has at each level, and where their edges lie.

use crate::model::limits::COARSEST_LEVEL;
use crate::model::{
    Blueprint, Diagonal, Element, Feature, FrontCase, Inputs, Parameters, SHAPED_LENGTH, bisect,
};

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
    /// The number of displacements at each node.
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
fn chain(ranges: impl Iterator<Item = ([f64; 2], Vec<f64>)>) -> Vec<f64> {
    let mut edges = vec![-1.0];
    for ([start, end], inner) in ranges {
        edges.extend(inner.into_iter().map(|share| start + share * (end - start)).chain([end]));
    }
    edges
}

fn inner_edges(cells: usize, spacing: impl Fn(f64) -> f64) -> Vec<f64> {
    (1..cells).map(|edge| spacing(edge as f64 / cells as f64)).collect()
}

/// Cells on [0, 1] that grow geometrically from both ends: the x at which
/// ln((1 + start·x) / (1 + end·(1 − x))) has made the fraction `t` of its rise.
fn graded(t: f64, start: f64, end: f64) -> f64 {
    let ratio = (1.0 + start).powf(t) * (1.0 + end).powf(t - 1.0);
    (ratio * (1.0 + end) - 1.0) / (start + ratio * end)
}

/// As [`graded`], with [`EVEN_SHARE`] of the cells spread evenly instead.
fn partly_even(t: f64, start: f64, end: f64) -> f64 {
    let is_short = |part| (1.0 - EVEN_SHARE) * part + EVEN_SHARE * graded(part, start, end) < t;
    let [short, _] = bisect([0.0, 1.0], 40, is_short);
    graded(short, start, end)
}

/// Cells that grow from `scale` up to about `reach`, and one more for the rest of `length`.
fn fading(cells: usize, scale: f64, reach: f64, length: f64) -> Vec<f64> {
    let distance = |edge| reach * graded(edge as f64 / (cells - 1) as f64, reach / scale, 0.0);
    (1..cells).map(distance).map(|x| x / (x + length)).collect()
}

/// One cubic level of a needle. Its lengths are in periods.
#[derive(Clone, Copy, Debug)]
struct CubicLevel {
    /// The number of columns in the left block, between two parabolas, and in the laminate.
    columns: [usize; 3],
    /// The number of rows in a layer that starts as a point, and in one that such a point pushes
    /// into.
    rows: [usize; 2],
    /// Cells stop shrinking within this distance of the tip, where the stress is singular.
    tip: f64,
    /// Cells stop shrinking within this distance of the needle's end.
    end: f64,
    /// How far the fine cells reach into the two outer blocks, where the field dies away.
    reach: f64,
}

/// The cubic levels, from the coarsest. The stress is singular at the tip, so the error is least
/// when cells shrink geometrically toward it. Each level has about 1.8 times the unknowns of the
/// one before, and a tip about 2.5 times as fine. `reach` grows toward the two periods over which
/// the field in the outer blocks dies away, and `end` stays coarse because an optimal needle meets
/// the laminate with no kink. The exact numbers are tuned, not derived. A change must keep the
/// errors that `docs/validation.md` states, which `tests/references/accuracy.rs` and
/// `tests/references/kinds.rs` check.
///
/// The table is for the paper's needle. The factors and the added cells that adapt it to the other
/// kinds, in `CubicLevel` and `counts`, are empirical too, and the same tests bound them.
const LEVELS: [CubicLevel; 6] = [
    CubicLevel { columns: [2, 4, 2], rows: [1, 2], tip: 0.3, end: 2.0, reach: 0.5 },
    CubicLevel { columns: [3, 5, 2], rows: [1, 3], tip: 0.08, end: 0.7, reach: 0.8 },
    CubicLevel { columns: [4, 7, 3], rows: [1, 5], tip: 0.03, end: 1.2, reach: 1.2 },
    CubicLevel { columns: [5, 10, 4], rows: [2, 6], tip: 0.012, end: 0.6, reach: 2.0 },
    CubicLevel { columns: [7, 13, 5], rows: [2, 9], tip: 0.005, end: 0.3, reach: 3.0 },
    CubicLevel { columns: [9, 18, 7], rows: [3, 12], tip: 0.002, end: 0.15, reach: 4.0 },
];

impl CubicLevel {
    fn of(parameters: &Parameters) -> Self {
        let mut level = LEVELS[usize::from(parameters.level - COARSEST_LEVEL)];
        let [_, shaped, laminate] = &mut level.columns;
        if parameters.held_length().is_some() {
            // A needle of any but the optimal length meets the laminate at a kink, which needs cells.
            *shaped += 2;
        }
        // A needle that starts as a cusp has that kink too: its shaped block has to end before the
        // faces are flat, or they would cross.
        if parameters.held_length().is_some() || parameters.blueprint().end() == Feature::Cusp {
            *laminate += 1;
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

impl Meshed for Parameters {
    fn grid(&self) -> Grid {
        let Inputs { element, diagonal, .. } = **self;
        let displacements = self.displacements();
        Grid { blueprint: self.blueprint(), element, diagonal, displacements, counts: counts(self) }
    }

    fn edges(&self) -> (Vec<f64>, Vec<f64>) {
        let blueprint = self.blueprint();
        let Counts { columns, rows } = counts(self);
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
    let blueprint = parameters.blueprint();
    let level = CubicLevel::of(parameters);
    let [left, shaped, laminate] = level.columns;
    let [plain, graded] = level.rows;
    let end = blueprint.end();
    let columns = |block: usize| match (block, blueprint.degrees[block]) {
        (0, _) if end == Feature::Cusp => laminate,
        (_, 1) if end == Feature::Corner => (left + shaped).div_ceil(2).max(graded + 2),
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

/// One level of a front, for a minor layer of a quarter of the period and a front that leans by 45° at most.
struct FrontLevel {
    /// The number of columns in the austenite, between the shaped faces, and in the plain laminate.
    columns: [usize; 3],
    /// The number of rows in the minor and in the major layer.
    rows: [usize; 2],
    /// The cells that are added on each side of a corner when the minor layer thins by the factor e.
    for_thinning: f64,
    /// Across the layers, cells stop shrinking within this distance of a corner, in periods.
    finest: f64,
}

/// The levels of a front, from the coarsest. The stress is singular where a twin boundary meets the
/// front, so the cells shrink geometrically toward both of those corners.
///
/// The numbers here and below are tuned on `tests/data/fronts.csv`, and not derived. A change must keep
/// the errors that `docs/validation.md` states, which `tests/references/front.rs` checks on other fronts too.
const FRONT_LEVELS: [FrontLevel; 6] = [
    FrontLevel { columns: [3, 3, 1], rows: [2, 2], for_thinning: 0.5, finest: 0.04 },
    FrontLevel { columns: [4, 4, 1], rows: [3, 3], for_thinning: 0.6, finest: 0.024 },
    FrontLevel { columns: [5, 5, 1], rows: [4, 4], for_thinning: 0.8, finest: 0.014 },
    FrontLevel { columns: [7, 7, 1], rows: [5, 6], for_thinning: 1.0, finest: 0.006 },
    FrontLevel { columns: [9, 9, 2], rows: [7, 9], for_thinning: 1.2, finest: 0.002 },
    FrontLevel { columns: [12, 12, 2], rows: [10, 12], for_thinning: 1.4, finest: 0.0008 },
];

/// The finest cells of the austenite and of the shaped block, as multiples of
/// [`FrontLevel::finest`].
const COARSENESS_ALONG: [f64; 2] = [5.0, 4.3];
/// The finest cells of the minor and of the major layer, in the same unit.
const COARSENESS_ACROSS: [f64; 2] = [1.0, 2.0];

/// Below this θ no more cells are added, so that the mesh stays small.
const MIN_THICKNESS: f64 = 1e-4;

impl Meshed for FrontCase {
    fn grid(&self) -> Grid {
        let FrontLevel { columns, rows, for_thinning, .. } =
            FRONT_LEVELS[usize::from(self.level - COARSEST_LEVEL)];
        let added = for_thinning * (0.25 / self.section.fraction.max(MIN_THICKNESS)).ln().max(0.0);
        // A front that leans far skews the cells, so that more of them are needed.
        let skew = 1.0 + 0.6 * (self.section.trace_length() / 1.5).ln().clamp(0.0, 2.0);
        let more = |cells: usize, added: f64, factor: f64| {
            (factor * (cells as f64 + added)).round() as usize
        };
        let [austenite, shaped, laminate] = columns;
        let [minor, major] = rows;
        let counts = Counts {
            columns: vec![
                more(austenite, added, skew),
                more(shaped, added, 1.0),
                more(laminate, 0.0, skew),
            ],
            rows: vec![minor, more(major, 2.0 * added, skew)],
        };
        let element = Element::Cubic;
        let diagonal = Diagonal::Down;
        Grid { blueprint: self.blueprint(), element, diagonal, displacements: 3, counts }
    }

    fn edges(&self) -> (Vec<f64>, Vec<f64>) {
        let Counts { columns, rows } = self.grid().counts;
        let theta = self.section.fraction;
        let finest =
            FRONT_LEVELS[usize::from(self.level - COARSEST_LEVEL)].finest * (4.0 * theta).min(1.0);
        let outer = self.outer_length();
        let blueprint = self.blueprint();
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
            let edges = inner_edges(rows[layer], |t| graded(t, steepness, steepness));
            (blueprint.layer_range(layer), edges)
        });
        (chain(along), chain(across))
    }
}
