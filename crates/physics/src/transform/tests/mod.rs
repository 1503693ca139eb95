//! One step against the energy, against another program, and on any threads and vectors.

mod runs;

use base::notation::Choice;
use test_support::assert_close;

use super::body::{Body, Dashpot, Holder, Orientation};
use super::crystal::Crystal;
use super::elasticity::Wells;
use super::grid::{Fields, Grid};
use super::kernel::{MOBILITY, PHASE_BARRIER, PHASE_WALL, TIME_STEP};
use super::lanes::{Lanes, Parts, Vector};
use super::prepare::{self, Prepared};
use super::step::Drive;
use super::team::Team;
use super::*;

const SMALL: Grid = Grid { columns: 24, rows: 16 };

fn leg(temperature: f64, load: f64, steps: u32) -> Leg {
    Leg { temperature, load, steps }
}

fn setup(specimen: Specimen, fineness: f64) -> Setup {
    Setup { delta: 0.2, fineness, ..Setup::new(specimen) }
}

/// The bar of `tests/data/trajectory.csv`, which has no random part and no dashpot.
fn fixed_case() -> Prepared {
    let axes = Parts([Lanes::all(0.4_f32.cos()), Lanes::all(0.4_f32.sin())]);
    let body = Body {
        constants: prepare::usual_constants(0.2),
        holder: Holder::Grips { dashpot: Dashpot::default() },
        orientation: Orientation::Grains(vec![axes; SMALL.span() * SMALL.rows]),
        defects: SMALL
            .lay_out(|x, y| 0.1 * (0.7 * (x as f32 + 0.5) + 0.3 * (y as f32 + 0.5)).sin()),
        drag: vec![Lanes::all(0.01 * MOBILITY); SMALL.span()],
    };
    let fields = Fields::new(SMALL, |_, _| [0.0; 2], |_, _| [0.0; 2]);
    Prepared { body, fields, grains: Vec::new() }
}

/// The plate of `tests/data/plate-trajectory.csv`, whose wells belong to no alloy.
fn fixed_plate() -> Prepared {
    let wells = Wells {
        delta: 0.15,
        mean: [-0.1, 0.15, 0.05, 0.2, -0.1],
        apart: [0.02, -0.03, 0.3, 0.05, 0.35],
    };
    let body = Body {
        constants: prepare::plate_constants(&wells),
        holder: Holder::Ends,
        orientation: Orientation::Section(wells),
        drag: vec![Lanes::all(0.001 * MOBILITY); SMALL.span()],
        ..fixed_case().body
    };
    Prepared {
        body,
        fields: Fields::new(SMALL, |_, _| [0.0; 3], |_, _| [0.0; 2]),
        grains: Vec::new(),
    }
}

/// The whole energy in double precision, written apart from the kernels, with the displacement or the
/// phase at one place moved by `shift`.
fn energy(crystal: &Crystal, temperature: f64, place: (usize, usize), shift: [f64; 5]) -> f64 {
    let (fields, constants) = (&crystal.state.fields, crystal.body.constants);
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
fn one_step_follows_the_slope_of_the_energy_in_every_kind_of_cell() {
    let wavy = |x: usize, y: usize, k: f32| (1.3 * x as f32 + k * y as f32).sin();
    let phase = |x, y| [0.1 * wavy(x, y, 1.9), 0.6 + 0.05 * wavy(x, y, 0.4)];
    let in_space = |x, y| [0.2 * wavy(x, y, 0.7), 0.2 * wavy(y, x, 2.1), 0.2 * wavy(x, y, 2.9)];
    let plane = |orientation, skew| {
        let mut body = Body { orientation, ..fixed_case().body };
        body.constants.skew = skew;
        (body, Fields::new(SMALL, |x, y| [in_space(x, y)[0], in_space(x, y)[1]], phase))
    };
    for (body, fields) in [
        plane(fixed_case().body.orientation, 0.0),
        plane(Orientation::Square, 0.0),
        plane(Orientation::Diagonal, 0.0),
        plane(Orientation::Diagonal, -0.1),
        (fixed_plate().body, Fields::new(SMALL, in_space, phase)),
    ] {
        let body = Body { drag: vec![Lanes::all(1e-12); SMALL.span()], ..body };
        let before = Crystal::of(
            &setup(Specimen::Bar, 1.0),
            Prepared { body, fields: fields.clone(), grains: Vec::new() },
        );
        let mut after = before.clone();
        after.advance(leg(-0.3, 0.0, 1)).unwrap();
        // Inside, on the free surface, and where two strips of the layout meet.
        for place in [(7, 5), (4, 0), (6, 15), (12, 8), (11, 8)] {
            let ([eta, m], [old_eta, old_m]) =
                (after.state.fields.phase(place.0, place.1), fields.phase(place.0, place.1));
            let [vx, vy, vz] =
                after.state.fields.node(place.0, place.1)[1].map(|v| v as f32 / TIME_STEP);
            let forces = [vx, vy, vz, (eta - old_eta) / MOBILITY, (m - old_m) / MOBILITY];
            for (unknown, force) in forces
                .into_iter()
                .enumerate()
                .filter(|(unknown, _)| *unknown != 2 || fields.displacements == 3)
            {
                let at = |step: f64| {
                    let nudge = std::array::from_fn(|k| if k == unknown { step } else { 0.0 });
                    energy(&before, -0.3, place, nudge)
                };
                let slope = (at(1e-5) - at(-1e-5)) / 2e-5;
                assert!(
                    (f64::from(force) + slope).abs() < 5e-6 && slope.abs() > 1e-4,
                    "{force} against {slope} at {place:?}"
                );
            }
        }
    }
}

#[test]
fn a_turned_variant_has_no_energy_and_stays_as_it_is() {
    let (delta, (sin, cos)) = (0.2_f64, 0.5_f64.sin_cos());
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
            ..fixed_case().body
        };
        let fields = Fields::new(SMALL, u, |_, _| [sign as f32, 1.0]);
        let mut crystal = Crystal::of(
            &setup(Specimen::Interface, 1.0),
            Prepared { body, fields, grains: Vec::new() },
        );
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
        let totals = Vec::from_iter((0..30).map(|_| {
            crystal.advance(leg(temperature, 0.0, 25)).unwrap();
            let (fields, [columns, rows]) = (&crystal.state.fields, crystal.size());
            // The top row of the interface is its bottom row again.
            let nodes = Grid {
                columns: columns + 1,
                rows: rows + usize::from(specimen.takes_temperature()),
            };
            let speeds = nodes.cells().flat_map(|(x, y)| fields.node(x, y)[1]);
            energy(&crystal, temperature, (0, 0), [0.0; 5])
                + speeds.map(|v| v * v / 2.0).sum::<f64>()
        }));
        assert!(
            totals.array_windows().all(|[first, _, _, _, last]| last < first),
            "{specimen:?}: {totals:?}"
        );
    }
}

