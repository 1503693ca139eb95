//! Programmes, and the runs that go through them.

use super::*;

#[test]
fn a_change_between_load_and_grip_starts_from_what_the_bar_reads_wherever_the_run_is_stopped() {
    let programme =
        Programme::parse("0.6 0.3 6000; 0.6 GRIP = 1 4050; 0.6 grip=1.2 1000; 0.6 0 4000").unwrap();
    let crystal = Crystal::new(&setup(Specimen::Bar, 0.3)).unwrap();
    let (mut whole, mut halting) = (Run::new(crystal.clone()), Run::new(crystal));
    whole.seek(&programme, u32::MAX, &(), |_| ()).unwrap();
    let points = [6000, 6001, 7777, 6543, 10_050, 11_050, 11_051, 12_345, u32::MAX].map(|step| {
        halting.seek(&programme, step, &(), |_| ()).unwrap();
        halting.crystal().curve_point()
    });
    assert!(whole.crystal().state.fields == halting.crystal().state.fields);
    assert!(points[0].strain > 0.005);
    assert!((points[1].strain - points[0].strain).abs() < 1e-4);
    assert_close(points[4].strain, setup(Specimen::Bar, 0.3).full_strain(), 1e-6);
    assert!(points[5].load > 0.2);
    assert!((points[6].load - points[5].load).abs() < 1e-3);
    assert_eq!(Programme::parse(&programme.to_string()).unwrap(), programme);
}

#[test]
fn only_a_run_whose_loop_depends_on_its_speed_is_said_to_lag() {
    let lag = |specimen, programme: &Programme| {
        let setup = Setup::new(specimen);
        let mut run = Run::new(Crystal::new(&setup).unwrap());
        run.seek(programme, u32::MAX, &(), |_| ()).unwrap();
        (Lag::of(&run.curve(), programme, &setup), TransformationTemperatures::of(&run.curve()))
    };
    let typed = |text| lag(Specimen::Bar, &Programme::parse(text).unwrap());
    let behind_load = Lag { behind_load: true, behind_temperature: false };
    let (under_load, _) = lag(Specimen::Bar, &Demonstration::Superelasticity.programme());
    assert_eq!(under_load, behind_load);
    let (quickly_pulled, _) = typed("0.6 grip=0 100; 0.6 grip=1.4 8000");
    assert_eq!(quickly_pulled, behind_load);
    let (fast_lag, fast) = typed("-1 0 4000; 1 0 4000");
    let (slow_lag, slow) = typed("0 0 2000; -1 0 20000; 1 0 40000");
    assert_eq!(fast_lag, Lag { behind_load: false, behind_temperature: true });
    assert_eq!(slow_lag, Lag::default());
    let TransformationTemperatures { ms, mf, r#as, af } = slow;
    let is_ordered = mf < ms && ms < Some(0.0) && mf < r#as && r#as < af && ms < af;
    assert!(mf.is_some() && is_ordered, "{slow:?}");
    assert!(fast.mf < mf, "{fast:?} against {slow:?}");
    assert!(fast.af > af, "{fast:?} against {slow:?}");
}

#[test]
fn a_run_that_is_steered_and_wound_back_ends_as_its_written_programme_does() {
    let crystal = Crystal::new(&setup(Specimen::Bar, 0.3)).unwrap();
    let first = Conditions::HOT;
    let mut run = Run::new(crystal.clone());
    let mut programme = Programme::parse("0.1 0.07 1111").unwrap();
    for (step, temperature, load) in
        [(530, -0.93, 0.0), (4321, -0.5, 0.333), (6000, 0.9, 0.1), (2950, -1.0, 0.2)]
    {
        run.seek(&programme, step, &(), |_| ()).unwrap();
        programme.cut_after(first, step);
        programme.approach(first, Conditions::loaded(temperature, load));
        programme.wait(first, 700);
    }
    run.seek(&programme, u32::MAX, &(), |_| ()).unwrap();
    let mut fresh = crystal;
    for Segment { end, steps } in Programme::parse(&programme.to_string()).unwrap().0 {
        fresh.advance(leg(end.temperature, end.load, steps)).unwrap();
    }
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
fn a_bad_programme_names_its_leg() {
    for (text, expected) in [
        ("-1 0 100; -1 0", "is leg 2, and is not three numbers"),
        ("-1 0 100;; 2 0 100", "the temperature of leg 2: “2” is out of range"),
        ("0 nan 5", "the load of leg 1"),
        ("0 grip=2 5", "the grip of leg 1: “2” is out of range"),
        ("0 grip=7% 5", "is in per cent"),
        ("0 0 1; 0 0 1; 0 0 2,5", "the steps of leg 3: “2,5” is not a whole number"),
        ("0 0 1500000; 0 0 1500000", "leg 2 passes the limit of 2,000,000 steps"),
    ] {
        let message = Programme::parse(text).unwrap_err().to_string();
        assert!(message.contains(expected), "{message}");
    }
    let loaded = Programme::parse("−1, 0, 12,000\n-1 0,3 1e3;").unwrap();
    assert_eq!(loaded.0, [leg(-1.0, 0.0, 12_000), leg(-1.0, 0.3, 1000)].map(Segment::from));
    assert!(loaded.check(Specimen::Grain).unwrap_err().to_string().starts_with("leg 2 has a load"));
    let huge = Setup { delta: 0.01, ..setup(Specimen::Interface, 4.0) };
    assert!(Crystal::new(&huge).unwrap_err().to_string().contains("the limit is 1,500,000"));
}
