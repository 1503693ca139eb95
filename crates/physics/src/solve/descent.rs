//! Newton's method with step control and a kept factor.
//!
//! With the shape held it finds the equilibrium. With the shape free it moves φ and α in the same
//! step, which is the quickest way to finish once the optimum is near.
//!
//! A factorisation costs as much as several steps, so an old one is used while it still converges
//! fast, and limited-memory BFGS corrects it with the steps that were taken since.

use nalgebra::DVector;

use super::Observer;
use super::problem::{FreeModes, Halt, Optimised, Problem, State};
use crate::fem::{Evaluation, JointVector};
use crate::model::{Design, Tangent};

/// Energies that differ by less than this share cannot be told apart in floating point.
pub(super) const ENERGY_NOISE: f64 = 1e-10;

/// The longest step in the design that is taken without restoring the equilibrium first. It is
/// empirical. A longer step hands over to the slower and safer method in `newton.rs`.
pub(super) const MAX_JOINT_STEP_SIZE: f64 = 0.2;

/// The number of steps that cost about as much as a new factor and the steps after it. Each mode
/// adds a right-hand side to the factor's cost, and next to nothing to a step's. The numbers are
/// rough, and affect only the time.
fn steps_worth_a_factor(modes: usize) -> f64 {
    7.0 + 0.5 * modes.saturating_sub(4) as f64
}

const MAX_STEPS: usize = 120;
const MAX_HALVINGS: usize = 12;

/// Where a descent ended.
pub(super) struct Minimum {
    /// The energy, less what one more step would gain.
    pub energy: f64,
    pub gradient: JointVector,
}

/// Moves `state` downhill until the decrement is below `tolerance` times the energy.
pub(super) fn descend<P: Optimised>(
    problem: &mut Problem<P>,
    state: &mut State,
    free: FreeModes,
    tolerance: f64,
    observer: &mut Observer<'_>,
) -> Result<Minimum, Halt> {
    let mut here = problem.value(state).ok_or(Halt::Stuck)?;
    let mut secants = Secants::default();
    let mut needs_factor = problem.factor() != Some(Tangent::Exact);
    let mut previous_decrement = f64::INFINITY;
    let affordable_steps = steps_worth_a_factor(state.design.0.len());

    for _ in 0..MAX_STEPS {
        observer.watch.stop_if_cancelled()?;
        let is_fresh = std::mem::take(&mut needs_factor);
        if is_fresh {
            problem.linearise(state, observer.watch)?;
            secants = Secants::default();
        }
        let is_exact = problem.factor() == Some(Tangent::Exact);
        let step = secants.step(problem, &here.gradient, free)?;
        let decrement = -step.dot(&here.gradient);
        let target = tolerance * here.energy;
        let energy = here.energy - decrement / 2.0;

        let is_done = decrement.abs() <= target;
        let is_too_long = step.design.amax() > MAX_JOINT_STEP_SIZE;
        // Whether the present rate would miss the target within the cost of a new factor.
        let is_slow = decrement * (decrement / previous_decrement).powf(affordable_steps) > target;
        let is_factor_poor = if is_done { !is_exact } else { is_slow || is_too_long };
        if !is_fresh && is_factor_poor {
            needs_factor = true;
            continue;
        }
        // If the gradient vanishes where K is indefinite, this is a saddle point and not an answer.
        let is_saddle = is_done && !is_exact && tolerance <= P::TOLERANCE;
        if is_too_long || is_saddle {
            return Err(Halt::Stuck);
        }
        if free != FreeModes::Nothing {
            // A blunt end has no design and so no J′. It reports the residual of the equilibrium.
            let gradient_norm = if state.design.0.is_empty() {
                (decrement.abs() * here.energy).sqrt()
            } else {
                problem.shape_gradient(&here.gradient, free)?.norm()
            };
            P::report(problem, state, here.energy, gradient_norm, observer);
        }
        if is_done {
            return Ok(Minimum { energy, gradient: here.gradient });
        }

        let halvings = if is_fresh { MAX_HALVINGS } else { 1 };
        match backtrack(problem, state, &here, &step, halvings) {
            Some(Accepted { scale, state: next, value: there }) => {
                secants.remember(scale, step, &here.gradient, &there.gradient);
                *state = next;
                here = there;
                previous_decrement = decrement;
            }
            None if is_fresh => return Err(Halt::Stuck),
            None => needs_factor = true,
        }
    }
    Err(Halt::Stuck)
}

/// The equilibrium of the shape in `state`.
pub(super) fn relax(
    problem: &mut Problem<impl Optimised>,
    state: &mut State,
    tolerance: f64,
    observer: &mut Observer<'_>,
) -> Result<Minimum, Halt> {
    descend(problem, state, FreeModes::Nothing, tolerance, observer)
}

/// Whether K and J″ are both positive definite at `state`, where the gradient vanishes.
pub(super) fn is_minimum(
    problem: &mut Problem<impl Optimised>,
    state: &State,
    observer: &mut Observer<'_>,
) -> Result<bool, Halt> {
    const PROBE: f64 = 0.002;
    problem.linearise(state, observer.watch)?;
    let hessian = problem.shape_hessian(problem.parameters.free())?;
    if problem.factor() != Some(Tangent::Exact) {
        return Ok(false);
    }
    if hessian.clone().cholesky().is_some() {
        return Ok(true);
    }
    // In a needle of a thousand periods, J″ is the difference of terms a billion times its size, and
    // rounding can turn it negative. The energy itself then says whether there is a way down.
    let eigen = hessian.symmetric_eigen();
    let here = problem.value(state).ok_or(Halt::Stuck)?.energy;
    let modes = eigen.eigenvectors.column_iter().zip(&eigen.eigenvalues);
    let suspect = modes.filter(|(_, curvature)| **curvature <= 0.0);
    for (direction, _) in suspect {
        let step = problem.joint_step(direction.into_owned())?;
        for mut beside in [-PROBE, PROBE].map(|scale| state.moved(scale, &step)) {
            if relax(problem, &mut beside, ENERGY_NOISE, observer)?.energy < here {
                return Ok(false);
            }
        }
    }
    Ok(true)
}

