//! A flat or a shaped front on one mesh: the starts that it tries.

use std::sync::Arc;

use base::watch::{Cancelled, Watch};
use nalgebra::{DVector, dvector};

use crate::alloy::Material;
use crate::fem::FrontField;
use crate::model::{Cell, Design, FrontCase, Phases, Place};
use crate::solve::descent::{Outcome, relax};
use crate::solve::problem::{FreeModes, Optimised, Problem, State, attempt};
use crate::solve::warm::{Level, Seed, Trend, WarmStart, with_remainder};
use crate::solve::{Observer, newton, warm};

impl Optimised for FrontCase {
    /// This leaves a thousandth of the error that the finest mesh leaves.
    const TOLERANCE: f64 = 5e-7;

    fn cell(&self, design: &Design) -> Cell {
        self.cell(design)
    }

    fn phases(&self) -> Phases {
        self.phases()
    }

    fn theta(&self) -> f64 {
        self.section.fraction
    }

    fn free(&self) -> FreeModes {
        if self.is_flat { FreeModes::Nothing } else { FreeModes::All }
    }
}

pub(super) type Answer = warm::Answer<FrontCase>;

impl Answer {
    /// Γ in MJ/m³.
    pub fn per_area(&self) -> f64 {
        self.seed.parameters.per_area(self.energy)
    }
}

impl Level<FrontCase> {
    /// The answer from this level's last ones, if they are near and lead to one.
    pub fn continue_drag(&mut self, watch: &dyn Watch) -> Result<Option<Answer>, Cancelled> {
        let Some(start) = self.predict() else { return Ok(None) };
        self.finish(start, &mut Observer::hidden(watch))
    }

    /// The answer from that of another level, or from that of the flat front.
    pub fn solve(
        &mut self,
        seed: Option<&Seed<FrontCase>>,
        watch: &dyn Watch,
    ) -> Result<Option<Answer>, Cancelled> {
        let case = self.problem.parameters;
        let observer = &mut Observer::hidden(watch);
        self.problem.drop_factor();
        let design = match seed {
            Some(seed) if !seed.parameters.is_flat => seed.design.clone(),
            _ => case.flat_design(),
        };
        let starts_flat = design.0.iter().all(|part| *part == 0.0);
        let mut state = match seed {
            Some(seed) => seed.transferred(&self.problem, design).state(&self.problem),
            None => State { displacement: FrontCase::rigid(&self.problem, &design), design },
        };
        if case.is_flat {
            return self.finish(state, observer);
        }
        if !starts_flat && let Some(answer) = self.finish(state.clone(), observer)? {
            return Ok(Some(answer));
        }
        let problem = &mut self.problem;
        let outcome = attempt(newton::optimise(problem, &mut state, FreeModes::All, observer))?;
        if outcome != Some(Outcome::Minimum) {
            return Ok(None);
        }
        let Some(value) = problem.value(&state) else { return Ok(None) };
        Ok(Some(self.remember(value.energy, state)))
    }

    /// The equilibrium of the shape that lies `share` of the way from the flat front to the shaped one.
    pub fn solve_between(
        &mut self,
        [flat, shaped]: [&Seed<FrontCase>; 2],
        share: f64,
        watch: &dyn Watch,
    ) -> Result<Option<Answer>, Cancelled> {
        let design = Design(shaped.design.0.lerp(&shaped.parameters.flat_design().0, 1.0 - share));
        let remainder = shaped.remainder.lerp(&flat.remainder, 1.0 - share);
        let mut state = with_remainder(&self.problem, design, &remainder);
        let observer = &mut Observer::hidden(watch);
        let minimum =
            attempt(relax(&mut self.problem, &mut state, FrontCase::TOLERANCE, observer))?;
        Ok(minimum.map(|minimum| self.remember(minimum.energy, state)))
    }

    /// The field of one of this level's answers, with its Γ.
    pub fn field(&self, answer: Answer) -> (FrontField, f64) {
        let energy = answer.per_area();
        let State { design, displacement } = answer.state;
        let mesh = Arc::clone(&self.problem.mesh);
        (FrontField::new(self.problem.parameters, Some(mesh), design, displacement), energy)
    }
}

impl WarmStart for FrontCase {
    const NEAR: f64 = 0.3;
    const MAX_AHEAD: f64 = 4.0;

    fn level(&self) -> u8 {
        self.level
    }

    fn position(&self) -> DVector<f64> {
        let Material { c11, c12, c44 } = self.material;
        let [soft, bulk] = [c11 - c12, c11 + 2.0 * c12].map(|modulus| (modulus / c44).ln() / 2.0);
        let fraction = self.section.fraction.ln();
        let lean = self.section.lean.asinh();
        let jump = 4.0 * self.section.twin_jump;
        dvector![fraction, lean, jump.x, jump.y, jump.z, soft, bulk, c44.ln() / 2.0]
    }

    fn remainder_unit(&self) -> f64 {
        self.section.fraction
    }

    fn predicted_design(&self, latest: &Seed<Self>, trend: Option<Trend<'_, Self>>) -> Design {
        match trend {
            Some(trend) => Design(latest.design.0.lerp(&trend.earlier.design.0, -trend.ahead)),
            None => latest.design.clone(),
        }
    }

    /// The displacement that leaves the minor layer unstrained across its thickness, and all of a plain
    /// laminate. In the austenite it fades away from the front, over about the minor layer's
    /// thickness.
    fn rigid(problem: &Problem<Self>, design: &Design) -> DVector<f64> {
        let section = problem.parameters.section;
        let cell = problem.parameters.cell(design);
        let cuts = problem.mesh.placement(&cell).sections;
        let fades: Vec<_> =
            cuts.iter().map(|cut| (cut.x.min(0.0) / section.fraction).exp()).collect();
        problem.mesh.tabulate(|column, Place { across, .. }| {
            let cut = &cuts[column];
            let x = cut.x.max(0.0) + cut.follows_front * cell.front_at(across);
            let sawtooth = (1.0 - section.fraction) * cut.layer_thickness(0) * (0.5 - across.abs());
            fades[column] * (x * section.shape_strain + sawtooth * section.twin_jump)
        })
    }
}
