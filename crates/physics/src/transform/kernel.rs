//! The arithmetic of one step, a row at a time.
//!
//! Beside its elastic energy, a cell has the energy
//!
//! ```text
//! 0.025 |u₀₀ − u₁₀ − u₀₁ + u₁₁|² + 0.12 m(1 − m) + 0.06 |∇m|² + B (m² − η²)/4 + κ |∇η|²/2 + Λ T m − d η
//! ```
//!
//! Every function here is inlined, so that it is compiled for the vector instructions of its caller.

use super::elasticity::Elasticity;
use super::grid::Node;
use super::lanes::{Pair, Parts, Vector, one_vector_at_a_time};

// The next two constants are twice the coefficients of the hourglass term and of |∇m|².
pub(super) const HOURGLASS: f32 = 0.05;
pub(super) const PHASE_WALL: f32 = 0.12;

/// The coefficient of m(1 − m).
pub(super) const PHASE_BARRIER: f32 = 0.12;

pub(super) const TIME_STEP: f32 = 0.3;
pub(super) const MOBILITY: f32 = 0.6;
/// Stresses are taken at u + 0.1v, which acts as a viscosity. At 0.2 a step is unstable for δ = 0.3.
pub(super) const LOOK_AHEAD: f32 = 0.1;

/// The constants of one specimen.
#[derive(Clone, Copy, Debug)]
pub(super) struct Constants {
    pub delta: f32,
    /// The factor of the stress's pull on m. In a plane specimen it is the e₁ that full martensite has
    /// by itself, which keeps its area.
    pub volume: f32,
    /// How far the grid leans to the right, for each row.
    pub skew: f32,
    /// Λ.
    pub latent_heat: f32,
    /// B.
    pub twin_barrier: f32,
    /// κ.
    pub twin_wall: f32,
    /// The share of its velocity that a node keeps in one step.
    pub keep: f32,
}

/// What a cell does to its four corners: the two columns of its stress, and twice its hourglass force.
#[derive(Clone, Copy)]
pub(super) struct Traction<L, const D: usize> {
    along: Parts<L, D>,
    up: Parts<L, D>,
    hourglass: Parts<L, D>,
}

impl<L: Vector, const D: usize> Traction<L, D> {
    pub fn zero() -> Self {
        Self { along: Parts::default(), up: Parts::default(), hourglass: Parts::default() }
    }

    /// The stress P₁₁ in the last lane.
    #[inline(always)]
    pub fn axial(&self) -> f32 {
        self.along.0[0].lanes()[L::WIDTH - 1]
    }
}

/// Fills in the tractions of a row of cells, with a ghost at either end, and the pull of the stress
/// on (η, m).
#[inline(always)]
pub(super) fn compute_stresses<const IS_SKEWED: bool, L: Vector, const D: usize>(
    constants: &Constants,
    (bottom, top): (&[Node<L, D>], &[Node<L, D>]),
    (phases, cells): (&[Pair<L>], impl Iterator<Item = impl Elasticity<L, D>>),
    (tractions, pulls): (&mut [Traction<L, D>], &mut [Pair<L>]),
) {
    compute_gradients(constants, bottom, top, &mut tractions[1..]);
    let outputs = tractions[1..].iter_mut().zip(pulls);
    for ((&phase, cell), (traction, pull)) in phases[1..].iter().zip(cells).zip(outputs) {
        one_vector_at_a_time();
        let (along, mut up) = (traction.along, traction.up);
        if IS_SKEWED {
            up = up - along * constants.skew;
        }
        ([traction.along, traction.up], *pull) = cell.respond([along, up], phase);
        if IS_SKEWED {
            traction.along = traction.along - traction.up * constants.skew;
        }
    }
    // Beyond the ends of the row there is nothing, so the outermost lane of each ghost stays zero.
    let ([before, after], [first, last]) = ghosts_and_ends(tractions);
    before.along.copy_up(&last.along);
    before.up.copy_up(&last.up);
    before.hourglass.copy_up(&last.hourglass);
    after.along.copy_down(&first.along);
    after.up.copy_down(&first.up);
    after.hourglass.copy_down(&first.hourglass);
}

/// The two ghosts of a row, and the cells next to them.
#[inline(always)]
fn ghosts_and_ends<T>(row: &mut [T]) -> ([&mut T; 2], [&T; 2]) {
    let [before, cells @ .., after] = row else { unreachable!("every row has two ghosts") };
    ([before, after], [&cells[0], &cells[cells.len() - 1]])
}

/// Gives each cell its hourglass force, and the two columns of F − 1 where those of its stress will be.
/// This is a loop of its own, because the processor overlaps short turns better than long ones.
#[inline(always)]
fn compute_gradients<L: Vector, const D: usize>(
    constants: &Constants,
    bottom: &[Node<L, D>],
    top: &[Node<L, D>],
    cells: &mut [Traction<L, D>],
) {
    let half_delta = 0.5 * constants.delta;
    let (mut left_sum, mut left_rise) = edge(&bottom[0], &top[0]);
    for ((bottom, top), cell) in bottom[1..].iter().zip(&top[1..]).zip(cells) {
        one_vector_at_a_time();
        let (sum, rise) = edge(bottom, top);
        cell.along = (sum - left_sum) * half_delta;
        cell.up = (rise + left_rise) * half_delta;
        cell.hourglass = (rise - left_rise) * (2.0 * HOURGLASS);
        left_sum = sum;
        left_rise = rise;
    }
}

