//! The places at which a needle is read for drawing. They crowd where the field changes.

use figure::shares;
use physics::model::{Blueprint, Cell};

/// The `along` of the cuts through the left block.
pub(crate) fn left_columns(cell: &Cell) -> Vec<f64> {
    fading(12, cell.left_length()).rev().map(|share| -share).collect()
}

/// The `along` of the cuts from the tip to the right end.
pub(crate) fn right_columns(cell: &Cell) -> Vec<f64> {
    let (blueprint, mut alongs) = (cell.blueprint, vec![0.0]);
    for block in 1..blueprint.blocks() {
        let stops: Vec<_> = match (block + 1 < blueprint.blocks(), blueprint.tapers()) {
            (true, _) => shares(48).map(|t| t * t * (2.0 - t)).collect(),
            (false, true) => fading(10, cell.block_length(block)).collect(),
            (false, false) => fading(24, cell.block_length(block)).collect(),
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
