//! The discrete problem against finite differences and against exact facts.

use nalgebra::DVector;
use test_support::assert_close;

use crate::fem::{Deformation, JointVector};
use crate::model::{
    Design, Diagonal, Element, Model, Needle, Parabolas, Parameters, Place, Variant, Vec2, rotation,
};
use crate::solve::descent::{is_minimum, relax};
use crate::solve::problem::{FreeModes, Problem, State};
use crate::solve::warm::WarmStart;
use crate::solve::{Observer, solve, start};
use crate::testing::{alloy_case, case, lopsided};

fn discretisations() -> Vec<Parameters> {
    let kinds = Needle::KINDS.map(|needle| {
        case(|p| {
            p.level = 2;
            p.needle = needle;
        })
    });
    let papers = [
        case(|p| {
            p.level = 2;
            p.model = Model::Linear;
        }),
        case(|p| {
            p.level = 2;
            p.element = Element::Triangles;
        }),
        case(|p| {
            p.level = 3;
            p.element = Element::Triangles;
            p.diagonal = Diagonal::Up;
        }),
    ];
    // A twin of type II moves out of the plane.
    let alloys = Needle::KINDS.map(|needle| {
        alloy_case("ni-ti", 4, |p| {
            p.level = 2;
            p.needle = needle;
        })
    });
    [&kinds[..], &papers, &alloys].concat()
}

/// J and J′ of one shape, and the equilibrium that gives them.
struct Reduced {
    energy: f64,
    gradient: DVector<f64>,
    state: State,
}

fn reduced(problem: &mut Problem<impl WarmStart>, design: Design) -> Reduced {
    let mut state = start::from_design(problem, design);
    let minimum = relax(problem, &mut state, 1e-18, &mut Observer::hidden(&())).unwrap();
    Reduced { energy: minimum.energy, gradient: minimum.gradient.design, state }
}

/// Checks J′ and J″ against finite differences. Returns J′/J.
pub(in crate::solve) fn check_shape_derivatives(
    problem: &mut Problem<impl WarmStart>,
    design: Design,
    hessian_tolerance: f64,
) -> DVector<f64> {
    let h = 1e-4;
    let Reduced { energy, gradient, state } = reduced(problem, design.clone());
    problem.linearise(&state, &()).unwrap();
    let hessian = problem.shape_hessian(FreeModes::All).unwrap();
    for k in 0..design.0.len() {
        let unit = DVector::from_fn(design.0.len(), |part, _| f64::from(part == k));
        let [ahead, behind] = [h, -h].map(|h| reduced(problem, Design(&design.0 + h * &unit)));
        assert!(((ahead.energy - behind.energy) / (2.0 * h) - gradient[k]).abs() < 1e-6 * energy);
        let column = (ahead.gradient - behind.gradient) / (2.0 * h);
        assert!((column - hessian.column(k)).norm() < hessian_tolerance * energy);
    }
    gradient / energy
}

/// Checks the forces and K against finite differences along the displacement `wave`.
pub(in crate::solve) fn check_forces_and_stiffness(
    problem: &mut Problem<impl WarmStart>,
    design: Design,
    wave: DVector<f64>,
) {
    let direction = JointVector { displacement: wave, design: 0.0 * &design.0 };
    let state = reduced(problem, design).state.moved(1e-4, &direction);
    let [here, ahead, behind] =
        [0.0, 1e-6, -1e-6].map(|h| problem.value(&state.moved(h, &direction)).unwrap());
    assert_close((ahead.energy - behind.energy) / 2e-6, here.gradient.dot(&direction), 1e-6);

    // K⁻¹ takes the change of the forces back to the direction, up to a translation.
    problem.linearise(&state, &()).unwrap();
    let change = (behind.gradient.displacement - ahead.gradient.displacement) / 2e-6;
    let load = JointVector { displacement: change, design: direction.design.clone() };
    let rest = problem.newton_step(&load, FreeModes::Nothing).unwrap().displacement
        - direction.displacement;
    let per_node = problem.parameters.grid().displacements;
    let translation = DVector::from_fn(rest.len(), |i, _| rest[i % per_node]);
    assert!((&rest - translation).amax() < 1e-5);
}

#[test]
fn shape_gradient_and_reduced_hessian_match_finite_differences() {
    for parameters in discretisations() {
        check_shape_derivatives(&mut Problem::new(&parameters), lopsided(&parameters), 1e-4);
    }
}

#[test]
fn forces_and_stiffness_match_finite_differences() {
    for parameters in discretisations() {
        let mut problem = Problem::new(&parameters);
        let in_plane = |place: Place| Vec2::new(place.along.sin(), place.along.powi(2));
        let wave = if parameters.is_alloy() {
            problem.mesh.tabulate(|_, place| in_plane(place).push(place.along.cos()))
        } else {
            problem.mesh.tabulate(|_, place| in_plane(place))
        };
        check_forces_and_stiffness(&mut problem, lopsided(&parameters), wave);
    }
}

