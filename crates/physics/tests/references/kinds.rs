//! Every kind of needle over the range of the sliders, and its errors and their estimate against
//! converged references, some of which had no part in the design of the estimate.

use needles_physics::solve::Solver;
use needles_physics::{Element, Needle, Solution, Status, solve};
use serde::Deserialize;

use crate::{case, needle, relative_error, rows, solved, two_digits};

const ENDS: &str = include_str!("../../../../tests/data/ends.csv");
const HELD_OUT: &str = include_str!("../../../../tests/data/held-out.csv");

#[derive(Debug, Deserialize)]
struct Reference {
    needle: String,
    delta: f64,
    theta: f64,
    fork_length: Option<f64>,
    c11: f64,
    c12: f64,
    c44: f64,
    energy: f64,
    needle_length: Option<f64>,
    taper_length: Option<f64>,
    halfway: Option<f64>,
    tip_gap: Option<f64>,
}

/// A solution's length, the true one, and the estimated error.
struct Length {
    ours: f64,
    truth: f64,
    estimate: f64,
}

impl Reference {
    fn of_kind(table: &str, kind: &str) -> Vec<Self> {
        let mut rows: Vec<Self> = rows(table);
        rows.retain(|row| row.needle == kind);
        assert!(!rows.is_empty(), "there is no {kind} row");
        rows
    }

    /// A blunt end has none.
    fn length(&self, solution: &Solution) -> Option<Length> {
        let error = solution.error.expect("the neighbouring levels converge");
        if let Some(truth) = self.needle_length {
            let ours = solution.shape.needle_length;
            return Some(Length { ours, truth, estimate: error.needle_length });
        }
        let truth = self.taper_length?;
        let ours = solution.measures.taper_length.expect("it tapers");
        Some(Length { ours, truth, estimate: error.taper_length })
    }

    /// The lesser ratio of estimated to true error, of E and of the length.
    fn coverage(&self, solution: &Solution) -> f64 {
        let estimate = solution.error.expect("the neighbouring levels converge");
        let energy = solution.paper_energy().expect("it is the paper's material");
        let of_energy = estimate.energy / relative_error(self.energy, energy);
        let of_length =
            self.length(solution).map_or(f64::INFINITY, |Length { ours, truth, estimate }| {
                estimate / relative_error(truth, ours)
            });
        of_energy.min(of_length)
    }

    fn solve(&self, element: Element, level: u8) -> Solution {
        let solution = solved(|p| {
            p.needle = needle(&self.needle);
            p.delta = self.delta;
            p.theta = self.theta;
            p.fork_length = self.fork_length;
            p.material.c11 = self.c11;
            p.material.c12 = self.c12;
            p.material.c44 = self.c44;
            (p.element, p.level) = (element, level);
        });
        assert!(solution.is_converged(), "level {level}: {self:?}");
        solution
    }
}

/// The relative error, which is zero if neither value is there. One alone fails the test.
fn optional_error(value: Option<f64>, expected: Option<f64>) -> f64 {
    assert_eq!(value.is_some(), expected.is_some());
    value.zip(expected).map_or(0.0, |(value, expected)| relative_error(value, expected))
}

/// What "The other kinds" of `docs/validation.md` rests on: the worst errors in E, the taper length,
/// halfway and the gap between the tips. What a kind lacks has no error.
const STATED: [(&str, u8, [f64; 4]); 8] = [
    ("free", 4, [5.0e-4, 3.6e-4, 1.0e-3, 0.0]),
    ("free", 7, [2.1e-5, 2.4e-5, 1.2e-5, 0.0]),
    ("reverse", 4, [3.9e-4, 6.8e-4, 1.8e-3, 0.0]),
    ("reverse", 7, [1.0e-5, 1.6e-5, 1.9e-4, 0.0]),
    ("forked", 4, [8.5e-4, 7.5e-4, 1.4e-3, 1.6e-3]),
    ("forked", 7, [2.9e-5, 3.3e-5, 7.2e-5, 3.0e-5]),
    ("blunt", 4, [7.2e-4, 0.0, 0.0, 0.0]),
    ("blunt", 7, [6.5e-5, 0.0, 0.0, 0.0]),
];

