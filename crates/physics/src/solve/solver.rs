//! The solver as its callers see it: it picks the kind for `best`, runs the cascade and times it.

use base::watch::{Cancelled, Watch};
use web_time::Instant;

use super::cascade::Cascade;
use super::{Observer, ShowIterate, Solution, Solved, Status};
use crate::model::slender::Taper;
use crate::model::{Design, Element, Needle, Optimizer, Parameters, Variant, limits};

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
        self.cascade(parameters.blueprint().variant)
            .level(parameters)
            .equilibrium(design, &mut Observer::hidden(watch))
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
            *self.cascade(asked.blueprint().variant.other()) = Cascade::default();
            *asked
        };
        let observer = &mut Observer { watch, shown: Some((show, asked.level)) };
        let mut solved =
            self.cascade(parameters.blueprint().variant).run(&parameters, method, observer)?;
        check_room(&mut solved.solution, watch)?;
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
            let solved = self.cascade(parameters.blueprint().variant).run(
                &parameters,
                Method::Quick,
                observer,
            )?;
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
        Ok(if energies[1] < energies[0] { kinds[1] } else { kinds[0] })
    }

    fn cascade(&mut self, variant: Variant) -> &mut Cascade {
        match variant {
            Variant::One => &mut self.variant_one,
            Variant::Two => &mut self.variant_two,
        }
    }
}

/// The laminate, in periods, that a suggested cell leaves behind the paper's needle.
const SPARE: f64 = 2.0;

/// Changes the status to [`Status::CellTooShort`] if the cell is to blame for the answer.
fn check_room(solution: &mut Solution, watch: &dyn Watch) -> Result<(), Cancelled> {
    let parameters = solution.solved_parameters();
    let longest = parameters.longest_needle();
    let needed = if let Some(shaped) = parameters.held_faces_length() {
        let needed = shaped + Parameters::MIN_LAMINATE;
        let is_short = parameters.cell_length.is_some() && needed > parameters.right_end() + 1e-9;
        is_short.then_some(needed)
    } else if let Some(held) = parameters.held_length() {
        (held > longest).then_some(held + SPARE)
    } else if solution.is_converged() {
        None
    } else {
        // In a very short cell the needle may even collapse, so ask what it would do with room.
        let wanted = match parameters.cell_length {
            Some(_) => unconfined_length(&parameters, watch)?,
            None => None,
        };
        // With no such answer, suggest the automatic cell, or twice the present room if that is more.
        let fallback = (1.2 / parameters.delta).max(2.0 * parameters.right_end());
        let reached_end = matches!(solution.status, Status::CellTooShort { .. });
        let wants_more = wanted.is_some_and(|wanted| wanted > longest);
        (reached_end || wants_more).then_some(wanted.unwrap_or(fallback).max(longest) + SPARE)
    };
    if let Some(needed) = needed {
        let length = (parameters.left() + needed).ceil();
        let sufficient_length = limits::CELL_LENGTH.contains(length).then_some(length);
        solution.status = Status::CellTooShort { sufficient_length };
        solution.error = None;
    }
    Ok(())
}

/// Lⁿ in the automatic cell, from a quick solve.
fn unconfined_length(parameters: &Parameters, watch: &dyn Watch) -> Result<Option<f64>, Cancelled> {
    let roomy = parameters.with(|p| {
        p.cell_length = None;
        p.level = 3;
        p.element = Element::Cubic;
        p.optimizer = Optimizer::Newton;
    });
    let roomy = roomy.expect("every problem can take cubics, Newton and the automatic cell");
    let solution = Cascade::default().run(&roomy, Method::Quick, &mut Observer::hidden(watch))?;
    Ok(if solution.is_converged() { solution.shape.length() } else { None })
}
