//! Every place that the sliders reach gives a true answer.

use needles_physics::{Element, Solution, Status, solve};

use crate::solved;

/// Solves at the fractions `i/last` and `j/last` of the two sliders, and checks the answer.
fn check(element: Element, level: u8, (i, j): (u8, u8), last: u8) -> Solution {
    let [along, across] = [i, j].map(|k| f64::from(k) / f64::from(last));
    let (delta, theta) = ((0.01 * 30_f64.powf(along)).min(0.3), (0.05 + 0.9 * across).min(0.95));
    let solution =
        solved(|p| (p.element, p.level, p.delta, p.theta) = (element, level, delta, theta));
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
    let [shorter, same, longer] = [-STEP, 0.0, STEP].map(|step| {
        let length = Some(found.shape.needle_length * step.exp());
        let held = found.parameters.with(|p| (p.needle_length, p.level) = (length, 5));
        solve(&held.expect("the case is valid")).energy
    });
    let off = STEP * (shorter - longer) / (2.0 * (shorter - 2.0 * same + longer));
    // The parabola itself is off by up to this much.
    let allowed = 5e-4 + found.error.expect("the neighbouring levels converge").needle_length;
    assert!(shorter + longer > 2.0 * same && off.abs() < allowed, "off by {off:e}: {found:?}");
}

#[test]
fn a_grid_of_30_by_30_has_least_energies_and_collapses_only_in_its_corner() {
    let mut collapsed = Vec::new();
    for (i, j) in (0..30).flat_map(|i| (0..30).map(move |j| (i, j))) {
        let solution = check(Element::Cubic, 4, (i, j), 29);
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
            check(element, level, point, 4);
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
                (p.delta, p.theta, p.cell_length, p.needle_length) = (delta, theta, length, held)
            })
        };
        let short = in_cell(Some(length));
        assert!(matches!(short.status, Status::CellTooShort { .. }), "{short:?}");
        assert!(short.sufficient_cell_length() > Some(length));
        assert!(in_cell(short.sufficient_cell_length()).is_converged());
    }
}
