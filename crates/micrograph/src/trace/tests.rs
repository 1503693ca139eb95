//! Pictures with the flaws of real ones, whose needles do not come from the solver.

use nalgebra::Vector3;
use physics::model::Vec2;
use test_support::assert_close;

use super::strip::Pixels;
use super::taper::TipShape;
use super::*;
use crate::estimate::Estimate;
use crate::simulate::Simulation;

const SIDE: usize = 520;
const LENGTH: f64 = 300.0;

struct Drawn(Vec<Vector3<f64>>);

impl Pixels for Drawn {
    fn colour(&self, column: usize, row: usize) -> Option<Vector3<f64>> {
        (column < SIDE && row < SIDE).then(|| self.0[row * SIDE + column])
    }
}

#[derive(Clone, Copy)]
struct Truth {
    line: Line,
    width: f64,
    taper: f64,
}

/// A stripe with soft faces, at a distance `y` from its middle.
fn stripe(y: f64, half_width: f64, sharpness: f64) -> f64 {
    let step = |distance: f64| 1.0 / (1.0 + (-sharpness * distance).exp());
    step(y + half_width) - step(y - half_width)
}

fn draw(colour: impl FnMut(Vec2) -> Vector3<f64>) -> Drawn {
    let centre = |at| Vec2::new((at % SIDE) as f64 + 0.5, (at / SIDE) as f64 + 0.5);
    Drawn((0..SIDE * SIDE).map(centre).map(colour).collect())
}

/// Three bent needles with staggered tips and unequal widths, whose contrast fades toward the tips.
/// Some pictures have dark walls, and all have a shading, cracks, a drawn circle and noise. The tips
/// go as a sine, which is none of the shapes that are fitted.
fn flawed(seed: u64) -> (Drawn, Vec<Truth>, f64) {
    let mut random = fastrand::Rng::with_seed(seed);
    let mut between = |low: f64, high: f64| low + (high - low) * random.f64();
    let angle = between(0.0, 6.3);
    let period = between(30.0, 55.0);
    let blur = between(0.6, 1.3);
    let bend = between(-6.0, 6.0);
    let sign = between(-1.0, 1.0).signum();
    let wall = between(-0.4, 0.4).max(0.0);
    let noise = between(0.03, 0.2);
    let fading = between(0.0, 0.35);
    let along = Vec2::new(angle.cos(), angle.sin());
    let centre = Vec2::repeat(SIDE as f64 / 2.0);
    let frame = Line([centre - LENGTH / 2.0 * along, centre + LENGTH / 2.0 * along]);
    let middle = |x: f64| bend * (1.0 - x / 170.0).max(0.0).powi(2);
    // The place across, the tip, the width and the length of each.
    let needles = [-1.0, 0.0, 1.0]
        .map(|k| [k * period, between(-20.0, 30.0), between(7.0, 15.0), between(90.0, 170.0)]);
    let cracks =
        [(); 3].map(|()| (frame.point(between(20.0, 280.0), 0.0), angle + between(0.7, 2.4)));
    let circle = frame.point(between(0.0, 100.0), 0.0);
    let truths: Vec<_> = needles
        .iter()
        .map(|&[across, tip, width, length]| {
            let ends =
                [tip, LENGTH].map(|x| frame.point(x, across + middle(x) + between(-1.5, 1.5)));
            let taper = length * (0.9_f64.asin() - 0.1_f64.asin()) / std::f64::consts::FRAC_PI_2;
            Truth { line: Line(ends), width, taper }
        })
        .collect();
    let picture = draw(|point| {
        let (x, y) = (along.dot(&(point - frame.start())), along.perp(&(point - frame.start())));
        let cover = |&[across, tip, width, length]: &[f64; 4]| {
            let half = width / 2.0
                * (((x - tip) / length).clamp(0.0, 1.0) * std::f64::consts::FRAC_PI_2).sin();
            let y = y - across - middle(x);
            if y.abs() > 16.0 {
                0.0
            } else {
                stripe(y, half, 1.7 / blur) - wall * stripe(y, (half - 2.0).max(0.0), 1.7 / blur)
            }
        };
        let mut grey =
            sign * (1.0 - fading * (1.0 - x / LENGTH)) * needles.iter().map(cover).sum::<f64>()
                + point.x / 600.0;
        let crosses = |at: &Vec2, angle: f64| {
            Vec2::new(angle.cos(), angle.sin()).perp(&(point - at)).abs() < 1.0
        };
        grey -= cracks.iter().filter(|(at, angle)| crosses(at, *angle)).count() as f64;
        let is_on_circle = ((point - circle).norm() - 130.0).abs() < 1.5;
        let grey = if is_on_circle { 3.0 } else { grey + noise * between(-1.7, 1.7) };
        Vector3::x() * grey
    });
    (picture, truths, period)
}

