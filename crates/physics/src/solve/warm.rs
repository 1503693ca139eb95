//! The warm start, of a needle and of a front: the levels that are kept, and their last answers.
//!
//! Most of the displacement follows from the shape by geometry alone. Only the small elastic
//! remainder is carried from one mesh or one slider position to the next.

use std::sync::Arc;

use base::watch::Cancelled;
use nalgebra::DVector;

use super::Observer;
use super::descent::descend;
use super::problem::{Optimised, Problem, State, attempt};
use crate::fem::Mesh;
use crate::model::limits::COARSEST_LEVEL;
use crate::model::{Design, Parameters};

/// The coarsest level up to which a check solves. An error estimate needs three levels, so coarser
/// answers are checked against this one.
pub(crate) const CHECK_LEVEL: u8 = 4;

/// A problem whose answer can start the solve of a similar one.
pub(super) trait WarmStart: Optimised + PartialEq {
    /// The greatest [distance](Self::distance) for a warm start.
    const NEAR: f64;

    /// The limit of [`Trend::ahead`]. Extrapolating much farther would mostly magnify the two
    /// answers' own errors.
    const MAX_AHEAD: f64;

    fn level(&self) -> u8;

    /// The numbers that a drag moves, each so that a change of 1 is large.
    fn position(&self) -> DVector<f64>;

    /// Whether the two agree in all that a drag cannot change.
    fn is_comparable(&self, _other: &Self) -> bool {
        true
    }

    /// The part of the displacement that follows from the shape.
    fn rigid(problem: &Problem<Self>, design: &Design) -> DVector<f64>;

    /// A number with which the rest of the displacement grows.
    fn remainder_unit(&self) -> f64 {
        1.0
    }

    /// The design to expect here, after the `latest` answer of a drag.
    fn predicted_design(&self, latest: &Seed<Self>, trend: Option<Trend<'_, Self>>) -> Design;

    fn distance(&self, other: &Self) -> f64 {
        (self.position() - other.position()).norm()
    }

    fn is_near(&self, other: &Self) -> bool {
        self.is_comparable(other) && self.distance(other) < Self::NEAR
    }
}

/// A converged state, in a form that changes little with the mesh and the sliders.
#[derive(Clone)]
pub(super) struct Seed<P = Parameters> {
    pub parameters: P,
    mesh: Arc<Mesh>,
    pub design: Design,
    /// The elastic part of the displacement, in the [unit](WarmStart::remainder_unit) of its
    /// parameters.
    pub remainder: DVector<f64>,
}

impl<P: WarmStart> Seed<P> {
    fn new(problem: &Problem<P>, state: &State) -> Self {
        let parameters = problem.parameters;
        let design = state.design.clone();
        let elastic = &state.displacement - P::rigid(problem, &design);
        let remainder = elastic / parameters.remainder_unit();
        Self { parameters, mesh: Arc::clone(&problem.mesh), design, remainder }
    }

    /// This seed on the mesh of `problem`, with another design.
    pub fn transferred(&self, problem: &Problem<P>, design: Design) -> Self {
        let remainder = if self.parameters.level() == problem.parameters.level() {
            self.remainder.clone()
        } else {
            problem.mesh.interpolate(&self.mesh, &self.remainder)
        };
        Self { parameters: problem.parameters, mesh: Arc::clone(&problem.mesh), design, remainder }
    }

    /// The state that it stands for.
    pub fn state(&self, problem: &Problem<P>) -> State {
        with_remainder(problem, self.design.clone(), &self.remainder)
    }
}

pub(super) fn with_remainder<P: WarmStart>(
    problem: &Problem<P>,
    design: Design,
    remainder: &DVector<f64>,
) -> State {
    let mut displacement = P::rigid(problem, &design);
    displacement.axpy(problem.parameters.remainder_unit(), remainder, 1.0);
    State { displacement, design }
}

/// The last two seeds of a drag or a sweep.
pub(super) struct Trail<P = Parameters> {
    pub latest: Option<Arc<Seed<P>>>,
    earlier: Option<Arc<Seed<P>>>,
}

/// How a trail leads on to the next problem.
#[derive(Clone, Copy)]
pub(super) struct Trend<'a, P> {
    pub earlier: &'a Seed<P>,
    /// How far the problem lies beyond the latest seed, as a multiple of the move from `earlier`.
    pub ahead: f64,
}

impl<P: WarmStart> Trail<P> {
    const EMPTY: Self = Self { latest: None, earlier: None };

    pub fn push(&mut self, seed: Arc<Seed<P>>) {
        self.earlier = self.latest.replace(seed);
    }