#[test]
fn every_kind_has_the_errors_that_the_manual_states() {
    for (kind, level, stated) in STATED {
        for row in Reference::of_kind(ENDS, kind) {
            let solution = row.solve(Element::Cubic, level);
            let measures = solution.measures;
            let errors = [
                optional_error(solution.paper_energy(), Some(row.energy)),
                optional_error(measures.taper_length, row.taper_length),
                optional_error(measures.halfway, row.halfway),
                optional_error(measures.tip_gap, row.tip_gap),
            ];
            let is_met =
                errors.into_iter().zip(stated).all(|(error, most)| two_digits(error) <= most);
            assert!(is_met, "{errors:?} at level {level}: {row:?}");
        }
    }
}

#[test]
fn the_error_estimate_is_at_least_the_error() {
    for row in rows::<Reference>(ENDS) {
        for level in 2..=6 {
            let ratio = row.coverage(&row.solve(Element::Cubic, level));
            assert!(ratio >= 1.0, "{ratio} at level {level}: {row:?}");
        }
    }
}

/// Checks one kind for "Held-out cases" of `docs/validation.md`: the worst errors in E and
/// in the length at level 4, and the least ratio of estimate to error at each level from 2 up.
fn check_held_out(kind: &str, element: Element, worst: [f64; 2], least_ratios: &[f64]) {
    for row in Reference::of_kind(HELD_OUT, kind) {
        for (level, &least) in (2..).zip(least_ratios) {
            let solution = row.solve(element, level);
            let ratio = row.coverage(&solution);
            assert!(
                ratio >= 1.0 && two_digits(ratio) >= least,
                "{ratio} at level {level}: {row:?}"
            );
            if level == 4 {
                let length = row
                    .length(&solution)
                    .map_or(0.0, |length| relative_error(length.ours, length.truth));
                let errors = [optional_error(solution.paper_energy(), Some(row.energy)), length]
                    .map(two_digits);
                assert!(errors[0] <= worst[0] && errors[1] <= worst[1], "{errors:?}: {row:?}");
            }
        }
    }
}

#[test]
fn the_error_estimate_covers_the_held_out_cases_of_every_kind() {
    check_held_out("paper", Element::Cubic, [1.6e-4, 3.3e-4], &[1.3, 2.4, 5.0, 3.8, 2.5, 5.9]);
    check_held_out("paper", Element::Triangles, [0.38, 0.44], &[1.1, 1.2, 1.6, 1.9]);
    check_held_out("free", Element::Cubic, [7.3e-4, 1.7e-4], &[1.2, 2.2, 4.9, 3.1, 2.2, 4.2]);
    check_held_out("reverse", Element::Cubic, [1.7e-4, 5.2e-4], &[2.1, 2.3, 2.6, 3.1, 2.5, 4.8]);
    check_held_out("forked", Element::Cubic, [1.3e-3, 1.7e-3], &[1.1, 1.5, 1.5, 2.5, 1.6, 2.3]);
    check_held_out("blunt", Element::Cubic, [6.3e-4, 0.0], &[1.2, 2.6, 13.0, 2.6, 5.7, 2.4]);
}

/// δ and θ at these shares of their two sliders.
fn sliders(shares: [f64; 2]) -> (f64, f64) {
    ((0.01 * 30_f64.powf(shares[0])).min(0.3), (0.05 + 0.9 * shares[1]).min(0.95))
}

