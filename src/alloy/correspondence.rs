//! Which vectors of the austenite become the edges of the martensite's cell.
//!
//! People quote cells in many settings, so it is searched for. If the columns of P are those vectors
//! and M is the cell's metric, then U² = P⁻ᵀ M P⁻¹. The P of least |ln U| is taken.

use super::error::refuse;
use super::geometry::{ORDERS, Spectrum};
use super::{AlloyError, Mat3, UnitCell, Vec3};

/// The directions that the edges may come from: the cube's edges, two face diagonals and an edge, the
/// primitive cells of a face-centred and a body-centred cube, and the hexagonal cell.
const FRAMES: [[[f64; 3]; 3]; 5] = [
    [[1., 0., 0.], [0., 1., 0.], [0., 0., 1.]],
    [[1., 1., 0.], [-1., 1., 0.], [0., 0., 1.]],
    [[0., 1., 1.], [1., 0., 1.], [1., 1., 0.]],
    [[-1., 1., 1.], [1., -1., 1.], [1., 1., -1.]],
    [[1., -1., 0.], [0., 1., -1.], [1., 1., 1.]],
];

/// No martensite stretches a line by more than this, or by less than its inverse.
pub(super) const MOST_STRETCH: f64 = 1.5;

/// Another correspondence comes close if its strain is less than this many times the least.
const CLOSE: f64 = 1.3;

pub(super) struct Correspondence {
    /// P, in units of the cube's edge.
    pub edges: Mat3,
    pub stretch: Mat3,
    pub has_close_rival: bool,
}

pub(super) fn find(parent: f64, cell: &UnitCell) -> Result<Correspondence, AlloyError> {
    let (lengths, angles) = cell.0.split_at(3);
    if !lengths.iter().chain([&parent]).all(|&length| length > 0.0 && length.is_finite()) {
        return refuse("the cell is impossible: every edge must be a positive length");
    }
    let metric = cell.metric() / (parent * parent);
    let flatness = metric.determinant() / metric.diagonal().product();
    if !angles.iter().all(|&angle| angle > 0.0 && angle < 180.0) || flatness < 1e-9 {
        return refuse(format!(
            "the cell is impossible: no solid has the angles {}°, {}° and {}°",
            angles[0], angles[1], angles[2]
        ));
    }
    let mut found = Vec::new();
    for (frame, order) in FRAMES.iter().flat_map(|frame| ORDERS.map(|order| (frame, order))) {
        let [a, b, c] = [0, 1, 2].map(|edge| {
            let sizes =
                [0.5, 1.0, 2.0].into_iter().map(|size| size * Vec3::from(frame[order[edge]]));
            Vec::from_iter(sizes.filter(|from| {
                (lengths[edge] / parent / from.norm()).ln().abs() < MOST_STRETCH.ln()
            }))
        });
        let (b, c) = (&b, &c);
        for edges in a.iter().flat_map(|&a| {
            b.iter().flat_map(move |&b| c.iter().map(move |&c| Mat3::from_columns(&[a, b, c])))
        }) {
            let Some(inverse) = edges.try_inverse() else { continue };
            let square = Spectrum::of(inverse.transpose() * metric * inverse);
            let strain = square.values.iter().map(|value| value.ln().powi(2)).sum::<f64>().sqrt();
            found.push((strain, edges, square));
        }
    }
    // Settings that only relabel the cube tie up to rounding, and the first of them is the plainest.
    found.sort_by_key(|(strain, ..)| (strain * 1e9).round() as u64);
    let is_sensible = |square: &Spectrum| {
        square.values.iter().all(|value| value.ln().abs() < 2.0 * MOST_STRETCH.ln())
    };
    let Some(&(least, edges, square)) = found.first().filter(|(.., square)| is_sensible(square))
    else {
        return refuse(why_far(lengths.iter().product::<f64>().cbrt() / parent));
    };
    let has_close_rival =
        found.iter().any(|(strain, ..)| (least + 1e-7..CLOSE * least).contains(strain));
    Ok(Correspondence { edges, stretch: square.root(), has_close_rival })
}

/// From the cell's size in edges of the cube.
fn why_far(size: f64) -> &'static str {
    match size {
        6.0..20.0 => {
            "the cell is about ten times the parent, so the parent seems to be in nm and the cell in Å; give each its unit"
        }
        0.06..0.2 => {
            "the cell is about a tenth of the parent, so the cell seems to be in nm and the parent in Å; give each its unit"
        }
        20.0.. | ..0.06 => {
            "the cell and the parent differ so much in size that one seems to be in pm; give each its unit"
        }
        _ => {
            "the cell is far from every correspondence with the cube; for a long-period cell such as 10M or 18R, give the stretch itself"
        }
    }
}
