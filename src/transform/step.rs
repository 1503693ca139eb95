//! Many steps of the whole grid, on one thread or several.
//!
//! Each thread sweeps its own band of rows. After each step the bands hand each other their edges.
//! Every number is made by the same operations wherever the bands are cut, so the result has the same
//! bits for any number of threads.

use std::sync::{Mutex, MutexGuard, PoisonError};
use std::thread;

use super::Conditions;
use super::grid::{Fields, Node};
use super::kernel::{self, Constants, Diagonal, Square, TIME_STEP, Traction};
use super::lanes::{Lanes, Pair, WIDTH, one_vector_at_a_time};
use super::team::{Barrier, PanicAlarm, Team};

/// A thinner band would spend its time waiting for its neighbours.
const LEAST_ROWS: usize = 8;

/// The stress on the grip is summed in whole multiples of 1/this, for which the order does not matter.
const FIXED_POINT: f64 = (1_u64 << 32) as f64;

/// What never changes in a specimen.
#[derive(Clone, Debug)]
pub(super) struct Body {
    pub constants: Constants,
    pub holder: Holder,
    pub orientation: Orientation,
    pub defects: Vec<Lanes>,
    /// For each column, by how much friction shortens a move of (η, m).
    pub drag: Vec<Lanes>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Holder {
    /// All four edges are fixed.
    Frame,
    /// The left end is fixed. The right end is rigid, and slides along x against a dashpot.
    Grips { dashpot: Dashpot },
    /// Nothing is fixed, and the top row continues in the bottom one.
    Periodic,
}

/// The force for each row of cells and each unit of the grip's speed, in either direction.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Dashpot {
    pub outward: f32,
    pub back: f32,
}

#[derive(Clone, Debug)]
pub(super) enum Orientation {
    Square,
    Diagonal,
    /// The cos 2α and sin 2α of each cell.
    Grains(Vec<Pair>),
}

/// What a band shows its neighbours after a step. Each array is for its bottom and its top.
#[derive(Clone)]
struct Edges {
    forces: [Vec<Pair>; 2],
    phases: [Vec<Pair>; 2],
    grip_stress: i64,
}

/// The bands' meeting place.
struct Exchange {
    /// Two for each band. Steps use them in turn, so a quick band never overwrites what a slow one reads.
    edges: Vec<[Mutex<Edges>; 2]>,
    barrier: Barrier,
}

impl Exchange {
    fn edges(&self, band: usize, step: usize) -> MutexGuard<'_, Edges> {
        self.edges[band][step % 2].lock().unwrap_or_else(PoisonError::into_inner)
    }
}

struct Band<'a> {
    body: &'a Body,
    index: usize,
    first_row: usize,
    /// Of the whole grid.
    all_rows: usize,
    /// The nodes under each of its rows of cells, and its own copy of those above the last.
    nodes: &'a mut [Node],
    top: Vec<Node>,
    phases: &'a mut [Pair],
    /// The phases of the rows just outside it.
    outside: [Vec<Pair>; 2],
}

/// Takes one step under each of the `conditions`.
pub(super) fn advance(
    body: &Body,
    fields: &mut Fields,
    mut conditions: &[Conditions],
    team: &mut Team,
) {
    while !conditions.is_empty() {
        let barrier = advance_in_bands(body, fields, conditions, team.size());
        team.review(&barrier);
        conditions = &conditions[barrier.step_count()..];
    }
}

