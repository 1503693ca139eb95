//! The public solver against converged references and against the paper's tables.

use needles_physics::solve::Solver;
use needles_physics::{Diagonal, Element, Material, Model, Optimizer, Parameters, Solution, solve};

use crate::{Row, case, number, relative_error, rows, solved, two_digits};

fn references() -> Vec<Row> {
    rows(include_str!("../../../../tests/data/converged.csv"))
}

fn solve_row(row: &Row, element: Element, level: u8) -> Solution {
    let solution = solved(|p| {
        p.model = if row["model"] == "linear" { Model::Linear } else { Model::Finite };
        (p.delta, p.theta) = (number(row, "delta"), number(row, "theta"));
        let [c11, c12, c44] = ["c11", "c12", "c44"].map(|name| number(row, name));
        p.material = Material { c11, c12, c44 };
        p.cell_length = Some(number(row, "cell_length"));
        p.left_length = Some(number(row, "left_length"));
        p.needle_length = row["fixed_length"].parse().ok();
        (p.element, p.level) = (element, level);
    });
    assert!(solution.is_converged(), "{row:?}");
    solution
}

/// E as the paper and the references have it. Only the finite model's differs from the true one.
fn printed_energy(solution: &Solution) -> f64 {
    solution.paper_energy().unwrap_or(solution.energy)
}

/// The relative errors in E and Lⁿ.
fn errors(solution: &Solution, row: &Row) -> (f64, f64) {
    let length = relative_error(solution.shape.needle_length, number(row, "needle_length"));
    (relative_error(printed_energy(solution), number(row, "energy")), length)
}

/// The references are good to about this, so a smaller error cannot be tested.
const REFERENCE_ERROR: f64 = 1e-5;

/// The first table of `docs/validation.md`. For each mesh: the errors in E and Lⁿ in the standard
/// case; the worst errors in E, Lⁿ, Δ and the curvatures; and the least ratio of estimate to error.
/// Triangles of level 6 are left out, since they would take longer than all the rest.
#[rustfmt::skip]
const STATED: [Stated; 8] = [
    (Element::Cubic, 2, [1.3e-3, 6.7e-4], [4.4e-3, 9.2e-3, 1.5e-3, 2.7e-2], 1.1),
    (Element::Cubic, 3, [3.4e-4, 3.4e-4], [1.2e-3, 2.7e-3, 4.6e-4, 6.8e-3], 1.4),
    (Element::Cubic, 4, [4.7e-5, 2.3e-5], [2.4e-4, 7.2e-4, 6.9e-5, 2.0e-3], 1.9),
    (Element::Cubic, 5, [1.7e-5, 2.1e-5], [8.0e-5, 1.6e-4, 2.2e-5, 4.8e-4], 3.9),
    (Element::Cubic, 6, [3.5e-6, 4.2e-6], [3.9e-5, 3.0e-5, 1.0e-5, 4.2e-4], 1.8),
    (Element::Cubic, 7, [8.4e-7, 1.3e-6], [9.8e-6, 5.7e-6, 3.5e-6, 8.7e-5], 1.0),
    (Element::Triangles, 4, [2.7e-2, 4.6e-2], [0.56, 0.54, 2.0e-3, 0.43], 1.3),
    (Element::Triangles, 5, [7.1e-3, 1.3e-2], [0.19, 0.36, 5.4e-4, 0.12], 1.1),
];
type Stated = (Element, u8, [f64; 2], [f64; 4], f64);

/// The lesser ratio of estimated to true error, of E and of an optimised Lⁿ.
fn coverage(solution: &Solution, row: &Row) -> f64 {
    let estimate = solution.error.expect("the neighbouring levels converge");
    let energy = estimate.energy / relative_error(number(row, "energy"), printed_energy(solution));
    let length = relative_error(number(row, "needle_length"), solution.shape.needle_length);
    if row["fixed_length"].is_empty() {
        energy.min(estimate.needle_length / length)
    } else {
        energy
    }
}

#[test]
fn the_default_mesh_has_the_standard_case_to_5e_5_as_the_readme_says() {
    let solution = solve(&Parameters::default());
    let (energy, length) = errors(&solution, &references()[0]);
    assert!(energy < 5e-5 && length < 5e-5, "{energy:e}, {length:e}");
    assert_eq!(solution.unknowns, 1470);
}

