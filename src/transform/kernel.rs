//! The arithmetic of one step, a row at a time.
//!
//! With F = 1 + δ∇u, G = (FᵀF − 1)/2δ, c = cos 2α and s = sin 2α, the energy of a cell is
//!
//! ```text
//! e₁ = G₁₁ + G₂₂ − m (√(1 + δ²) − 1)/δ
//! e₂ = c (G₁₁ − G₂₂) + 2s G₁₂ − η
//! e₃ = 2c G₁₂ − s (G₁₁ − G₂₂)
//!
//! W = e₁² + e₂²/2 + e₃² + 0.025 |u₀₀ − u₁₀ − u₀₁ + u₁₁|²
//!   + 0.12 m(1 − m) + 0.06 |∇m|² + B (m² − η²)/4 + 0.1 |∇η|² + Λ T m − d η
//! ```
//!
//! Every function here is inlined, so that it is compiled for the vector instructions of its caller.

use super::grid::Node;
use super::lanes::{Lanes, Pair, one_vector_at_a_time};

// Each of these is twice its coefficient in W.
pub(super) const BULK: f32 = 2.0;
pub(super) const STIFF_SHEAR: f32 = 2.0;
pub(super) const HOURGLASS: f32 = 0.05;
pub(super) const PHASE_WALL: f32 = 0.12;
pub(super) const TWIN_WALL: f32 = 0.2;

pub(super) const PHASE_BARRIER: f32 = 0.12;

pub(super) const TIME_STEP: f32 = 0.3;
pub(super) const MOBILITY: f32 = 0.6;
/// Stresses are taken at u + 0.1v, which acts as a viscosity. At 0.2 a step is unstable for δ = 0.3.
pub(super) const LOOK_AHEAD: f32 = 0.1;

/// The constants of one specimen.
#[derive(Clone, Copy, Debug)]
pub(super) struct Constants {
    pub delta: f32,
    /// The e₁ that full martensite has by itself, which keeps its area.
    pub volume: f32,
    /// How far the grid leans to the right, for each row.
    pub skew: f32,
    /// Λ.
    pub latent_heat: f32,
    /// B.
    pub twin_barrier: f32,
    /// The share of its velocity that a node keeps in one step.
    pub keep: f32,
}

/// What a cell does to its four corners: the two columns of its stress, and twice its hourglass force.
#[derive(Clone, Copy, Default)]
pub(super) struct Traction {
    along: Pair,
    up: Pair,
    hourglass: Pair,
}

impl Traction {
    /// The stress P₁₁ in one lane.
    pub fn axial(&self, lane: usize) -> f32 {
        self.along.0.0[lane]
    }
}

/// The cube axes of a cell.
pub(super) trait Axes: Copy {
    /// From G₁₁ − G₂₂, 2G₁₂ and η, the derivatives of W by the first two, and e₂.
    fn respond(self, stretch: Lanes, shear: Lanes, eta: Lanes) -> (Lanes, Lanes, Lanes);
}

/// α = 0.
#[derive(Clone, Copy)]
pub(super) struct Square;

/// α = 45°.
#[derive(Clone, Copy)]
pub(super) struct Diagonal;

impl Axes for Square {
    #[inline(always)]
    fn respond(self, stretch: Lanes, shear: Lanes, eta: Lanes) -> (Lanes, Lanes, Lanes) {
        (stretch - eta, shear * STIFF_SHEAR, stretch - eta)
    }
}

impl Axes for Diagonal {
    #[inline(always)]
    fn respond(self, stretch: Lanes, shear: Lanes, eta: Lanes) -> (Lanes, Lanes, Lanes) {
        (stretch * STIFF_SHEAR, shear - eta, shear - eta)
    }
}

/// Any α, as cos 2α and sin 2α.
impl Axes for &Pair {
    #[inline(always)]
    fn respond(self, stretch: Lanes, shear: Lanes, eta: Lanes) -> (Lanes, Lanes, Lanes) {
        let &Pair(c, s) = self;
        let (e2, s3) = (c * stretch + s * shear - eta, (c * shear - s * stretch) * STIFF_SHEAR);
        (c * e2 - s * s3, s * e2 + c * s3, e2)
    }
}

