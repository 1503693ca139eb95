//! Warm starts, replays and cancelling.

use std::sync::atomic::{AtomicU32, Ordering};

use base::watch::{Cancelled, Until};
use proptest::prelude::*;
use test_support::{assert_close, seeded};

use crate::model::{Element, Needle, Optimizer, Parameters};
use crate::solve::{Iterate, IterateSummary, Method, Solution, Solver, Status, solve};
use crate::testing::case;

fn at(delta: f64, theta: f64) -> Parameters {
    case(|p| (p.delta, p.theta) = (delta, theta))
}

#[track_caller]
fn assert_same(solution: &Solution, cold: &Solution) {
    // Only a checked solve can be unconfirmed, so the words are compared.
    assert_eq!(solution.status.word(), cold.status.word(), "{:?}", cold.parameters);
    if cold.is_converged() {
        assert_close(solution.energy, cold.energy, 1e-10);
        assert_eq!(solution.needle, cold.needle);
        let numbers = |Solution { shape, measures, .. }: &Solution| {
            let measured = [measures.taper_length, measures.halfway, measures.tip_gap];
            let shaped = [shape.length(), shape.tip_offset, shape.curvature_top];
            shaped.into_iter().chain(measured).flatten()
        };
        for (warm, cold) in numbers(solution).zip(numbers(cold)) {
            assert_close(warm, cold, 1e-5);
        }
    }
}

/// A solver that has followed a drag in so many steps, up to the last one before its end.
fn dragged(from: &Parameters, to: &Parameters, steps: u32) -> Solver {
    let mut solver = Solver::default();
    for t in (0..steps).map(|step| f64::from(step) / f64::from(steps)) {
        let delta = from.delta * (to.delta / from.delta).powf(t);
        let theta = from.theta + t * (to.theta - from.theta);
        solver.solve_quickly(&at(delta, theta).with_needle(to.needle), &()).unwrap();
    }
    solver
}

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn a_cold_start_a_drag_and_a_jump_agree(
        (delta, theta) in (0.01..0.3, 0.05..0.95),
        (from_delta, from_theta) in (0.01..0.3_f64, 0.05..0.95),
    ) {
        let cold = solve(&at(delta, theta));
        let mut solver = dragged(&at(from_delta, from_theta), &at(delta, theta), 30);
        assert_same(&solver.solve_quickly(&at(delta, theta), &()).unwrap().solution, &cold);

        let corner = at(if delta < 0.055 { 0.3 } else { 0.01 }, if theta < 0.5 { 0.95 } else { 0.05 });
        solver.solve(&corner, &()).unwrap();
        assert_same(&solver.solve(&at(delta, theta), &()).unwrap().solution, &cold);
    }
}

proptest! {
    #![proptest_config(seeded(30))]

    #[test]
    fn no_kind_depends_on_the_path(
        needle in prop::sample::select(&[Needle::Free, Needle::Reverse, Needle::Forked, Needle::Blunt, Needle::Best]),
        (delta, theta) in (0.01..0.3, 0.05..0.95),
        (from_delta, from_theta) in (0.01..0.3_f64, 0.05..0.95),
    ) {
        let at = |delta, theta| at(delta, theta).with_needle(needle);
        let cold = solve(&at(delta, theta));
        let mut solver = dragged(&at(from_delta, from_theta), &at(delta, theta), 12);
        assert_same(&solver.solve_quickly(&at(delta, theta), &()).unwrap().solution, &cold);
        solver.solve(&at(from_delta, from_theta), &()).unwrap();
        assert_same(&solver.solve(&at(delta, theta), &()).unwrap().solution, &cold);
    }
}

#[test]
fn a_drag_collapses_and_recovers_where_cold_starts_do() {
    let mut solver = Solver::default();
    let there_and_back = (0..=20).chain((0..20).rev()).map(|step| 0.7 + 0.005 * f64::from(step));
    let mut statuses = Vec::new();
    for theta in there_and_back {
        let solution = solver.solve_quickly(&at(0.3, theta), &()).unwrap().solution;
        assert_same(&solution, &solve(&at(0.3, theta)));
        statuses.push(solution.status);
    }
    assert_eq!(
        [0, 20, 40].map(|i| statuses[i]),
        [Status::Converged, Status::Collapsed, Status::Converged]
    );
}

#[test]
fn a_needle_that_only_a_coarse_mesh_finds_is_unconfirmed() {
    let coarse = at(0.3, 0.9).with(|p| p.element = Element::Triangles).unwrap().at_level(2);
    let solution = solve(&coarse);
    assert_eq!(solution.status, Status::Unconfirmed);
    assert!(solution.is_converged());
    assert!(solution.is_doubtful());
}

#[test]
fn a_sweep_gives_the_cold_answers_in_fewer_steps_on_the_finer_meshes() {
    let solve_and_count = |solver: &mut Solver, theta| {
        let mut steps = 0;
        let mut count = |iterate: &Iterate<'_>| steps += usize::from(iterate.step.level > 2);
        let solved = solver.run(&at(0.05, theta), Method::Checked, &(), &mut count).unwrap();
        (solved.solution, steps)
    };
    let mut sweeping = Solver::default();
    let mut warm_steps = 0;
    let mut cold_steps = 0;
    for theta in (2..16).map(|step| 0.05 * f64::from(step)) {
        let (warm, steps) = solve_and_count(&mut sweeping, theta);
        warm_steps += steps;
        let (cold, steps) = solve_and_count(&mut Solver::default(), theta);
        cold_steps += steps;
        assert_same(&warm, &cold);
    }
    assert!(3 * warm_steps < 2 * cold_steps, "{warm_steps} steps against {cold_steps}");
}

#[test]
fn a_replay_goes_from_a_straight_wedge_to_the_optimum() {
    for optimizer in [Optimizer::Newton, Optimizer::ConjugateGradients] {
        let parameters = case(|p| p.optimizer = optimizer);
        let mut steps: Vec<IterateSummary> = Vec::new();
        let end = {
            let mut keep = |iterate: &Iterate<'_>| steps.push(iterate.step);
            Solver::default().run(&parameters, Method::FromWedge, &(), &mut keep).unwrap().solution
        };
        assert_close(steps[0].shape.needle_length, 2.0, 1e-12);
        assert_eq!(steps[0].shape.curvature_top, Some(0.0));
        assert!(steps.len() > 8);
        assert!(steps.is_sorted_by_key(|step| step.level));
        assert_close(end.shape.needle_length, solve(&parameters).shape.needle_length, 2e-4);
    }
}

#[test]
fn a_solver_that_was_cancelled_anywhere_still_gives_the_answer() {
    let best = case(|p| {
        p.needle = Needle::Best;
        p.theta = 0.3;
    });
    for parameters in [case(|p| (p.element, p.level) = (Element::Triangles, 3)), best] {
        let cold = solve(&parameters);
        for checks in 0..25 {
            let mut solver = Solver::default();
            let asked = AtomicU32::new(0);
            let outcome = solver
                .solve(&parameters, &Until(|| asked.fetch_add(1, Ordering::Relaxed) >= checks));
            assert_eq!(outcome.err(), Some(Cancelled));
            assert_same(&solver.solve(&parameters, &()).unwrap().solution, &cold);
        }
    }
}
