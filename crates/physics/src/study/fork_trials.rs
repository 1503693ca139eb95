//! The few solves that tell below which twin-boundary energy a fork pays.

use base::watch::{Cancelled, Watch};
use serde::{Deserialize, Serialize};

use super::{Balance, Plan, Study, Sweep};
use crate::model::{Model, Needle, Parameters, Units};
use crate::solve::{CHECK_LEVEL, Solution, Solver};

/// The best single needle, and then forks of the lengths that the study `fork` has by default.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct ForkTrials(Vec<Solution>);

impl ForkTrials {
    /// The part of a problem that the trials depend on. The linear model has no forks.
    pub fn problem_of(parameters: &Parameters) -> Option<Parameters> {
        let single = parameters.with_needle(Needle::Best).at_level(CHECK_LEVEL);
        let automatic = single.with(|p| (p.cell_length, p.fork_length) = (None, None));
        automatic.ok().filter(|_| parameters.model == Model::Finite)
    }

    /// `single` is from [`Self::problem_of`].
    pub fn solve(single: &Parameters, watch: &dyn Watch) -> Result<Self, Cancelled> {
        let plan = Plan::new(Study::Fork, single, &Sweep::default());
        let forks = plan.expect("the default lengths suit every δ").chains.swap_remove(1);
        let mut solver = Solver::default();
        let unforked = solver.follow(single, watch)?.solution;
        let mut trials = vec![unforked];
        let mut best_rate = f64::NEG_INFINITY;
        for case in forks {
            let fork = solver.follow(&case, watch)?.solution;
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
