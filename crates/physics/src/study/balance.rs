//! The elastic energy that a fork saves, against the surface energy that it costs.
//!
//! The elastic energy is E H², and the two extra interfaces cost 2σ Lᶠ H. So in the units of E, the
//! best fork has the least E(Lᶠ) + 2 Lᶠ σ/H.

use crate::model::{Units, Vec2};
use crate::solve::Solution;

/// 2σ/H in GPa, for σ = 1 mJ/m² and H = 1 nm.
const TWO_INTERFACES: f64 = 2e-3;

#[derive(Clone, Debug)]
pub struct Balance {
    /// H, in nm.
    pub period: f64,
    /// σ, in mJ/m².
    pub twin_energy: f64,
    /// (Lᶠ, E) of each converged point, with the unforked needle at Lᶠ = 0.
    elastic: Vec<Vec2>,
}

/// The fork of least total energy. Its length is zero if none pays.
#[derive(Clone, Copy, Debug)]
pub struct BestFork {
    pub length: f64,
    /// Whether a longer one might be better still.
    pub is_longest_tried: bool,
}

impl Balance {
    /// From the points of the fork study, in their order.
    pub fn new<'a>(points: impl IntoIterator<Item = &'a Solution>, units: &Units) -> Self {
        let (period, twin_energy) = units.or_examples();
        let converged = points.into_iter().filter(|point| point.is_converged());
        let elastic = converged.map(|point| Vec2::new(Self::length(point), point.energy)).collect();
        Self { period, twin_energy, elastic }
    }

    pub fn at_period(&self, period: f64) -> Self {
        Self { period, ..self.clone() }
    }

    /// Lᶠ, which is zero for an unforked needle.
    pub fn length(point: &Solution) -> f64 {
        point.measures.fork_length.unwrap_or(0.0)
    }

    pub fn surface(&self, point: &Solution) -> f64 {
        Self::length(point) * self.price()
    }

    pub fn total(&self, point: &Solution) -> f64 {
        point.energy + self.surface(point)
    }

    /// The cost of each period of length.
    fn price(&self) -> f64 {
        TWO_INTERFACES * self.twin_energy / self.period
    }

    /// Between points, it is the bottom of the parabola through the lowest and its neighbours.
    pub fn best(&self) -> Option<BestFork> {
        let totals: Vec<_> =
            self.elastic.iter().map(|at| Vec2::new(at.x, at.y + at.x * self.price())).collect();
        let lowest = (0..totals.len()).min_by(|&a, &b| totals[a].y.total_cmp(&totals[b].y))?;
        let length = match totals.get(lowest.wrapping_sub(1)..=lowest + 1) {
            // The unforked needle is not on the forks' smooth curve.
            Some([a, b, c]) if a.x > 0.0 => {
                let [before, after] = [b - a, c - b].map(|step| step.y / step.x);
                a.x.midpoint(b.x) + (c.x - a.x) / 2.0 * before / (before - after)
            }
            _ => totals[lowest].x,
        };
        Some(BestFork { length, is_longest_tried: lowest + 1 == totals.len() })
    }

    /// The period, in nm, above which one of the forks has less total energy than no fork.
    pub fn least_period(&self) -> Option<f64> {
        let most = self.greatest_saving()?;
        (most > 0.0).then(|| TWO_INTERFACES * self.twin_energy / most)
    }

    /// The σ, in mJ/m², below which one of the forks has less total energy than no fork. It is zero
    /// if no fork saves any elastic energy.
    pub fn greatest_twin_energy(&self) -> Option<f64> {
        Some(self.greatest_saving()? * self.period / TWO_INTERFACES)
    }

    /// The most that a fork saves for each period of its length, or else zero.
    fn greatest_saving(&self) -> Option<f64> {
        let (unforked, forks) = self.elastic.split_first().filter(|(first, _)| first.x == 0.0)?;
        let savings = forks.iter().map(|fork| (unforked.y - fork.y) / fork.x);
        Some(savings.fold(0.0, f64::max))
    }
}

#[cfg(test)]
mod tests {
    use test_support::assert_close;

    use super::*;
    use crate::model::Parameters;
    use crate::study::{Study, Sweep, study};

    #[test]
    fn the_bottom_of_a_parabola_is_found_between_uneven_points() {
        let elastic =
            [0.0, 1.0, 3.0, 4.0, 7.0].map(|x| Vec2::new(x, (x - 4.0_f64).powi(2))).to_vec();
        // The price is 1.2, which moves the bottom from 4 to 3.4.
        let balance = Balance { period: 1.0, twin_energy: 600.0, elastic };
        assert_close(balance.best().unwrap().length, 3.4, 1e-12);
    }

    #[test]
    fn coarse_twins_fork_and_fine_twins_do_not() {
        let sweep = Sweep { from: Some(3.0), to: Some(12.0), points: Some(4), ..Sweep::default() };
        let points = study(Study::Fork, &Parameters::default(), &sweep).unwrap();
        let balance = Balance::new(&points, &Units::default());
        // A fork of length 3 saves 2.797750 − 2.571648 MPa in the references, and σ is 50 mJ/m².
        let threshold = balance.least_period().unwrap();
        assert_close(threshold, 2.0 * 50.0 * 3.0 / 0.226102, 0.01);
        let best = |share: f64| balance.at_period(share * threshold).best().unwrap().length;
        assert_eq!([best(0.98), best(1.02)], [0.0, 3.0]);
        assert!(best(2.0) > 6.0);
    }
}
