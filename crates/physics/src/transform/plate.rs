//! Measuring the plate that has grown, and telling whether there is one.

use serde::{Deserialize, Serialize};

/// A row holds the plate if it has at least this many cells' worth of martensite.
const MIN_WIDTH: f64 = 1.5;
/// Martensite that is spread this many times as widely as one solid band would be is several plates.
const MAX_SPREAD: f64 = 1.5;
/// Below this share of variant 1, a plate has only stray twins or none.
const MIN_TWINNED: f64 = 0.03;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum PlateKind {
    /// No plate reaches from the bottom to the top.
    NotAcross,
    Twinned,
    Untwinned,
    Several,
    /// The martensite touches the held ends, which bend it.
    AtEnds,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct PlateMeasures {
    /// The share of variant 1.
    pub fraction: f64,
    /// How far its middle moves to the right, for each row.
    pub lean: f64,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct GrownPlate {
    pub kind: PlateKind,
    pub measures: Option<PlateMeasures>,
}

impl PlateMeasures {
    pub fn angle_degrees(&self) -> f64 {
        libm::atan2(1.0, self.lean.abs()).to_degrees()
    }
}

/// The martensite of one row of cells.
struct Row {
    height: f64,
    width: f64,
    variant_1: f64,
    middle: f64,
    variance: f64,
    touches_end: bool,
}

impl Row {
    fn new(height: usize, phases: &[[f32; 2]]) -> Self {
        let sum = |term: &dyn Fn(f64, f64, f64) -> f64| {
            let cells = (0_u32..).zip(phases);
            cells.map(|(x, &[eta, m])| term(x.into(), eta.into(), m.into())).sum::<f64>()
        };
        let width = sum(&|_, _, m| m);
        let middle = sum(&|x, _, m| x * m) / width;
        let variance = sum(&|x, _, m| (x - middle) * (x - middle) * m) / width;
        // The cells right at a held end cannot transform.
        let touches_end = [4, phases.len() - 5].iter().any(|&column| phases[column][1] > 0.5);
        let variant_1 = sum(&|_, eta, m| (m + eta) / 2.0);
        Self { height: height as f64, width, variant_1, middle, variance, touches_end }
    }
}

impl GrownPlate {
    /// Measures the plate from η and m, row by row. The top and the bottom sixth are left out,
    /// since a plate bends there.
    pub(super) fn of(phases: &[[f32; 2]], [columns, height]: [usize; 2]) -> Self {
        let inner =
            phases.chunks_exact(columns).enumerate().take(height - height / 6).skip(height / 6);
        let mut rows: Vec<_> = inner.map(|(height, phases)| Row::new(height, phases)).collect();
        let touches_end = rows.iter().any(|row| row.touches_end);
        let rows_needed = if touches_end { 2 } else { rows.len() };
        rows.retain(|row| row.width >= MIN_WIDTH);
        if rows.len() < rows_needed {
            return Self { kind: PlateKind::NotAcross, measures: None };
        }
        let mean =
            |term: &dyn Fn(&Row) -> f64| rows.iter().map(term).sum::<f64>() / rows.len() as f64;
        let (y, x) = (mean(&|row| row.height), mean(&|row| row.middle));
        let lean = mean(&|row| (row.height - y) * (row.middle - x))
            / mean(&|row| (row.height - y) * (row.height - y));
        let fraction = mean(&|row| row.variant_1) / mean(&|row| row.width);
        let spread = mean(&|row| {
            let off_line = row.middle - x - lean * (row.height - y);
            row.variance + off_line * off_line
        });
        // A solid band has the variance w²/12. Its soft edges add about 3 across the plate.
        let of_one_band = mean(&|row| row.width * row.width / 12.0) + 3.0 * (1.0 + lean * lean);
        let kind = if spread > MAX_SPREAD * MAX_SPREAD * of_one_band {
            PlateKind::Several
        } else if touches_end {
            PlateKind::AtEnds
        } else if fraction < MIN_TWINNED {
            PlateKind::Untwinned
        } else {
            PlateKind::Twinned
        };
        Self { kind, measures: Some(PlateMeasures { fraction, lean }) }
    }
}

#[cfg(test)]
mod tests {
    use test_support::assert_close;

    use super::*;

    /// Bands 30 cells wide, each from its place in the middle row and its lean. Every fourth row may be green.
    fn drawn(bands: &[(f64, f64)], is_twinned: bool, rows: std::ops::Range<u32>) -> GrownPlate {
        let cell = |x: u32, y: u32| {
            let is_inside = |&(middle, lean): &(f64, f64)| {
                (f64::from(x) - middle - lean * (f64::from(y) - 60.0)).abs() < 15.0
            };
            let m = f32::from(bands.iter().any(is_inside) && rows.contains(&y));
            [if is_twinned && y.is_multiple_of(4) { m } else { -m }, m]
        };
        let phases: Vec<_> = (0..120).flat_map(|y| (0..240).map(move |x| cell(x, y))).collect();
        GrownPlate::of(&phases, [240, 120])
    }

    #[test]
    fn drawn_plates_are_measured_and_told_apart() {
        let PlateMeasures { fraction, lean } =
            drawn(&[(120.0, -0.7)], true, 0..120).measures.unwrap();
        assert_close(fraction, 0.25, 0.03);
        assert_close(lean, -0.7, 0.01);
        for (bands, is_twinned, rows, kind) in [
            (&[(120.0, -0.7)][..], true, 0..120, PlateKind::Twinned),
            (&[(120.0, 1.5)], false, 0..120, PlateKind::Untwinned),
            (&[(120.0, -0.7)], true, 40..80, PlateKind::NotAcross),
            (&[], true, 0..120, PlateKind::NotAcross),
            (&[(70.0, -0.7), (160.0, -0.7)], true, 0..120, PlateKind::Several),
            (&[(120.0, -1.2), (120.0, 1.2)], true, 0..120, PlateKind::Several),
            (&[(120.0, -5.0)], true, 0..120, PlateKind::AtEnds),
        ] {
            assert_eq!(drawn(bands, is_twinned, rows).kind, kind, "{bands:?}");
        }
    }
}
