//! Making each specimen: its defects, its grains and its first state.

use std::f64::consts::PI;

use super::elasticity::Wells;
use super::grid::{Body, Dashpot, Fields, Grid, Holder, Orientation};
use super::kernel::{Constants, MOBILITY, TIME_STEP};
use super::lanes::{Lanes, Pair, Parts, Vector};
use super::{Setup, Specimen, layers};

/// The share of its velocity that a node loses in a unit of time.
const AIR: f32 = 0.005;

// The bar is tuned so that its curves do not ring. A dashpot on its grip absorbs the waves, and less
// drag inside makes up for the lag that this brings. More latent heat lifts the superelastic loop, so
// that it closes before the load is off.
//
// A dashpot of 1.65 matches the bar's impedance, √(8/3), and reflects nothing. On the way back that
// would leave the bar lagging behind a load that has already come off, so there it is weaker.
const DASHPOT: Dashpot = Dashpot { outward: 1.65, back: 1.15 };
const BAR_AIR: f32 = 0.001;
const BAR_LATENT_HEAT: f32 = 0.42;

const GRAINS: usize = 7;

pub(super) struct Prepared {
    pub body: Body,
    pub fields: Fields,
    /// The centres of the grains, in cells. Each cell belongs to the nearest.
    pub grains: Vec<[f64; 2]>,
}

/// SplitMix64. A library's generator may change its numbers, and stored figures rely on these.
struct Random(u64);