/// Armijo's rule: whether `after` gains 10⁻⁴ of what the gradient predicts, the textbook share.
pub(super) fn gains_enough(before: f64, after: f64, promised: f64) -> bool {
    after <= before * (1.0 + ENERGY_NOISE) - 1e-4 * promised
}

/// A step that a line search has accepted.
pub(super) struct Accepted<V> {
    /// The multiple of the direction that was taken.
    pub scale: f64,
    pub state: State,
    /// The energy and the gradient at `state`.
    pub value: V,
}

/// Halves the step until it inverts no element and gains enough.
fn backtrack(
    problem: &Problem<impl Optimised>,
    state: &State,
    here: &Evaluation,
    step: &JointVector,
    halvings: usize,
) -> Option<Accepted<Evaluation>> {
    let promised = -step.dot(&here.gradient);
    let bounds = Bounds::of(problem, FreeModes::All);
    for scale in (0..=halvings).map(|n| 0.5_f64.powi(n as i32)) {
        let next = state.moved(scale, step);
        if !bounds.is_overshot(&next.design, &step.design)
            && let Some(value) = problem.value(&next)
            && gains_enough(here.energy, value.energy, scale * promised)
        {
            return Some(Accepted { scale, state: next, value });
        }
    }
    None
}

/// The steps since the last factorisation, with the change of gradient that each brought.
#[derive(Default)]
struct Secants(Vec<Secant>);

struct Secant {
    step: JointVector,
    change: JointVector,
    curvature: f64,
    scale: f64,
}

impl Secants {
    const CAPACITY: usize = 8;

    fn remember(
        &mut self,
        scale: f64,
        step: JointVector,
        before: &JointVector,
        after: &JointVector,
    ) {
        let mut change = after.clone();
        change.add_scaled(-1.0, before);
        let curvature = step.dot(&change);
        if curvature > 0.0 {
            self.0.drain(..self.0.len().saturating_sub(Self::CAPACITY - 1));
            self.0.push(Secant { step, change, curvature, scale });
        }
    }

    /// The two-loop recursion, around the Newton step of the kept factor.
    fn step(
        &self,
        problem: &mut Problem<impl Optimised>,
        gradient: &JointVector,
        free: FreeModes,
    ) -> Result<JointVector, Halt> {
        let mut rest = gradient.clone();
        let mut shares = Vec::with_capacity(self.0.len());
        for secant in self.0.iter().rev() {
            let share = secant.step.dot(&rest) / secant.curvature;
            rest.add_scaled(-share, &secant.change);
            shares.push(share);
        }
        let mut step = problem.newton_step(&rest, free)?;
        for (secant, share) in self.0.iter().zip(shares.into_iter().rev()) {
            let along = secant.scale * share + secant.change.dot(&step) / secant.curvature;
            step.add_scaled(-along, &secant.step);
        }
        Ok(step)
    }
}

/// A needle shorter than this, in periods, counts as a blunt end. It is a convention, a little below
/// the shortest length that a user may hold.
const MIN_NEEDLE_LENGTH: f64 = 0.4;

/// Where an optimiser came to rest.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Outcome {
    Minimum,
    AtShortest,
    AtLongest,
    FacesMeet,
}

/// The range of ln Lⁿ that an optimiser may try.
#[derive(Clone, Copy, Debug)]
pub(super) struct Bounds {
    /// The index of ln Lⁿ in the design, if the length is optimised.
    part: Option<usize>,
    shortest: f64,
    longest: f64,
}

impl Bounds {
    pub fn of(problem: &Problem<impl Optimised>, free: FreeModes) -> Self {
        Self {
            part: if free == FreeModes::All { problem.blueprint().length_mode() } else { None },
            shortest: MIN_NEEDLE_LENGTH.ln(),
            longest: problem.parameters.longest_needle().ln(),
        }
    }

    /// The change of ln Lⁿ in `step`.
    pub fn lengthening(&self, step: &DVector<f64>) -> f64 {
        self.part.map_or(0.0, |part| step[part])
    }

    /// The multiple of `step` that reaches a bound.
    pub fn reach(&self, design: &Design, step: &DVector<f64>) -> f64 {
        let Some(part) = self.part else { return f64::INFINITY };
        let room = if step[part] > 0.0 {
            self.longest - design.0[part]
        } else {
            design.0[part] - self.shortest
        };
        room.max(0.0) / step[part].abs()
    }

    pub fn allows(&self, design: &Design, step: &DVector<f64>) -> bool {
        self.reach(design, step) > 1.0
    }

    /// Whether `step` has led to a `design` that is too long for the cell.
    pub fn is_overshot(&self, design: &Design, step: &DVector<f64>) -> bool {
        self.part.is_some_and(|part| step[part] > 0.0 && design.0[part] > self.longest)
    }

    /// The outcome, if `design` is already at a bound and `step` would cross it.
    pub fn blocked(&self, design: &Design, step: &DVector<f64>) -> Option<Outcome> {
        let lengthening = self.lengthening(step);
        let is_blocked = self.reach(design, step) * lengthening.abs() < 1e-9;
        let limit = if lengthening > 0.0 { Outcome::AtLongest } else { Outcome::AtShortest };
        is_blocked.then_some(limit)
    }
}
