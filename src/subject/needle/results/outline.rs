//! The edges of one period of the crystal and of its layers, and the places at which they are read.

use figure::shares;
use physics::model::{Blueprint, Cell, Phase, Place, Region, Variant, Vec2};

/// The edges of one part, each running rightward or upward.
#[derive(Clone, Debug)]
pub(crate) struct Outline {
    pub bottom: Vec<Vec2>,
    pub top: Vec<Vec2>,
    pub left: Vec<Vec2>,
    pub right: Vec<Vec2>,
}

impl Outline {
    fn new(alongs: &[f64], acrosses: &[f64], position: &impl Fn(Place) -> Vec2) -> Self {
        let at = |along, across| position(Place { along, across });
        let ends = |stops: &[f64]| [stops[0], stops[stops.len() - 1]];
        let [bottom, top] =
            ends(acrosses).map(|across| alongs.iter().map(|&along| at(along, across)).collect());
        let [left, right] = ends(alongs).map(|along| {
            let mut edge: Vec<_> = acrosses.iter().map(|&across| at(along, across)).collect();
            edge.dedup_by(|a, b| is_near(a, b));
            edge
        });
        Self { bottom, top, left, right }
    }

    pub fn polygon(&self) -> Vec<Vec2> {
        let back = self.top.iter().rev().chain(self.left.iter().rev());
        let mut polygon: Vec<_> =
            self.bottom.iter().chain(&self.right).chain(back).copied().collect();
        polygon.dedup_by(|a, b| is_near(a, b));
        polygon
    }
}

fn is_near(a: &Vec2, b: &Vec2) -> bool {
    (a - b).norm() < 1e-9
}

#[derive(Clone, Debug)]
pub(crate) struct Outlines {
    pub period: Outline,
    /// The part of the period's bottom edge that lies in the left block.
    pub block_edge: Vec<Vec2>,
    /// The lines that part two variants, to the right of the block.
    pub faces: Vec<Vec<Vec2>>,
    layers: Vec<(Phase, Outline)>,
}

impl Outlines {
    pub fn new(cell: &Cell, position: impl Fn(Place) -> Vec2) -> Self {
        let blueprint = cell.blueprint;
        let left = left_columns(cell);
        let right = right_columns(cell);
        let up_to = |end: f64| &right[..right.partition_point(|&along| along <= end)];
        let line = |alongs: &[f64], across| {
            alongs.iter().map(|&along| position(Place { along, across })).collect()
        };
        let layer = |region: Region| {
            let acrosses: Vec<_> = rows(blueprint, region.layer).collect();
            (region.phase, Outline::new(up_to(region.along[1]), &acrosses, &position))
        };
        let faces = blueprint.interfaces().map(|(region, end)| line(up_to(end), region.across[0]));
        let acrosses: Vec<_> =
            (0..blueprint.layers.len()).flat_map(|l| rows(blueprint, l)).collect();
        let layers = blueprint.regions().filter(|region| !region.is_left_block());
        Self {
            period: Outline::new(&[&left, &right[1..]].concat(), &acrosses, &position),
            block_edge: line(&left, -1.0),
            faces: faces.collect(),
            layers: layers.map(layer).collect(),
        }
    }

    /// Moves both ends of the crystal outward by `distance`. Far from the needle the layers are level.
    pub fn run_on(&mut self, distance: f64) {
        let step = distance * Vec2::x();
        let right_end = self.period.right.clone();
        let is_at_end = |point: &Vec2| right_end.iter().any(|end| is_near(end, point));
        let lengthen = |line: &mut Vec<Vec2>| {
            if let Some(&last) = line.last()
                && is_at_end(&last)
            {
                line.push(last + step);
            }
        };
        for face in &mut self.faces {
            lengthen(face);
        }
        let layers = self.layers.iter_mut().map(|(_, outline)| outline);
        for outline in layers.chain([&mut self.period]) {
            if outline.right.iter().all(is_at_end) {
                lengthen(&mut outline.bottom);
                lengthen(&mut outline.top);
                for point in &mut outline.right {
                    *point += step;
                }
            }
        }
        let Outline { bottom, top, left, .. } = &mut self.period;
        bottom.insert(0, bottom[0] - step);
        top.insert(0, top[0] - step);
        for point in left {
            *point -= step;
        }
    }

    /// The layers of one variant, to the right of the block.
    pub fn layers_of(&self, variant: Variant) -> impl Iterator<Item = &Outline> {
        let layers = self.layers.iter().filter(move |(phase, _)| *phase == Phase::Variant(variant));
        layers.map(|(_, outline)| outline)
    }

    /// Every line that parts two variants: the faces, and the ends of variant 2 at the block.
    pub fn interfaces(&self) -> Vec<Vec<Vec2>> {
        let ends = self.layers_of(Variant::Two).map(|layer| &layer.left);
        self.faces.iter().chain(ends.filter(|end| end.len() > 1)).cloned().collect()
    }
}

/// The `along` of the cuts through the left block. All cuts crowd where the field changes.
pub(crate) fn left_columns(cell: &Cell) -> Vec<f64> {
    fading(12, cell.left_length()).rev().map(|share| -share).collect()
}

/// The `along` of the cuts from the tip to the right end.
pub(crate) fn right_columns(cell: &Cell) -> Vec<f64> {
    let blueprint = cell.blueprint;
    let mut alongs = vec![0.0];
    for block in 1..blueprint.blocks() {
        let is_last = block + 1 == blueprint.blocks();
        let stops: Vec<_> = if is_last {
            let count = if blueprint.tapers() { 10 } else { 24 };
            fading(count, cell.block_length(block)).collect()
        } else {
            shares(48).map(|t| t * t * (2.0 - t)).collect()
        };
        let [start, end] = blueprint.block_range(block);
        alongs.extend(stops[1..].iter().map(|share| start + share * (end - start)));
    }
    alongs
}

/// Shares of an outer block, in which the field dies away within two periods.
fn fading(count: u32, length: f64) -> impl DoubleEndedIterator<Item = f64> {
    let near = (2.0 / length).min(0.8);
    shares(count).map(move |t| near * t * t).chain([1.0])
}

/// The `across` of the lines along one layer. One that starts as a point needs fewer.
pub(crate) fn rows(blueprint: &Blueprint, layer: usize) -> impl Iterator<Item = f64> + use<> {
    let count = if blueprint.phase_in(0, layer).is_none() { 6 } else { 16 };
    let [floor, ceiling] = blueprint.layer_range(layer);
    shares(count).map(move |t| floor + (ceiling - floor) * t * t * (3.0 - 2.0 * t))
}

/// The last stop before `value`, and the share of the way from there to the next.
pub(crate) fn locate(stops: &[f64], value: f64) -> (usize, f64) {
    let next = stops.partition_point(|&stop| stop <= value).clamp(1, stops.len() - 1);
    (next - 1, (value - stops[next - 1]) / (stops[next] - stops[next - 1]))
}