/// Ends early if a thread stalls. The barrier says how many steps were taken.
fn advance_in_bands(
    body: &Body,
    fields: &mut Fields,
    conditions: &[Conditions],
    threads: usize,
) -> Barrier {
    let (span, rows) = (fields.grid.span(), fields.grid.rows);
    let height = rows.div_ceil(threads.max(1)).max(LEAST_ROWS);
    let phase_row = |row: usize| fields.phases[row * (span + 2)..][..span + 2].to_vec();
    let wraps = body.holder == Holder::Periodic;
    let surroundings = Vec::from_iter((0..rows).step_by(height).map(|first| {
        let end = (first + height).min(rows);
        let below = first.checked_sub(1).unwrap_or(if wraps { rows - 1 } else { 0 });
        let past_top = if wraps { 0 } else { rows - 1 };
        let above = if end < rows { end } else { past_top };
        (fields.nodes[end * (span + 1)..][..span + 1].to_vec(), [below, above].map(phase_row))
    }));
    let (nodes, top_row) = fields.nodes.split_at_mut(rows * (span + 1));
    let parts =
        nodes.chunks_mut(height * (span + 1)).zip(fields.phases.chunks_mut(height * (span + 2)));
    let mut bands = Vec::from_iter(parts.zip(surroundings).enumerate().map(
        |(index, ((nodes, phases), (top, outside)))| Band {
            body,
            index,
            first_row: index * height,
            all_rows: rows,
            nodes,
            top,
            phases,
            outside,
        },
    ));

    let rows_of = |length| [(); 2].map(|()| vec![Pair::default(); length]);
    let blank = Edges { forces: rows_of(span + 1), phases: rows_of(span + 2), grip_stress: 0 };
    let edges = bands.iter().map(|_| [blank.clone(), blank.clone()].map(Mutex::new)).collect();
    let barrier = Barrier::new(bands.len(), height * span * WIDTH, conditions.len());
    let exchange = Exchange { edges, barrier };
    let (last, others) = bands.split_last_mut().expect("every grid has rows");
    thread::scope(|scope| {
        // Starting a thread can panic too.
        let _alarm = PanicAlarm(&exchange.barrier);
        for band in others {
            scope.spawn(|| band.run(conditions, &exchange));
        }
        last.run(conditions, &exchange);
    });
    top_row.copy_from_slice(&last.top);
    exchange.barrier
}

/// Room for one row's intermediate results.
struct Scratch {
    tractions: Vec<Traction>,
    pulls: Vec<Pair>,
}

/// One band's share of the work, which is compiled once for each set of vector instructions.
struct BandSteps<'a, 'b> {
    band: &'a mut Band<'b>,
    conditions: &'a [Conditions],
    exchange: &'a Exchange,
}

impl pulp::WithSimd for BandSteps<'_, '_> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: pulp::Simd>(self, _: S) {
        let Self { band, conditions, exchange } = self;
        let span = band.body.drag.len();
        let scratch = &mut Scratch {
            tractions: vec![Traction::default(); span + 2],
            pulls: vec![Pair::default(); span],
        };
        for (step, now) in conditions.iter().enumerate() {
            if step >= exchange.barrier.step_count() {
                return;
            }
            let grip = band.top[span];
            band.sweep(now.temperature as f32, scratch, &mut exchange.edges(band.index, step));
            if !exchange.barrier.meet(step) {
                return;
            }
            band.join(exchange, step);
            band.hold(exchange, step, grip, now.load);
        }
    }
}

