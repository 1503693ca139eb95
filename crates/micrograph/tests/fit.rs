//! The fit, on simulated pictures whose true parameters are known.

use std::f64::consts::TAU;
use std::sync::atomic::{AtomicUsize, Ordering};

use base::picture::{Picture, Raster};
use base::watch::Until;
use needles_micrograph::{
    FITTED_KINDS, Fit, FitRequest, Marks, PlacedNeedle, Simulation, Summary, Verdict, fit,
};
use physics::model::Vec2;
use physics::{Material, Needle, Parameters};
use test_support::assert_close;

fn case(needle: Needle, delta: f64, theta: f64) -> Parameters {
    Parameters::default()
        .with(|p| {
            p.needle = needle;
            p.delta = delta;
            p.theta = theta;
        })
        .expect("the case is valid")
}

fn fitted(picture: &Picture, marks: Marks, kinds: &[Needle]) -> Fit {
    let request = FitRequest { marks, kinds: kinds.to_vec(), material: Material::default() };
    fit(picture, &request, &(), &drop).expect("nothing cancels it")
}

/// Any angle, hand and contrast, in a picture that just holds the taper.
fn random_simulation(seed: u64) -> Simulation {
    let mut random = fastrand::Rng::with_seed(seed);
    let mut between = |low: f64, high: f64| low + (high - low) * random.f64();
    let needle = [Needle::Free, Needle::Paper, Needle::Reverse][seed as usize % 3];
    let (delta, theta, periods) = if needle == Needle::Reverse {
        (between(0.1, 0.22), between(0.35, 0.65), 4.2)
    } else {
        (between(0.05, 0.22), between(0.18, 0.5), 1.4)
    };
    let period = between(20.0, 36.0);
    let contrast = between(0.15, 0.4);
    let (light, dark) = (0.45 + contrast / 2.0, 0.45 - contrast / 2.0);
    Simulation {
        parameters: case(needle, delta, theta),
        size: [(period * (periods / delta + 7.0)) as usize; 2],
        period,
        unevenness: between(0.0, 0.15),
        angle: between(0.0, TAU),
        hand: between(-1.0, 1.0).signum(),
        greys: if between(0.0, 1.0) < 0.5 { [light, dark] } else { [dark, light] },
        blur: between(0.6, 1.8),
        noise: contrast * between(0.03, 0.5),
        seed,
    }
}

/// The mean distance between neighbours in a row of five.
fn true_spacing(row: &[PlacedNeedle]) -> f64 {
    row[0].period * (row[4].tip - row[0].tip).norm() / row[0].to_next().norm() / 4.0
}

/// Each mark up to 3 pixels off.
fn clicked(mut marks: Marks, seed: u64) -> Marks {
    let mut random = fastrand::Rng::with_seed(seed);
    for mark in marks.tips.iter_mut().chain(&mut marks.toward) {
        *mark += Vec2::from_fn(|_, _| 6.0 * random.f64() - 3.0);
    }
    marks
}

#[test]
fn the_true_delta_lies_within_twice_the_stated_uncertainty() {
    const COUNT: usize = 45;
    // For each picture: the miss and the uncertainty of δ, as shares of it.
    let outcome = |seed| {
        let simulation = random_simulation(seed);
        let truth = simulation.parameters;
        let (micrograph, marks, needles) = simulation.run();
        let fit = fitted(&micrograph.picture, clicked(marks, seed), &[truth.needle]);
        let Summary { delta, theta, period, .. } =
            fit.summary.unwrap_or_else(|| panic!("seed {seed}: {:?}", fit.verdict));
        assert!(
            (period.value - true_spacing(&needles)).abs() < 3.0 * period.error,
            "seed {seed}: {period}"
        );
        assert_eq!(fit.needles[0].placed.hand, simulation.hand, "seed {seed}");
        assert!((theta.value - truth.theta).abs() < 4.0 * theta.error, "seed {seed}: θ = {theta}");
        [(delta.value - truth.delta).abs(), delta.error].map(|part| part / truth.delta)
    };
    let outcomes: Vec<_> = (0..COUNT as u64).map(outcome).collect();
    let hits = outcomes.iter().filter(|[miss, error]| *miss < 2.0 * error).count();
    // A vast uncertainty would cover anything.
    let sharp = outcomes.iter().filter(|[_, error]| *error < 0.03).count();
    println!(
        "of {COUNT}, {hits} are within twice their uncertainty, and {sharp} have one under 3 %"
    );
    assert_eq!(hits, COUNT);
    assert!(sharp >= 35, "{sharp}");
}

