//! One step against the energy, against another program, and on any threads and vectors.

mod runs;

use std::f64::consts::FRAC_PI_2;

use base::notation::Choice;
use test_support::assert_close;

use super::crystal::Crystal;
use super::elasticity::Wells;
use super::grid::{Body, Dashpot, Fields, Grid, Holder, Orientation};
use super::kernel::{MOBILITY, PHASE_BARRIER, PHASE_WALL, TIME_STEP};
use super::lanes::{Lanes, Parts, Vector};
use super::prepare::{self, Prepared};
use super::step::Drive;
use super::team::Team;
use super::*;
use crate::testing::rows;

const SMALL: Grid = Grid { columns: 24, rows: 16 };

fn leg(temperature: f64, load: f64, steps: u32) -> Leg {
    Leg { temperature, load, steps }
}

fn setup(specimen: Specimen, fineness: f64) -> Setup {
    Setup { delta: 0.2, fineness, ..Setup::new(specimen) }
}

fn crystal_with(specimen: Specimen, body: Body, fields: Fields) -> Crystal {
    Crystal::of(&setup(specimen, 1.0), Prepared { body, fields, grains: Vec::new() })
}

/// The bar of `tests/data/trajectory.csv`, which has no random part and no dashpot.
fn fixed_case() -> Body {
    let axes = Parts([Lanes::all(0.4_f32.cos()), Lanes::all(0.4_f32.sin())]);
    Body {
        constants: prepare::usual_constants(0.2),
        holder: Holder::Grips { dashpot: Dashpot::default() },
        orientation: Orientation::Grains(vec![axes; SMALL.span() * SMALL.rows]),
        defects: SMALL
            .lay_out(|x, y| 0.1 * (0.7 * (x as f32 + 0.5) + 0.3 * (y as f32 + 0.5)).sin()),
        drag: vec![Lanes::all(0.01 * MOBILITY); SMALL.span()],
    }
}

/// The plate of `tests/data/plate-trajectory.csv`, whose wells belong to no alloy.
fn fixed_plate() -> Body {
    let wells = Wells {
        delta: 0.15,
        mean: [-0.1, 0.15, 0.05, 0.2, -0.1],
        apart: [0.02, -0.03, 0.3, 0.05, 0.35],
    };
    Body {
        constants: prepare::plate_constants(&wells),
        holder: Holder::Ends,
        orientation: Orientation::Section(wells),
        drag: vec![Lanes::all(0.001 * MOBILITY); SMALL.span()],
        ..fixed_case()
    }
}

/// Unstrained austenite with D displacements.
fn austenite<const D: usize>() -> Fields {
    Fields::new(SMALL, |_, _| [0.0; D], |_, _| [0.0; 2])
}

/// The whole energy in double precision, written apart from the kernels, with the displacement or the
/// phase at one place moved by `shift`.
fn energy(crystal: &Crystal, temperature: f64, place: (usize, usize), shift: [f64; 5]) -> f64 {
    let fields = &crystal.state.fields;
    let constants = crystal.body.constants;
    let Grid { columns, rows } = fields.grid;
    let nudge = |at, unknown: usize| if at == place { shift[unknown] } else { 0.0 };
    let u = |x, y| [0, 1, 2].map(|axis| fields.displacement(x, y)[axis] + nudge((x, y), axis));
    // It takes coordinates that count the ring of ghosts.
    let phase = |x: usize, y: usize| {
        let wraps = crystal.body.holder == Holder::Periodic;
        let y = if wraps { (y + rows - 1) % rows } else { y.clamp(1, rows) - 1 };
        let x = x.clamp(1, columns) - 1;
        [0, 1].map(|field| f64::from(fields.phase(x, y)[field]) + nudge((x, y), 3 + field))
    };
    let of_cell = |(x, y)| {
        let [eta, m] = phase(x + 1, y + 1);
        let corners = [u(x, y), u(x + 1, y), u(x, y + 1), u(x + 1, y + 1)];
        let elastic = crystal.cell_with((x, y), corners, [eta, m]);
        let weights = [1.0, 4.0, 1.0, 4.0, -20.0, 4.0, 1.0, 4.0, 1.0];
        let laplace = |k: usize| {
            (0..9).map(|n| weights[n] * phase(x + n % 3, y + n / 3)[k]).sum::<f64>() / 6.0
        };
        let (vector, lane) = fields.grid.place(x, y);
        elastic.energy
            + f64::from(PHASE_BARRIER) * m * (1.0 - m)
            + f64::from(constants.twin_barrier) * (m * m - eta * eta) / 4.0
            - f64::from(PHASE_WALL) * m * laplace(1) / 2.0
            - f64::from(constants.twin_wall) * eta * laplace(0) / 2.0
            + f64::from(constants.latent_heat) * temperature * m
            - f64::from(crystal.body.defects[vector].0[lane]) * eta
    };
    fields.grid.cells().map(of_cell).sum()
}

