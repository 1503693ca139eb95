//! Where the solve of a front starts.
//!
//! Most of the displacement is the laminate's own, and follows from the shape. Only the elastic
//! remainder is carried from one mesh or one slider position to the next.

use std::sync::Arc;

use nalgebra::{DVector, SVector};

use crate::alloy::Material;
use crate::fem::Mesh;
use crate::model::{Design, FrontCase, Place};
use crate::solve::problem::{Problem, State};

/// The farthest that a case may lie from a seed, in [`position`], for a warm start.
const NEAR: f64 = 0.3;

/// A converged state, in a form that changes little with the mesh and the alloy.
#[derive(Clone, Debug)]
pub(super) struct Seed {
    case: FrontCase,
    mesh: Arc<Mesh>,
    pub design: Design,
    /// In units of θ, with which it grows.
    remainder: DVector<f64>,
}

impl Seed {
    pub fn new(problem: &Problem<FrontCase>, state: &State) -> Self {
        let (case, design) = (problem.parameters, state.design.clone());
        let remainder =
            (&state.displacement - unstrained(problem, &design)) / case.section.fraction;
        Self { case, mesh: Arc::clone(&problem.mesh), design, remainder }
    }

    /// The flat front of a laminate that is not yet strained.
    pub fn guess(problem: &Problem<FrontCase>) -> State {
        let design = problem.parameters.flat_design();
        State { displacement: unstrained(problem, &design), design }
    }

    pub fn distance(&self, case: &FrontCase) -> f64 {
        (position(case) - position(&self.case)).norm()
    }

    pub fn is_near(&self, case: &FrontCase) -> bool {
        self.distance(case) < NEAR
    }

    /// The start on any mesh. A flat seed gives a shaped problem its flat design.
    pub fn start(&self, problem: &Problem<FrontCase>) -> State {
        let case = &problem.parameters;
        let design = if self.case.is_flat { case.flat_design() } else { self.design.clone() };
        match self.case.level == case.level {
            true => with_remainder(problem, design, &self.remainder),
            false => with_remainder(
                problem,
                design,
                &problem.mesh.interpolate(&self.mesh, &self.remainder),
            ),
        }
    }

    /// The start at the next position of a drag, extrapolated from the one `before` if they line up.
    pub fn predict(&self, before: Option<&Self>, problem: &Problem<FrontCase>) -> State {
        let here = position(&self.case);
        let extrapolated = before.filter(|before| before.is_near(&self.case)).and_then(|before| {
            let last_move = here - position(&before.case);
            let ahead =
                (position(&problem.parameters) - here).dot(&last_move) / last_move.norm_squared();
            // Extrapolating much farther would mostly magnify the two answers' own errors.
            (ahead.abs() < 4.0).then(|| self.toward(before, -ahead, problem))
        });
        extrapolated.unwrap_or_else(|| self.start(problem))
    }

    /// The start that lies `share` of the way to another seed on the same mesh, which may be flat.
    pub fn toward(&self, other: &Self, share: f64, problem: &Problem<FrontCase>) -> State {
        let target =
            if other.case.is_flat { self.case.flat_design() } else { other.design.clone() };
        let design = Design(self.design.0.lerp(&target.0, share));
        with_remainder(problem, design, &self.remainder.lerp(&other.remainder, share))
    }
}

/// The numbers on which the shape depends, each so that a change of 1 is large.
fn position(FrontCase { section, material, .. }: &FrontCase) -> SVector<f64, 8> {
    let (Material { c11, c12, c44 }, jump) = (*material, 4.0 * section.twin_jump);
    let [soft, bulk] = [c11 - c12, c11 + 2.0 * c12].map(|modulus| (modulus / c44).ln() / 2.0);
    [
        section.fraction.ln(),
        section.lean.asinh(),
        jump.x,
        jump.y,
        jump.z,
        soft,
        bulk,
        c44.ln() / 2.0,
    ]
    .into()
}

fn with_remainder(problem: &Problem<FrontCase>, design: Design, remainder: &DVector<f64>) -> State {
    let mut displacement = unstrained(problem, &design);
    displacement.axpy(problem.parameters.section.fraction, remainder, 1.0);
    State { displacement, design }
}

/// The displacement that leaves the minor layer unstrained across its thickness, and all of a plain
/// laminate. In the austenite it fades away from the front, over about the minor layer's thickness.
pub(super) fn unstrained(problem: &Problem<FrontCase>, design: &Design) -> DVector<f64> {
    let (section, cell) = (problem.parameters.section, problem.parameters.cell(design));
    let cuts = problem.mesh.placement(&cell).sections;
    let fades = Vec::from_iter(cuts.iter().map(|cut| (cut.x.min(0.0) / section.fraction).exp()));
    problem.mesh.tabulate(|column, Place { across, .. }| {
        let cut = &cuts[column];
        let x = cut.x.max(0.0) + cut.follows_front * cell.front_at(across);
        let sawtooth = (1.0 - section.fraction) * cut.layer_thickness(0) * (0.5 - across.abs());
        fades[column] * (x * section.shape_strain + sawtooth * section.twin_jump)
    })
}
