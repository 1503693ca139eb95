//! The paper's plotted numbers, and the settings that they belong to.

use std::sync::LazyLock;

use serde::Deserialize;
use serde::de::DeserializeOwned;

use crate::alloy::Material;
use crate::model::{Model, Needle, Parameters};

pub const CITATION: &str = "S. Conti, M. Lenz, N. Lüthen, M. Rumpf and B. Zwicknagl, \
    Geometry of martensite needles in shape memory alloys";

/// The (L, Lˡ) of the paper's Figures 2 and 6.
pub(crate) const STANDARD_CELL: (f64, f64) = (14.5, 2.5);
/// The (L, Lˡ) of the paper's Figure 3.
pub const DELTA_CELL: (f64, f64) = (22.5, 2.5);
/// The (L, Lˡ) of the paper's Figure 4.
pub const LINEAR_CELL: (f64, f64) = (16.0, 2.0);

#[derive(Debug, Deserialize)]
pub struct DeltaPoint {
    pub delta: f64,
    pub needle_length: f64,
}

#[derive(Debug, Deserialize)]
pub struct LinearPoint {
    pub needle_length: f64,
    pub energy: f64,
}

#[derive(Debug, Deserialize)]
pub struct LevelPoint {
    pub level: u8,
    pub energy: f64,
    pub curvature_top: f64,
    pub curvature_bottom: f64,
    pub tip_offset: f64,
    pub needle_length: f64,
}

/// Figure 3, or nothing if `base` is not its case.
pub fn delta_points(base: &Parameters) -> &'static [DeltaPoint] {
    static POINTS: LazyLock<Vec<DeltaPoint>> =
        LazyLock::new(|| read(include_str!("../../assets/paper/delta-sweep.csv")));
    if is_its_crystal(base, DELTA_CELL) { &POINTS } else { &[] }
}

/// Figure 4, or nothing if `base` is not its case.
pub fn linear_points(base: &Parameters) -> &'static [LinearPoint] {
    static POINTS: LazyLock<Vec<LinearPoint>> =
        LazyLock::new(|| read(include_str!("../../assets/paper/linear.csv")));
    if is_its_crystal(base, LINEAR_CELL) && base.delta == 0.1 { &POINTS } else { &[] }
}

/// Figure 6 with both diagonals, or nothing if `base` is not its case.
pub fn level_points(base: &Parameters) -> &'static [LevelPoint] {
    static POINTS: LazyLock<Vec<LevelPoint>> =
        LazyLock::new(|| read(include_str!("../../assets/paper/convergence.csv")));
    let is_free = base.model == Model::Finite && base.needle_length.is_none();
    if is_its_crystal(base, STANDARD_CELL) && base.delta == 0.1 && is_free { &POINTS } else { &[] }
}

/// Whether `base` is the paper's crystal in this cell. The automatic cell counts as the paper's:
/// both are long enough not to matter.
fn is_its_crystal(base: &Parameters, (length, left): (f64, f64)) -> bool {
    base.needle == Needle::Paper
        && !base.is_alloy()
        && base.material == Material::default()
        && base.theta == 0.25
        && base.cell_length.is_none_or(|set| set == length)
        && base.left_length.is_none_or(|set| set == left)
}

fn read<T: DeserializeOwned>(table: &str) -> Vec<T> {
    let rows: Result<_, _> = csv::Reader::from_reader(table.as_bytes()).deserialize().collect();
    rows.expect("the embedded table is valid")
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::case;

    #[test]
    fn the_papers_points_belong_to_its_settings_alone() {
        let counts = |p: Parameters| {
            [delta_points(&p).len(), linear_points(&p).len(), level_points(&p).len()]
        };
        assert_eq!(counts(Parameters::default()), [13, 8, 12]);
        assert_eq!(counts(case(|p| p.delta = 0.2)), [13, 0, 0]);
        assert_eq!(counts(case(|p| p.cell_length = Some(16.0))), [0, 8, 0]);
        assert_eq!(counts(case(|p| p.theta = 0.3)), [0; 3]);
        assert_eq!(counts(case(|p| p.needle = Needle::Free)), [0; 3]);
        assert_eq!(counts(case(|p| p.material.c44 = 100.0)), [0; 3]);
    }
}
