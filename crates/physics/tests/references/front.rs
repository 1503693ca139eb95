//! The front with austenite, against an independent solver in NGSolve.

use needles_physics::{Alloy, Front, FrontStatus, Material, solve_front};

use crate::{Row, number, numbers, rows};

const REFERENCES: &str = include_str!("../../../../tests/data/fronts.csv");
const HELD_OUT: &str = include_str!("../../../../tests/data/fronts-held-out.csv");

/// The references name a habit plane by its twin's shear and its own normal.
fn solve_row(row: &Row, level: u8) -> Front {
    let cell = numbers(&row["cell"]).try_into().expect("a cell has six numbers");
    let alloy = Alloy::from_lattice(number(row, "parent"), cell).expect("the cell is sound");
    let [c11, c12, c44] = ["c11", "c12", "c44"].map(|name| number(row, name));
    let twins =
        alloy.twins().iter().filter(|twin| (twin.shear() - number(row, "shear")).abs() < 1e-4);
    let mut planes = twins
        .flat_map(|twin| twin.habit_planes().iter().enumerate().map(move |plane| (twin, plane)));
    let is_meant = |normal: [f64; 3]| {
        normal.iter().zip(numbers(&row["normal"])).all(|(a, b)| (a - b).abs() < 2e-5)
    };
    let (twin, (habit, _)) = planes
        .find(|(_, (_, plane))| is_meant(plane.normal_family()))
        .expect("the alloy has that plane");
    let front =
        solve_front(twin, habit, &Material { c11, c12, c44 }, level).expect("the input is valid");
    assert!(front.is_converged(), "{row:?}");
    front
}

#[track_caller]
fn assert_within(value: Option<f64>, row: &Row, column: &str, tolerance: f64) {
    let error = value.expect("the front has this number") / number(row, column) - 1.0;
    assert!(error.abs() <= tolerance, "{column} is off by {error:.1e} in {row:?}");
}

#[test]
fn the_default_level_meets_every_reference_and_its_estimate_covers_its_error() {
    for row in [REFERENCES, HELD_OUT].into_iter().flat_map(rows) {
        let front = solve_row(&row, 4);
        let flat_tolerance = front.flat_energy_error.unwrap().min(0.005);
        assert_within(front.flat_energy, &row, "flat_energy", flat_tolerance);
        assert_within(front.energy, &row, "energy", front.energy_error.unwrap().min(0.02));
        assert!(front.energy_error.unwrap() < 0.04 && front.warnings().is_empty(), "{front:?}");
        assert!((front.opening.unwrap() - number(&row, "opening")).abs() < 0.05, "{front:?}");
        assert!((front.tooth.unwrap() - number(&row, "tooth")).abs() < 0.02, "{front:?}");
    }
}

#[test]
fn the_branching_meets_every_reference() {
    for row in rows(REFERENCES) {
        let front = solve_row(&row, 4);
        let pattern = front.branching(50.0, 1e6).unwrap();
        assert_within(front.fraction, &row, "fraction", 1e-4);
        assert_within(front.angle_degrees, &row, "angle_degrees", 1e-4);
        assert_within(front.branching_stiffness, &row, "branching_stiffness", 1e-4);
        assert_within(Some(pattern.period_nm / 1e3), &row, "period_um_at_1mm", 0.005);
        assert_within(Some(pattern.energy_per_area), &row, "energy_per_area_at_1mm", 0.005);
        assert_eq!(pattern.generations().to_string(), row["generations_at_1mm"]);
    }
}

#[test]
fn the_finest_level_is_within_a_tenth_and_a_half_of_a_per_cent() {
    for row in rows(REFERENCES) {
        let front = solve_row(&row, 7);
        assert_within(front.flat_energy, &row, "flat_energy", 0.001);
        assert_within(front.energy, &row, "energy", 0.005);
    }
}

#[test]
fn equivalent_habit_planes_have_the_same_energy() {
    let niti = Alloy::preset("ni-ti").unwrap();
    let constants = Material::preset("ni-ti").unwrap();
    let energies = |alloy: &Alloy| {
        [0, 1].map(|habit| {
            solve_front(&alloy.twins()[3], habit, &constants, 4).unwrap().energy.unwrap()
        })
    };
    let first = energies(&niti);
    assert!((first[1] / first[0] - 1.0).abs() > 0.3);
    // Each variant leads to other images of the same two planes.
    for stretch in niti.variant_stretches().into_iter().skip(1).step_by(2) {
        for (image, first) in
            energies(&Alloy::from_stretch(stretch).unwrap()).into_iter().zip(first)
        {
            assert!((image / first - 1.0).abs() < 1e-6, "{image} and {first}");
        }
    }
}

#[test]
fn a_front_that_lacks_a_number_has_a_status_and_a_sentence_in_its_place() {
    let usual = Material::default();
    let compatible =
        Alloy::from_stretch([[0.94, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.07]]).unwrap();
    let fitting = compatible.twins().iter().find(|twin| twin.fraction().is_some()).unwrap();
    let (niti, copper) = (Alloy::preset("ni-ti").unwrap(), Alloy::preset("cu-al-ni").unwrap());
    let soft = Material { c11: 142.8, c12: 126.8, c44: 95.9 };
    let no_plane = solve_front(&niti.twins()[0], 0, &usual, 4).unwrap();
    let no_twins = solve_front(fitting, 0, &usual, 4).unwrap();
    let no_minimum = solve_front(&copper.twins()[2], 1, &soft, 4).unwrap();
    for (front, status, words, energy) in [
        (no_plane, FrontStatus::NoHabitPlane, "no habit plane", None),
        (no_twins, FrontStatus::NoTwins, "no twins", Some(0.0)),
        (no_minimum, FrontStatus::NoMinimum, "no shape of least energy", None),
    ] {
        assert_eq!((front.status, front.energy), (status, energy));
        assert_eq!((front.opening, front.branching(50.0, 1e6)), (None, None));
        assert!(front.warnings()[0].contains(words), "{:?}", front.warnings());
    }
    assert!(no_minimum.flat_energy.is_some_and(|flat| flat > 1.0));
    assert!(no_minimum.flat_energy_error.is_some());
}

#[test]
fn bad_input_is_refused_with_its_cause() {
    let twin = Alloy::preset("ni-ti").unwrap().twins()[3].clone();
    let usual = Material::default();
    for (habit, constants, level, cause) in [
        (2, usual, 4, "the twin has 2"),
        (0, usual, 8, "from 2 to 7"),
        (0, Material { c11: 100.0, c12: 130.0, c44: 50.0 }, 4, "c11 > c12"),
        (0, Material { c11: f64::INFINITY, c12: 130.0, c44: 50.0 }, 4, "finite"),
    ] {
        let error = solve_front(&twin, habit, &constants, level).unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
    let front = solve_front(&twin, 0, &usual, 2).unwrap();
    for bad in [0.0, -1.0, f64::NAN] {
        assert!(front.branching(bad, 1e6).is_none());
        assert!(front.branching(50.0, bad).is_none());
    }
    assert!(Material::preset("cu-al-ni").unwrap_err().to_string().contains("no elastic constants"));
}
