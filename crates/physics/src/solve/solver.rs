//! The solver as its callers see it: it picks the kind for `best`, runs the cascade and times it.

use base::watch::{Cancelled, Watch};
use web_time::Instant;

use super::cascade::Cascade;
use super::observer::{Observer, ShowIterate};
use super::{Solved, room};
use crate::model::slender::Taper;
use crate::model::{Design, Needle, Parameters, Variant};

/// If the slender law gives one taper this many times the energy of the other, only the cheaper one
/// is solved. The law is trusted only if it has that one's energy to within [`LAW_HOLDS`].
///
/// These two numbers and the next are cautious margins, not derived bounds. They only save time, and
/// the tests check that `best` changes its kind where the two energies cross.
const DECISIVE_RATIO: f64 = 2.0;
const LAW_HOLDS: f64 = 0.25;

/// If the two energies differ by this share on the coarsest mesh, no finer mesh is asked.
const CLEAR_LEAD: f64 = 0.15;

/// Solves one problem after another, and starts each from what the last ones left.
#[derive(Default)]
pub struct Solver {
    /// One cascade for each variant that may taper, so that `best` has warm starts for both.
    variant_one: Cascade,
    variant_two: Cascade,
}

/// The ways to optimise a needle.
pub enum Method {
    /// The whole cascade, with an estimate of the error and a check that it ends in a minimum.
    Checked,
    /// The same answer without the estimate and the check. After a short move of the sliders it
    /// skips the coarser levels.
    Quick,
    /// The cascade from a straight wedge. It uses nothing that earlier solves left.
    FromWedge,
    /// On the chosen level alone, starting from a shape that the user has made.
    FromShape(Design),
}

impl Solver {
    /// The optimal needle, by [`Method::Checked`].
    pub fn solve(
        &mut self,
        parameters: &Parameters,
        watch: &dyn Watch,
    ) -> Result<Solved, Cancelled> {
        self.run(parameters, Method::Checked, watch, &mut |_| ())
    }

    /// The optimal needle, by [`Method::Quick`].
    pub fn follow(
        &mut self,
        parameters: &Parameters,
        watch: &dyn Watch,
    ) -> Result<Solved, Cancelled> {
        self.run(parameters, Method::Quick, watch, &mut |_| ())
    }

    /// The equilibrium of one shape. Its status says whether the equilibrium was found.
    pub fn hold(
        &mut self,
        parameters: &Parameters,
        design: Design,
        watch: &dyn Watch,
    ) -> Result<Solved, Cancelled> {
        self.cascade(parameters).level(parameters).equilibrium(design, &mut Observer::hidden(watch))
    }

    pub fn run(
        &mut self,
        asked: &Parameters,
        method: Method,
        watch: &dyn Watch,
        show: ShowIterate<'_>,
    ) -> Result<Solved, Cancelled> {
        let began = Instant::now();
        if matches!(method, Method::FromWedge) {
            *self = Self::default();
        }
        let parameters = if asked.needle == Needle::Best {
            asked.with_needle(self.lower_kind(asked, watch)?)
        } else {
            // Only `best` needs both cascades, so free the memory of the other one.
            *self.cascade_of(asked.blueprint().variant.other()) = Cascade::default();
            *asked
        };
        let observer = &mut Observer { watch, shown: Some((show, asked.level)) };
        let mut solved = self.cascade(&parameters).run(&parameters, method, observer)?;
        room::check(&mut solved.solution, watch)?;
        solved.solution.parameters = *asked;
        solved.solution.stress = solved.deformation.greatest_mean_stress();
        solved.solution.seconds = began.elapsed().as_secs_f64();
        Ok(solved)
    }

    /// Whichever of free and reverse has less energy. The iterates of these trial solves stay
    /// hidden, so that only the winner is shown.
    fn lower_kind(&mut self, asked: &Parameters, watch: &dyn Watch) -> Result<Needle, Cancelled> {
        let favourite = Taper::best(asked.twinning());
        let tapers = [favourite, favourite.other()];
        let moduli = asked.slender_moduli();
        let [law, other_law] = tapers.map(|taper| taper.energy(&moduli));
        let kinds = tapers.map(|taper| Needle::tapering(taper.variant));
        // A stalled solve still gives an upper bound on its kind's least energy, so it counts.
        // `min` turns a NaN into infinity.
        let mut energy = |kind, level| {
            let parameters = asked.with_needle(kind).at_level(level);
            let observer = &mut Observer::hidden(watch);
            let solved = self.cascade(&parameters).run(&parameters, Method::Quick, observer)?;
            Ok(solved.energy.min(f64::INFINITY))
        };
        let coarse = energy(kinds[0], 2)?;
        if other_law > DECISIVE_RATIO * law && (coarse / law - 1.0).abs() < LAW_HOLDS {
            return Ok(kinds[0]);
        }
        let mut energies = [coarse, energy(kinds[1], 2)?];
        if (energies[0] / energies[1] - 1.0).abs() < CLEAR_LEAD {
            energies = [energy(kinds[0], asked.level)?, energy(kinds[1], asked.level)?];
        }
        Ok(kinds[usize::from(energies[1] < energies[0])])
    }

    fn cascade(&mut self, parameters: &Parameters) -> &mut Cascade {
        self.cascade_of(parameters.blueprint().variant)
    }

    fn cascade_of(&mut self, variant: Variant) -> &mut Cascade {
        match variant {
            Variant::One => &mut self.variant_one,
            Variant::Two => &mut self.variant_two,
        }
    }
}