#[test]
fn it_follows_the_trajectory_of_the_independent_program() {
    let mut crystal = Crystal::of(&setup(Specimen::Bar, 1.0), fixed_case());
    let mut table =
        csv::Reader::from_reader(&include_bytes!("../../../../../tests/data/trajectory.csv")[..]);
    for row in table.deserialize() {
        let (temperature, load, steps, expected): (f64, f64, u32, [f64; 4]) = row.unwrap();
        crystal.advance(leg(temperature, load, steps)).unwrap();
        let Readings { martensite, variant_1, strain, elastic_energy, .. } = crystal.readings();
        for (value, expected) in
            [martensite, variant_1, strain, elastic_energy].into_iter().zip(expected)
        {
            assert_close(value, expected, 1e-4);
        }
    }
    assert_eq!(crystal.steps(), 600);
}

#[test]
fn the_plate_follows_the_trajectory_of_the_independent_program() {
    let mut crystal = Crystal::of(&setup(Specimen::Plate, 1.0), fixed_plate());
    let mut table = csv::Reader::from_reader(
        &include_bytes!("../../../../../tests/data/plate-trajectory.csv")[..],
    );
    for row in table.deserialize() {
        let (temperature, steps, expected): (f64, u32, [f64; 3]) = row.unwrap();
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
        assert!(
            usual == widened && usual != fields && fields.grid.span().is_multiple_of(2),
            "{specimen:?}"
        );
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
                crystal
                    .advance(leg(-1.0, if specimen.takes_load() { 0.2 } else { 0.0 }, 10))
                    .unwrap();
            }
            assert!(crystal.curve_point().martensite > 0.05);
            crystal.state.fields
        });
        assert!(one == two && one == five, "{specimen:?}");
    }
}

#[test]
fn a_run_that_blows_up_stops_on_its_last_sound_state() {
    let mut prepared = fixed_case();
    prepared.body.constants.keep = 1.15;
    let mut crystal = Crystal::of(&setup(Specimen::Bar, 1.0), prepared);
    assert_eq!(
        crystal.advance(leg(-1.0, 0.5, 5000)),
        Err(TransformError::Unstable(crystal.steps()))
    );
    assert!(crystal.steps() < 5000 && crystal.readings().elastic_energy.is_finite());
}

#[test]
fn jumps_between_the_ends_of_both_sliders_stay_sound() {
    for delta in [0.01, 0.3] {
        let mut crystal =
            Crystal::new(&Setup { delta, friction: Some(0.0), ..setup(Specimen::Bar, 0.4) })
                .unwrap();
        for (temperature, load) in
            [(-1.0, 1.0), (1.0, 0.0), (1.0, 1.0), (-1.0, 0.0), (-1.0, 1.0), (1.0, 1.0), (1.0, 0.0)]
        {
            [1, 900]
                .into_iter()
                .for_each(|steps| crystal.advance(leg(temperature, load, steps)).unwrap());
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