    /// The latest seed, if `parameters` differ from its own by no more than a short drag.
    pub fn near(&self, parameters: &P) -> Option<&Seed<P>> {
        self.latest.as_deref().filter(|latest| latest.parameters.is_near(parameters))
    }

    /// How the trail leads on, if its two seeds can be extrapolated to `parameters`.
    pub fn trend(&self, parameters: &P) -> Option<Trend<'_, P>> {
        let latest = &self.latest.as_deref()?.parameters;
        let earlier = self.earlier.as_deref().filter(|seed| seed.parameters.is_near(latest))?;
        let last_move = latest.position() - earlier.parameters.position();
        let next_move = parameters.position() - latest.position();
        let ahead = next_move.dot(&last_move) / last_move.norm_squared();
        (ahead.abs() < P::MAX_AHEAD).then_some(Trend { earlier, ahead })
    }
}

/// A converged state, with the energy of its cell.
pub(super) struct Answer<P> {
    pub energy: f64,
    pub state: State,
    pub seed: Arc<Seed<P>>,
}

/// One mesh of a cascade, with its factor and its last answers.
pub(super) struct Level<P = Parameters> {
    pub problem: Problem<P>,
    pub answers: Trail<P>,
    /// A correction is this level's answer less the answer of the level below. It changes far less
    /// along a sweep than the answers do, so the last two predict the next one well.
    pub corrections: Trail<P>,
}

impl<P: WarmStart> Level<P> {
    /// The level in `slot` if it has the topology of `parameters`, and else a new one in its place.
    /// If the `neighbour` has the same nodes and elements, its matrix's pattern is not analysed again.
    pub fn kept_in<'a>(
        slot: &'a mut Option<Self>,
        parameters: &P,
        neighbour: Option<&Self>,
    ) -> &'a mut Self {
        slot.take_if(|level| !level.problem.mesh.topology.fits(parameters));
        let level = slot.get_or_insert_with(|| {
            let pattern = neighbour
                .filter(|other| other.problem.parameters.grid().counts == parameters.grid().counts)
                .map(|other| &other.problem.stiffness);
            let problem = Problem::with_pattern(parameters, pattern);
            Self { problem, answers: Trail::EMPTY, corrections: Trail::EMPTY }
        });
        if level.problem.parameters != *parameters {
            level.problem.retune(parameters);
        }
        level
    }

    /// The start at the next position of a drag, if the last answer is near. It is extrapolated
    /// from the answer before if they line up.
    pub fn predict(&self) -> Option<State> {
        let parameters = &self.problem.parameters;
        let latest = self.answers.near(parameters)?;
        let trend = self.answers.trend(parameters);
        let design = parameters.predicted_design(latest, trend);
        let remainder = match trend {
            Some(trend) => &latest.remainder.lerp(&trend.earlier.remainder, -trend.ahead),
            None => &latest.remainder,
        };
        Some(with_remainder(&self.problem, design, remainder))
    }

    /// Moves the shape and the displacement together, which is quick from a start near the answer.
    pub fn finish(
        &mut self,
        mut state: State,
        observer: &mut Observer<'_>,
    ) -> Result<Option<Answer<P>>, Cancelled> {
        let problem = &mut self.problem;
        let free = problem.parameters.free();
        let minimum = attempt(descend(problem, &mut state, free, problem.tolerance, observer))?;
        Ok(minimum.map(|minimum| self.remember(minimum.energy, state)))
    }

    pub fn remember(&mut self, energy: f64, state: State) -> Answer<P> {
        let seed = Arc::new(Seed::new(&self.problem, &state));
        match &mut self.answers.latest {
            // Solving the same problem again says nothing about the direction of a drag.
            Some(latest) if latest.parameters.distance(&seed.parameters) == 0.0 => {
                *latest = Arc::clone(&seed);
            }
            _ => self.answers.push(Arc::clone(&seed)),
        }
        Answer { energy, state, seed }
    }
}

/// The levels that are kept from one solve to the next, from the coarsest.
pub(super) struct Levels<P>([Option<Level<P>>; 6]);

impl<P> Default for Levels<P> {
    fn default() -> Self {
        Self(Default::default())
    }
}

impl<P: WarmStart> Levels<P> {
    pub fn slot(&mut self, level: u8) -> &mut Option<Level<P>> {
        &mut self.0[usize::from(level - COARSEST_LEVEL)]
    }

    /// Frees the levels that a solve on `level` has no use for, since their factors are large.
    pub fn free_beyond(&mut self, level: u8) {
        self.0[usize::from(level.max(CHECK_LEVEL) - COARSEST_LEVEL) + 1..].fill_with(|| None);
    }
}
