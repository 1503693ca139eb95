//! How the uncertainties of the lattice parameters carry through to λ₂, δ and θ*.
//!
//! Each parameter is moved by one standard uncertainty to either side, with the correspondence held.
//! The changes are added in squares, so the parameters are taken as independent.

use base::notation::either;
use serde::{Deserialize, Serialize};

use super::correspondence::Correspondence;
use super::{Edge, Mat3, Twin, UnitCell};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Uncertainty {
    pub middle_stretch: f64,
    /// The uncertainties of each twin, in the alloy's order.
    pub twins: Vec<TwinUncertainty>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct TwinUncertainty {
    pub delta: f64,
    pub fraction: Option<f64>,
    /// Whether a change within one standard uncertainty would make or unmake its habit planes.
    pub decides_fit: bool,
}

impl Uncertainty {
    /// The uncertainty of the results, or `None` if no lattice parameter has one.
    pub(super) fn of(
        parent: Edge,
        cell: &UnitCell,
        chosen: &Correspondence,
        twins: &[Twin],
    ) -> Option<Self> {
        let moved = |parent: f64, cell: UnitCell| chosen.for_cell(parent, &cell);
        let mut pairs = Vec::new();
        if parent.error > 0.0 {
            pairs.push([1.0, -1.0].map(|side| moved(parent.length + side * parent.error, *cell)));
        }
        for linked in cell.free_groups() {
            let error = linked.iter().map(|&place| cell.errors[place]).fold(0.0, f64::max);
            let shifted = |side: f64| {
                let mut cell = *cell;
                for &place in &linked {
                    cell.values[place] += side * error;
                }
                moved(parent.length, cell)
            };
            if error > 0.0 {
                pairs.push([1.0, -1.0].map(shifted));
            }
        }
        let middle_stretch = spread(&pairs, chosen.stretches[1], |moved| Some(moved.stretches[1]));
        let stretches: Vec<_> =
            pairs.iter().map(|pair| pair.map(|moved| Some(moved?.stretch))).collect();
        let twins = twins.iter().map(|twin| TwinUncertainty::of(twin, &stretches)).collect();
        (!pairs.is_empty()).then_some(Self { middle_stretch, twins })
    }

    pub(super) fn warning(&self) -> Option<String> {
        let undecided = (1..).zip(&self.twins).filter(|(_, twin)| twin.decides_fit);
        let numbers: Vec<_> = undecided.map(|(number, _): (u32, _)| number.to_string()).collect();
        let list = either(numbers.iter().map(String::as_str));
        (!numbers.is_empty()).then(|| format!("One standard uncertainty of the lattice parameters decides whether twin {list} fits austenite."))
    }
}

impl TwinUncertainty {
    fn of(twin: &Twin, stretches: &[[Option<Mat3>; 2]]) -> Self {
        let moved = |stretch: Option<Mat3>| twin.with_stretch(&stretch?);
        let twins: Vec<_> = stretches.iter().map(|pair| pair.map(moved)).collect();
        // A laminate fits if its middle stretch passes 1 between θ = 0 and ½.
        let decides_fit = [0.0, 0.5].into_iter().any(|theta| {
            let own = twin.middle_stretch(theta);
            (own - 1.0).abs() < spread(&twins, own, |moved| Some(moved.middle_stretch(theta)))
        });
        let fraction = twin.fraction().map(|own| spread(&twins, own, Twin::fraction));
        let delta = spread(&twins, twin.delta(), |moved| Some(moved.delta()));
        Self { delta, fraction, decides_fit }
    }
}

/// The mean change of `value` within each pair, added in squares. Where one side of a pair has no
/// value, the other stands for both.
fn spread<T>(pairs: &[[Option<T>; 2]], own: f64, value: impl Fn(&T) -> Option<f64>) -> f64 {
    let change = |pair: &[Option<T>; 2]| {
        let values = pair.iter().flatten().filter_map(&value);
        let changes: Vec<_> = values.map(|moved| (moved - own).abs()).collect();
        changes.iter().sum::<f64>() / changes.len().max(1) as f64
    };
    pairs.iter().map(change).fold(0.0, f64::hypot)
}