/// From `shop/needle/ergebnisse.txt` in github.com/jan-v97/fenics, by Jan Verhülsdonk.
#[test]
fn the_standard_case_agrees_with_a_result_from_fenics() {
    let solution = solved(|p| p.level = 7);
    assert_off_the_paper(printed_energy(&solution), 1.44035e-3, -0.11);
    assert_off_the_paper(solution.shape.needle_length, 6.7147, -0.04);
    assert_off_the_paper(solution.shape.tip_offset.unwrap(), 0.122_317, 0.03);
}

#[test]
fn a_short_needle_has_the_same_true_energy_in_both_models() {
    let [finite, linear] = [Model::Finite, Model::Linear].map(|model| {
        solved(|p| {
            p.model = model;
            p.delta = 0.01;
            p.needle_length = Some(3.0);
        })
    });
    assert!(relative_error(finite.energy, linear.energy) < 0.01);
    assert!(relative_error(finite.stress.unwrap(), linear.stress.unwrap()) < 0.02);
    assert_eq!([finite.paper_energy(), linear.paper_energy()], [Some(finite.energy / 2.0), None]);
}

#[test]
fn every_mesh_has_the_errors_and_the_estimate_that_the_manual_states() {
    for (element, level, standard, worst, least_coverage) in STATED {
        for (index, row) in references().iter().enumerate() {
            let solution = solve_row(row, element, level);
            let (energy, length) = errors(&solution, row);
            let shape = solution.shape;
            let top = relative_error(shape.curvature_top.unwrap(), number(row, "curvature_top"));
            let bottom =
                relative_error(shape.curvature_bottom.unwrap(), number(row, "curvature_bottom"));
            let tip = relative_error(shape.tip_offset.unwrap(), number(row, "tip_offset"));
            let found = [energy, length, tip, top.max(bottom)];
            let stated =
                if index == 0 { [standard[0], standard[1], worst[2], worst[3]] } else { worst };
            for (error, stated) in found.into_iter().zip(stated) {
                assert!(
                    two_digits(error) <= stated.max(REFERENCE_ERROR),
                    "{error:e} is over {stated:e} on {element:?} {level}: {row:?}"
                );
            }
            let ratio = coverage(&solution, row);
            assert!(
                ratio >= 1.0 && two_digits(ratio) >= least_coverage,
                "{ratio} on {element:?} {level}: {row:?}"
            );
        }
    }
}

#[test]
fn the_error_estimate_covers_the_coarsest_triangles_too() {
    for row in references() {
        for level in [2, 3] {
            let ratio = coverage(&solve_row(&row, Element::Triangles, level), &row);
            assert!(ratio >= 1.0, "{ratio} at level {level}: {row:?}");
        }
    }
}

/// The one case known in which the estimate is less than the error.
#[test]
fn triangles_that_are_far_too_stiff_still_get_an_estimate_above_100_percent() {
    let on = |element| {
        solved(|p| {
            p.element = element;
            p.delta = 0.0116;
            p.theta = 0.683;
            p.material.c11 = 149.5;
            p.material.c12 = 143.6;
            p.material.c44 = 70.5;
        })
    };
    let (triangles, cubics) = (on(Element::Triangles), on(Element::Cubic));
    let error = relative_error(cubics.shape.needle_length, triangles.shape.needle_length);
    let estimate = triangles.error.unwrap().needle_length;
    assert!(estimate > 1.0 && two_digits(estimate / error) >= 0.88, "{estimate} for {error}");
}

#[test]
fn the_error_estimate_holds_away_from_the_references_too() {
    for (delta, theta) in
        [0.01, 0.04, 0.15].map(|delta| [0.15, 0.6, 0.7, 0.85].map(|theta| (delta, theta))).concat()
    {
        let at = |level| {
            solved(|p| {
                p.delta = delta;
                p.theta = theta;
                p.level = level;
            })
        };
        let finest = at(7);
        for solution in [2, 3, 4].map(at) {
            let estimate = solution.error.unwrap();
            assert!(
                estimate.energy >= relative_error(finest.energy, solution.energy),
                "{solution:?}"
            );
            let length = relative_error(finest.shape.needle_length, solution.shape.needle_length);
            assert!(estimate.needle_length >= length, "{solution:?}");
        }
    }
}