impl Random {
    fn between(&mut self, low: f64, high: f64) -> f64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let z = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let z = (z ^ (z >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        low + (high - low) * ((z ^ (z >> 31)) >> 11) as f64 / (1_u64 << 53) as f64
    }

    /// A point of the grid, at least `margin` of its size from the edges.
    fn point(&mut self, grid: Grid, margin: f64) -> [f64; 2] {
        [grid.columns, grid.rows].map(|size| size as f64 * self.between(margin, 1.0 - margin))
    }
}

pub(super) fn usual_constants(delta: f64) -> Constants {
    let volume = ((1.0 + delta * delta).sqrt() - 1.0) / delta;
    Constants {
        delta: delta as f32,
        volume: volume as f32,
        skew: 0.0,
        latent_heat: 0.3,
        twin_barrier: 0.5,
        twin_wall: 0.2,
        keep: 1.0 - AIR * TIME_STEP,
    }
}

/// The constants of a plane specimen that starts as austenite.
pub(super) fn plane_constants(setup: &Setup) -> Constants {
    let usual = usual_constants(setup.delta);
    if setup.specimen == Specimen::Bar {
        Constants { keep: 1.0 - BAR_AIR * TIME_STEP, latent_heat: BAR_LATENT_HEAT, ..usual }
    } else {
        usual
    }
}

/// The constants of the plate. Its twin boundaries are thinner and cheaper than the others', so
/// that a thin plate has many twins.
pub(super) fn plate_constants(wells: &Wells) -> Constants {
    Constants { volume: 1.0, twin_barrier: 0.3, twin_wall: 0.08, ..usual_constants(wells.delta) }
}

pub(super) fn prepare(setup: &Setup) -> Prepared {
    let grid = setup.grid();
    let random = &mut Random(setup.seed.into());
    // A move of nothing must not divide zero by zero.
    let drag =
        (MOBILITY * setup.friction.unwrap_or(setup.specimen.usual_friction()) as f32).max(1e-12);
    let constants = plane_constants(setup);
    let mut grains = Vec::new();
    let (holder, orientation) = match setup.specimen {
        Specimen::Interface => return layers::flat(setup, drag),
        Specimen::Macrotwin => return layers::crosswise(setup, drag),
        Specimen::Plate => return plate(setup, drag, random),
        Specimen::Bar => (Holder::Grips { dashpot: DASHPOT }, Orientation::Square),
        Specimen::Grain => (Holder::Frame, Orientation::Diagonal),
        Specimen::Polycrystal => {
            grains = grain_centres(grid, random);
            (Holder::Frame, Orientation::Grains(grain_axes(grid, &grains, random)))
        }
    };
    let defects = defects(grid, random);
    let drag = vec![Lanes::all(drag); grid.span()];
    let body = Body { constants, holder, orientation, defects, drag };
    Prepared { body, fields: Fields::new(grid, |_, _| [0.0; 2], |_, _| [0.0; 2]), grains }
}

fn squared_distance(column: usize, row: usize, [x, y]: [f64; 2]) -> f64 {
    let (across, up) = (column as f64 + 0.5 - x, row as f64 + 0.5 - y);
    across * across + up * up
}

/// A faint, smooth noise, row by row.
fn noise(grid: Grid, random: &mut Random) -> Vec<f64> {
    let Grid { columns, rows } = grid;
    let mut field: Vec<_> = grid.cells().map(|_| random.between(-1.0, 1.0)).collect();
    // Four passes of [1 2 1] each way blur by 1.4 cells.
    for (across, up) in [(1, 0), (0, 1)].repeat(4) {
        let at = |column: usize, row: usize| field[row % rows * columns + column % columns];
        let blurred = |(column, row)| {
            at(column + columns - across, row + rows - up)
                + 2.0 * at(column, row)
                + at(column + across, row + up)
        };
        field = grid.cells().map(blurred).collect();
    }
    let size = (field.iter().map(|value| value * value).sum::<f64>() / field.len() as f64).sqrt();
    for value in &mut field {
        *value *= 0.007 / size;
    }
    field
}

/// The noise, and a dozen strong spots at which plates start. Half of the spots favour each variant,
/// so that neither has a head start.
fn defects(grid: Grid, random: &mut Random) -> Vec<Lanes> {
    let mut field = noise(grid, random);
    for sign in [1.0, -1.0].repeat(6) {
        let centre = random.point(grid, 0.05);
        let height = 0.35 * sign * random.between(0.5, 1.0);
        for ((column, row), value) in grid.cells().zip(&mut field) {
            let exponent = squared_distance(column, row, centre) / 18.0;
            if exponent < 20.0 {
                *value += height * libm::exp(-exponent);
            }
        }
    }
    grid.lay_out(|column, row| field[row * grid.columns + column] as f32)
}

/// The specimen `plate`. One spot in the middle starts the plate. A small bias for the major
/// variant acts as a slight stress would. Without it the mirror image of the plate often wins, or
/// both grow.
fn plate(setup: &Setup, drag: f32, random: &mut Random) -> Prepared {
    let grid = setup.grid();
    let wells = Wells::of(&setup.section().expect("a plate has a section"));
    let noise = noise(grid, random);
    let middle = [grid.columns, grid.rows].map(|size| size as f64 / 2.0);
    let defect = |column, row| {
        let spot = libm::exp(-(squared_distance(column, row, middle) / 72.0).min(20.0));
        (noise[row * grid.columns + column] - 0.012 - 0.35 * spot) as f32
    };
    let body = Body {
        constants: plate_constants(&wells),
        holder: Holder::Ends,
        orientation: Orientation::Section(wells),
        defects: grid.lay_out(defect),
        drag: vec![Lanes::all(drag); grid.span()],
    };
    let fields = Fields::new(grid, |_, _| [0.0; 3], |_, _| [0.0; 2]);
    Prepared { body, fields, grains: Vec::new() }
}

pub(super) fn nearest(centres: &[[f64; 2]], column: usize, row: usize) -> usize {
    let distances = centres.iter().map(|&centre| squared_distance(column, row, centre)).enumerate();
    distances.min_by(|(_, a), (_, b)| a.total_cmp(b)).map_or(0, |(grain, _)| grain)
}

/// Random points, each moved twice to the middle of its grain, so that no grain is a sliver.
fn grain_centres(grid: Grid, random: &mut Random) -> Vec<[f64; 2]> {
    let mut centres: Vec<_> = (0..GRAINS).map(|_| random.point(grid, 0.0)).collect();
    for _ in 0..2 {
        // Counting the old centre as one point keeps an empty grain where it is.
        let mut sums: Vec<_> = centres.iter().map(|&[x, y]| [x, y, 1.0]).collect();
        for (column, row) in grid.cells() {
            let [x, y, count] = &mut sums[nearest(&centres, column, row)];
            *x = *x + column as f64 + 0.5;
            *y = *y + row as f64 + 0.5;
            *count += 1.0;
        }
        centres = sums.into_iter().map(|[x, y, count]| [x / count, y / count]).collect();
    }
    centres
}

fn grain_axes(grid: Grid, centres: &[[f64; 2]], random: &mut Random) -> Vec<Pair> {
    let (sines, cosines): (Vec<_>, Vec<_>) =
        centres.iter().map(|_| libm::sincos(2.0 * random.between(0.0, PI))).unzip();
    let by_cell = |of_grains: &[f64]| {
        grid.lay_out(|column, row| of_grains[nearest(centres, column, row)] as f32)
    };
    by_cell(&cosines).into_iter().zip(by_cell(&sines)).map(|(cos, sin)| Parts([cos, sin])).collect()
}
