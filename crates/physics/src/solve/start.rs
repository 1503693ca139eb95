//! Where an optimisation starts.
//!
//! Most of the displacement follows from the shape by geometry alone: see [`guess::rigid`]. Only
//! the small elastic remainder is carried from one mesh or one slider position to the next.

use std::sync::Arc;

use nalgebra::{DVector, Vector3};

use super::guess;
use super::problem::{Problem, State};
use crate::fem::Mesh;
use crate::model::{Design, Element, Inputs, Parameters};

/// The farthest that the sliders may have moved, in [`slider_position`], for a warm start. The
/// elastic remainder goes as δ², so at this distance the old one is off by about half of itself.
const NEAR: f64 = 0.25;

/// A converged state, in a form that changes little with the mesh and the sliders.
#[derive(Clone, Debug)]
pub(super) struct Seed {
    parameters: Parameters,
    mesh: Arc<Mesh>,
    design: Design,
    remainder: DVector<f64>,
}

impl Seed {
    pub fn new(problem: &Problem, state: &State) -> Self {
        let (mesh, design) = (Arc::clone(&problem.mesh), state.design.clone());
        let remainder = &state.displacement - guess::rigid(problem, &design);
        Self { parameters: problem.parameters, mesh, design, remainder }
    }

    /// Whether `parameters` differ from the seed's by no more than a short drag.
    pub fn is_near(&self, parameters: &Parameters) -> bool {
        let rest = |p: &Parameters| Inputs {
            delta: 0.0,
            theta: 0.0,
            needle_length: p.held_length().map(|_| 0.0),
            fork_length: None,
            ..**p
        };
        rest(&self.parameters) == rest(parameters) && self.distance(parameters) < NEAR
    }

    pub fn distance(&self, parameters: &Parameters) -> f64 {
        (slider_position(parameters) - slider_position(&self.parameters)).norm()
    }

    /// The seed's design, with its length scaled by the law Lⁿ ∝ 1/δ.
    pub fn design_for(&self, parameters: &Parameters) -> Design {
        let scale = parameters.nominal_length() / self.parameters.nominal_length();
        with_log_length(parameters, self.design.clone(), |length| length + scale.ln())
    }

    /// This answer carried to the next finer mesh. Triangles converge at second order, so the design
    /// will change by a quarter of its change since the level `before`. Coarse meshes converge more
    /// slowly, so 0.3 is used.
    pub fn refined(&self, before: Option<&Self>, problem: &Problem) -> Self {
        let mut design = self.design.clone();
        if let Some(before) = before.filter(|_| self.parameters.element == Element::Triangles) {
            design.0 += 0.3 * (&self.design.0 - &before.design.0);
        }
        let (mesh, design) = (Arc::clone(&problem.mesh), fit(&problem.parameters, design));
        let remainder = mesh.interpolate(&self.mesh, &self.remainder);
        Self { parameters: problem.parameters, mesh, design, remainder }
    }

    /// The state that it stands for.
    pub fn state(&self, problem: &Problem) -> State {
        self.reshape(problem, self.design.clone())
    }

    /// The start for another shape on the same mesh.
    pub fn reshape(&self, problem: &Problem, design: Design) -> State {
        with_remainder(problem, design, &self.remainder)
    }

    /// The start at the next position of a drag, extrapolated from the one before if they line up.
    pub fn predict(&self, before: Option<&Self>, problem: &Problem) -> State {
        let parameters = &problem.parameters;
        let (mut design, mut remainder) = (self.design_for(parameters), self.remainder.clone());
        if let Some((before, ahead)) = self.extrapolation(before, parameters) {
            design.0 += ahead * (&design.0 - before.design_for(parameters).0);
            remainder.axpy(-ahead, &before.remainder, 1.0 + ahead);
        }
        with_remainder(problem, fit(parameters, design), &remainder)
    }

