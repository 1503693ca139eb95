//! The public solver against converged references and against the paper's tables.

use martensite_needles::{
    Diagonal, Element, Inputs, Model, Optimizer, Parameters, Solution, Status, solve,
};

type Row = std::collections::HashMap<String, String>;

fn rows(table: &str) -> Vec<Row> {
    let rows: Result<_, _> = csv::Reader::from_reader(table.as_bytes()).deserialize().collect();
    rows.expect("the table is CSV")
}

fn number(row: &Row, column: &str) -> f64 {
    row[column].parse().expect("the column holds a number")
}

fn solved(change: impl FnOnce(&mut Inputs)) -> Solution {
    solve(&Parameters::default().with(change).expect("the case is valid"))
}

fn references() -> Vec<Row> {
    rows(include_str!("data/converged.csv"))
}

fn solve_row(row: &Row, element: Element, level: u8) -> Solution {
    let solution = solved(|p| {
        p.model = if row["model"] == "linear" { Model::Linear } else { Model::Finite };
        (p.delta, p.theta) = (number(row, "delta"), number(row, "theta"));
        p.material.c11 = number(row, "c11");
        p.material.c12 = number(row, "c12");
        p.material.c44 = number(row, "c44");
        p.cell_length = Some(number(row, "cell_length"));
        p.left_length = Some(number(row, "left_length"));
        p.needle_length = row["fixed_length"].parse().ok();
        (p.element, p.level) = (element, level);
    });
    assert_eq!(solution.status, Status::Converged, "{row:?}");
    solution
}

fn off(value: f64, expected: f64) -> f64 {
    (value / expected - 1.0).abs()
}

/// The relative errors in E and Lⁿ.
fn errors(solution: &Solution, row: &Row) -> (f64, f64) {
    let length = off(solution.shape.needle_length, number(row, "needle_length"));
    (off(solution.energy, number(row, "energy")), length)
}

#[test]
fn cubics_meet_every_reference_row() {
    for row in references() {
        for (level, tolerance) in [(4, 1e-3), (7, 1e-4)] {
            let solution = solve_row(&row, Element::Cubic, level);
            let (energy, length) = errors(&solution, &row);
            assert!(energy.max(length) < tolerance, "{energy:e}, {length:e} at {level}: {row:?}");
            let shape = solution.shape;
            assert!(off(shape.tip_offset, number(&row, "tip_offset")) < tolerance);
            assert!(off(shape.curvature_top, number(&row, "curvature_top")) < 5.0 * tolerance);
            assert!(
                off(shape.curvature_bottom, number(&row, "curvature_bottom")) < 5.0 * tolerance
            );
        }
    }
}

#[test]
fn the_error_estimate_is_at_least_the_error() {
    let cubics = (2..=7).map(|level| (Element::Cubic, level));
    for (element, level) in cubics.chain((2..=5).map(|level| (Element::Triangles, level))) {
        for row in references() {
            let solution = solve_row(&row, element, level);
            let estimate = solution.error.unwrap();
            let energy = off(number(&row, "energy"), solution.energy);
            let length = off(number(&row, "needle_length"), solution.shape.needle_length);
            assert!(estimate.energy >= energy, "{element:?} {level}: {row:?}");
            assert!(estimate.needle_length >= length - 1e-14, "{element:?} {level}: {row:?}");
        }
    }
}

#[test]
fn the_error_estimate_holds_away_from_the_references_too() {
    for (delta, theta) in
        [0.01, 0.04, 0.15].map(|delta| [0.15, 0.6, 0.7, 0.85].map(|theta| (delta, theta))).concat()
    {
        let at = |level| solved(|p| (p.delta, p.theta, p.level) = (delta, theta, level));
        let finest = at(7);
        for solution in [2, 3, 4].map(at) {
            let estimate = solution.error.unwrap();
            assert!(estimate.energy >= off(finest.energy, solution.energy), "{solution:?}");
            let length = off(finest.shape.needle_length, solution.shape.needle_length);
            assert!(estimate.needle_length >= length, "{solution:?}");
        }
    }
}

#[test]
fn triangles_meet_the_papers_table_and_converge_at_second_order() {
    let converged = number(&references()[0], "energy");
    for row in rows(include_str!("../assets/paper/convergence.csv")) {
        if row["level"] != "6" {
            continue;
        }
        let diagonal = if row["diagonal"] == "up" { Diagonal::Up } else { Diagonal::Down };
        let levels = [4, 5, 6].map(|level| {
            solved(|p| (p.element, p.level, p.diagonal) = (Element::Triangles, level, diagonal))
        });
        let (energy, length) = errors(&levels[2], &row);
        assert!(energy < 0.002 && length < 0.01, "{energy:e}, {length:e}");
        for pair in levels.windows(2) {
            let order = ((pair[0].energy - converged) / (pair[1].energy - converged)).log2();
            assert!((1.8..2.2).contains(&order), "order {order}");
        }
    }
}

#[test]
fn triangles_meet_the_papers_linear_energies() {
    for row in rows(include_str!("../assets/paper/linear.csv")) {
        let solution = solved(|p| {
            (p.model, p.element, p.level) = (Model::Linear, Element::Triangles, 6);
            (p.cell_length, p.left_length) = (Some(16.0), Some(2.0));
            p.needle_length = Some(number(&row, "needle_length"));
        });
        assert!(
            off(solution.energy, number(&row, "energy")) < 0.005,
            "{}: {row:?}",
            solution.energy
        );
    }
}

#[test]
fn triangles_meet_the_papers_lengths_or_bracket_them() {
    for row in rows(include_str!("../assets/paper/delta-sweep.csv")) {
        let length = |level| {
            let solution = solved(|p| {
                (p.element, p.level, p.cell_length) = (Element::Triangles, level, Some(22.5));
                p.delta = number(&row, "delta");
            });
            solution.shape.needle_length
        };
        let (paper, ours) = (number(&row, "needle_length"), length(6));
        assert!(off(ours, paper) < 0.03 || (length(5)..ours).contains(&paper), "{ours}: {row:?}");
    }
}

#[test]
fn conjugate_gradients_agree_with_newton() {
    for (row, element) in
        references().iter().flat_map(|row| [(row, Element::Cubic), (row, Element::Triangles)])
    {
        let newton = solve_row(row, element, 4);
        let cg = solve(
            &newton.parameters.with(|p| p.optimizer = Optimizer::ConjugateGradients).unwrap(),
        );
        assert_eq!(cg.status, Status::Converged);
        assert!(off(cg.energy, newton.energy) < 1e-8, "{row:?}");
        assert!(off(cg.shape.needle_length, newton.shape.needle_length) < 4.5e-5, "{row:?}");
    }
}
