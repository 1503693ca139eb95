//! The front's discrete problem against finite differences, exact facts and meshed branches.

use nalgebra::DVector;
use test_support::assert_close;

use super::{Effort, Front, FrontProblem, FrontSolver, FrontStatus};
use crate::alloy::{Alloy, LIBRARY, Material, Vec3};
use crate::fem::FrontField;
use crate::model::{BranchingLaw, Design, FrontCase, Place};
use crate::solve::problem::Problem;
use crate::solve::tests::mathematics::{check_forces_and_stiffness, check_shape_derivatives};
use crate::solve::warm::WarmStart;
use crate::testing::ni_ti_section;

fn coarse() -> Problem<FrontCase> {
    let section = ni_ti_section();
    Problem::new(&FrontCase { section, material: Material::default(), level: 2, is_flat: false })
}

/// A shape that has some of every mode.
fn lopsided() -> Design {
    Design(DVector::from_fn(13, |mode, _| 0.1 * (2.0 + 5.0 * mode as f64).sin()))
}

#[test]
fn shape_gradient_and_reduced_hessian_match_finite_differences() {
    let gradient = check_shape_derivatives(&mut coarse(), lopsided(), 1e-5);
    assert!(gradient.iter().all(|slope| slope.abs() > 1e-4), "a mode does nothing: {gradient}");
}

#[test]
fn forces_and_stiffness_match_finite_differences() {
    let mut problem = coarse();
    let wave = problem.mesh.tabulate(|_, Place { along, across }| {
        Vec3::new(along.sin(), along * along, along * (1.0 - across * across))
    });
    check_forces_and_stiffness(&mut problem, lopsided(), wave);
}

#[test]
fn the_plain_laminate_has_no_energy_but_its_end_has() {
    let problem = coarse();
    let design = problem.parameters.flat_design();
    let displacement = FrontCase::rigid(&problem, &design);
    let field = FrontField::new(problem.parameters, None, design, displacement);
    let energy = |along, across| {
        let place = Place { along, across };
        field.sample(field.cell.blueprint.region_at(place), place).energy_density
    };
    for (along, across) in [(0.01, -0.5), (0.4, 0.2), (1.3, -0.9), (1.8, 0.7)] {
        assert!(energy(along, across) < 1e-24);
    }
    assert!(energy(-0.01, -0.5) > 1e-2);
}

fn problem_of(alloy: &Alloy, twin: usize, habit: usize, material: Material) -> FrontProblem {
    FrontProblem::new(&alloy.twins()[twin], habit, material, 4)
}

fn solved(problem: &FrontProblem) -> Front {
    FrontSolver::default().solve(problem, Effort::Checked, &()).unwrap().front
}

#[test]
fn the_law_of_branching_meets_three_patterns_that_ngsolve_meshed() {
    let material = Material { c11: 169.0, c12: 138.0, c44: 40.0 };
    let front = solved(&problem_of(&Alloy::preset("ni-ti").unwrap(), 3, 1, material));
    let law =
        BranchingLaw { front_energy: front.flat_energy.unwrap(), ..front.law(1.0, 1.0).unwrap() };
    // `benches/peers/ngsolve_front.py` gives these for its `habit` 2, with these `zones` behind a flat front.
    for (zones, meshed) in [(&[3.0][..], 10.117), (&[10.0], 8.707), (&[8.0, 3.0], 5.381)] {
        assert_close(law.elastic_energy(1.0, zones), meshed, 0.02);
    }
}

#[test]
fn a_drag_toward_compatibility_gives_the_answers_of_cold_solves_and_thins_the_layers_to_needles() {
    let mut solver = FrontSolver::default();
    let material = Material::preset("ni-ti").unwrap();
    let mut last = None::<Front>;
    for step in 0..=28 {
        let b = 4.12 + 0.005 * f64::from(step);
        let alloy = Alloy::from_lattice(3.015, [2.889, b, 4.622, 90.0, 96.8, 90.0]).unwrap();
        let problem = problem_of(&alloy, 3, 1, material);
        let front = solver.solve(&problem, Effort::Quick, &()).unwrap().front;
        if step % 7 == 0 {
            assert_close(front.energy.unwrap(), solved(&problem).energy.unwrap(), 1e-5);
            assert_close(front.flat_energy.unwrap(), solved(&problem).flat_energy.unwrap(), 1e-5);
        }
        assert!(last.is_none_or(|last| front.energy < last.energy));
        last = Some(front);
    }
    let last = last.unwrap();
    assert!(last.energy.unwrap() < 0.05 && last.opening.unwrap() < 0.15, "{last:?}");
}

#[test]
fn the_energy_falls_steadily_from_the_flat_front_to_the_shaped_one() {
    let mut solver = FrontSolver::default();
    let problem = problem_of(&Alloy::preset("ni-ti").unwrap(), 2, 1, Material::default());
    let energies = [0.0, 1e-4, 0.3, 0.7, 0.9999, 1.0].map(|shaping| {
        let solved = solver.solve(&FrontProblem { shaping, ..problem }, Effort::Quick, &());
        let (_, energy) = solved.unwrap().field.unwrap();
        energy
    });
    let front = solved(&problem);
    assert!(energies[..5].is_sorted_by(|a, b| a > b), "{energies:?}");
    for energy in &energies[..2] {
        assert_close(*energy, front.flat_energy.unwrap(), 1e-3);
    }
    for energy in &energies[4..] {
        assert_close(*energy, front.energy.unwrap(), 1e-5);
    }
}

/// On the coarsest mesh, to save time. The benchmark's part `library` takes the default one.
#[test]
fn every_habit_plane_of_the_library_ends_in_a_status_and_nearly_all_converge() {
    let mut solver = FrontSolver::default();
    let mut statuses = Vec::new();
    for (parent, cell) in LIBRARY.rows.iter().filter_map(|row| row.lattice.as_ref().ok()) {
        for twin in Alloy::from_lattice(parent.length, cell.values).unwrap().twins() {
            for habit in 0..twin.habit_planes().len() {
                let problem = FrontProblem::new(twin, habit, Material::default(), 2);
                let front = solver.solve(&problem, Effort::Quick, &()).unwrap().front;
                if let Some(energy) = front.energy {
                    assert!((0.0..=front.flat_energy.unwrap()).contains(&energy));
                }
                assert!(front.status == FrontStatus::Converged || !front.warnings().is_empty());
                statuses.push(front.status);
            }
        }
    }
    let converged = statuses.iter().filter(|status| **status == FrontStatus::Converged).count();
    let count = statuses.len();
    assert!(count > 700 && 100 * converged > 95 * count, "{converged} of {count}");
}
