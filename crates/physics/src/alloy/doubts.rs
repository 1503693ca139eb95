//! What may be wrong with a cell as it was typed.

use base::notation::format;

use super::UnitCell;
use super::correspondence::{self, Correspondence, CorrespondenceChoice};
use super::family::Family;

/// A rival comes close if its strain is less than this many times the chosen one's.
const CLOSE: f64 = 1.3;

/// Sources differ in which edge of a B19′ cell is square to the other two. It is the shorter face
/// diagonal, so a cell whose b is the longer one probably has γ in place of β.
pub(super) fn as_gamma(
    parent: f64,
    cell: &UnitCell,
    chosen: &Correspondence,
) -> Option<Correspondence> {
    let [a, b, c, alpha, beta, gamma] = cell.values;
    let is_suspect = chosen.family == Some(Family::Diagonals)
        && a < c
        && c < b
        && [alpha, gamma] == [90.0; 2]
        && beta != 90.0;
    let (other, _) = is_suspect.then(|| {
        correspondence::find(parent, &cell.with_beta_as_gamma(), CorrespondenceChoice::LeastStrain)
            .ok()
    })??;
    Some(other).filter(|other| {
        other.family == chosen.family
            && other.strain() < chosen.strain()
            && other.edges.column(0).norm() == 1.0
    })
}

pub(super) fn of_gamma(other: &Correspondence) -> String {
    format!(
        "The angle fits better as γ, between a and b, which gives λ₂ = {}. Check which angle your source means.",
        format::fixed(other.stretches[1], 4)
    )
}

pub(super) fn of_correspondence(
    cell: &UnitCell,
    chosen: &Correspondence,
    rivals: &[Correspondence],
) -> Vec<String> {
    let rival = rivals.first().filter(|rival| rival.strain() < CLOSE * chosen.strain()).map(|rival| {
        let stretches = rival.stretches.map(|stretch| format::fixed(stretch, 4)).join(", ");
        let vectors = rival.vectors().join(" ");
        format!("Another lattice correspondence has about as little strain: {vectors}, with the stretches {stretches}. Check the one that was chosen.")
    });
    let mut lengths = [0, 1, 2].map(|edge| chosen.edges.column(edge).norm_squared());
    lengths.sort_by(f64::total_cmp);
    let is_doubled = chosen.family == Some(Family::Diagonals) && lengths == [1.0, 2.0, 8.0];
    let centring = (is_doubled && cell.centring.is_none()).then(|| {
        "One edge is twice as long as in B19. If the cell is centred, as that of B33 is, say so: add “C-centred”, for example.".to_owned()
    });
    rival.into_iter().chain(centring).collect()
}

pub(super) fn of_stretches(stretches: [f64; 3]) -> Vec<String> {
    let change = stretches.iter().product::<f64>() - 1.0;
    let unusual = stretches.into_iter().find(|stretch| !(0.75..=1.3).contains(stretch));
    let stretch = unusual.map(|stretch| {
        format!(
            "A stretch of {} is unusually large for a martensite, so check the cell.",
            format::fixed(stretch, 2)
        )
    });
    let volume = (change.abs() > 0.1).then(|| {
        format!("The volume changes by {} %, which is unusually large for a martensite, so check the cell.", format::fixed(100.0 * change, 0))
    });
    stretch.into_iter().chain(volume).collect()
}