impl Band<'_> {
    fn run(&mut self, conditions: &[Conditions], exchange: &Exchange) {
        let _alarm = PanicAlarm(&exchange.barrier);
        pulp::Arch::new().dispatch(BandSteps { band: self, conditions, exchange });
    }

    /// Moves all its phases, and all its nodes but the two rows that it shares.
    #[inline(always)]
    fn sweep(&mut self, temperature: f32, scratch: &mut Scratch, edges: &mut Edges) {
        let (Body { constants, orientation, defects, drag, .. }, Scratch { tractions, pulls }) =
            (self.body, scratch);
        let ([on_bottom, on_top], [below, beyond]) = (&mut edges.forces, &mut self.outside);
        let span = drag.len();
        let rows = self.phases.len() / (span + 2);
        edges.grip_stress = 0;
        for row in 0..rows {
            let (nodes, higher) = self.nodes[row * (span + 1)..].split_at_mut(span + 1);
            let (phases, later) = self.phases[row * (span + 2)..].split_at_mut(span + 2);
            let (upper, above) = if row + 1 < rows {
                (&higher[..=span], &later[..span + 2])
            } else {
                (&self.top[..], &beyond[..])
            };
            let cells = (self.first_row + row) * span..(self.first_row + row + 1) * span;
            let (corners, results) = ((&*nodes, upper), (&mut tractions[..], &mut pulls[..]));
            match orientation {
                Orientation::Square => kernel::stresses::<false>(
                    constants,
                    corners,
                    (phases, (0..span).map(|_| Square)),
                    results,
                ),
                Orientation::Diagonal if constants.skew == 0.0 => kernel::stresses::<false>(
                    constants,
                    corners,
                    (phases, (0..span).map(|_| Diagonal)),
                    results,
                ),
                Orientation::Diagonal => kernel::stresses::<true>(
                    constants,
                    corners,
                    (phases, (0..span).map(|_| Diagonal)),
                    results,
                ),
                Orientation::Grains(axes) => kernel::stresses::<false>(
                    constants,
                    corners,
                    (phases, axes[cells.clone()].iter()),
                    results,
                ),
            }
            kernel::aim(constants, temperature, (below, phases, above), &defects[cells], pulls);
            kernel::move_phases(phases, pulls, drag);
            edges.grip_stress += (f64::from(tractions[span].axial(WIDTH - 1)) * FIXED_POINT) as i64;
            if row > 0 {
                kernel::move_nodes(constants, tractions, nodes, on_top);
            } else {
                for (index, [left, right]) in tractions.array_windows().enumerate() {
                    one_vector_at_a_time();
                    (on_bottom[index], on_top[index]) = kernel::edge_forces(left, right);
                }
            }
        }
        edges.phases[0].copy_from_slice(&self.phases[..span + 2]);
        edges.phases[1].copy_from_slice(&self.phases[(rows - 1) * (span + 2)..]);
    }

    /// Moves the two shared rows of nodes, now that the forces from both sides are known.
    #[inline(always)]
    fn join(&mut self, exchange: &Exchange, step: usize) {
        let (count, span) = (exchange.edges.len(), self.body.drag.len());
        let is_outermost = [self.index == 0, self.index + 1 == count];
        let neighbours = [(self.index + count - 1) % count, (self.index + 1) % count];
        for (side, nodes) in [&mut self.nodes[..=span], &mut self.top[..]].into_iter().enumerate() {
            // The row of outside phases serves as room for the forces until it is filled.
            let forces = &mut self.outside[side];
            forces[..=span].copy_from_slice(&exchange.edges(self.index, step).forces[side]);
            let is_surface = is_outermost[side] && self.body.holder != Holder::Periodic;
            let (band, facing) =
                if is_surface { (self.index, side) } else { (neighbours[side], 1 - side) };
            let other = exchange.edges(band, step);
            for ((node, &own), &theirs) in nodes.iter_mut().zip(&*forces).zip(&other.forces[facing])
            {
                one_vector_at_a_time();
                let force = if is_surface { own } else { own + theirs };
                kernel::push(node, force, &self.body.constants);
            }
            if is_surface && self.body.holder == Holder::Frame {
                nodes.fill(Node::default());
            }
            forces.copy_from_slice(&other.phases[facing]);
        }
    }

    /// Puts the nodes at both ends where their holder has them. `before` is a node of the right end.
    #[inline(always)]
    fn hold(&mut self, exchange: &Exchange, step: usize, before: Node, load: f64) {
        let [u, v] = match self.body.holder {
            Holder::Periodic => return,
            Holder::Frame => [0.0; 2],
            Holder::Grips { dashpot } => {
                let stress: i64 = (0..exchange.edges.len())
                    .map(|band| exchange.edges(band, step).grip_stress)
                    .sum();
                let rows = self.all_rows as f64;
                let force = ((load * rows - stress as f64 / FIXED_POINT) / (rows + 1.0)) as f32;
                let ([u, _], [v, _]) = (before.u.lane(WIDTH - 1), before.v.lane(WIDTH - 1));
                let dashpot = if v > 0.0 { dashpot.outward } else { dashpot.back };
                let v = (self.body.constants.keep * v + TIME_STEP * force)
                    / (1.0 + TIME_STEP * dashpot);
                [u + TIME_STEP * v, v]
            }
        };
        let span = self.body.drag.len();
        for row in self.nodes.chunks_exact_mut(span + 1).chain([&mut self.top[..]]) {
            for (node, lane, u, v) in [(0, 0, 0.0, 0.0), (span, WIDTH - 1, u, v)] {
                row[node].u.set_lane(lane, [u, 0.0]);
                row[node].v.set_lane(lane, [v, 0.0]);
            }
        }
    }
}