/// Solves 20 × 20 places of the sliders. Wherever the reference program converges, so must ours.
/// Returns the solutions that did not converge.
fn check_grid(needle: Needle, is_confirmed: fn(f64, f64) -> bool) -> Vec<Solution> {
    let mut failures = Vec::new();
    for place in (0..20).flat_map(|i| (0..20).map(move |j| [i, j])) {
        let (delta, theta) = sliders(place.map(|k| f64::from(k) / 19.0));
        let parameters = case(|p| {
            p.needle = needle;
            p.delta = delta;
            p.theta = theta;
        });
        let solution = solve(&parameters);
        let faces = solution.faces(200);
        assert!(solution.energy > 0.0 && solution.bending_degrees.is_finite(), "{solution:?}");
        assert_eq!(
            solution.measures.taper_length.is_some_and(f64::is_finite),
            needle != Needle::Blunt
        );
        assert!(solution.is_converged() || !is_confirmed(delta, theta), "{solution:?}");
        if !solution.is_converged() {
            failures.push(solution.solution);
        }

        let (bottom, top) = (&faces[0].reference, &faces[faces.len() - 1].reference);
        for ([_, low], [_, high]) in bottom.iter().zip(top) {
            assert!((-1e-9..1.0).contains(&(high - low)), "faces cross: {solution:?}");
        }
        if let [_, lower, upper, _] = &faces[..] {
            let mut gaps = lower.reference.iter().zip(&upper.reference).map(|(a, b)| b[1] - a[1]);
            assert!(gaps.all(|gap| gap > -1e-9), "prongs cross: {solution:?}");
        }
    }
    failures
}

#[test]
fn a_free_needle_converges_over_the_sliders() {
    check_grid(Needle::Free, |_, _| true);
}

#[test]
fn a_reverse_needle_converges_unless_it_is_a_thousand_periods_long() {
    let failures = check_grid(Needle::Reverse, |delta, theta| delta * (1.0 - theta) >= 0.002);
    let is_stated = |&Solution { parameters, status, .. }: &Solution| {
        let (delta, theta) = (parameters.delta, parameters.theta);
        status == Status::Stalled && delta * (1.0 - theta) < 0.0011
    };
    assert!(failures.len() <= 6 && failures.iter().all(is_stated), "{failures:?}");
}

#[test]
fn a_fork_converges_unless_it_is_thick() {
    let failures = check_grid(Needle::Forked, |_, theta| theta <= 0.6);
    let is_stated = |&Solution { parameters, status, .. }: &Solution| {
        let (delta, theta) = (parameters.delta, parameters.theta);
        matches!(status, Status::FacesMeet { .. }) && theta > 0.75 && delta > 0.14
    };
    assert!(failures.len() <= 15 && failures.iter().all(is_stated), "{failures:?}");
}

#[test]
fn a_blunt_end_converges_over_the_sliders() {
    check_grid(Needle::Blunt, |_, _| true);
}

#[test]
fn the_best_needle_converges_wherever_both_of_its_kinds_do() {
    check_grid(Needle::Best, |delta, theta| delta * (1.0 - theta) >= 0.002);
}

#[test]
fn a_fork_whose_prongs_would_cross_says_so() {
    let solution = solve(&case(|p| {
        p.needle = Needle::Forked;
        p.delta = 0.3;
        p.theta = 0.95;
    }));
    assert!(matches!(solution.status, Status::FacesMeet { .. }), "{solution:?}");
}

#[test]
fn a_cell_too_short_for_held_faces_names_a_length_that_does() {
    for needle in [Needle::Free, Needle::Reverse, Needle::Forked] {
        let in_cell = |length| {
            solve(&case(|p| {
                p.needle = needle;
                p.cell_length = length;
            }))
        };
        let short = in_cell(Some(14.5));
        assert!(matches!(short.status, Status::CellTooShort { .. }), "{short:?}");
        let enough = in_cell(short.sufficient_cell_length());
        assert!(enough.is_converged());
        assert!(relative_error(enough.energy, in_cell(None).energy) < 1e-4);
    }
}

