//! The first state of the specimens that start as cold layers: the interface and the macrotwin.

use std::f64::consts::{FRAC_PI_2, SQRT_2};

use nalgebra::Matrix2;

use super::grid::{Body, Fields, Grid, Holder, Orientation};
use super::kernel::Constants;
use super::prepare::{Prepared, usual_constants};
use super::step::Drive;
use super::team::Team;
use super::{Setup, wide};

/// So much friction that (η, m) cannot move.
const FROZEN: f32 = 1e6;

/// One period of flat layers against a block of variant 1, which fills the first half period.
///
/// The grid leans along the macro-interface. The block is turned so that it fits the layers on average.
pub(super) fn flat(setup: &Setup, drag: f32) -> Prepared {
    let grid = setup.grid();
    let Setup { delta, theta, .. } = *setup;
    let period = grid.rows as f64;
    let block = grid.rows / 2;
    // A variant stretches its twin plane by k.
    let k = (1.0 + delta * delta).sqrt().sqrt();
    let skew = -delta * theta / (k * k);
    let jump =
        [(theta - 1.0) * period / k - skew * period / delta, period * (1.0 / k - 1.0) / delta];
    let eta = |row: usize| {
        2.0 * (theta * period / 2.0 - (row as f64 + 0.5 - period / 2.0).abs() + 0.5).clamp(0.0, 1.0)
            - 1.0
    };
    // The layers shear to and fro about their average, which makes a saw of u₁.
    let shear = |row: usize| (eta(row) - (2.0 * theta - 1.0)) / k;
    let saw: Vec<f64> = (0..=grid.rows).map(|end| (0..end).map(shear).sum()).collect();
    let middle = saw[..grid.rows].iter().sum::<f64>() / period;
    let (sin, cos) = libm::sincos(2.0 * libm::atan(delta * (1.0 - theta)));
    let displacement = |column: usize, row: usize| {
        let (along, up) = (column as f64 - block as f64, row as f64 / period);
        let own = if along > 0.0 {
            let tooth = (saw[row % grid.rows] - middle) * (along / period).min(1.0);
            [along * (k - 1.0) / delta + tooth, 0.0]
        } else {
            [along * (k * cos - 1.0) / delta, along * k * sin / delta]
        };
        [0, 1].map(|axis| (jump[axis] * up + own[axis]) as f32)
    };
    let phase = |column, row| [if column < block { 1.0 } else { eta(row) as f32 }, 1.0];
    let fields = Fields::new(grid, displacement, phase);
    let constants = Constants { skew: skew as f32, ..layer_constants(delta) };
    let drag = |column| if column < block { FROZEN } else { drag };
    settled(fields, constants, Orientation::Diagonal, 1000, drag)
}

/// Two laminates at right angles, which meet on the middle line. Each is deformed by its mean gradient.
pub(super) fn crosswise(setup: &Setup, drag: f32) -> Prepared {
    let grid = setup.grid();
    let Setup { delta, theta, left_periods, fineness, .. } = *setup;
    let (middle, height) = (grid.columns as f64 / 2.0, grid.rows as f64);
    let phase = |column: usize, row: usize| {
        let (x, y) = (column as f64 + 0.5 - middle, row as f64 + 0.5);
        let (count, offset) =
            if x > 0.0 { (Setup::RIGHT_PERIODS, Setup::RIGHT_OFFSET) } else { (left_periods, 0.0) };
        let periods = (y - x.abs()) * f64::from(count) / height + offset;
        let period = height / f64::from(count) / SQRT_2;
        let depth = (theta / 2.0 - (periods.rem_euclid(1.0) - 0.5).abs()) * period;
        [(2.0 * (depth + 0.5).clamp(0.0, 1.0) - 1.0) as f32, 1.0]
    };
    let slope = (mean_gradient(delta, theta) - Matrix2::identity()) / delta;
    let displacement = |column: usize, row: usize| {
        let (along, up) = (column as f64 - middle, row as f64);
        [slope.m11 * along, slope.m22 * up + slope.m21 * along.abs()].map(|part| part as f32)
    };
    // The layers stay as they are at both ends, where they would otherwise leave through the surface.
    let free = middle - 24.0 * fineness.min(1.0);
    let drag = |column| if (column as f64 + 0.5 - middle).abs() < free { drag } else { FROZEN };
    let fields = Fields::new(grid, displacement, phase);
    settled(fields, layer_constants(delta), Orientation::Square, 2000, drag)
}

/// The mean gradient of a laminate whose layers run along (1, 1), turned to keep the y axis upright.
fn mean_gradient(delta: f64, theta: f64) -> Matrix2<f64> {
    let [long, short] = [delta, -delta].map(|way| ((1.0 + delta * delta).sqrt() + way).sqrt());
    let turn = |angle: f64| {
        let (sin, cos) = libm::sincos(angle);
        Matrix2::new(cos, -sin, sin, cos)
    };
    // Variant 2 turns until both variants carry the direction of the layers to the same vector.
    let fitting = turn(libm::atan2(short, long) - libm::atan2(long, short));
    let mean = theta * Matrix2::new(long, 0.0, 0.0, short)
        + (1.0 - theta) * fitting * Matrix2::new(short, 0.0, 0.0, long);
    turn(FRAC_PI_2 - libm::atan2(mean.m22, mean.m12)) * mean
}

/// Walls of half the usual barrier cost less, and so hold a needle back less.
fn layer_constants(delta: f64) -> Constants {
    Constants { twin_barrier: 0.25, ..usual_constants(delta) }
}

/// Lets the crystal find its equilibrium for so many steps, before its walls may move. From then on
/// each column has this `drag`.
fn settled(
    mut fields: Fields,
    constants: Constants,
    orientation: Orientation,
    steps: usize,
    drag: impl Fn(usize) -> f32,
) -> Prepared {
    let grid = fields.grid;
    let one_row = Grid { rows: 1, ..grid };
    let mut body = Body {
        constants,
        holder: Holder::Periodic,
        orientation,
        defects: grid.lay_out(|_, _| 0.0),
        drag: one_row.lay_out(|_, _| FROZEN),
    };
    let cold = Drive { temperature: -1.0, load: 0.0, grip: None };
    wide::advance(&body, &mut fields, &vec![cold; steps], &mut Team::new(1));
    body.drag = one_row.lay_out(|column, _| drag(column));
    Prepared { body, fields, grains: Vec::new() }
}
