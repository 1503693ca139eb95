//! The command `front`, and the views of the front.

use crate::binary::{Folder, assert_contains, assert_relative, json, number, run};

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
        assert_relative(&front[field], expected, tolerance);
    }
    assert_eq!(front["status"], "converged");
    assert_eq!(front["twin_energy_is_example"], false);
    for field in ["energy_error", "unknowns", "seconds"] {
        assert!(number(&front[field]) > 0.0, "{field}");
    }
}

#[test]
fn given_constants_replace_the_alloys_own_and_an_alloy_with_none_says_whose_it_takes() {
    let own = json("front --alloy ni-ti --json");
    let papers = json("front --alloy ni-ti --c11 200 --c12 130 --c44 110 --json");
    assert!(number(&papers["energy"]) > 2.0 * number(&own["energy"]));
    assert_eq!(own["twin_energy_is_example"], true);
    let one = json("front --alloy ni-ti --c44 40 --level 2 --json");
    assert_eq!([&one["c11"], &one["c44"]], [184.7, 40.0]);
    let report = run("front --alloy cu-al-ni").out;
    assert_contains(&report, &["only an example: Cu-Al-Ni takes", "Ni₆₅Al₃₅"]);

    let folder = Folder::new();
    folder.write("typed.toml", "view = front\nc44 = 40");
    let from_file = folder.run("front --settings typed.toml --level 2 --json").json();
    assert_eq!(from_file["energy"], one["energy"]);
    let lattice = "--parent 3.756 --cell '3.822 3.822 3.63 90 90 90'";
    let typed = json(&format!("front {lattice} --c11 149.5 --c12 143.6 --c44 70.5 --json"));
    assert_relative(&typed["flat_energy"], 1.1213, 0.005);
}

#[test]
fn a_twin_with_no_habit_plane_gets_a_status_and_no_number() {
    let front = json("front --alloy ni-ti --twin 1 --json");
    assert_eq!(front["status"], "no-habit-plane");
    for field in ["energy", "flat_energy", "period_nm", "fraction"] {
        assert!(front[field].is_null(), "{field}");
    }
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
        run(arguments).assert_exit(2, cause);
    }
}

#[test]
fn a_warning_goes_with_the_numbers_into_every_file() {
    let folder = Folder::new();
    let short = "--layer-length 10nm --level 3";
    for (command, file) in [("front", "a.json"), ("front", "a.csv"), ("figure spacing", "a.svg")] {
        let run = folder.run(&format!("{command} {short} --out {file}"));
        assert_contains(&run.err, &["shorter than two periods"]);
        assert_contains(&folder.read(file), &["shorter than two"]);
    }
}

#[test]
fn each_view_reopens_from_each_format() {
    let folder = Folder::new();
    for (view, file, flags) in [
        ("front", "a.pdf", "--shaping 0.4 --colour out-of-plane --alloy-c44 50"),
        ("spacing", "a.svg", "--zoom 0.7 --layer-length 20um --twin-energy 14"),
        ("fronts", "a.png", "--alloy fe7pd3 --varied a0"),
    ] {
        folder.run(&format!("figure {view} --level 2 {flags} --out {file}")).assert_success();
        let reopened = folder.run(&format!("settings --settings {file}")).out;
        assert_eq!(reopened, run(&format!("settings --view {view} --level 2 {flags}")).out);
    }
}
