//! The solver as its callers see it: it settles the kind, runs its cascade and keeps the time.

use super::cascade::Cascade;
use super::observer::{Cancelled, Observer, Quiet};
use super::room;
use super::solution::Solved;
use crate::model::slender::Taper;
use crate::model::{Design, Needle, Parameters};
use crate::platform::Instant;

/// A taper that the law makes this many times as costly as the other need not be solved, as long as
/// the law is right about the other to within [`LAW_HOLDS`].
const HOPELESS: f64 = 2.0;
const LAW_HOLDS: f64 = 0.25;

/// Energies on the coarsest mesh that differ by this share keep their order on every mesh.
const CLEAR_LEAD: f64 = 0.15;

/// Solves one problem after another, and starts each from what the last ones left.
#[derive(Default)]
pub(crate) struct Solver {
    /// By the variant that tapers, so that `best` can keep both kinds warm.
    cascades: [Cascade; 2],
}

impl Solver {
    /// The whole cascade, with an estimate of the error and a check that it ends in a minimum.
    pub fn solve(
        &mut self,
        parameters: &Parameters,
        observer: &mut dyn Observer,
    ) -> Result<Solved, Cancelled> {
        self.run(parameters, observer, Cascade::solve)
    }

    /// The same answer with neither. After a short move it takes the one level alone.
    pub fn follow(
        &mut self,
        parameters: &Parameters,
        observer: &mut dyn Observer,
    ) -> Result<Solved, Cancelled> {
        self.run(parameters, observer, Cascade::follow)
    }

    /// The cascade from a straight wedge, using nothing that earlier solves left.
    pub fn replay(
        parameters: &Parameters,
        observer: &mut dyn Observer,
    ) -> Result<Solved, Cancelled> {
        Self::default().run(parameters, observer, |cascade, parameters, observer| {
            *cascade = Cascade::default();
            cascade.replay(parameters, observer)
        })
    }

    /// The optimiser on one level from a shape of the user's.
    pub fn release(
        &mut self,
        parameters: &Parameters,
        design: Design,
        observer: &mut dyn Observer,
    ) -> Result<Solved, Cancelled> {
        self.run(parameters, observer, |cascade, parameters, observer| {
            cascade.release(parameters, design, observer)
        })
    }

    /// The equilibrium of one shape. Its status says whether the equilibrium was found.
    pub fn hold(
        &mut self,
        parameters: &Parameters,
        design: Design,
        observer: &mut dyn Observer,
    ) -> Result<Solved, Cancelled> {
        self.cascade(parameters).hold(parameters, design, observer)
    }

    fn run(
        &mut self,
        asked: &Parameters,
        observer: &mut dyn Observer,
        work: impl FnOnce(&mut Cascade, &Parameters, &mut dyn Observer) -> Result<Solved, Cancelled>,
    ) -> Result<Solved, Cancelled> {
        let began = Instant::now();
        let parameters = if asked.needle == Needle::Best {
            asked.with_needle(self.contest(asked, observer)?)
        } else {
            self.cascades[1 - asked.blueprint().variant as usize] = Cascade::default();
            *asked
        };
        let mut solved = work(self.cascade(&parameters), &parameters, observer)?;
        room::check(&mut solved.solution, observer)?;
        solved.solution.parameters = *asked;
        solved.solution.seconds = began.elapsed().as_secs_f64();
        Ok(solved)
    }

    /// The lower of free and reverse. The observer sees none of it, so that only the winner is shown.
    fn contest(
        &mut self,
        asked: &Parameters,
        observer: &dyn Observer,
    ) -> Result<Needle, Cancelled> {
        let favourite = Taper::best(asked.twinning());
        let tapers = [favourite, favourite.other()];
        let [law, other_law] = tapers.map(|taper| taper.energy(&asked.material));
        let kinds = tapers.map(|taper| Needle::tapering(taper.variant));
        // Any shape's energy bounds that of its kind from above, so even a stalled one counts.
        let mut energy = |kind, level| {
            let parameters = asked.with_needle(kind).at_level(level);
            let solved = self.cascade(&parameters).follow(&parameters, &mut Quiet(observer))?;
            Ok(solved.solution.energy.min(f64::INFINITY))
        };
        let coarse = energy(kinds[0], 2)?;
        if other_law > HOPELESS * law && (coarse / law - 1.0).abs() < LAW_HOLDS {
            return Ok(kinds[0]);
        }
        let mut energies = [coarse, energy(kinds[1], 2)?];
        if (energies[0] / energies[1] - 1.0).abs() < CLEAR_LEAD {
            energies = [energy(kinds[0], asked.level)?, energy(kinds[1], asked.level)?];
        }
        Ok(kinds[usize::from(energies[1] < energies[0])])
    }

    fn cascade(&mut self, parameters: &Parameters) -> &mut Cascade {
        &mut self.cascades[parameters.blueprint().variant as usize]
    }
}