/// Solves at the fractions `i/last` and `j/last` of the two sliders, and checks the answer.
fn check_place(element: Element, level: u8, (i, j): (u8, u8), last: u8) -> Solution {
    let (delta, theta) = sliders([i, j].map(|k| f64::from(k) / f64::from(last)));
    let solution = solved(|p| {
        p.element = element;
        p.level = level;
        p.delta = delta;
        p.theta = theta;
    });
    let shape = solution.shape;
    let numbers =
        [Some(solution.energy), shape.tip_offset, shape.curvature_top, shape.curvature_bottom];
    assert!(numbers.iter().all(|number| number.is_some_and(f64::is_finite)), "{solution:?}");
    match solution.status {
        Status::Converged | Status::Unconfirmed if element == Element::Cubic && delta <= 0.2 => {
            assert!((0.5..0.75).contains(&(shape.needle_length * delta)), "{solution:?}");
        }
        Status::Converged | Status::Unconfirmed => {}
        Status::Collapsed => assert!(delta > 0.2, "{solution:?}"),
        _ => panic!("{solution:?}"),
    }
    solution
}

/// Checks the length against the bottom of the parabola through three energies at held lengths,
/// on a finer mesh.
fn assert_least_energy(found: &Solution) {
    const STEP: f64 = 0.02;
    let mut solver = Solver::default();
    let [shorter, same, longer] = [-STEP, 0.0, STEP].map(|step| {
        let length = Some(found.shape.needle_length * step.exp());
        let held = found.parameters.with(|p| {
            p.needle_length = length;
            p.level = 5;
        });
        let held = held.expect("the case is valid");
        solver.solve_quickly(&held, &()).expect("nothing cancels it").energy
    });
    let offset = STEP * (shorter - longer) / (2.0 * (shorter - 2.0 * same + longer));
    // The parabola itself is off by up to this much.
    let allowed = 5e-4 + found.error.expect("the neighbouring levels converge").needle_length;
    assert!(
        shorter + longer > 2.0 * same && offset.abs() < allowed,
        "off by {offset:e}: {found:?}"
    );
}

#[test]
fn a_grid_of_30_by_30_has_least_energies_and_collapses_only_in_its_corner() {
    let mut collapsed = Vec::new();
    for (i, j) in (0..30).flat_map(|i| (0..30).map(move |j| (i, j))) {
        let solution = check_place(Element::Cubic, 4, (i, j), 29);
        if solution.status == Status::Collapsed {
            collapsed.push((i, j));
        } else if i % 3 == 0 && j % 3 == 0 {
            assert_least_energy(&solution);
        }
    }
    assert_eq!(collapsed, [(28, 29), (29, 24), (29, 25), (29, 26), (29, 27), (29, 28), (29, 29)]);
}

#[test]
fn corners_and_edges_solve_on_every_level() {
    let cubics = (2..=7).map(|level| (Element::Cubic, level));
    for (element, level) in cubics.chain((2..=5).map(|level| (Element::Triangles, level))) {
        for point in (0..4).flat_map(|k| [(k, 0), (4, k), (4 - k, 4), (0, 4 - k)]) {
            check_place(element, level, point, 4);
        }
    }
}

#[test]
fn a_thick_needle_with_a_large_shear_collapses() {
    assert_eq!(solved(|p| (p.delta, p.theta) = (0.3, 0.9)).status, Status::Collapsed);
}

#[test]
fn a_short_cell_names_a_length_that_does() {
    for (delta, theta, length, held) in [
        (0.05, 0.25, 14.5, None),
        (0.1, 0.9, 4.0, None),
        (0.01, 0.5, 14.5, None),
        (0.1, 0.25, 8.0, None),
        (0.1, 0.25, 14.5, Some(13.0)),
    ] {
        let in_cell = |length| {
            solved(|p| {
                p.delta = delta;
                p.theta = theta;
                p.cell_length = length;
                p.needle_length = held;
            })
        };
        let short = in_cell(Some(length));
        assert!(matches!(short.status, Status::CellTooShort { .. }), "{short:?}");
        assert!(short.sufficient_cell_length() > Some(length));
        assert!(in_cell(short.sufficient_cell_length()).is_converged());
    }
}