    /// If `parameters` can be extrapolated to from `before` and this seed: `before`, and how far
    /// ahead they lie, as a multiple of the move from `before` to here.
    fn extrapolation<'a>(
        &self,
        before: Option<&'a Self>,
        parameters: &Parameters,
    ) -> Option<(&'a Self, f64)> {
        let before = before.filter(|before| before.is_near(&self.parameters))?;
        let here = slider_position(&self.parameters);
        let last_move = here - slider_position(&before.parameters);
        let ahead = (slider_position(parameters) - here).dot(&last_move) / last_move.norm_squared();
        // Extrapolating much farther would mostly magnify the two answers' own errors.
        (ahead.abs() < 8.0).then_some((before, ahead))
    }

    fn add_scaled(&mut self, scale: f64, other: &Self) {
        self.design.0.axpy(scale, &other.design.0, 1.0);
        self.remainder.axpy(scale, &other.remainder, 1.0);
    }
}

/// A correction is a level's answer less the answer of the level below. It changes far less along
/// a sweep than the answers do, so the last two predict the next one well.
#[derive(Default)]
pub(super) struct Corrections {
    latest: Option<Seed>,
    earlier: Option<Seed>,
}

impl Corrections {
    pub fn remember(&mut self, refined: &Seed, answer: &Seed) {
        let mut correction = answer.clone();
        correction.add_scaled(-1.0, refined);
        self.earlier = self.latest.replace(correction);
    }

    /// The start `refined` with the correction that is to be expected, if a near one is known.
    pub fn apply(&self, refined: &Seed, problem: &Problem) -> Option<State> {
        let parameters = &problem.parameters;
        let latest = self.latest.as_ref().filter(|latest| latest.is_near(parameters))?;
        let mut start = refined.clone();
        start.add_scaled(1.0, latest);
        if let Some((earlier, ahead)) = latest.extrapolation(self.earlier.as_ref(), parameters) {
            start.add_scaled(ahead, latest);
            start.add_scaled(-ahead, earlier);
        }
        Some(with_remainder(problem, fit(parameters, start.design), &start.remainder))
    }
}

fn slider_position(parameters: &Parameters) -> Vector3<f64> {
    let fork = parameters.fork_length.filter(|_| parameters.blueprint().is_forked());
    let held = parameters.held_length().or(fork.map(|fork| fork * parameters.delta));
    Vector3::new(parameters.delta.ln(), parameters.theta, held.map_or(0.0, f64::ln))
}

/// The start of a replay: a straight wedge, far enough from the optimum for the descent to be seen.
///
/// A length that is optimised starts well short of the optimum: at 2 in the standard case. Thick
/// needles start longer, because a short one would slide into the blunt end, which is a minimum too.
pub(super) fn wedge(parameters: &Parameters) -> Design {
    // The nominal length is 6.6 in the standard case, and the start reaches 0.8 of it at θ = 0.95.
    let share = 2.0 / 6.6 + 0.7 * (parameters.theta - 0.25).max(0.0);
    let short =
        with_log_length(parameters, Design::wedge(parameters), |length| length + share.ln());
    fit(parameters, short)
}

/// `design` with the length that the parameters hold, and no longer than the cell allows.
pub(super) fn fit(parameters: &Parameters, design: Design) -> Design {
    with_log_length(parameters, design, |length| {
        parameters.held_length().map_or(length, f64::ln).min(parameters.longest_needle().ln())
    })
}

/// Changes ln Lⁿ, if the design has it.
fn with_log_length(parameters: &Parameters, mut design: Design, to: impl Fn(f64) -> f64) -> Design {
    if let Some(part) = parameters.blueprint().length_mode() {
        design.0[part] = to(design.0[part]);
    }
    design
}

pub(super) fn from_design(problem: &Problem, design: Design) -> State {
    let mut state = State { displacement: guess::rigid(problem, &design), design };
    // Between steep faces the guess can fold a thin layer. The average shear alone never does.
    for _ in 0..6 {
        if problem.value(&state).is_some() {
            break;
        }
        state.displacement /= 2.0;
    }
    state
}

fn with_remainder(problem: &Problem, design: Design, remainder: &DVector<f64>) -> State {
    State { displacement: guess::rigid(problem, &design) + remainder, design }
}
