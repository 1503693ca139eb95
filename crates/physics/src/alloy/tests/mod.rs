//! The theory, against published values and its own equations.

mod cells;
mod readers;
mod sheets;

use base::notation::Choice;
use proptest::prelude::*;
use test_support::seeded;

use super::geometry::ORDERS;
use super::*;
use crate::testing::rows;

const NI_TI: [f64; 6] = [2.889, 4.12, 4.622, 90.0, 96.8, 90.0];

fn least_strained(parent: Edge, cell: UnitCell) -> Result<Alloy, AlloyError> {
    Alloy::from_cell(parent, cell, CorrespondenceChoice::LeastStrain)
}

#[test]
fn it_meets_the_published_twins_and_habit_planes() {
    type Row = (String, String, Option<f64>, Option<f64>, String, String);
    let rows: Vec<Row> = rows(include_str!("../../../../../tests/data/habit-planes.csv"));
    assert_eq!(rows.len(), 9);
    for (name, kind, shear, fraction, first, second) in rows {
        let alloy = Alloy::preset(&name).unwrap();
        let slack = if name == "Ni-Ti" { 1e-4 } else { 1e-3 };
        let has_normal = |twin: &Twin, text: &String| {
            let is_met = |plane: &HabitPlane| {
                let mut parts = text.split(' ').zip(plane.normal_family());
                parts.all(|(part, ours)| (part.parse::<f64>().unwrap() - ours).abs() < slack)
            };
            text.is_empty() || twin.habit_planes().iter().any(is_met)
        };
        let is_met = |twin: &Twin| {
            twin.kind().word() == kind
                && shear.is_none_or(|shear| (twin.shear() - shear).abs() < 2e-4)
                && (twin.fraction().unwrap_or(-1.0) - fraction.unwrap_or(-1.0)).abs() < slack
                && has_normal(twin, &first)
                && has_normal(twin, &second)
        };
        assert!(alloy.twins().iter().any(is_met), "{name} {kind} {shear:?}: {alloy:#?}");
    }
    let counts = ["NiTi", "cu-al-ni", "Fe₇Pd₃"].map(|name| Alloy::preset(name).unwrap());
    let found = counts.each_ref().map(|alloy| (alloy.variant_count(), alloy.habit_plane_count()));
    assert_eq!(found, [(12, 192), (6, 96), (3, 24)]);
    assert!(counts.iter().all(|alloy| alloy.warnings().is_empty()));
}

/// Checks QUⱼ = U + a⊗n and QV = 1 + b⊗m, by comparing FᵀF on both sides.
fn assert_sound(alloy: &Alloy) {
    let square = |gradient: Mat3| gradient.transpose() * gradient;
    for twin in alloy.twins() {
        let other = twin.average(1.0);
        let is_variant = |turn: &Mat3| {
            (square(turn * alloy.stretch * turn.transpose()) - square(other)).amax() < 1e-10
        };
        assert!(alloy.variants[1..].iter().any(is_variant), "{twin:?}");
        assert!(other.determinant() > 0.0, "{twin:?}");
        assert_eq!(twin.habit_planes().is_empty(), twin.fraction().is_none());
        for plane in twin.habit_planes() {
            let fitted = Mat3::identity() + plane.b * plane.m.transpose();
            let average = twin.average(twin.fraction().unwrap());
            assert!((square(fitted) - square(average)).amax() < 1e-10, "{twin:?}");
        }
        // A twin that is said not to fit has a middle stretch that never reaches 1.
        let above = (0..=20).filter(|&k| twin.middle_stretch(f64::from(k) / 40.0) > 1.0).count();
        let usual = if twin.fit == AusteniteFit::TooLong { 21 } else { 0 };
        assert!(twin.fraction().is_some() || above == usual, "{twin:?}");
        let plane = twin.nearest_plane(0.3, 0);
        assert!((plane.b + plane.m + twin.middle_axis(0.3)).sum().is_finite());
    }
    assert_solutions_hold(alloy);
}

