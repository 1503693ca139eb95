//! What the transforming crystal does, through the library alone.

use needles_physics::transform::{Demonstration, Lag, Run, TransformationTemperatures};
use needles_physics::{
    Alloy, Crystal, Leg, Needle, Parameters, Readings, Setup, Specimen, Twin, solve,
};

use crate::{Row, number, relative_error, rows};

fn crystal(specimen: Specimen, delta: f64, change: impl FnOnce(&mut Setup)) -> Crystal {
    let mut setup = Setup::new(specimen);
    setup.delta = delta;
    change(&mut setup);
    Crystal::new(&setup).expect("the setup is within the limits")
}

fn after(crystal: &mut Crystal, temperature: f64, load: f64, steps: u32) -> Readings {
    crystal.advance(Leg { temperature, load, steps }).expect("the leg is valid and stable");
    crystal.readings()
}

fn check_bar(delta: f64, seed: u32) {
    let bar = &mut crystal(Specimen::Bar, delta, |setup| setup.seed = seed);
    let full = (delta.hypot(1.0) + delta).sqrt() - 1.0;
    let cooled = after(bar, -1.0, 0.0, 12_000);
    assert!(cooled.martensite > 0.99 && cooled.strain.abs() < 0.3 * full, "{cooled:?}");
    after(bar, -1.0, 0.3, 12_000);
    let stretched = after(bar, -1.0, 0.0, 12_000);
    assert!(stretched.strain > 0.8 * full, "{stretched:?}");
    let warmed = after(bar, 1.0, 0.0, 12_000);
    assert!(warmed.martensite < 0.01 && warmed.strain.abs() < 0.03 * full, "{warmed:?}");
    after(bar, 0.6, 0.0, 1000);
    after(bar, 0.6, 1.0, 12_000);
    // The grip's dashpot makes the bar lag behind a rising load, so it is given time to catch up.
    let pulled = after(bar, 0.6, 1.0, 2000);
    assert!(pulled.martensite > 0.9 && pulled.strain > full, "{pulled:?}");
    let released = after(bar, 0.6, 0.0, 12_000);
    assert!(released.strain.abs() < 0.03 * full, "{released:?}");
}

#[test]
fn a_bar_with_a_weak_shear_remembers_its_shape_and_springs_back() {
    check_bar(0.05, 11);
    check_bar(0.1, 4);
}

#[test]
fn a_bar_with_a_strong_shear_remembers_its_shape_and_springs_back() {
    check_bar(0.2, 7);
    check_bar(0.3, 23);
}

#[test]
fn framed_crystals_transform_in_a_narrow_range_and_end_with_half_of_each_variant() {
    for specimen in [Specimen::Grain, Specimen::Polycrystal] {
        let framed = &mut crystal(specimen, 0.2, |setup| setup.seed = 5);
        after(framed, 0.0, 0.0, 100);
        assert!(after(framed, -0.2, 0.0, 1600).martensite < 0.05);
        assert!(after(framed, -0.45, 0.0, 2000).martensite > 0.9);
        let cold = after(framed, -1.0, 0.0, 2000);
        assert!((cold.variant_1 - 0.5).abs() < 0.02 && cold.strain == 0.0, "{cold:?}");
    }
}

#[test]
fn the_grown_taper_is_within_a_quarter_of_the_optimisers() {
    for (delta, theta) in [(0.15, 0.25), (0.2, 0.25), (0.2, 0.35), (0.25, 0.15)] {
        let layers = &mut crystal(Specimen::Interface, delta, |setup| setup.theta = theta);
        assert_eq!(layers.readings().taper_length, None);
        let grown = after(layers, -1.0, 0.0, 12_000).taper_length.unwrap();
        let free = Parameters::default().with(|p| {
            p.needle = Needle::Free;
            p.delta = delta;
            p.theta = theta;
        });
        let optimal = solve(&free.unwrap()).measures.taper_length.unwrap();
        assert!((grown / optimal - 1.0).abs() < 0.25, "{grown} against {optimal}");
    }
}

#[test]
fn the_curve_of_a_loaded_bar_never_runs_backward() {
    for (temperature, load) in [(-1.0, 0.3), (0.6, 1.0)] {
        let bar = &mut crystal(Specimen::Bar, 0.2, |setup| setup.seed = 9);
        for _ in 0..2 {
            after(bar, temperature, 0.0, 8000);
        }
        let mut furthest = f64::NEG_INFINITY;
        // At the pace at which the window follows its slider.
        for stride in 1..=(100.0 * load) as u32 {
            let strain = after(bar, temperature, f64::from(stride) / 100.0, 200).strain;
            furthest = furthest.max(strain);
            assert!(furthest - strain < 0.001, "{strain} after {furthest}");
        }
    }
}

/// The readings after the cooling that the manual's table takes.
fn grown(twin: &Twin, habit: usize) -> (Readings, Crystal) {
    let mut plate = Crystal::new(&Setup::plate(twin, habit).expect("it has that plane"))
        .expect("the setup is valid");
    assert_eq!(after(&mut plate, 0.0, 0.0, 200).plate_fraction, None);
    after(&mut plate, -0.3, 0.0, 9000);
    (after(&mut plate, -0.3, 0.0, 2000), plate)
}

