//! Many steps of the whole grid, on one thread or several.
//!
//! Each thread sweeps its own band of rows. After each step the bands hand each other their edges.
//! Every number is made by the same operations wherever the bands are cut, so the result has the same
//! bits for any number of threads.

use std::sync::{Mutex, MutexGuard, PoisonError};
use std::thread;

use super::elasticity::{Diagonal, Plane, Square, Twinned};
use super::grid::{Body, Fields, Holder, Node, Orientation};
use super::kernel::{self, TIME_STEP, Traction};
use super::lanes::{Pair, Parts, Vector, WIDTH, WideLanes, one_vector_at_a_time};
use super::team::{Barrier, PanicAlarm, Team};

/// The fewest rows in a band. A thinner band would spend its time waiting for its neighbours.
const MIN_ROWS: usize = 8;

/// The stress on the grip is summed in whole multiples of 1/this, for which the order does not matter.
const FIXED_POINT: f64 = (1_u64 << 32) as f64;

// Whether the grid leans, as `kernel::compute_stresses` takes it.
const SKEWED: bool = true;
const UPRIGHT: bool = false;

/// What acts on a crystal in one step.
#[derive(Clone, Copy, Debug)]
pub(super) struct Drive {
    pub temperature: f32,
    pub load: f64,
    /// The displacement to which the grip is moved. It then takes no load.
    pub grip: Option<f32>,
}

/// What a band shows its neighbours after a step. Each array is for its bottom and its top.
#[derive(Clone)]
struct Edges<L, const D: usize> {
    forces: [Vec<Parts<L, D>>; 2],
    phases: [Vec<Pair<L>>; 2],
    grip_stress: i64,
}

/// The bands' meeting place.
struct Exchange<L, const D: usize> {
    /// Two sets of edges for each band. Steps use them in turn, so a quick band never overwrites
    /// what a slow one reads.
    edges: Vec<[Mutex<Edges<L, D>>; 2]>,
    barrier: Barrier,
}

impl<L, const D: usize> Exchange<L, D> {
    fn edges(&self, band: usize, step: usize) -> MutexGuard<'_, Edges<L, D>> {
        self.edges[band][step % 2].lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The stress on the grip in one step, summed over all rows.
    fn grip_stress(&self, step: usize) -> f64 {
        (0..self.edges.len()).map(|band| self.edges(band, step).grip_stress).sum::<i64>() as f64
            / FIXED_POINT
    }
}

struct Band<'a, L, const D: usize> {
    body: &'a Body<L>,
    index: usize,
    first_row: usize,
    /// The number of rows of the whole grid.
    all_rows: usize,
    /// The nodes under each of its rows of cells, and its own copy of those above the last.
    nodes: &'a mut [Node<L, D>],
    top: Vec<Node<L, D>>,
    phases: &'a mut [Pair<L>],
    /// The phases of the rows just outside it.
    outside: [Vec<Pair<L>>; 2],
}

/// Takes one step under each of the `drives`. Returns the load on the right end in the last step.
pub(super) fn advance<L: Vector>(
    body: &Body<L>,
    fields: &mut Fields<L>,
    mut drives: &[Drive],
    team: &mut Team,
) -> f64 {
    let mut load = 0.0;
    while !drives.is_empty() {
        let barrier;
        (barrier, load) = match fields.displacements {
            2 => advance_in_bands::<L, 2>(body, fields, drives, team.size()),
            _ => advance_in_bands::<L, 3>(body, fields, drives, team.size()),
        };
        team.review(&barrier);
        drives = &drives[barrier.step_count()..];
    }
    load
}