#[test]
fn the_right_kind_wins_and_each_needle_has_its_own_period() {
    for seed in 3..6 {
        let simulation = Simulation { noise: 0.02, unevenness: 0.15, ..random_simulation(seed) };
        let (micrograph, mut marks, mut needles) = simulation.run();
        let spacing = true_spacing(&needles);
        marks.tips.swap(1, 3);
        needles.swap(1, 3);
        let fit = fitted(&micrograph.picture, marks, &FITTED_KINDS);
        assert_eq!((fit.kind, fit.rivals.len()), (simulation.parameters.needle, 2));
        for (found, truth) in fit.needles.iter().zip(&needles) {
            assert_close(found.placed.period, truth.period, 0.01);
            let thickness = |x: f64| truth.geometry().thickness(x * truth.period) / truth.period;
            assert!(found.thickness.len() > 15);
            assert!(found.thickness.iter().all(|at| (at.y - thickness(at.x)).abs() < 0.025));
        }
        assert_close(fit.summary.unwrap().period.value, spacing, 0.003);
        let tilt = fit.summary.unwrap().tilt_delta;
        assert!((tilt.value - simulation.parameters.delta).abs() < 3.0 * tilt.error, "{tilt}");
        assert!(fit.kind == Needle::Reverse || tilt.error < 0.05 * tilt.value);
    }
}

#[test]
fn noise_and_plain_stripes_give_no_fit() {
    let mut random = fastrand::Rng::with_seed(7);
    let noise: Vec<_> = (0..600 * 400).map(|_| random.f64()).collect();
    let stripes =
        |at: usize, thickness| f64::from((at / 600 + 4) % 30 < thickness) + 0.3 * noise[at];
    let pictures: [&dyn Fn(usize) -> f64; 5] = [
        &|at| noise[at],
        &|at| noise[at / 2400 * 600 + at % 600 / 4],
        &|_| 1.0,
        &|at| stripes(at, 8),
        &|at| stripes(at, 15),
    ];
    for (index, grey) in pictures.into_iter().enumerate() {
        let picture = Picture::new(Raster::quantised(600, 400, grey), None);
        let tips = (0..4).map(|k| Vec2::new(150.0, 150.0 + 30.0 * f64::from(k))).collect();
        let marks = Marks { tips, toward: Some(Vec2::new(400.0, 150.0)) };
        for kind in FITTED_KINDS {
            let fit = fitted(&picture, marks.clone(), &[kind]);
            let is_striped = index >= 3;
            let is_refused = matches!(fit.verdict, Verdict::NoNeedles(_))
                || (is_striped && matches!(fit.verdict, Verdict::NoTaper(_)));
            assert!(is_refused, "{index}, {kind:?}: {:?}", fit.verdict);
            assert!(fit.summary.is_none(), "{index}, {kind:?}");
        }
    }
}

