//! The command `front`, and the views of the front.

use crate::binary::{command, json, run, run_in};

fn is_near(value: &serde_json::Value, expected: f64, relative: f64) -> bool {
    value.as_f64().is_some_and(|value| (value / expected - 1.0).abs() < relative)
}

#[test]
fn it_prints_the_front_and_the_spacing_of_ni_ti_with_its_own_constants() {
    let front =
        json("front --alloy ni-ti --twin 4 --habit 1 --twin-energy 50 --layer-length 1mm --json");
    for (field, expected, tolerance) in [
        ("fraction", 0.27102, 1e-4),
        ("angle_degrees", 46.031, 1e-4),
        ("flat_energy", 11.517, 0.005),
        ("energy", 8.0724, 0.01),
        ("opening", 0.645, 0.03),
        ("tooth", 0.165, 0.03),
        ("branching_stiffness", 6.57115, 1e-4),
        ("period_nm", 9414.0, 0.005),
        ("generations", 6.0, 1e-9),
        ("energy_per_area", 21.75, 0.005),
        ("c44", 33.98, 1e-9),
    ] {
        assert!(is_near(&front[field], expected, tolerance), "{field} in {front}");
    }
    assert_eq!(
        (&front["status"], &front["twin_energy_is_example"]),
        (&"converged".into(), &false.into())
    );
    assert!(
        ["energy_error", "unknowns", "seconds"]
            .iter()
            .all(|field| front[field].as_f64() > Some(0.0))
    );
}

#[test]
fn given_constants_replace_the_alloys_own_and_an_alloy_with_none_says_whose_it_takes() {
    let (own, papers) = (
        json("front --alloy ni-ti --json"),
        json("front --alloy ni-ti --c11 200 --c12 130 --c44 110 --json"),
    );
    assert!(papers["energy"].as_f64() > own["energy"].as_f64().map(|energy| 2.0 * energy));
    assert_eq!(own["twin_energy_is_example"], true);
    let one = json("front --alloy ni-ti --c44 40 --level 2 --json");
    assert_eq!([&one["c11"], &one["c44"]], [184.7, 40.0]);
    let report = run("front --alloy cu-al-ni").out;
    assert!(
        report.contains("only an example: Cu-Al-Ni takes") && report.contains("Ni₆₅Al₃₅"),
        "{report}"
    );

    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("typed.toml"), "view = front\nc44 = 40").unwrap();
    let from_file = run_in(folder.path(), "front --settings typed.toml --level 2 --json").out;
    let from_file: serde_json::Value = serde_json::from_str(&from_file).unwrap();
    assert_eq!(from_file["energy"], one["energy"]);
    let mut typed = command(
        folder.path(),
        "front --parent 3.756 --c11 149.5 --c12 143.6 --c44 70.5 --json --cell",
    );
    let typed = typed.arg("3.822 3.822 3.63 90 90 90").output().unwrap().stdout;
    assert!(is_near(
        &serde_json::from_slice::<serde_json::Value>(&typed).unwrap()["flat_energy"],
        1.1213,
        0.005
    ));
}

#[test]
fn a_twin_with_no_habit_plane_gets_a_status_and_no_number() {
    let front = json("front --alloy ni-ti --twin 1 --json");
    assert_eq!(front["status"], "no-habit-plane");
    assert!(
        ["energy", "flat_energy", "period_nm", "fraction"]
            .iter()
            .all(|field| front[field].is_null())
    );
    assert!(front["warnings"][0].as_str().unwrap().contains("no habit plane"));
}

#[test]
fn bad_input_is_refused_with_its_cause() {
    for (arguments, cause) in [
        ("front --layer-length 5", "has no unit"),
        ("front --layer-length 2m", "from 10 nm to 10 mm"),
        ("front --alloy ni-ti --c11 140", "c11 > c12"),
        ("front --twin 40", "there is no twin 40"),
        ("front --twin 1 --out a.vtu", "no habit plane"),
        ("figure needle --colour out-of-plane --out a.svg", "only an alloy's needle and the front"),
    ] {
        let run = run(arguments);
        assert!(run.code == Some(2) && run.err.contains(cause), "{arguments}: {}", run.err);
    }
}

#[test]
fn a_warning_goes_with_the_numbers_into_every_file() {
    let (folder, short) = (tempfile::tempdir().unwrap(), "--layer-length 10nm --level 3");
    for (command, file) in [("front", "a.json"), ("front", "a.csv"), ("figure spacing", "a.svg")] {
        let run = run_in(folder.path(), &format!("{command} {short} --out {file}"));
        let text = std::fs::read_to_string(folder.path().join(file)).unwrap();
        assert!(
            run.err.contains("shorter than two periods") && text.contains("shorter than two"),
            "{file}"
        );
    }
}

#[test]
fn each_view_reopens_from_each_format() {
    let folder = tempfile::tempdir().unwrap();
    for (view, file, flags) in [
        ("front", "a.pdf", "--shaping 0.4 --colour out-of-plane --alloy-c44 50"),
        ("spacing", "a.svg", "--zoom 0.7 --layer-length 20um --twin-energy 14"),
        ("fronts", "a.png", "--alloy fe7pd3 --varied a0"),
    ] {
        assert_eq!(
            run_in(folder.path(), &format!("figure {view} --level 2 {flags} --out {file}")).code,
            Some(0)
        );
        let reopened = run_in(folder.path(), &format!("settings --settings {file}")).out;
        assert_eq!(reopened, run(&format!("settings --view {view} --level 2 {flags}")).out);
    }
}