/// Takes steps in one band for each thread, and ends early if a thread stalls. The barrier says how
/// many steps were taken.
fn advance_in_bands<L: Vector, const D: usize>(
    body: &Body<L>,
    fields: &mut Fields<L>,
    drives: &[Drive],
    threads: usize,
) -> (Barrier, f64) {
    let span = body.drag.len();
    let rows = fields.grid.rows;
    let nodes: &mut [Node<L, D>] = fields.nodes.as_chunks_mut().0.as_chunks_mut().0;
    let height = rows.div_ceil(threads.max(1)).max(MIN_ROWS);
    let phase_row = |row: usize| fields.phases[row * (span + 2)..][..span + 2].to_vec();
    let wraps = body.holder == Holder::Periodic;
    let mut surroundings = Vec::new();
    for first in (0..rows).step_by(height) {
        let end = (first + height).min(rows);
        let below = first.checked_sub(1).unwrap_or(if wraps { rows - 1 } else { 0 });
        let past_top = if wraps { 0 } else { rows - 1 };
        let above = if end < rows { end } else { past_top };
        let top = nodes[end * (span + 1)..][..span + 1].to_vec();
        surroundings.push((top, [below, above].map(phase_row)));
    }
    let (nodes, top_row) = nodes.split_at_mut(rows * (span + 1));
    let parts =
        nodes.chunks_mut(height * (span + 1)).zip(fields.phases.chunks_mut(height * (span + 2)));
    let mut bands = Vec::new();
    for (index, ((nodes, phases), (top, outside))) in parts.zip(surroundings).enumerate() {
        let first_row = index * height;
        bands.push(Band { body, index, first_row, all_rows: rows, nodes, top, phases, outside });
    }

    let forces = std::array::from_fn(|_| vec![Parts::default(); span + 1]);
    let phases = std::array::from_fn(|_| vec![Pair::default(); span + 2]);
    let blank = Edges { forces, phases, grip_stress: 0 };
    let edges = bands.iter().map(|_| [blank.clone(), blank.clone()].map(Mutex::new)).collect();
    let barrier = Barrier::new(bands.len(), height * span * L::WIDTH, drives.len());
    let exchange = Exchange { edges, barrier };
    let (last, others) = bands.split_last_mut().expect("every grid has rows");
    thread::scope(|scope| {
        // Starting a thread can panic too.
        let _alarm = PanicAlarm(&exchange.barrier);
        for band in others {
            scope.spawn(|| band.run(drives, &exchange));
        }
        last.run(drives, &exchange);
    });
    top_row.copy_from_slice(&last.top);
    let load = exchange.grip_stress(exchange.barrier.step_count() - 1) / rows as f64;
    (exchange.barrier, load)
}

/// Room for one row's intermediate results.
struct Scratch<L, const D: usize> {
    tractions: Vec<Traction<L, D>>,
    pulls: Vec<Pair<L>>,
    /// The forces on a row of nodes that two bands share.
    forces: Vec<Parts<L, D>>,
}

/// One band's share of the work, which is compiled once for each set of vector instructions.
struct BandSteps<'a, 'b, L, const D: usize> {
    band: &'a mut Band<'b, L, D>,
    drives: &'a [Drive],
    exchange: &'a Exchange<L, D>,
}

impl<L: Vector, const D: usize> pulp::WithSimd for BandSteps<'_, '_, L, D> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: pulp::Simd>(self, _: S) {
        self.take();
    }
}

/// Takes the steps, if there are any, and returns whether the processor has the wide vectors for them.
/// multiversion refuses the first processors with AVX-512, so only its own test can tell.
///
/// pulp can do this too, but only with a feature that would also double the matrix library's code.
#[multiversion::multiversion(targets("x86_64+avx512f"))]
fn take_with_wide_vectors<L: Vector, const D: usize>(
    steps: Option<BandSteps<'_, '_, L, D>>,
) -> bool {
    if let Some(steps) = steps {
        steps.take();
    }
    multiversion::target::target_cfg_f!(target_feature = "avx512f")
}

pub(super) fn has_wide_vectors() -> bool {
    take_with_wide_vectors::<WideLanes, 2>(None)
}

impl<L: Vector, const D: usize> BandSteps<'_, '_, L, D> {
    #[inline(always)]
    fn take(self) {
        let Self { band, drives, exchange } = self;
        let span = band.body.drag.len();
        let scratch = &mut Scratch {
            tractions: vec![Traction::zero(); span + 2],
            pulls: vec![Pair::default(); span],
            forces: vec![Parts::default(); span + 1],
        };
        for (step, drive) in drives.iter().enumerate() {
            if step >= exchange.barrier.step_count() {
                return;
            }
            let grip = band.top[span].map(|parts| parts[0].lanes()[L::WIDTH - 1]);
            band.sweep(drive.temperature, scratch, &mut exchange.edges(band.index, step));
            if !exchange.barrier.meet(step) {
                return;
            }
            band.join(exchange, step, &mut scratch.forces);
            band.apply_holder(exchange, step, grip, drive);
        }
    }
}