#[test]
fn a_picture_that_cannot_support_a_fit_says_why() {
    let example = Simulation { angle: 0.0, ..Simulation::example() };
    let verdict = |simulation: Simulation, change: fn(&mut Marks)| {
        let (micrograph, mut marks, _) = simulation.run();
        change(&mut marks);
        fitted(&micrograph.picture, marks, &[Needle::Free]).verdict
    };
    assert_eq!(verdict(example, |_| ()), Verdict::Holds);
    assert_eq!(verdict(example, |marks| marks.tips.truncate(2)), Verdict::Holds);
    assert_eq!(
        verdict(example, |marks| marks.tips = vec![marks.tips[0], marks.tips[2], marks.tips[4]]),
        Verdict::NotNeighbours([2, 3])
    );
    assert!(matches!(verdict(example, |marks| marks.tips[1].x = -5.0), Verdict::BadMarks(_)));
    let twice = verdict(example, |marks| marks.tips[1] = marks.tips[0]);
    assert!(matches!(twice, Verdict::BadMarks(_)));
    assert_eq!(verdict(Simulation { period: 7.0, blur: 0.5, ..example }, |_| ()), Verdict::TooThin);
    let steep = Simulation { parameters: case(Needle::Free, 0.3, 0.25), ..example };
    assert!(matches!(verdict(steep, |_| ()), Verdict::AtLimit('δ', _)));
    assert_eq!(verdict(example, |marks| marks.tips[3].x += 80.0), Verdict::Staggered(4));
    let off_layer =
        verdict(example, |marks| marks.toward = marks.toward.map(|far| far + Vec2::new(0.0, 20.0)));
    assert_ne!(off_layer, Verdict::Holds);

    let (micrograph, mut marks, needles) = example.run();
    let whole = micrograph.picture.raster(0);
    let width = (marks.tips[0].x + 0.7 * needles[0].taper()[1]) as usize;
    let cropped = Raster::quantised(width, whole.height, |at| {
        f64::from(whole.greys[at / width * whole.width + at % width]) - whole.zero
    });
    marks.toward = marks.toward.map(|far| far.lerp(&marks.tips[0], 0.35));
    let verdict = fitted(&Picture::new(cropped, None), marks, &[Needle::Free]).verdict;
    assert!(matches!(verdict, Verdict::LeavesPicture(_)), "{verdict:?}");
}

/// Level layers 40 pixels apart and 10 thick, whose tips lie at these x. They taper over this length.
fn wedges(tips: [f64; 3], length: f64) -> (Picture, Marks) {
    let mut random = fastrand::Rng::with_seed(3);
    let noise: Vec<_> = (0..600 * 300).map(|_| 0.1 * random.f64()).collect();
    let tips: Vec<_> = (0..3).map(|k| Vec2::new(tips[k], 110.0 + 40.0 * k as f64)).collect();
    let grey = |at: usize| {
        let point = Vec2::new((at % 600) as f64 + 0.5, (at / 600) as f64 + 0.5);
        let cover = |tip: &Vec2| {
            let half = 5.0 * ((point.x - tip.x) / length).clamp(0.0, 1.0);
            (half + 0.5 - (point.y - tip.y).abs()).clamp(0.0, (2.0 * half).min(1.0))
        };
        noise[at] + tips.iter().map(cover).sum::<f64>()
    };
    let picture = Picture::new(Raster::quantised(600, 300, grey), None);
    (picture, Marks { tips, toward: Some(Vec2::new(560.0, 110.0)) })
}

#[test]
fn needles_that_are_not_the_theorys_case_are_measured_and_give_no_delta() {
    let cases = [
        ([100.0, 220.0, 90.0], 150.0, "staggered"),
        ([60.0, 110.0, 160.0], 150.0, "not-square"),
        ([100.0, 125.0, 150.0], 150.0, "not-square"),
        ([100.0; 3], 2.0, "no-taper"),
    ];
    for (tips, length, status) in cases {
        let (picture, marks) = wedges(tips, length);
        let fit = fitted(&picture, marks, &[Needle::Free]);
        assert_eq!((fit.verdict.word(), fit.summary.is_none()), (status, true), "{tips:?}");
        assert_close(fit.survey.period.unwrap().value, 40.0, 0.005);
        assert_close(fit.survey.theta.unwrap().value, 0.25, 0.05);
    }
}

#[test]
fn a_fit_streams_its_iterates_and_stops_when_it_is_cancelled() {
    let (micrograph, marks, _) = Simulation::example().run();
    let request = FitRequest { marks, kinds: vec![Needle::Free], material: Material::default() };
    let count = AtomicUsize::new(0);
    let seen = || count.load(Ordering::Relaxed);
    let show = |needles: Vec<_>| _ = count.fetch_add(needles.len() / 5, Ordering::Relaxed);
    assert!(fit(&micrograph.picture, &request, &Until(|| seen() == 3), &show).is_err());
    assert_eq!(seen(), 3);
}
