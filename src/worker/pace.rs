//! Choosing the finest level that keeps up with a drag on this machine.

use physics::fem::Topology;
use physics::model::Parameters;

/// The time in seconds that a frame leaves for the solver, and the time that a finer level must
/// promise before it is taken. The gap keeps the picture from flickering between two levels.
const FRAME: f64 = 0.014;
const EASY: f64 = 0.008;

#[derive(Debug)]
pub(super) struct Pace {
    /// Seconds per unknown in the last few solves. Their median ignores the odd cold start.
    recent: [f64; 5],
    level: u8,
}

impl Default for Pace {
    fn default() -> Self {
        Self { recent: [1.5e-6; 5], level: 2 }
    }
}

impl Pace {
    /// `wanted` at the level to solve now.
    pub fn choose(&self, wanted: &Parameters) -> Parameters {
        let mut sorted = self.recent;
        sorted.sort_by(f64::total_cmp);
        let fits = |candidate: &Parameters| {
            let allowed = if candidate.level > self.level { EASY } else { FRAME };
            sorted[2] * Topology::unknowns_for(candidate) as f64 <= allowed
        };
        let mut finest_first = (2..=wanted.level).rev().map(|level| wanted.at_level(level));
        finest_first.find(fits).unwrap_or(wanted.at_level(2))
    }

    pub fn record(&mut self, solved: &Parameters, seconds: f64) {
        self.level = solved.level;
        self.recent.rotate_left(1);
        self.recent[4] = seconds / Topology::unknowns_for(solved) as f64;
    }
}

#[cfg(test)]
mod tests {
    use physics::model::Element;

    use super::*;
    use crate::testing::case;

    #[test]
    fn the_level_follows_the_machine_and_not_one_slow_solve() {
        let wanted = case(|p| (p.element, p.level) = (Element::Triangles, 7));
        let after = |seconds_per_unknown: f64, solves| {
            let mut pace = Pace::default();
            for _ in 0..solves {
                let chosen = pace.choose(&wanted);
                pace.record(&chosen, seconds_per_unknown * Topology::unknowns_for(&chosen) as f64);
            }
            pace.choose(&wanted).level
        };
        assert_eq!([after(1e-7, 9), after(1e-6, 9), after(1e-4, 9), after(1e-4, 1)], [5, 4, 2, 3]);
    }
}