#[test]
fn inverted_elements_and_crossed_faces_are_rejected() {
    for parameters in [case(|_| {}), case(|p| p.element = Element::Triangles)] {
        let problem = Problem::new(&parameters);
        let valid = start::from_design(&problem, lopsided(&parameters));
        assert!(problem.value(&valid).is_some());
        let mut folded = valid.clone();
        folded.displacement[41] += 3.0;
        assert!(problem.value(&folded).is_none());
        for design in
            [(5.0, -0.6), (13.0, 0.5)].map(|(l, bulge)| Parabolas::symmetric(l, bulge).design())
        {
            assert!(problem.value(&State { design, ..valid.clone() }).is_none());
        }
    }
}

#[test]
fn the_ridge_between_the_needle_and_the_blunt_end_is_no_minimum() {
    let parameters = case(|p| {
        p.delta = 0.25;
        p.theta = 0.9;
        p.level = 3;
    });
    let mut problem = Problem::new(&parameters);
    // The best faces at each of some lengths. Their energy has a top, and then the needle's dip.
    let mut at = |length: f64| {
        let held = solved(parameters.with(|p| p.needle_length = Some(length)).unwrap());
        reduced(&mut problem, held.design.clone())
    };
    let points = [0.7, 0.9, 1.1, 1.3, 1.5].map(&mut at);
    let ridge = points.into_iter().max_by(|a, b| a.energy.total_cmp(&b.energy)).unwrap().state;
    let needle = reduced(&mut problem, solved(parameters).design.clone()).state;
    let verdicts =
        [ridge, needle].map(|state| is_minimum(&mut problem, &state, &mut Observer::hidden(&())));
    assert_eq!(verdicts, [Ok(false), Ok(true)]);
}

fn solved(parameters: Parameters) -> std::sync::Arc<Deformation> {
    solve(&parameters).deformation
}

#[test]
fn a_plain_laminate_has_no_energy() {
    for parameters in discretisations().into_iter().filter(|p| p.blueprint().tapers()) {
        let problem = Problem::new(&parameters);
        // The rigid guess is the exact laminate behind the needle, and exactly Q U¹ before it.
        let deformation = problem.deformation(&start::from_design(&problem, lopsided(&parameters)));
        for (along, across) in [(1.3, -0.5), (1.8, 0.4), (-0.5, 0.6)] {
            let place = Place { along, across };
            assert!(deformation.sample_at(place).energy_density < 1e-24);
        }
        assert!(deformation.section_mean(0.5).energy_density > 1e-6);
    }
}

#[test]
fn the_period_holds() {
    for parameters in discretisations() {
        let deformation = solved(parameters);
        let step = parameters.twinning().average() * deformation.cell.period;
        for along in [-0.7, -0.01, 0.0, 0.013, 0.6, 1.4] {
            let at = |across| deformation.positions(Place { along, across });
            let (bottom, deformed_bottom) = at(-1.0);
            let (top, deformed_top) = at(1.0);
            assert!((top - bottom - deformation.cell.period).norm() < 1e-13);
            assert!((deformed_top - deformed_bottom - step).norm() < 1e-13);
        }
    }
}

#[test]
fn the_left_block_turns_by_q() {
    for (delta, theta) in [(0.1, 0.25), (0.03, 0.8), (0.2, 0.5)] {
        let deformation = solved(case(|p| {
            p.delta = delta;
            p.theta = theta;
            p.level = 6;
        }));
        let twinning = deformation.parameters.twinning();
        let far = deformation.sample_at(Place { along: -0.9, across: 0.5 });
        let expected = rotation(twinning.left_rotation()) * twinning.stretch(Variant::One);
        assert!((far.gradient - expected).norm() < 1e-4 * delta);
    }
    assert_close(Parameters::default().twinning().left_rotation().to_degrees(), 8.578, 1e-4);
}

#[test]
fn tapering_causes_bending() {
    for needle in [Needle::Paper, Needle::Free, Needle::Reverse, Needle::Forked] {
        let deformation = solved(case(|p| p.needle = needle));
        for along in [0.0, 0.3, 0.7, 1.5] {
            let law =
                deformation.parameters.twinning().bending(deformation.cell.section(along).share());
            // The law is of first order in δ, and a reverse needle turns three times as far.
            let allowed = if needle == Needle::Reverse { 0.06_f64 } else { 0.02 }.to_radians();
            let turn = deformation.section_mean(along).rotation;
            assert!((turn - law).abs() < allowed, "{needle:?} at {along}: {turn} and {law}");
        }
    }
}

#[test]
fn the_mean_displacement_is_zero_and_deformed_points_are_found_again() {
    let deformation = solved(case(|p| p.delta = 0.2));
    let mut sum = Vec2::zeros();
    for (i, j) in (0..290).flat_map(|i| (0..20).map(move |j| (i, j))) {
        let along = deformation.cell.along(-2.5 + (f64::from(i) + 0.5) / 20.0);
        let section = deformation.cell.section(along);
        let point =
            deformation.cell.shear(section.x, section.bottom() + (f64::from(j) + 0.5) / 20.0);
        let (place, _) = deformation.find_reference(point).unwrap();
        let sample = deformation.sample_at(place);
        sum += (sample.deformed - sample.reference) / 5800.0;
        let two_up = sample.deformed + 2.0 * deformation.deformed_period();
        let (again, periods) = deformation.find_deformed(two_up).unwrap();
        assert_eq!(periods, 2.0);
        assert!((deformation.cell.position(again) - point).norm() < 1e-6);
    }
    assert!(sum.norm() < 1e-4, "{sum}");
}