#[test]
fn the_estimate_for_a_first_plate_is_within_a_tenth_of_the_phase_fields_cost_and_gain() {
    // This is about Ms. Further down, plates are too thick for a formula of thin ones.
    const TEMPERATURE: f64 = -0.25;
    const LENGTH: f64 = 110.0;
    let setup = Setup { delta: 0.05, ..Setup::new(Specimen::Grain) };
    let grid = setup.grid();
    // The best half thickness, ga/K, with g = 0.075 and K = √(8/3).
    let half_thickness = 0.075 * LENGTH / 2.0 / (8.0_f64 / 3.0).sqrt();
    let lens = |column: usize, row: usize| {
        let along = (column as f64 - grid.columns as f64 / 2.0) / (LENGTH / 2.0);
        let across = (row as f64 + 0.5 - grid.rows as f64 / 2.0).abs();
        let depth = half_thickness * (1.0 - along * along).max(0.0).sqrt() - across;
        // A flat boundary at rest is half a wave of a sine.
        let phase = (depth / (0.16_f64 / 0.12).sqrt()).clamp(-FRAC_PI_2, FRAC_PI_2);
        [if along.abs() < 1.0 { phase.sin().midpoint(1.0) as f32 } else { 0.0 }; 2]
    };
    // So much friction holds the plate as it is, while the crystal around it relaxes.
    let body = Body {
        defects: grid.lay_out(|_, _| 0.0),
        drag: vec![Lanes::all(100.0); grid.span()],
        ..prepare::prepare(&setup).body
    };
    let fields = Fields::new(grid, |_, _| [0.0; 2], lens);
    let mut crystal = Crystal::of(&setup, Prepared { body, fields, grains: Vec::new() });
    crystal.advance(leg(TEMPERATURE, 0.0, 3000)).unwrap();

    let total = |temperature| energy(&crystal, temperature, (0, 0), [0.0; 5]);
    let elastic: f64 = crystal.cells().map(|cell| cell.energy).sum();
    let plate = setup.first_plate(TEMPERATURE);
    assert_close(plate.cost(LENGTH), total(0.0) - elastic, 0.1);
    assert_close(plate.gain(LENGTH), total(0.0) - total(TEMPERATURE) - elastic, 0.1);
    assert_close(plate.thickness(LENGTH), 2.0 * half_thickness, 1e-6);
    let paying = plate.paying_length().unwrap();
    assert_close(plate.gain(paying), plate.cost(paying), 1e-12);
    assert_eq!(setup.first_plate(0.1).paying_length(), None);
}

#[test]
fn one_step_follows_the_slope_of_the_energy_in_every_kind_of_cell() {
    let wavy = |x: usize, y: usize, k: f32| (1.3 * x as f32 + k * y as f32).sin();
    let phase = |x, y| [0.1 * wavy(x, y, 1.9), 0.6 + 0.05 * wavy(x, y, 0.4)];
    let in_space = |x, y| [0.2 * wavy(x, y, 0.7), 0.2 * wavy(y, x, 2.1), 0.2 * wavy(x, y, 2.9)];
    let plane = |orientation, skew| {
        let mut body = Body { orientation, ..fixed_case() };
        body.constants.skew = skew;
        (body, Fields::new(SMALL, |x, y| [in_space(x, y)[0], in_space(x, y)[1]], phase))
    };
    for (body, fields) in [
        plane(fixed_case().orientation, 0.0),
        plane(Orientation::Square, 0.0),
        plane(Orientation::Diagonal, 0.0),
        plane(Orientation::Diagonal, -0.1),
        (fixed_plate(), Fields::new(SMALL, in_space, phase)),
    ] {
        let body = Body { drag: vec![Lanes::all(1e-12); SMALL.span()], ..body };
        let before = crystal_with(Specimen::Bar, body, fields.clone());
        let mut after = before.clone();
        after.advance(leg(-0.3, 0.0, 1)).unwrap();
        // Inside, on the free surface, and where two strips of the layout meet.
        for place @ (column, row) in [(7, 5), (4, 0), (6, 15), (12, 8), (11, 8)] {
            let [eta, m] = after.state.fields.phase(column, row);
            let [old_eta, old_m] = fields.phase(column, row);
            let [_, velocity] = after.state.fields.node(column, row);
            let [vx, vy, vz] = velocity.map(|v| v as f32 / TIME_STEP);
            let forces = [vx, vy, vz, (eta - old_eta) / MOBILITY, (m - old_m) / MOBILITY];
            for (unknown, force) in forces.into_iter().enumerate() {
                if unknown == 2 && fields.displacements == 2 {
                    continue;
                }
                let at = |step: f64| {
                    let nudge = std::array::from_fn(|k| if k == unknown { step } else { 0.0 });
                    energy(&before, -0.3, place, nudge)
                };
                let slope = (at(1e-5) - at(-1e-5)) / 2e-5;
                let agrees = (f64::from(force) + slope).abs() < 5e-6;
                assert!(agrees && slope.abs() > 1e-4, "{force} against {slope} at {place:?}");
            }
        }
    }
}