/// The tractions of a row of cells, with a ghost at either end, and the pull of the stress on (η, m).
#[inline(always)]
pub(super) fn stresses<const IS_SKEWED: bool>(
    constants: &Constants,
    (bottom, top): (&[Node], &[Node]),
    (phases, axes): (&[Pair], impl Iterator<Item = impl Axes>),
    (tractions, pulls): (&mut [Traction], &mut [Pair]),
) {
    let Constants { delta, volume, skew, .. } = *constants;
    let (half_delta, per_delta) = (0.5 * delta, 1.0 / delta);
    let (mut left_sum, mut left_rise) = edge(&bottom[0], &top[0]);
    let inputs = bottom[1..].iter().zip(&top[1..]).zip(&phases[1..]).zip(axes);
    let outputs = tractions[1..].iter_mut().zip(pulls);
    for ((((bottom, top), &Pair(eta, m)), axes), (traction, pull)) in inputs.zip(outputs) {
        one_vector_at_a_time();
        let (sum, rise) = edge(bottom, top);
        let along = (sum - left_sum) * half_delta;
        let mut up = (rise + left_rise) * half_delta;
        traction.hourglass = (rise - left_rise) * (2.0 * HOURGLASS);
        (left_sum, left_rise) = (sum, rise);
        if IS_SKEWED {
            up = up - along * skew;
        }
        // The columns of F, and the entries of FᵀF.
        let (f1, f2) = (Pair(along.0 + 1.0, along.1), Pair(up.0, up.1 + 1.0));
        let (c11, c22, c12) = (dot(f1, f1), dot(f2, f2), dot(f1, f2));
        let pressure = (c11 + c22 - 2.0) * (0.5 * BULK * per_delta) - m * (BULK * volume);
        let (deviator, s12, e2) =
            axes.respond((c11 - c22) * (0.5 * per_delta), c12 * per_delta, eta);
        *pull = Pair(e2, pressure);
        traction.up = f1 * s12 + f2 * (pressure - deviator);
        traction.along = f1 * (pressure + deviator) + f2 * s12;
        if IS_SKEWED {
            traction.along = traction.along - traction.up * skew;
        }
    }
    // Beyond the ends of the row there is nothing.
    let (last, none) = (tractions.len() - 1, Pair::default());
    let Traction { along, up, hourglass } = tractions[last - 1];
    tractions[0] = Traction {
        along: along.shifted_up(none),
        up: up.shifted_up(none),
        hourglass: hourglass.shifted_up(none),
    };
    let Traction { along, up, hourglass } = tractions[1];
    tractions[last] = Traction {
        along: along.shifted_down(none),
        up: up.shifted_down(none),
        hourglass: hourglass.shifted_down(none),
    };
}

/// The sum and the difference of the two ends of an upright edge.
#[inline(always)]
fn edge(bottom: &Node, top: &Node) -> (Pair, Pair) {
    let (bottom, top) = (bottom.u + bottom.v * LOOK_AHEAD, top.u + top.v * LOOK_AHEAD);
    (top + bottom, top - bottom)
}

#[inline(always)]
fn dot(a: Pair, b: Pair) -> Lanes {
    a.0 * b.0 + a.1 * b.1
}

/// Twice the forces of two neighbouring cells on the bottom and on the top of the edge between them.
#[inline(always)]
pub(super) fn edge_forces(left: &Traction, right: &Traction) -> (Pair, Pair) {
    let sideways = right.along - left.along;
    let upward = (right.up + left.up) - (right.hourglass - left.hourglass);
    (sideways + upward, sideways - upward)
}

/// Moves a node under twice the force on it.
#[inline(always)]
pub(super) fn push(node: &mut Node, force: Pair, constants: &Constants) {
    // Adding and subtracting this rounds tiny velocities to zero. They would otherwise decay into
    // subnormal numbers, which are very slow.
    const FLUSH: f32 = 1e-12;
    node.v = node.v * constants.keep + force * (0.5 * TIME_STEP) + FLUSH - FLUSH;
    node.u = node.u + node.v * TIME_STEP;
}

