use super::crystal::Crystal;
use super::grid::{Fields, Grid};
use super::kernel::{MOBILITY, PHASE_BARRIER, PHASE_WALL, TIME_STEP, TWIN_WALL};
use super::lanes::{Lanes, Pair};
use super::prepare::{self, Prepared};
use super::step::{Body, Holder, Orientation};
use super::*;
use crate::notation::Choice;
use crate::testing::assert_close;

const SMALL: Grid = Grid { columns: 24, rows: 16 };

fn leg(temperature: f64, load: f64, steps: u32) -> Leg {
    Leg { temperature, load, steps }
}

fn setup(specimen: Specimen, fineness: f64) -> Setup {
    Setup { delta: 0.2, fineness, ..Setup::new(specimen) }
}

/// The bar of `tests/data/trajectory.csv`, which has no random part and no dashpot.
fn fixed_case() -> Prepared {
    let axes = Pair(Lanes::all(0.4_f32.cos()), Lanes::all(0.4_f32.sin()));
    let body = Body {
        constants: prepare::usual_constants(0.2),
        holder: Holder::Grips { dashpot: super::step::Dashpot::default() },
        orientation: Orientation::Grains(vec![axes; SMALL.span() * SMALL.rows]),
        defects: SMALL
            .lay_out(|x, y| 0.1 * (0.7 * (x as f32 + 0.5) + 0.3 * (y as f32 + 0.5)).sin()),
        drag: vec![Lanes::all(0.01 * MOBILITY); SMALL.span()],
    };
    let fields = Fields::new(SMALL, |_, _| [0.0; 2], |_, _| [0.0; 2]);
    Prepared { body, fields, grains: Vec::new() }
}

/// The whole energy in double precision, written apart from the kernels, with the displacement or the
/// phase at one place moved by `shift`.
fn energy(crystal: &Crystal, temperature: f64, place: (usize, usize), shift: [f64; 4]) -> f64 {
    let (fields, constants) = (&crystal.state.fields, crystal.body.constants);
    let Grid { columns, rows } = fields.grid;
    let moved = |value: [f64; 2], at, first: usize| {
        [0, 1].map(|k| value[k] + if at == place { shift[first + k] } else { 0.0 })
    };
    let u = |x, y| moved(fields.displacement(x, y), (x, y), 0);
    // It takes coordinates that count the ring of ghosts.
    let phase = |x: usize, y: usize| {
        let wraps = crystal.body.holder == Holder::Periodic;
        let y = if wraps { (y + rows - 1) % rows } else { y.clamp(1, rows) - 1 };
        let x = x.clamp(1, columns) - 1;
        moved(fields.phase(x, y).map(f64::from), (x, y), 2)
    };
    let of_cell = |(x, y)| {
        let [eta, m] = phase(x + 1, y + 1);
        let corners = [u(x, y), u(x + 1, y), u(x, y + 1), u(x + 1, y + 1)];
        let (delta, skew) = (crystal.setup.delta, constants.skew.into());
        let elastic = CellState::new(corners, [eta, m], crystal.axes(x, y), delta, skew);
        let weights = [1.0, 4.0, 1.0, 4.0, -20.0, 4.0, 1.0, 4.0, 1.0];
        let laplace = |k: usize| {
            (0..9).map(|n| weights[n] * phase(x + n % 3, y + n / 3)[k]).sum::<f64>() / 6.0
        };
        let (vector, lane) = fields.grid.place(x, y);
        elastic.energy
            + f64::from(PHASE_BARRIER) * m * (1.0 - m)
            + f64::from(constants.twin_barrier) * (m * m - eta * eta) / 4.0
            - f64::from(PHASE_WALL) * m * laplace(1) / 2.0
            - f64::from(TWIN_WALL) * eta * laplace(0) / 2.0
            + f64::from(constants.latent_heat) * temperature * m
            - f64::from(crystal.body.defects[vector].0[lane]) * eta
    };
    fields.grid.cells().map(of_cell).sum()
}