#[test]
fn flawed_needles_are_measured_within_their_uncertainties() {
    const WIDTH: usize = 0;
    const TAPER: usize = 1;
    const PERIOD: usize = 2;
    let mut covered = [(0, 0); 3];
    let mut check = |kind: usize, found: Estimate, truth: f64, slack: f64, seed: u64| {
        assert!((found.value / truth - 1.0).abs() < slack, "seed {seed}: {found} against {truth}");
        let (hits, count) = &mut covered[kind];
        *hits += usize::from((found.value - truth).abs() < 2.0 * found.error);
        *count += 1;
    };
    for seed in 1000..1040 {
        let (picture, truths, period) = flawed(seed);
        let lines: Vec<_> = truths.iter().map(|truth| truth.line).collect();
        let survey = Survey::new(&picture, &lines, &[], None);
        check(PERIOD, survey.period.unwrap(), period, 0.02, seed);
        for (trace, truth) in survey.traces.iter().zip(truths) {
            let taper =
                trace.tapering().unwrap_or_else(|| panic!("seed {seed}: {:?}", trace.finding));
            check(WIDTH, taper.width, truth.width, 0.12, seed);
            check(TAPER, taper.length, truth.taper, 0.25, seed);
        }
    }
    // Two standard uncertainties should cover 95 in 100. With so few cases, that may come out as 90.
    assert!(covered.iter().all(|(hits, count)| 10 * hits >= 9 * count), "{covered:?}");
}

#[test]
fn lines_that_skip_a_needle_or_share_one_give_no_spacing() {
    let (picture, truths, _) = flawed(3);
    let obstacle = |lines: [usize; 2]| {
        Survey::new(&picture, &lines.map(|k| truths[k].line), &[], None).obstacle
    };
    assert_eq!(
        [[0, 2], [1, 1], [2, 1]].map(obstacle),
        [Some(Obstacle::Skipped([1, 2])), Some(Obstacle::SameNeedle([1, 2])), None]
    );
}

#[test]
fn the_bend_of_an_arc_is_the_turn_of_its_tangent() {
    // It sags by 6 pixels, so from its right end to its left one it turns clockwise on the screen.
    let picture = draw(|point| {
        let y = point.y - 266.0 + 6.0 * ((point.x - 250.0) / 150.0).powi(2);
        Vector3::x() * stripe(y, 5.0, 2.0)
    });
    let bend = Trace::new(&picture, &[], LEVEL).bend.unwrap();
    assert!((bend.value - 2.0 * 0.08_f64.atan().to_degrees()).abs() < 0.6, "{bend}");
}

#[test]
fn a_neighbour_is_offered_on_each_side_and_one_needle_has_no_spacing() {
    let (picture, truths, _) = flawed(3);
    let survey = Survey::new(&picture, &[truths[1].line], &[], None);
    let offered = survey.neighbours(&picture);
    assert!(survey.period.is_none());
    assert!(survey.theta.is_none());
    assert_eq!(offered.len(), 2);
    for (line, truth) in offered.iter().zip([truths[0], truths[2]]) {
        assert!((line.end() - truth.line.end()).norm() < 8.0);
    }
}

#[test]
fn bent_needles_at_a_block_are_followed_into_their_tips_from_lines_that_run_beside_them() {
    let (example, _, needles) = Simulation::example().run();
    let lines = [1, 2].map(|k| Line([needles[k].tip, needles[k].tip + Vec2::new(591.0, -83.0)]));
    let survey = Survey::new(&*example.picture, &lines, &[], None);
    assert!(survey.warnings.is_empty(), "{:?}", survey.warnings);
    assert!(survey.period.is_some());
    for (trace, needle) in survey.traces.iter().zip(&needles[1..]) {
        let [start, end] = needle.taper();
        assert_close(trace.tapering().unwrap().length.value, end - start, 0.08);
    }
}

const LEVEL: Line = Line([Vec2::new(100.0, 260.0), Vec2::new(400.0, 260.0)]);

/// A level needle in one channel, from its half thickness at each distance from the tip.
fn plain(channel: usize, half: impl Fn(f64) -> f64) -> Drawn {
    let mut random = fastrand::Rng::with_seed(5);
    draw(|point| {
        let y = point.y - 260.0;
        let half = if point.x < 100.0 { 0.0 } else { half(point.x - 100.0) };
        Vector3::from_fn(|k, _| {
            0.05 * random.f64() + if k == channel { stripe(y, half, 2.0) } else { 0.0 }
        })
    })
}