/// Moves the nodes under a row of cells. `forces` comes from the row below, and is left for the row above.
#[inline(always)]
pub(super) fn move_nodes(
    constants: &Constants,
    tractions: &[Traction],
    nodes: &mut [Node],
    forces: &mut [Pair],
) {
    let mut left = tractions[0];
    for ((right, node), from_below) in tractions[1..].iter().zip(nodes).zip(forces) {
        one_vector_at_a_time();
        let (on_bottom, on_top) = edge_forces(&left, right);
        push(node, *from_below + on_bottom, constants);
        (*from_below, left) = (on_top, *right);
    }
}

/// Turns the pull on (η, m) into the point that a free move downhill would reach. `below` holds the old
/// phases of the row below, and is left with those of this row.
#[inline(always)]
pub(super) fn aim(
    constants: &Constants,
    temperature: f32,
    (below, row, above): (&mut [Pair], &[Pair], &[Pair]),
    defects: &[Lanes],
    pulls: &mut [Pair],
) {
    // The nine-point Laplacian is [1 4 1] ⊗ [1 4 1] / 6, less six times the middle.
    let both = |eta: f32, m: f32| Pair(Lanes::all(eta), Lanes::all(m));
    let smoothing = both(TWIN_WALL, PHASE_WALL) * (MOBILITY / 6.0);
    let own = both(
        0.5 * constants.twin_barrier - 6.0 * TWIN_WALL,
        2.0 * PHASE_BARRIER - 0.5 * constants.twin_barrier - 6.0 * PHASE_WALL,
    ) * MOBILITY
        + 1.0;
    let cost = MOBILITY * (PHASE_BARRIER + constants.latent_heat * temperature);
    let (mut left, mut middle) =
        (column(&mut below[0], row[0], above[0]), column(&mut below[1], row[1], above[1]));
    let mut here = row[1];
    let neighbours = below[2..].iter_mut().zip(&row[2..]).zip(&above[2..]);
    for (((below, &next), &above), (&defect, pull)) in neighbours.zip(defects.iter().zip(pulls)) {
        one_vector_at_a_time();
        let right = column(below, next, above);
        let forcing =
            Pair((pull.0 + defect) * MOBILITY, pull.1 * (MOBILITY * constants.volume) - cost);
        *pull = (left + right + middle * 4.0) * smoothing + (here * own + forcing);
        (left, middle, here) = (middle, right, next);
    }
}

#[inline(always)]
fn column(below: &mut Pair, middle: Pair, above: Pair) -> Pair {
    std::mem::replace(below, middle) + above + middle * 4.0
}

/// Moves (η, m) toward its aim, within the triangle |η| ≤ m ≤ 1, and less far by the `drag` of friction.
#[inline(always)]
pub(super) fn move_phases(row: &mut [Pair], aims: &mut [Pair], drag: &[Lanes]) {
    let (zero, one) = (Lanes::all(0.0), Lanes::all(1.0));
    for (phase, aim) in row[1..].iter().zip(&mut *aims) {
        one_vector_at_a_time();
        let Pair(eta, m) = *aim;
        let m = m.max((eta.abs() + m) * 0.5).max(zero).min(one);
        *aim = Pair(eta.max(zero - m).min(m), m) - *phase;
    }
    // A loop of its own, so that the processor overlaps many square roots and divisions.
    for ((phase, &free), &drag) in row[1..].iter_mut().zip(&*aims).zip(drag) {
        one_vector_at_a_time();
        let share = one - drag / dot(free, free).sqrt().max(drag);
        *phase = *phase + free * share;
    }
    // Beyond the ends of the row, its edge cells repeat.
    let last = row.len() - 1;
    (row[0], row[last]) = (row[last - 1].shifted_up(row[1]), row[1].shifted_down(row[last - 1]));
}
