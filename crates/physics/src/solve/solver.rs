//! The solver as its callers see it: it picks the kind for `best`, runs the cascade and times it.

use base::watch::{Cancelled, Watch};
use web_time::Instant;

use super::cascade::Cascade;
use super::{Audience, Observer, ShowIterate, Solution, Solved, Status};
use crate::model::limits::COARSEST_LEVEL;
use crate::model::slender::Taper;
use crate::model::{Design, Element, Needle, Optimizer, Parameters, Variant, limits};

// The three limits below are cautious margins, not derived bounds. They only save time, and the
// tests check that `best` changes its kind where the two energies cross.

/// If the slender law gives one taper this many times the energy of the other, only the cheaper one
/// is solved.
const DECISIVE_RATIO: f64 = 2.0;

/// The slender law is trusted only if it gives the cheaper taper's energy to within this share.
const MAX_LAW_ERROR: f64 = 0.25;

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
    pub fn solve_quickly(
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
            .find_equilibrium(design, &mut Observer::hidden(watch))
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
            asked.with_needle(self.find_cheaper_kind(asked, watch)?)
        } else {
            // Only `best` needs both cascades, so free the memory of the other one.
            *self.cascade(asked.blueprint().variant.other()) = Cascade::default();
            *asked
        };
        let audience = Audience { show, final_level: asked.level };
        let observer = &mut Observer { watch, audience: Some(audience) };
        let mut solved =
            self.cascade(parameters.blueprint().variant).run(&parameters, method, observer)?;
        if let Some(needed) = find_needed_room(&solved, watch)? {
            mark_cell_too_short(&mut solved.solution, needed);
        }
        solved.solution.parameters = *asked;
        solved.solution.stress = solved.deformation.greatest_mean_stress();
        solved.solution.seconds = began.elapsed().as_secs_f64();
        Ok(solved)
    }

    /// Whichever of free and reverse has less energy. The iterates of these trial solves stay
    /// hidden, so that only the winner is shown.
    fn find_cheaper_kind(
        &mut self,
        asked: &Parameters,
        watch: &dyn Watch,
    ) -> Result<Needle, Cancelled> {
        let best = Taper::best(asked.twinning());
        let moduli = asked.slender_moduli();
        let favourite_by_law = best.energy(&moduli);
        let other_by_law = best.other().energy(&moduli);
        let favourite = Needle::tapering(best.variant);
        let other = Needle::tapering(best.variant.other());
        let mut energy =
            |kind, level| self.solve_for_energy(&asked.with_needle(kind).at_level(level), watch);

        let mut favourite_energy = energy(favourite, COARSEST_LEVEL)?;
        let law_holds = (favourite_energy / favourite_by_law - 1.0).abs() < MAX_LAW_ERROR;
        if law_holds && other_by_law > DECISIVE_RATIO * favourite_by_law {
            return Ok(favourite);
        }
        let mut other_energy = energy(other, COARSEST_LEVEL)?;
        if (favourite_energy / other_energy - 1.0).abs() < CLEAR_LEAD {
            favourite_energy = energy(favourite, asked.level)?;
            other_energy = energy(other, asked.level)?;
        }
        Ok(if other_energy < favourite_energy { other } else { favourite })
    }

    /// An upper bound on the least energy of one kind, from a quick solve. A stalled solve still
    /// gives one. If the solve leaves no valid mesh, the bound is infinite.
    fn solve_for_energy(
        &mut self,
        parameters: &Parameters,
        watch: &dyn Watch,
    ) -> Result<f64, Cancelled> {
        let cascade = self.cascade(parameters.blueprint().variant);
        let energy = cascade.run(parameters, Method::Quick, &mut Observer::hidden(watch))?.energy;
        Ok(if energy.is_nan() { f64::INFINITY } else { energy })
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

/// The mesh level of the solve that only finds how long a needle would like to be.
const UNCONFINED_LEVEL: u8 = 3;

/// The length that the cell needs beside its left block, if the cell is to blame for the answer.
/// After a failed solve, finding that out may take another solve.
fn find_needed_room(solution: &Solution, watch: &dyn Watch) -> Result<Option<f64>, Cancelled> {
    let parameters = solution.solved_parameters();
    let longest = parameters.longest_needle();
    if let Some(shaped) = parameters.held_faces_length() {
        let needed = shaped + Parameters::MIN_LAMINATE;
        let is_short = parameters.cell_length.is_some() && needed > parameters.right_end() + 1e-9;
        return Ok(is_short.then_some(needed));
    }
    if let Some(held) = parameters.held_length() {
        return Ok((held > longest).then_some(held + SPARE));
    }
    if solution.is_converged() {
        return Ok(None);
    }
    // In a very short cell the needle may even collapse, so ask what it would do with room.
    let wanted = match parameters.cell_length {
        Some(_) => find_unconfined_length(&parameters, watch)?,
        None => None,
    };
    // With no such answer, suggest the automatic cell, or twice the present room if that is more.
    let fallback = parameters.usual_room().max(2.0 * parameters.right_end());
    let reached_end = matches!(solution.status, Status::CellTooShort { .. });
    let wants_more = wanted.is_some_and(|wanted| wanted > longest);
    Ok((reached_end || wants_more).then_some(wanted.unwrap_or(fallback).max(longest) + SPARE))
}

/// Sets the status to [`Status::CellTooShort`], with a cell that has the `needed` room.
fn mark_cell_too_short(solution: &mut Solution, needed: f64) {
    let length = (solution.parameters.left() + needed).ceil();
    let sufficient_length = limits::CELL_LENGTH.contains(length).then_some(length);
    solution.status = Status::CellTooShort { sufficient_length };
    solution.error = None;
}

/// Lⁿ in the automatic cell, from a quick solve.
fn find_unconfined_length(
    parameters: &Parameters,
    watch: &dyn Watch,
) -> Result<Option<f64>, Cancelled> {
    let roomy = parameters.with(|p| {
        p.cell_length = None;
        p.level = UNCONFINED_LEVEL;
        p.element = Element::Cubic;
        p.optimizer = Optimizer::Newton;
    });
    let roomy = roomy.expect("every problem can take cubics, Newton and the automatic cell");
    let solution = Cascade::default().run(&roomy, Method::Quick, &mut Observer::hidden(watch))?;
    Ok(if solution.is_converged() { solution.shape.length() } else { None })
}
