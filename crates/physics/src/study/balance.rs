//! The elastic energy that a fork saves, against the surface energy that it costs.
//!
//! The elastic energy is E H², and the two extra interfaces cost 2σ Lᶠ H. So in the units of E, the
//! best fork has the least E(Lᶠ) + 2 Lᶠ σ/H.

use base::watch::{Cancelled, Watch};
use serde::{Deserialize, Serialize};

use super::{Plan, Study, Sweep};
use crate::model::{Model, Needle, Parameters, Units, Vec2};
use crate::solve::{CHECK_LEVEL, Solution, Solver};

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
    /// The balance of the points of the fork study, in their order.
    pub fn new<'a>(points: impl IntoIterator<Item = &'a Solution>, units: &Units) -> Self {
        let period = units.period_or_example();
        let twin_energy = units.twin_energy_or_example();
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

    /// The fork of least total energy. Between points, it is the bottom of the parabola through the
    /// lowest and its neighbours.
    pub fn best(&self) -> Option<BestFork> {
        let totals: Vec<_> =
            self.elastic.iter().map(|at| Vec2::new(at.x, at.y + at.x * self.price())).collect();
        let lowest = (0..totals.len()).min_by(|&a, &b| totals[a].y.total_cmp(&totals[b].y))?;
        let length = match totals.get(lowest.saturating_sub(1)..=lowest + 1) {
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

/// The few solves that tell below which twin-boundary energy a fork pays: the best single needle,
/// and then forks of the lengths that the study `fork` has by default.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct ForkTrials(Vec<Solution>);

impl ForkTrials {
    /// The part of a problem that the trials depend on. The linear model has no forks.
    pub fn problem_of(parameters: &Parameters) -> Option<Parameters> {
        if parameters.model != Model::Finite {
            return None;
        }
        let single = parameters.with_needle(Needle::Best).at_level(CHECK_LEVEL);
        let automatic = single.with(|p| {
            p.cell_length = None;
            p.fork_length = None;
        });
        automatic.ok()
    }

    /// Solves the trials. `single` is from [`Self::problem_of`].
    pub fn solve(single: &Parameters, watch: &dyn Watch) -> Result<Self, Cancelled> {
        let plan = Plan::new(Study::Fork, single, &Sweep::default());
        let mut chains = plan.expect("the default lengths suit every δ").chains;
        let forks = chains.pop().expect("the forks are the last chain");
        let mut solver = Solver::default();
        let unforked = solver.solve_quickly(single, watch)?.solution;
        let mut trials = vec![unforked];
        let mut best_rate = f64::NEG_INFINITY;
        for case in forks {
            let fork = solver.solve_quickly(&case, watch)?.solution;
            trials.push(fork);
            // A longer fork saves less and less, so the saving per length has one peak.
            let rate = (unforked.energy - fork.energy) / Balance::length(&fork);
            // However long, two prongs at best halve the energy, as halving the period would.
            let is_hopeless = fork.energy > 2.0 * unforked.energy;
            if !fork.is_converged() || rate < best_rate || is_hopeless {
                break;
            }
            best_rate = rate;
        }
        Ok(Self(trials))
    }

    /// σ in mJ/m², for the period of `units`. It is zero if no fork pays, and `None` if the single
    /// needle was not found.
    pub fn greatest_twin_energy(&self, units: &Units) -> Option<f64> {
        Balance::new(&self.0, units).greatest_twin_energy()
    }
}

#[cfg(test)]
mod tests {
    use test_support::assert_close;

    use super::*;
    use crate::solve::solve;
    use crate::study::study;
    use crate::testing::alloy_case;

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

    #[test]
    fn the_few_trials_agree_with_the_whole_study_set_against_the_best_single_needle() {
        let units = Units { period: Some(1000.0), ..Units::default() };
        for (theta, pays) in [(0.15, true), (0.32, true), (0.6, false)] {
            let parameters = alloy_case("ni-ti", 4, |p| p.theta = theta);
            let single = ForkTrials::problem_of(&parameters).unwrap();
            let found =
                ForkTrials::solve(&single, &()).unwrap().greatest_twin_energy(&units).unwrap();

            let unforked = solve(&single).energy;
            let forks = study(Study::Fork, &parameters, &Sweep::default()).unwrap();
            // In mJ/m²: E is in GPa·H² with H = 1 µm, and a fork has two extra interfaces.
            let limits = forks[1..].iter().filter(|fork| fork.is_converged()).map(|fork| {
                1e6 * (unforked - fork.energy) / (2.0 * fork.measures.fork_length.unwrap())
            });
            let expected = limits.fold(0.0, f64::max);
            assert_eq!(expected > 0.0, pays, "θ = {theta}");
            assert_close(1.0 + found, 1.0 + expected, 1e-6);
        }
    }
}
