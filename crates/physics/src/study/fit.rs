//! Laws fitted to the points of a study.

use crate::solve::Solution;

/// y = factor · x^exponent.
#[derive(Clone, Copy, Debug)]
pub struct PowerLaw {
    pub exponent: f64,
    /// The c of the best law y = c/x, which has its exponent held at −1.
    pub inverse_factor: f64,
}

impl PowerLaw {
    /// The least-squares line through the logarithms of the converged points.
    pub fn fit(points: &[Solution], xy: impl Fn(&Solution) -> Option<(f64, f64)>) -> Option<Self> {
        let converged = points.iter().filter(|point| point.is_converged());
        let logs: Vec<_> = converged.filter_map(xy).map(|(x, y)| (x.ln(), y.ln())).collect();
        let mean = |quantity: &dyn Fn(f64, f64) -> f64| {
            logs.iter().map(|&(x, y)| quantity(x, y)).sum::<f64>() / logs.len() as f64
        };
        let (mean_x, mean_y) = (mean(&|x, _| x), mean(&|_, y| y));
        let exponent =
            mean(&|x, y| (x - mean_x) * (y - mean_y)) / mean(&|x, _| (x - mean_x).powi(2));
        exponent.is_finite().then(|| Self { exponent, inverse_factor: (mean_x + mean_y).exp() })
    }

    /// Lⁿ, or else the taper length, against δ.
    pub fn of_length(points: &[Solution]) -> Option<Self> {
        Self::fit(points, |point| Some((point.parameters.delta, point.length()?)))
    }

    /// E against Lⁿ.
    pub fn of_energy(points: &[Solution]) -> Option<Self> {
        Self::fit(points, |point| Some((point.shape.length()?, point.energy)))
    }
}

/// The θ at which the energies of two sweeps over the same θ first change places.
pub fn crossing(first: &[Solution], second: &[Solution]) -> Option<f64> {
    let pairs = first.iter().zip(second).filter(|(a, b)| a.is_converged() && b.is_converged());
    let leads: Vec<_> =
        pairs.map(|(a, b)| (a.parameters.theta, (a.energy / b.energy).ln())).collect();
    let [(from, before), (to, after)] =
        leads.array_windows().find(|[(_, a), (_, b)]| a * b <= 0.0)?;
    Some(from + (to - from) * before / (before - after))
}

/// Values close in on a limit only if each change is this many times the next, at least.
const MIN_GAIN: f64 = 1.2;

/// Richardson's extrapolation from the last three of some meshes, each half as wide as the last.
#[derive(Clone, Copy, Debug)]
pub struct Extrapolation {
    /// The observed order in h.
    pub order: f64,
    pub limit: f64,
}

impl Extrapolation {
    /// The extrapolation of a quantity, or `None` unless the values exist, and close in on
    /// something.
    pub fn new<T: Into<Option<f64>>>(
        levels: &[Solution],
        quantity: impl Fn(&Solution) -> T,
    ) -> Option<Self> {
        let last: &[Solution; 3] = levels.last_chunk()?;
        let values = last.each_ref().map(|level| quantity(level).into());
        let [Some(coarse), Some(middle), Some(fine)] = values else { return None };
        let gain = (middle - coarse) / (fine - middle);
        let is_usable =
            last.iter().all(Solution::is_converged) && gain > MIN_GAIN && gain.is_finite();
        is_usable.then(|| Self { order: gain.log2(), limit: fine + (fine - middle) / (gain - 1.0) })
    }
}

#[cfg(test)]
mod tests {
    use test_support::assert_close;

    use super::*;
    use crate::model::Parameters;
    use crate::study::{Study, Sweep, study};

    fn run(kind: Study, sweep: Sweep) -> Vec<Solution> {
        study(kind, &Parameters::default(), &sweep).unwrap()
    }

    #[test]
    fn the_length_goes_as_one_over_delta() {
        let law = PowerLaw::of_length(&run(Study::Delta, Sweep::default())).unwrap();
        assert_close(law.exponent, -1.0, 0.04);
        assert_close(law.inverse_factor, 0.67, 0.01);
    }

    #[test]
    fn only_the_finite_energy_has_a_minimum() {
        let points = run(Study::Length, Sweep::default());
        let (finite, linear) = points.split_at(17);
        let least = finite.iter().min_by(|a, b| a.energy.total_cmp(&b.energy)).unwrap();
        assert_close(least.shape.needle_length, 6.5, 1e-12);
        assert!(linear.is_sorted_by(|a, b| a.energy > b.energy));
        assert_close(PowerLaw::of_energy(linear).unwrap().exponent, -1.0, 0.03);
    }

    #[test]
    fn triangles_extrapolate_to_the_finest_cubics() {
        let points = run(Study::Convergence, Sweep::default());
        let energy = Extrapolation::new(&points[6..11], |point| point.energy).unwrap();
        assert_close(energy.order, 2.0, 0.1);
        assert_close(energy.limit, points[5].energy, 1e-4);
    }

    #[test]
    fn the_reverse_needle_wins_above_the_crossing() {
        let sweep = Sweep { from: Some(0.29), to: Some(0.32), points: Some(2), ..Sweep::default() };
        let points = run(Study::Rivals, sweep);
        let [free, reverse] = [&points[2..4], &points[4..6]];
        assert!(free[0].energy < reverse[0].energy);
        assert!(reverse[1].energy < free[1].energy);
        assert!((crossing(free, reverse).unwrap() - 0.304).abs() < 5e-4);
    }

    #[test]
    fn a_map_keeps_the_points_that_collapse() {
        let points = run(Study::Map, Sweep { points: Some(3), ..Sweep::default() });
        let failed: Vec<_> = points.iter().filter(|point| !point.is_converged()).collect();
        assert_eq!((points.len(), failed.len()), (9, 1));
        assert_eq!((failed[0].parameters.delta, failed[0].parameters.theta), (0.3, 0.95));
    }
}