/// Uses only what is printed: the variants' stretches and the signed numbers of each solution.
fn assert_solutions_hold(alloy: &Alloy) {
    let matrix = |rows: [[f64; 3]; 3]| Mat3::from(rows).transpose();
    let dyad = |left: [f64; 3], right: [f64; 3]| Vec3::from(left) * Vec3::from(right).transpose();
    let stretches = alloy.variant_stretches();
    let solutions = alloy.solutions();
    assert_eq!(solutions.len(), alloy.habit_plane_count());
    for (index, solution) in solutions.iter().enumerate() {
        let [first, second] = solution.variants.map(|number| matrix(stretches[number - 1]));
        let [twin_rotation, rotation] = [solution.twin_rotation, solution.rotation].map(matrix);
        let (shear, shape) = (dyad(solution.a, solution.n), dyad(solution.b, solution.m));
        let misses = [
            twin_rotation * second - first - shear,
            rotation * (first + solution.fraction * shear) - Mat3::identity() - shape,
            twin_rotation.transpose() * twin_rotation - Mat3::identity(),
            rotation.transpose() * rotation - Mat3::identity(),
        ];
        assert!(misses.iter().all(|miss| miss.amax() < 1e-10), "{solution:?}");
        assert!(twin_rotation.determinant() > 0.0);
        assert!(rotation.determinant() > 0.0);
        let is_new = |earlier: &HabitSolution| (dyad(earlier.b, earlier.m) - shape).amax() > 1e-12;
        assert!(solutions[..index].iter().all(is_new), "{solution:?} is listed twice");
    }
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn random_cells_satisfy_their_equations_in_any_setting(
        sizes in [0.92..1.08, 0.92..1.08, 0.92..1.08_f64], angles in [84.0..96.0, 84.0..96.0, 84.0..96.0_f64],
        oblique in 0..4_usize, order in 0..6_usize, doubled in 0..3_usize, unit in 0.1..100.0_f64,
    ) {
        let lengths = [sizes[0], 2_f64.sqrt() * sizes[1], 2_f64.sqrt() * sizes[2]];
        let angles = [0, 1, 2].map(|k| if oblique == 3 || k + 1 == oblique { angles[k] } else { 90.0 });
        let cell = |order: [usize; 3], scale: &dyn Fn(usize) -> f64| std::array::from_fn(|k| if k < 3 { lengths[order[k]] * scale(k) } else { angles[order[k - 3]] });
        let alloy = Alloy::from_lattice(1.0, cell(ORDERS[0], &|_| 1.0)).unwrap();
        assert_sound(&alloy);
        let other = Alloy::from_lattice(unit, cell(ORDERS[order], &|k| if k == doubled { 2.0 * unit } else { unit })).unwrap();
        prop_assert_eq!((alloy.twins().len(), alloy.habit_plane_count()), (other.twins().len(), other.habit_plane_count()));
        for (ours, theirs) in alloy.twins().iter().zip(other.twins()) {
            let numbers = |twin: &Twin| Vec3::new(twin.shear(), twin.plane()[0], twin.fraction().unwrap_or(-1.0));
            prop_assert!(ours.kind() == theirs.kind() && (numbers(ours) - numbers(theirs)).amax() < 1e-8, "{ours:?} against {theirs:?}");
        }
    }
}

#[test]
fn special_stretches_get_sound_answers() {
    let diagonal =
        |x, y, z| Alloy::from_stretch([[x, 0.0, 0.0], [0.0, y, 0.0], [0.0, 0.0, z]]).unwrap();
    let twinless = diagonal(0.95, 1.0, 1.053);
    assert!(twinless.twins().iter().all(|twin| twin.fraction() == Some(0.0)));
    assert_eq!(twinless.habit_plane_count(), 12);
    // Twins that swap λ₁ and λ₃ leave the middle axis alone, and so fit for every θ.
    let free = twinless.twins().iter().find(|twin| twin.fit == AusteniteFit::Always).unwrap();
    let [second, third] = free.cofactor_conditions();
    assert!(second.abs() < 1e-12);
    assert!(third > 0.0);
    assert!((free.middle_stretch(0.37) - 1.0).abs() < 1e-12);
    let nearly = diagonal(0.95, 1.000_001, 1.053);
    let mut fractions = nearly.twins().iter().filter_map(Twin::fraction);
    assert!(fractions.any(|theta| theta > 0.0 && theta < 1e-4));

    for alloy in [twinless, nearly, diagonal(1.0, 1.0, 1.06), diagonal(1.02, 1.02, 1.06)] {
        assert_sound(&alloy);
    }
    for angle in [89.3, 91.0] {
        let cell = [3.015, 3.015, 3.015, angle, angle, angle];
        let rhombohedral = Alloy::from_lattice(3.015, cell).unwrap();
        assert_eq!((rhombohedral.variant_count(), rhombohedral.twins().len()), (4, 2));
        assert_sound(&rhombohedral);
    }
}

#[test]
fn a_face_centred_and_a_body_centred_cell_give_the_same_stretch() {
    let (face, body) = (3.822, 3.822 / 2_f64.sqrt());
    let alloy = |a| Alloy::from_lattice(3.756, [a, a, 3.63, 90.0, 90.0, 90.0]).unwrap();
    let [first, second] = [face, body].map(|a| alloy(a).stretches());
    assert!((Vec3::from(first) - Vec3::from(second)).amax() < 1e-12);
}

#[test]
fn a_cell_that_is_no_martensite_gets_its_cause() {
    for (parent, cell, cause) in [
        (3.0, [3.0, -4.0, 4.0, 90.0, 90.0, 90.0], "positive length"),
        (3.0, [3.0, 4.0, 4.0, 30.0, 40.0, 100.0], "no solid has the angles"),
        (3.0, [3.1, 3.1, 3.1, 90.0, 90.0, 90.0], "cubic"),
        (0.3015, NI_TI, "the parent seems to be in nm"),
    ] {
        let message = Alloy::from_lattice(parent, cell).unwrap_err().to_string();
        assert!(message.contains(cause), "{message}");
    }
    let swollen = Alloy::from_lattice(3.0, [3.1, 3.2, 3.3, 90.0, 90.0, 90.0]).unwrap();
    assert!(swollen.warnings().iter().any(|warning| warning.contains("volume")));
}

#[test]
fn the_twins_of_niti_have_their_textbook_indices() {
    let niti = Alloy::preset("ni-ti").unwrap();
    let edges = niti.edges().unwrap();
    let unsigned = |twin: &Twin| plane_indices(&(edges.transpose() * twin.n).abs());
    let rational = niti.twins().iter().filter(|twin| twin.kind() != TwinType::Two);
    let planes: Vec<_> = rational.map(unsigned).collect();
    let wanted = ["(1 0 0)", "(0 0 1)", "(0 1 1)", "(1 1 1)"];
    assert!(wanted.iter().all(|plane| planes.contains(&(*plane).to_owned())), "{planes:?}");
    assert_eq!(direction_indices(&Vec3::new(0.5, -1.0, 0.0)), "[−1 2 0]");
}