#[test]
fn one_step_follows_the_slope_of_the_energy_in_every_kind_of_cell() {
    let wavy = |x: usize, y: usize, k: f32| (1.3 * x as f32 + k * y as f32).sin();
    let fields = Fields::new(
        SMALL,
        |x, y| [0.2 * wavy(x, y, 0.7), 0.2 * wavy(y, x, 2.1)],
        |x, y| [0.1 * wavy(x, y, 1.9), 0.6 + 0.05 * wavy(x, y, 0.4)],
    );
    let turned = fixed_case().body.orientation;
    for (orientation, skew) in [
        (turned, 0.0),
        (Orientation::Square, 0.0),
        (Orientation::Diagonal, 0.0),
        (Orientation::Diagonal, -0.1),
    ] {
        let mut body =
            Body { orientation, drag: vec![Lanes::all(1e-12); SMALL.span()], ..fixed_case().body };
        body.constants.skew = skew;
        let before = Crystal::of(
            &setup(Specimen::Bar, 1.0),
            Prepared { body, fields: fields.clone(), grains: Vec::new() },
        );
        let mut after = before.clone();
        after.advance(leg(-0.3, 0.0, 1)).unwrap();
        // Inside, on the free surface, and where two strips of the layout meet.
        for place in [(7, 5), (4, 0), (6, 15), (12, 8), (11, 8)] {
            let (node, lane) = after.state.fields.node(place.0, place.1);
            let ([eta, m], [old_eta, old_m]) =
                (after.state.fields.phase(place.0, place.1), fields.phase(place.0, place.1));
            let [vx, vy] = node.v.lane(lane);
            let forces = [
                vx / TIME_STEP,
                vy / TIME_STEP,
                (eta - old_eta) / MOBILITY,
                (m - old_m) / MOBILITY,
            ];
            for (unknown, force) in forces.into_iter().enumerate() {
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
            let speeds = nodes
                .cells()
                .map(|(x, y)| fields.node(x, y))
                .flat_map(|(node, lane)| node.v.lane(lane));
            energy(&crystal, temperature, (0, 0), [0.0; 4])
                + speeds.map(|v| f64::from(v * v) / 2.0).sum::<f64>()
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
        csv::Reader::from_reader(&include_bytes!("../../tests/data/trajectory.csv")[..]);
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
fn a_run_that_is_steered_and_wound_back_ends_as_its_written_programme_does() {
    let (crystal, first) = (Crystal::new(&setup(Specimen::Bar, 0.3)).unwrap(), Conditions::HOT);
    let (mut run, mut programme) =
        (Run::new(crystal.clone()), Programme::parse("0.1 0.07 1111").unwrap());
    for (step, temperature, load) in
        [(530, -0.93, 0.0), (4321, -0.5, 0.333), (6000, 0.9, 0.1), (2950, -1.0, 0.2)]
    {
        run.seek(&programme, step, &(), |_| ()).unwrap();
        programme.cut_after(first, step);
        programme.approach(first, Conditions { temperature, load });
        programme.wait(first, 700);
    }
    run.seek(&programme, u32::MAX, &(), |_| ()).unwrap();
    let mut fresh = crystal;
    let legs = Programme::parse(&programme.to_string()).unwrap().0;
    legs.into_iter().for_each(|leg| fresh.advance(leg).unwrap());
    assert!(fresh.curve_point().martensite > 0.9 && programme.0.len() < 10, "{programme}");
    assert!(run.crystal().state.fields == fresh.state.fields);
}

#[test]
fn the_timeline_stays_within_its_memory() {
    let mut run = Run::new(Crystal::new(&setup(Specimen::Grain, 1.0)).unwrap());
    run.seek(&Programme::parse("0 0 17000").unwrap(), u32::MAX, &(), |_| ()).unwrap();
    assert!((30_000_000..=64_000_000).contains(&run.checkpoint_bytes()));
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
fn a_bad_programme_names_its_leg() {
    for (text, expected) in [
        ("-1 0 100; -1 0", "is leg 2, and is not three numbers"),
        ("-1 0 100;; 2 0 100", "the temperature of leg 2: “2” is out of range"),
        ("0 nan 5", "the load of leg 1"),
        ("0 0 1; 0 0 1; 0 0 2,5", "the steps of leg 3: “2,5” is not a whole number"),
        ("0 0 1500000; 0 0 1500000", "leg 2 passes the limit of 2,000,000 steps"),
    ] {
        let message = Programme::parse(text).unwrap_err().to_string();
        assert!(message.contains(expected), "{message}");
    }
    let loaded = Programme::parse("−1, 0, 12,000\n-1 0,3 1e3;").unwrap();
    assert_eq!(loaded.0, [leg(-1.0, 0.0, 12_000), leg(-1.0, 0.3, 1000)]);
    assert!(loaded.check(Specimen::Grain).unwrap_err().to_string().starts_with("leg 2 has a load"));
    let huge = Setup { delta: 0.01, ..setup(Specimen::Interface, 4.0) };
    assert!(Crystal::new(&huge).unwrap_err().to_string().contains("the limit is 1,500,000"));
}

#[test]
fn a_panic_in_one_band_ends_the_others() {
    for threads in [2, 3] {
        let mut prepared = prepare::prepare(&setup(Specimen::Grain, 0.25));
        // Only the last band reads past the end of this list.
        prepared.body.defects.pop();
        let mut crystal = Crystal::of(&setup(Specimen::Grain, 0.25), prepared);
        crystal.set_threads(threads);
        assert!(crate::platform::guarded(|| crystal.advance(leg(0.0, 0.0, 10))).is_err());
    }
}