#[test]
fn a_plate_finds_the_angle_and_the_share_of_the_theory_and_vanishes_on_warming() {
    // The angles are those of `tests/data/fronts.csv`.
    for (name, twin, habit, angle) in
        [("ni-ti", 3, 0, 46.0), ("cu-al-ni", 2, 0, 78.7), ("fe7pd3", 0, 0, 59.5)]
    {
        let twin = Alloy::preset(name).unwrap().twins()[twin].clone();
        let (cold, mut plate) = grown(&twin, habit);
        assert!((cold.plate_angle_degrees.unwrap() - angle).abs() < 6.0, "{name}: {cold:?}");
        assert!(
            (cold.plate_fraction.unwrap() - twin.fraction().unwrap()).abs() < 0.1,
            "{name}: {cold:?}"
        );
        let warm = after(&mut plate, 0.2, 0.0, 4000);
        assert!(warm.martensite < 0.005, "{name}: {warm:?}");
        assert!(warm.plate_fraction.is_none(), "{name}: {warm:?}");
    }
}

#[test]
fn an_alloy_whose_middle_stretch_is_nearly_one_grows_a_plate_with_no_twins() {
    let (cold, _) = grown(&Alloy::preset("Ti50Ni39Pd11").unwrap().twins()[1], 1);
    assert!(cold.martensite > 0.1 && cold.plate_fraction.unwrap() < 0.01, "{cold:?}");
    assert!((cold.plate_angle_degrees.unwrap() - 31.7).abs() < 6.0, "{cold:?}");
    let error = Setup::plate(&Alloy::preset("ni-ti").unwrap().twins()[0], 0).unwrap_err();
    assert!(error.to_string().contains("no habit plane"));
}

/// The mean gap between the two plateaus of the tensile test, over the middle of the stroke. That
/// test must be slow enough not to lag.
fn loop_height(fineness: f64, slowness: u32) -> f64 {
    let mut programme = Demonstration::TensileTest.programme();
    for stroke in &mut programme.0[1..3] {
        stroke.steps *= slowness;
    }
    let mut run = Run::new(crystal(Specimen::Bar, 0.1, |setup| setup.fineness = fineness));
    let mut readings_at = |step: u32| {
        run.seek(&programme, step, &(), |_| ()).expect("the programme is valid");
        run.crystal().readings()
    };
    let stops: Vec<_> = (0..=80).map(|stop| readings_at(2000 + 1000 * slowness * stop)).collect();
    let end = stops[80];
    assert!(end.martensite < 0.01 && end.strain == 0.0 && end.load.abs() < 0.02, "{end:?}");
    readings_at(u32::MAX);
    assert_eq!(Lag::of(&run.curve(), &programme, run.crystal().setup()), Lag::default());
    assert_eq!(TransformationTemperatures::of(&run.curve()), Default::default());
    (14..=26).map(|stop| stops[stop].load - stops[80 - stop].load).sum::<f64>() / 13.0
}

#[test]
fn the_loop_of_the_tensile_test_closes_is_low_and_hardly_depends_on_the_grid_or_the_rate() {
    let usual = loop_height(1.0, 1);
    assert!((0.05..0.2).contains(&usual), "{usual}");
    for other in [loop_height(0.5, 1), loop_height(1.0, 3)] {
        assert!((other / usual - 1.0).abs() < 0.35, "{other} against {usual}");
    }
}

#[test]
fn a_detwinned_bar_stays_long_even_with_no_friction() {
    let bar = &mut crystal(Specimen::Bar, 0.2, |setup| setup.friction = Some(0.0));
    let strains = [0.0, 0.3, 0.0].map(|load| after(bar, -1.0, load, 12_000).strain);
    assert!(strains[2] > 0.8 * ((0.2_f64.hypot(1.0) + 0.2).sqrt() - 1.0), "{strains:?}");
}

#[test]
fn two_laminates_that_meet_come_to_rest_as_in_the_python_peer() {
    for row in rows::<Row>(include_str!("../../../../tests/data/macrotwins.csv")) {
        let number = |column| number(&row, column);
        let crystal = &mut crystal(Specimen::Macrotwin, number("delta"), |setup| {
            setup.theta = number("theta");
            setup.left_periods = number("left_periods") as u8;
        });
        assert!(
            relative_error(crystal.readings().elastic_energy, number("elastic_energy_at_start"))
                < 0.1,
            "{row:?}"
        );
        let end = after(crystal, -1.0, 0.0, 6000);
        assert!(relative_error(end.elastic_energy, number("elastic_energy")) < 0.1, "{row:?}");
        assert!((end.variant_1 - number("variant_1")).abs() < 0.005, "{end:?}");
        assert!(crystal.is_at_rest() && end.taper_length.is_none());
    }
}
