//! Which vectors of the austenite become the edges of the martensite's cell.
//!
//! If the columns of P are those vectors and M is the cell's metric, then U² = P⁻ᵀ M P⁻¹. People quote
//! cells in many settings, so P is searched for: each known family is tried on the cell as typed, on its
//! reduced cell and on its conventional cell, and the least |ln U| wins.
//! Trying all lattice vectors instead would find chance matches for long cells.

use base::notation::Choice;
use serde::{Deserialize, Serialize};

use super::bravais::Bravais;
use super::cell::Centring;
use super::family::{Family, Standard, standards};
use super::geometry::{ORDERS, ROUNDING, SAME, SIGNS, Spectrum};
use super::indices::edge_indices;
use super::{AlloyError, Mat3, UnitCell, Vec3, turns};

/// No martensite stretches a line by more than this, or by less than its inverse.
const MAX_STRETCH: f64 = 1.5;
/// A setting whose [rank](Setting::rank) is this or more is too strained to be looked at closely.
const MAX_RANK: f64 = 2.2;
const MAX_RIVALS: usize = 4;
/// A 14M cell fits about as well with c + a in place of c. The setting in which it was typed then
/// wins, unless the other has less than this share of its strain.
const TYPED_SETTING_WINS: f64 = 0.9;

/// Whether a martensite could have these principal stretches.
pub(super) fn are_plausible(stretches: [f64; 3]) -> bool {
    stretches.iter().all(|stretch| (1.0 / MAX_STRETCH..=MAX_STRETCH).contains(stretch))
}

/// What the user has said about the correspondence.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub enum CorrespondenceChoice {
    #[default]
    LeastStrain,
    Family(Family),
    Edges(Mat3),
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Correspondence {
    /// The known family, or `None` for vectors that belong to no known family.
    pub family: Option<Family>,
    /// P, in units of the cube's edge.
    pub edges: Mat3,
    pub stretch: Mat3,
    pub stretches: [f64; 3],
}

impl Correspondence {
    /// The correspondence with these edges, if its stretches are plausible. `metric` is in units of
    /// the cube's edge.
    fn new(family: Option<Family>, edges: Mat3, metric: &Mat3) -> Option<Self> {
        let inverse = edges.try_inverse()?;
        Self::of_square(family, edges, inverse.transpose() * metric * inverse)
    }

    /// The correspondence whose U² is `square`, if its stretches are plausible.
    pub(super) fn of_square(family: Option<Family>, edges: Mat3, square: Mat3) -> Option<Self> {
        let square = Spectrum::of(square);
        let stretches = square.values.map(f64::sqrt);
        let is_tetragonal = stretches.array_windows().any(|[a, b]| b - a < SAME);
        let is_bain = family == Some(Family::Diagonals) && is_tetragonal;
        let family = if is_bain { Some(Family::Bain) } else { family };
        are_plausible(stretches).then(|| Self { family, edges, stretch: square.root(), stretches })
    }

    /// The same vectors, for other lattice parameters.
    pub fn for_cell(&self, parent: f64, cell: &UnitCell) -> Option<Self> {
        Self::new(self.family, self.edges, &checked_metric(parent, cell).ok()?)
    }

    /// |ln U|.
    pub fn strain(&self) -> f64 {
        Vec3::from(self.stretches).map(f64::ln).norm()
    }

    pub fn name(&self) -> &'static str {
        self.family.map_or("your own", Family::label)
    }

    /// The vectors that become a, b and c, such as “½[1 1 0]”.
    pub fn vectors(&self) -> [String; 3] {
        [0, 1, 2].map(|edge| edge_indices(&self.edges.column(edge).into()))
    }

    fn has_stretches_of(&self, other: &Self) -> bool {
        (Vec3::from(self.stretches) - Vec3::from(other.stretches)).amax() < ROUNDING
    }
}

/// The correspondence that is chosen, and its rivals from the least strain.
pub(super) fn find(
    parent: f64,
    cell: &UnitCell,
    choice: CorrespondenceChoice,
) -> Result<(Correspondence, Vec<Correspondence>), AlloyError> {
    let metric = checked_metric(parent, cell)?;
    let mut all = candidates(&metric, cell);
    let chosen = match choice {
        CorrespondenceChoice::LeastStrain => *all.first().ok_or_else(|| why_far(&metric))?,
        CorrespondenceChoice::Family(family) => {
            let best = all.iter().find(|found| found.family == Some(family));
            *best.ok_or(AlloyError::UnsuitableFamily(family))?
        }
        CorrespondenceChoice::Edges(edges) => {
            let typed =
                Correspondence::new(None, edges, &metric).ok_or(AlloyError::UnsuitableEdges)?;
            let known = all.iter().find(|known| known.has_stretches_of(&typed));
            Correspondence { family: known.and_then(|known| known.family), ..typed }
        }
    };
    all.retain(|rival| {
        !rival.has_stretches_of(&chosen) && rival.strain() < 2.0 * chosen.strain() + 0.1
    });
    all.truncate(MAX_RIVALS);
    Ok((chosen, all))
}