#[test]
fn a_turned_variant_has_no_energy_and_stays_as_it_is() {
    let delta = 0.2_f64;
    let (sin, cos) = 0.5_f64.sin_cos();
    for sign in [1.0, -1.0] {
        let [along, across] = [sign, -sign].map(|sign| (delta.hypot(1.0) + sign * delta).sqrt());
        let u = |x: usize, y: usize| {
            let (x, y) = (x as f64, y as f64);
            [cos * along * x - sin * across * y - x, sin * along * x + cos * across * y - y]
                .map(|d| (d / delta) as f32)
        };
        let body = Body {
            orientation: Orientation::Square,
            holder: Holder::Periodic,
            defects: SMALL.lay_out(|_, _| 0.0),
            ..fixed_case()
        };
        let fields = Fields::new(SMALL, u, |_, _| [sign as f32, 1.0]);
        let mut crystal = crystal_with(Specimen::Interface, body, fields);
        crystal.advance(leg(-1.0, 0.0, 300)).unwrap();
        assert!(crystal.readings().elastic_energy < 1e-9);
        assert!(crystal.cells().all(|cell| (cell.rotation() - 0.5).abs() < 1e-4));
    }
}

#[test]
fn with_no_load_and_one_temperature_the_total_energy_falls_over_every_hundred_steps() {
    for &specimen in Specimen::ALL {
        let temperature = if specimen.takes_temperature() { -0.7 } else { -1.0 };
        let mut crystal = Crystal::new(&setup(specimen, 0.25)).unwrap();
        crystal.advance(leg(temperature, 0.0, 1)).unwrap();
        let mut totals = Vec::new();
        for _ in 0..30 {
            crystal.advance(leg(temperature, 0.0, 25)).unwrap();
            let [columns, rows] = crystal.size();
            // The top row of the interface is its bottom row again.
            let rows = rows + usize::from(specimen.takes_temperature());
            let nodes = Grid { columns: columns + 1, rows };
            let speeds = nodes.cells().flat_map(|(x, y)| crystal.state.fields.node(x, y)[1]);
            let kinetic: f64 = speeds.map(|v| v * v / 2.0).sum();
            totals.push(energy(&crystal, temperature, (0, 0), [0.0; 5]) + kinetic);
        }
        let falls = totals.array_windows().all(|[first, _, _, _, last]| last < first);
        assert!(falls, "{specimen:?}: {totals:?}");
    }
}

#[test]
fn it_follows_the_trajectory_of_the_independent_program() {
    let mut crystal = crystal_with(Specimen::Bar, fixed_case(), austenite::<2>());
    let table = include_str!("../../../../../tests/data/trajectory.csv");
    for (temperature, load, steps, expected) in rows::<(f64, f64, u32, [f64; 4])>(table) {
        crystal.advance(leg(temperature, load, steps)).unwrap();
        let Readings { martensite, variant_1, strain, elastic_energy, .. } = crystal.readings();
        let values = [martensite, variant_1, strain, elastic_energy];
        for (value, expected) in values.into_iter().zip(expected) {
            assert_close(value, expected, 1e-4);
        }
    }
    assert_eq!(crystal.steps(), 600);
}