#[test]
fn triangles_meet_the_papers_table_and_converge_at_second_order() {
    let converged = number(&references()[0], "energy");
    for row in rows::<Row>(include_str!("../../assets/paper/convergence.csv")) {
        if row["level"] != "6" {
            continue;
        }
        let diagonal = if row["diagonal"] == "up" { Diagonal::Up } else { Diagonal::Down };
        let levels = [4, 5, 6].map(|level| {
            solved(|p| {
                p.element = Element::Triangles;
                p.level = level;
                p.diagonal = diagonal;
            })
        });
        let (energy, length) = errors(&levels[2], &row);
        assert!(energy < 2.3e-4 && length < 4.1e-3, "{energy:e}, {length:e}");
        let printed =
            format!("{:.4} {:.3}", 1e3 * printed_energy(&levels[2]), levels[2].shape.needle_length);
        assert_eq!(printed, if diagonal == Diagonal::Up { "1.4409 6.695" } else { "1.4415 6.689" });
        for pair in levels.windows(2) {
            let order = ((printed_energy(&pair[0]) - converged)
                / (printed_energy(&pair[1]) - converged))
                .log2();
            assert!((1.9..2.0).contains(&order), "order {order}");
        }
    }
}

/// Checks a column "off the paper" of `docs/validation.md`, which is in percent with two decimals.
#[track_caller]
fn assert_off_the_paper(ours: f64, paper: f64, stated: f64) {
    let percent = 100.0 * (ours / paper - 1.0);
    assert!((percent - stated).abs() <= 0.005, "{ours} is {percent} % off {paper}, not {stated} %");
}

#[test]
fn triangles_meet_the_papers_linear_energies() {
    let table: Vec<Row> = rows(include_str!("../../assets/paper/linear.csv"));
    let stated = [-0.04, -0.01, 0.02, 0.06, 0.10, 0.15, 0.21, 0.28];
    assert_eq!(table.len(), stated.len());
    let mut solver = Solver::default();
    for (row, stated) in table.into_iter().zip(stated) {
        let parameters = case(|p| {
            p.model = Model::Linear;
            p.element = Element::Triangles;
            p.level = 6;
            (p.cell_length, p.left_length) = (Some(16.0), Some(2.0));
            p.needle_length = Some(number(&row, "needle_length"));
        });
        let solution = solver.solve_quickly(&parameters, &()).unwrap();
        assert_off_the_paper(solution.energy, number(&row, "energy"), stated);
    }
}

#[test]
fn triangles_meet_the_papers_lengths_or_bracket_them() {
    let table: Vec<Row> = rows(include_str!("../../assets/paper/delta-sweep.csv"));
    let stated = [3.13, 2.31, 1.78, 1.42, 1.16, 0.97, 0.82, 0.70, 0.61, 0.53, 0.47, 0.36, 0.24];
    assert_eq!(table.len(), stated.len());
    let mut solver = Solver::default();
    for (row, stated) in table.into_iter().zip(stated) {
        let mut length = |level| {
            let parameters = case(|p| {
                p.element = Element::Triangles;
                p.level = level;
                p.cell_length = Some(22.5);
                p.delta = number(&row, "delta");
            });
            solver.solve_quickly(&parameters, &()).unwrap().shape.needle_length
        };
        let paper = number(&row, "needle_length");
        let ours = length(6);
        assert_off_the_paper(ours, paper, stated);
        assert!(
            relative_error(ours, paper) < 0.03 || (length(5)..ours).contains(&paper),
            "{ours}: {row:?}"
        );
    }
}

#[test]
fn conjugate_gradients_agree_with_newton() {
    for (row, element) in
        references().iter().flat_map(|row| [(row, Element::Cubic), (row, Element::Triangles)])
    {
        let newton = solve_row(row, element, 4);
        let conjugate = newton.parameters.with(|p| p.optimizer = Optimizer::ConjugateGradients);
        let cg = solve(&conjugate.unwrap());
        assert!(cg.is_converged());
        assert!(relative_error(cg.energy, newton.energy) < 1e-9, "{row:?}");
        assert!(
            relative_error(cg.shape.needle_length, newton.shape.needle_length) < 4.2e-5,
            "{row:?}"
        );
    }
}