fn checked_metric(parent: f64, cell: &UnitCell) -> Result<Mat3, AlloyError> {
    let [a, b, c, alpha, beta, gamma] = cell.values;
    if ![a, b, c, parent].iter().all(|&length| length > 0.0 && length.is_finite()) {
        return Err(AlloyError::ImpossibleEdge);
    }
    let metric = cell.metric() / (parent * parent);
    let flatness = metric.determinant() / metric.diagonal().product();
    if ![alpha, beta, gamma].iter().all(|&angle| angle > 0.0 && angle < 180.0) || flatness < 1e-9 {
        return Err(AlloyError::ImpossibleAngles { alpha, beta, gamma });
    }
    Ok(metric)
}

/// The possible correspondences with distinct stretches, from the best.
fn candidates(metric: &Mat3, cell: &UnitCell) -> Vec<Correspondence> {
    let shortest = reduction(metric);
    let lattice = Bravais::of(cell);
    let is_hexagonal = lattice.as_ref().is_some_and(Bravais::is_hexagonal);
    // The cell as typed comes first, so that it wins a tie.
    let mut bases = vec![Mat3::identity()];
    let conventional = lattice.map(|lattice| lattice.conventional);
    for basis in std::iter::once(shortest).chain(conventional) {
        if !bases.iter().any(|known| has_edges_of(known, &basis)) {
            bases.push(basis);
        }
    }
    let in_basis = |basis: &Mat3| basis.transpose() * metric * basis;
    let mut tried = Vec::new();
    for basis in &bases {
        let Some(back) = basis.try_inverse() else { continue };
        // Its entries are sixths, so this removes the error of the inversion.
        let back = back.map(|entry| (6.0 * entry).round() / 6.0);
        let own = in_basis(basis);
        let standards = standards(own.determinant().sqrt(), is_hexagonal);
        for Setting { rank, family, edges } in settings(&own, &standards) {
            // An edge of the typed cell may end at a centring point of this one.
            let is_possible = |point: Vec3| is_whole(&point) || is_lattice_vector(edges * point);
            if back.column_iter().all(|point| is_possible(point.into())) {
                let edges = (edges * back).map(|part| (12.0 * part).round() / 12.0 + 0.0);
                tried.push(Setting { rank, family, edges });
            }
        }
    }
    // Settings that only relabel the cube tie up to rounding, and the first of them is the plainest.
    tried.sort_by_key(|setting| (setting.rank * 1e9).round() as u64);
    let points = cell.centring.map(Centring::points).unwrap_or_default();
    tried.retain(|Setting { edges, .. }| {
        points.iter().all(|point| is_lattice_vector(edges * point))
    });
    tried.dedup_by(|later, earlier| {
        (later.rank - earlier.rank).abs() < 1e-10 && later.family == earlier.family
    });

    let has_mirror =
        bases.iter().map(in_basis).any(|own| (0..3).any(|axis| is_square_to_the_rest(&own, axis)));
    let keeps_symmetry = |Correspondence { stretch, .. }: &Correspondence| {
        let is_kept =
            |turn: &Mat3| (turn * stretch * turn.transpose() - stretch).amax() < 10.0 * ROUNDING;
        !has_mirror || turns()[1..].iter().any(is_kept)
    };
    let mut found: Vec<Correspondence> = Vec::new();
    for Setting { family, edges, .. } in tried {
        let Some(candidate) = Correspondence::new(Some(family), edges, metric) else { continue };
        if keeps_symmetry(&candidate) && !found.iter().any(|old| old.has_stretches_of(&candidate)) {
            found.push(candidate);
        }
    }
    let rank = |found: &Correspondence| {
        let own = found.edges.transpose() * found.edges;
        let is_rectangular = (0..3).all(|axis| is_square_to_the_rest(&own, axis));
        let is_as_typed = found.family == Some(Family::LongPeriod) && is_rectangular;
        found.strain() * if is_as_typed { TYPED_SETTING_WINS } else { 1.0 }
    };
    found.sort_by(|a, b| rank(a).total_cmp(&rank(b)));
    found
}