/// The sum and the difference of the two ends of an upright edge.
#[inline(always)]
fn edge<L: Vector, const D: usize>(
    bottom: &Node<L, D>,
    top: &Node<L, D>,
) -> (Parts<L, D>, Parts<L, D>) {
    let bottom = Parts(bottom[0]) + Parts(bottom[1]) * LOOK_AHEAD;
    let top = Parts(top[0]) + Parts(top[1]) * LOOK_AHEAD;
    (top + bottom, top - bottom)
}

/// Twice the forces of two neighbouring cells on the bottom and on the top of the edge between them.
#[inline(always)]
pub(super) fn edge_forces<L: Vector, const D: usize>(
    left: &Traction<L, D>,
    right: &Traction<L, D>,
) -> (Parts<L, D>, Parts<L, D>) {
    let sideways = right.along - left.along;
    let upward = (right.up + left.up) - (right.hourglass - left.hourglass);
    (sideways + upward, sideways - upward)
}

/// Moves a node under twice the force on it.
#[inline(always)]
pub(super) fn push<L: Vector, const D: usize>(
    node: &mut Node<L, D>,
    force: Parts<L, D>,
    constants: &Constants,
) {
    // Adding and subtracting this rounds tiny velocities to zero. They would otherwise decay into
    // subnormal numbers, which are very slow.
    const FLUSH: f32 = 1e-12;
    let v = Parts(node[1]) * constants.keep + force * (0.5 * TIME_STEP) + FLUSH - FLUSH;
    *node = [(Parts(node[0]) + v * TIME_STEP).0, v.0];
}

/// Moves the nodes under a row of cells. `forces` comes from the row below, and is left for the row above.
#[inline(always)]
pub(super) fn move_nodes<L: Vector, const D: usize>(
    constants: &Constants,
    tractions: &[Traction<L, D>],
    nodes: &mut [Node<L, D>],
    forces: &mut [Parts<L, D>],
) {
    for (([left, right], node), from_below) in tractions.array_windows().zip(nodes).zip(forces) {
        one_vector_at_a_time();
        let (on_bottom, on_top) = edge_forces(left, right);
        push(node, *from_below + on_bottom, constants);
        *from_below = on_top;
    }
}

/// Turns the pull on (η, m) into the point that a free move downhill would reach. `below` holds the old
/// phases of the row below, and is left with those of this row.
#[inline(always)]
pub(super) fn aim<L: Vector>(
    constants: &Constants,
    temperature: f32,
    below: &mut [Pair<L>],
    [row, above]: [&[Pair<L>]; 2],
    defects: &[L],
    pulls: &mut [Pair<L>],
) {
    // The nine-point Laplacian is [1 4 1] ⊗ [1 4 1] / 6, less six times the middle.
    let both = |eta: f32, m: f32| Parts([L::all(eta), L::all(m)]);
    let smoothing = both(constants.twin_wall, PHASE_WALL) * (MOBILITY / 6.0);
    let own = both(
        0.5 * constants.twin_barrier - 6.0 * constants.twin_wall,
        2.0 * PHASE_BARRIER - 0.5 * constants.twin_barrier - 6.0 * PHASE_WALL,
    ) * MOBILITY
        + 1.0;
    let cost = MOBILITY * (PHASE_BARRIER + constants.latent_heat * temperature);
    let mut left = column(&mut below[0], row[0], above[0]);
    let mut middle = column(&mut below[1], row[1], above[1]);
    let mut here = row[1];
    let neighbours = below[2..].iter_mut().zip(&row[2..]).zip(&above[2..]);
    for (((below, &next), &above), (&defect, pull)) in neighbours.zip(defects.iter().zip(pulls)) {
        one_vector_at_a_time();
        let right = column(below, next, above);
        let forcing = Parts([
            (pull.0[0] + defect) * MOBILITY,
            pull.0[1] * (MOBILITY * constants.volume) - cost,
        ]);
        *pull = (left + right + middle * 4.0) * smoothing + (here * own + forcing);
        left = middle;
        middle = right;
        here = next;
    }
}

#[inline(always)]
fn column<L: Vector>(below: &mut Pair<L>, middle: Pair<L>, above: Pair<L>) -> Pair<L> {
    std::mem::replace(below, middle) + above + middle * 4.0
}

/// Moves (η, m) toward its aim, within the triangle |η| ≤ m ≤ 1, and less far by the `drag` of friction.
#[inline(always)]
pub(super) fn move_phases<L: Vector>(row: &mut [Pair<L>], aims: &mut [Pair<L>], drag: &[L]) {
    let (zero, one) = (L::all(0.0), L::all(1.0));
    for (phase, aim) in row[1..].iter().zip(&mut *aims) {
        one_vector_at_a_time();
        let Parts([eta, m]) = *aim;
        let m = m.max((eta.abs() + m) * 0.5).max(zero).min(one);
        *aim = Parts([eta.max(zero - m).min(m), m]) - *phase;
    }
    // A loop of its own, so that the processor overlaps many square roots and divisions.
    for ((phase, &free), &drag) in row[1..].iter_mut().zip(&*aims).zip(drag) {
        one_vector_at_a_time();
        let share = one - drag / free.dot(free).sqrt().max(drag);
        *phase = *phase + free * share;
    }
    let ([before, after], [first, last]) = ghosts_and_ends(row);
    before.copy_up(last);
    after.copy_down(first);
    // Beyond the ends of the row, its edge cells repeat.
    before.copy_lane(first, 0);
    after.copy_lane(last, L::WIDTH - 1);
}