#[test]
fn it_names_a_clear_shape_even_in_hue_alone_and_refuses_what_is_no_needle() {
    let traced = |picture: Drawn| Trace::new(&picture, &[], LEVEL);
    let straight = traced(plain(2, |x| 7.0 * (x / 150.0).min(1.0))).taper.unwrap();
    assert_eq!(straight.shape, Some(TipShape::Straight));
    assert!((straight.length.value - 120.0).abs() < 8.0, "{straight:?}");
    let exponential = traced(plain(0, |x| 7.0 * (1.0 - (-x / 50.0).exp()))).taper.unwrap();
    assert_eq!(exponential.shape, Some(TipShape::Exponential));
    assert_eq!(traced(plain(0, |_| 5.0)).finding, Finding::NoTaper);
    assert_eq!(traced(plain(0, |_| 0.0)).finding, Finding::NoNeedle);
    assert_eq!(traced(draw(|_| Vector3::zeros())).finding, Finding::NoNeedle);
    let picture = plain(0, |_| 5.0);
    let line = |ends: [[f64; 2]; 2]| Trace::new(&picture, &[], Line(ends.map(Vec2::from))).finding;
    assert_eq!(line([[5.0, 5.0], [5.0, 5.0]]), Finding::TooShort);
    assert_eq!(line([[-900.0, 5.0], [20.0, 5.0]]), Finding::Hidden);
}

#[test]
fn a_mask_keeps_a_blot_out_of_the_measurement() {
    let blotted =
        plain(0, |x| if (240.0..300.0).contains(&x) { 8.0 } else { 5.0 * (x / 100.0).min(1.0) });
    let masks = [Mask { centre: Vec2::new(372.0, 260.0), radius: 38.0 }];
    let trace = Trace::new(&blotted, &masks, LEVEL);
    assert!((trace.width().unwrap().value - 10.0).abs() < 0.3);
    assert!(trace.stations.iter().all(|at| at.along < 240.0));
}

#[test]
fn a_line_that_ends_before_its_needle_is_full_gets_a_warning() {
    let picture = plain(0, |x| 7.0 * (1.0 - (1.0 - x / 150.0).max(0.0).powi(2)));
    let flaw = |length: f64| {
        let line = Line([LEVEL.start(), LEVEL.start() + Vec2::new(length, 0.0)]);
        Trace::new(&picture, &[], line).flaw()
    };
    assert_eq!(flaw(300.0), None);
    for length in [90.0, 120.0, 145.0] {
        assert!(flaw(length).is_some_and(|flaw| flaw.contains("may still widen")), "{length}");
    }
}

/// Two upright needles with sharp faces, which are 3.33 widths apart, bow to one side, and widen evenly from y = 60.
struct Slender {
    width: f64,
    length: f64,
    bow: f64,
}

impl Pixels for Slender {
    fn colour(&self, column: usize, row: usize) -> Option<Vector3<f64>> {
        let along = (row as f64 + 0.5 - 60.0) / self.length;
        let half = self.width / 2.0 * (along / 0.4).clamp(0.0, 1.0);
        let x = column as f64 + 0.5 - 4.0 * self.bow * along * (1.0 - along);
        let cover = |centre: f64| stripe(x - centre, half, 8.0);
        let noise = fastrand::Rng::with_seed((row * 1000 + column) as u64).f64();
        (column < 500)
            .then(|| Vector3::x() * (cover(200.0) + cover(200.0 + self.width / 0.3) + 0.15 * noise))
    }
}

#[test]
fn a_needle_of_hundreds_of_widths_is_measured_as_well_as_a_short_one() {
    for (width, length, bow) in [
        (18.0, 6000.0, 0.0),
        (18.0, 1500.0, 0.0),
        (6.0, 4000.0, 0.0),
        (9.0, 20_000.0, 0.0),
        (30.0, 6000.0, 25.0),
    ] {
        let lines = [200.0, 200.0 + width / 0.3]
            .map(|x| Line([60.0, 60.0 + length].map(|y| Vec2::new(x, y))));
        let survey = Survey::new(&Slender { width, length, bow }, &lines, &[], None);
        assert!(survey.warnings.is_empty(), "{width}, {length}: {:?}", survey.warnings);
        for taper in survey.traces.iter().map(|trace| trace.tapering().unwrap()) {
            assert_close(taper.width.value, width, 0.03);
            assert_close(taper.length.value, 0.32 * length, 0.06);
        }
        assert_close(survey.theta.unwrap().value, 0.3, 0.03);
    }
}