/// One way to lay a cell's edges on vectors of the cube.
struct Setting {
    /// About 4|ln U|², which needs no eigenvalues.
    rank: f64,
    family: Family,
    edges: Mat3,
}

/// Each standard cell with its edges reordered, reversed, or one of them added to another, as far
/// as that resembles the `metric`.
fn settings(metric: &Mat3, standards: &[Standard]) -> Vec<Setting> {
    let Some(inverse_metric) = metric.try_inverse() else { return Vec::new() };
    let pairs =
        ORDERS.into_iter().flat_map(|[to, from, _]| [1.0, -1.0].map(|sign| (to, from, sign)));
    let mut found = Vec::new();
    let no_addition = (0, 0, 0.0);
    for (to, from, sign) in [no_addition].into_iter().chain(pairs) {
        let families = standards.chunk_by(|(a, _), (b, _)| a == b);
        for (cells, order) in families.flat_map(|cells| ORDERS.map(|order| (cells, order))) {
            for &(family, standard) in cells {
                let edge = |k: usize| {
                    let added = if k == to { sign } else { 0.0 };
                    standard.column(k) + added * standard.column(from)
                };
                let edges = order.map(edge);
                let has_similar_length = |k: usize| {
                    let (typed, tried) = (metric[(k, k)], edges[k].norm_squared());
                    (typed / tried).max(tried / typed) < MAX_STRETCH.powi(2)
                };
                if !(0..3).all(has_similar_length) {
                    continue;
                }
                for signs in SIGNS {
                    let edges =
                        Mat3::from_columns(&[0, 1, 2].map(|k| signs[k] * edges[k])).add_scalar(0.0);
                    let own = edges.transpose() * edges;
                    let Some(inverse) = own.try_inverse() else { continue };
                    // tr U² + tr U⁻² − 6
                    let rank = inverse.dot(metric) + own.dot(&inverse_metric) - 6.0;
                    if rank < MAX_RANK {
                        found.push(Setting { rank, family, edges });
                    }
                }
            }
        }
    }
    found
}

/// The whole-number matrix that takes a cell's edges to shorter ones of the same lattice.
fn reduction(metric: &Mat3) -> Mat3 {
    let mut edges = Mat3::identity();
    for [long, short, _] in ORDERS.into_iter().cycle().take(60) {
        let dot = |a: usize, b: usize| edges.column(a).dot(&(metric * edges.column(b)));
        let share = dot(long, short) / dot(short, short);
        if share.abs() > 0.5 + 1e-6 {
            let shorter = edges.column(long) - share.round() * edges.column(short);
            edges.set_column(long, &shorter);
        }
    }
    edges
}

/// Whether two cells differ only in the order and the signs of their edges, which [`settings`] tries anyway.
fn has_edges_of(cell: &Mat3, other: &Mat3) -> bool {
    cell.column_iter().all(|edge| other.column_iter().any(|own| own == edge || own == -edge))
}

fn cosine(metric: &Mat3, a: usize, b: usize) -> f64 {
    metric[(a, b)] / (metric[(a, a)] * metric[(b, b)]).sqrt()
}

/// Whether an edge is square to the other two, within the rounding of typed numbers.
fn is_square_to_the_rest(metric: &Mat3, axis: usize) -> bool {
    [1, 2].iter().all(|step| cosine(metric, axis, (axis + step) % 3).abs() < 2.0 * ROUNDING)
}

fn is_whole(vector: &Vec3) -> bool {
    vector.iter().all(|part| (part - part.round()).abs() < 1e-9)
}

/// Whether a cubic lattice, centred or not, has this vector.
fn is_lattice_vector(vector: Vec3) -> bool {
    let halves = vector.iter().filter(|part| (*part - part.round()).abs() > 1e-9).count();
    is_whole(&(2.0 * vector)) && halves != 1
}

/// Guesses from the cell's size, in edges of the cube, why no correspondence suits it.
fn why_far(metric: &Mat3) -> AlloyError {
    match metric.determinant().powf(1.0 / 6.0) {
        6.0..25.0 => AlloyError::ParentInNanometres,
        0.06..0.25 => AlloyError::CellInNanometres,
        25.0.. | ..0.06 => AlloyError::OneInPicometres,
        _ => AlloyError::NoCorrespondence,
    }
}