impl<L: Vector, const D: usize> Band<'_, L, D> {
    fn run(&mut self, drives: &[Drive], exchange: &Exchange<L, D>) {
        let _alarm = PanicAlarm(&exchange.barrier);
        let steps = BandSteps { band: self, drives, exchange };
        if L::WIDTH == WIDTH {
            pulp::Arch::new().dispatch(steps);
        } else {
            take_with_wide_vectors(Some(steps));
        }
    }

    /// Moves all its phases, and all its nodes but the two rows that it shares.
    #[inline(always)]
    fn sweep(&mut self, temperature: f32, scratch: &mut Scratch<L, D>, edges: &mut Edges<L, D>) {
        let Body { constants, orientation, defects, drag, .. } = self.body;
        let Scratch { tractions, pulls, .. } = scratch;
        let [on_bottom, on_top] = &mut edges.forces;
        let [below, beyond] = &mut self.outside;
        let span = drag.len();
        let rows = self.phases.len() / (span + 2);
        edges.grip_stress = 0;
        let per_delta = 1.0 / constants.delta;
        let volume = constants.volume;
        let twinned = match orientation {
            Orientation::Section(wells) => Some(Twinned::new(wells)),
            _ => None,
        };
        for row in 0..rows {
            let (nodes, higher) = self.nodes[row * (span + 1)..].split_at_mut(span + 1);
            let (phases, later) = self.phases[row * (span + 2)..].split_at_mut(span + 2);
            let (upper, above) = if row + 1 < rows {
                (&higher[..=span], &later[..span + 2])
            } else {
                (&self.top[..], &beyond[..])
            };
            let cells = (self.first_row + row) * span..(self.first_row + row + 1) * span;
            let corners = (&*nodes, upper);
            let results = (&mut tractions[..], &mut pulls[..]);
            // The test of D spares the compiler the cases that never occur.
            match (orientation, &twinned) {
                (_, Some(twinned)) if D == 3 => {
                    let cells = (0..span).map(|_| twinned);
                    kernel::compute_stresses::<UPRIGHT, L, D>(
                        constants,
                        corners,
                        (phases, cells),
                        results,
                    );
                }
                _ if D == 3 => unreachable!("only the plate has three displacements"),
                (Orientation::Square, _) => {
                    let cells = (0..span).map(|_| Plane { axes: Square, per_delta, volume });
                    kernel::compute_stresses::<UPRIGHT, L, D>(
                        constants,
                        corners,
                        (phases, cells),
                        results,
                    );
                }
                (Orientation::Diagonal, _) => {
                    let cells = (0..span).map(|_| Plane { axes: Diagonal, per_delta, volume });
                    let inputs = (&*phases, cells);
                    if constants.skew == 0.0 {
                        kernel::compute_stresses::<UPRIGHT, L, D>(
                            constants, corners, inputs, results,
                        );
                    } else {
                        kernel::compute_stresses::<SKEWED, L, D>(
                            constants, corners, inputs, results,
                        );
                    }
                }
                (Orientation::Grains(axes), _) => {
                    let cells =
                        axes[cells.clone()].iter().map(|axes| Plane { axes, per_delta, volume });
                    kernel::compute_stresses::<UPRIGHT, L, D>(
                        constants,
                        corners,
                        (phases, cells),
                        results,
                    );
                }
                (Orientation::Section(_), _) => unreachable!("the plate has three displacements"),
            }
            kernel::aim(constants, temperature, below, [phases, above], &defects[cells], pulls);
            kernel::move_phases(phases, pulls, drag);
            edges.grip_stress += (f64::from(tractions[span].axial()) * FIXED_POINT) as i64;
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
    fn join(&mut self, exchange: &Exchange<L, D>, step: usize, forces: &mut [Parts<L, D>]) {
        let count = exchange.edges.len();
        let span = self.body.drag.len();
        let is_outermost = [self.index == 0, self.index + 1 == count];
        let neighbours = [(self.index + count - 1) % count, (self.index + 1) % count];
        for (side, nodes) in [&mut self.nodes[..=span], &mut self.top[..]].into_iter().enumerate() {
            forces.copy_from_slice(&exchange.edges(self.index, step).forces[side]);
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
                nodes.fill([[L::default(); D]; 2]);
            }
            self.outside[side].copy_from_slice(&other.phases[facing]);
        }
    }

    /// Puts the nodes at both ends where their holder has them. `before` is the right end's u₁ and v₁.
    #[inline(always)]
    fn apply_holder(
        &mut self,
        exchange: &Exchange<L, D>,
        step: usize,
        before: [f32; 2],
        drive: &Drive,
    ) {
        let [u, v] = before;
        let right_end = match (self.body.holder, drive.grip) {
            (Holder::Periodic, _) => return,
            (Holder::Frame | Holder::Ends, _) => [0.0; 2],
            (Holder::Grips { .. }, Some(grip)) => [grip, (grip - u) / TIME_STEP],
            (Holder::Grips { dashpot }, None) => {
                let rows = self.all_rows as f64;
                let force =
                    ((drive.load * rows - exchange.grip_stress(step)) / (rows + 1.0)) as f32;
                let dashpot = if v > 0.0 { dashpot.outward } else { dashpot.back };
                let v = (self.body.constants.keep * v + TIME_STEP * force)
                    / (1.0 + TIME_STEP * dashpot);
                [u + TIME_STEP * v, v]
            }
        };
        let span = self.body.drag.len();
        for row in self.nodes.chunks_exact_mut(span + 1).chain([&mut self.top[..]]) {
            for (node, lane, along_x) in [(0, 0, [0.0; 2]), (span, L::WIDTH - 1, right_end)] {
                for (parts, along_x) in row[node].iter_mut().zip(along_x) {
                    for (axis, part) in parts.iter_mut().enumerate() {
                        part.lanes_mut()[lane] = if axis == 0 { along_x } else { 0.0 };
                    }
                }
            }
        }
    }
}
