//! Planes and directions, written as Miller indices.

use super::Vec3;
use crate::notation::format;

pub(crate) fn plane_indices(normal: &Vec3) -> String {
    format!("({})", indices(normal))
}

pub(crate) fn direction_indices(direction: &Vec3) -> String {
    format!("[{}]", indices(direction))
}

/// Small whole numbers if there are such, and else decimals of which the greatest is 1.
fn indices(vector: &Vec3) -> String {
    let scaled = vector / vector[vector.map(|part| (1e6 * part / vector.amax()).round()).iamax()];
    let is_whole = |value: f64| (value - value.round()).abs() < 1e-6;
    let whole = (1..=6)
        .map(|factor| f64::from(factor) * scaled)
        .find(|multiple| multiple.iter().all(|&part| is_whole(part)));
    let parts =
        whole.unwrap_or(scaled).map(|part| format::fixed(part, if is_whole(part) { 0 } else { 2 }));
    parts.as_slice().join(" ")
}