#[test]
fn the_plate_follows_the_trajectory_of_the_independent_program() {
    let mut crystal = crystal_with(Specimen::Plate, fixed_plate(), austenite::<3>());
    let table = include_str!("../../../../../tests/data/plate-trajectory.csv");
    for (temperature, steps, expected) in rows::<(f64, u32, [f64; 3])>(table) {
        crystal.advance(leg(temperature, 0.0, steps)).unwrap();
        let Readings { martensite, variant_1, elastic_energy, .. } = crystal.readings();
        for (value, expected) in [martensite, variant_1, elastic_energy].into_iter().zip(expected) {
            assert_close(value, expected, 1e-4);
        }
    }
    assert_eq!(crystal.steps(), 600);
}

#[test]
fn wide_vectors_give_the_same_bits() {
    for &specimen in Specimen::ALL {
        let Prepared { body, fields, .. } = prepare::prepare(&setup(specimen, 0.5));
        let drives = [Drive { temperature: -1.0, load: 0.2, grip: None }; 300];
        let (mut usual, mut widened) = (fields.clone(), fields.clone());
        let load = step::advance(&body, &mut usual, &drives, &mut Team::new(1));
        assert_eq!(wide::advance_wide(&body, &mut widened, &drives, &mut Team::new(2)), load);
        assert!(usual == widened, "wide vectors change the result of {specimen:?}");
        assert!(usual != fields, "the steps leave {specimen:?} as it was");
        assert!(fields.grid.span().is_multiple_of(2), "{specimen:?}");
    }
}

#[test]
fn any_number_of_threads_gives_the_same_bits() {
    for &specimen in Specimen::ALL {
        let [one, two, five] = [1, 2, 5].map(|threads| {
            let mut crystal = Crystal::new(&setup(specimen, 0.6)).unwrap();
            for _ in 0..73 {
                // On a busy machine one thread takes over, and this brings the others back.
                crystal.set_threads(threads);
                let load = if specimen.takes_load() { 0.2 } else { 0.0 };
                crystal.advance(leg(-1.0, load, 10)).unwrap();
            }
            assert!(crystal.curve_point().martensite > 0.05);
            crystal.state.fields
        });
        assert!(one == two, "two threads change the result of {specimen:?}");
        assert!(one == five, "five threads change the result of {specimen:?}");
    }
}

#[test]
fn a_run_that_blows_up_stops_on_its_last_sound_state() {
    let mut body = fixed_case();
    body.constants.keep = 1.15;
    let mut crystal = crystal_with(Specimen::Bar, body, austenite::<2>());
    let result = crystal.advance(leg(-1.0, 0.5, 5000));
    assert_eq!(result, Err(TransformError::Unstable(crystal.steps())));
    assert!(crystal.steps() < 5000);
    assert!(crystal.readings().elastic_energy.is_finite());
}

#[test]
fn jumps_between_the_ends_of_both_sliders_stay_sound() {
    for delta in [0.01, 0.3] {
        let setup = Setup { delta, friction: Some(0.0), ..setup(Specimen::Bar, 0.4) };
        let mut crystal = Crystal::new(&setup).unwrap();
        for (temperature, load) in
            [(-1.0, 1.0), (1.0, 0.0), (1.0, 1.0), (-1.0, 0.0), (-1.0, 1.0), (1.0, 1.0), (1.0, 0.0)]
        {
            crystal.advance(leg(temperature, load, 1)).unwrap();
            crystal.advance(leg(temperature, load, 900)).unwrap();
        }
    }
}

#[test]
fn a_panic_in_one_band_ends_the_others() {
    for threads in [2, 3] {
        let mut prepared = prepare::prepare(&setup(Specimen::Grain, 0.25));
        // Only the last band reads past the end of this list.
        prepared.body.defects.pop();
        let mut crystal = Crystal::of(&setup(Specimen::Grain, 0.25), prepared);
        crystal.set_threads(threads);
        assert!(base::watch::guarded(|| crystal.advance(leg(0.0, 0.0, 10))).is_err());
    }
}

#[test]
fn every_specimen_reads_the_unrounded_mean_of_its_cells() {
    for &specimen in Specimen::ALL {
        let setup = setup(specimen, 0.25);
        let fields = Fields::new(setup.grid(), |_, _| [0.0; 3], |_, _| [0.0, 1e-7]);
        let crystal = Crystal::of(&setup, Prepared { fields, ..prepare::prepare(&setup) });
        assert_close(crystal.curve_point().martensite, 1e-7, 1e-6);
    }
}
