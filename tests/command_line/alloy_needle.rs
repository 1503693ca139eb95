//! The needle of an alloy, and the alloy's elastic constants in every command.

use serde_json::Value;

use crate::binary::{Folder, assert_contains, assert_relative, json, number, run};

const FIRST_ROW: &str = "--needle free --theta 0.25";

#[test]
fn energies_are_true_and_only_the_papers_material_has_the_papers_number() {
    let papers = json("solve --json");
    assert_relative(&papers["energy"], 2.877_63e-3, 1e-4);
    assert_relative(&papers["paper_energy"], 1.438_815e-3, 1e-4);
    assert_eq!(papers["material"], "paper");
    assert_eq!(papers["warnings"], Value::Array(vec![]));
    for flags in ["--model linear", "--alloy ni-ti"] {
        assert!(json(&format!("solve --json {flags}"))["paper_energy"].is_null());
    }
    assert_contains(&run("solve").out, &["2.878×10⁻³", "1.439×10⁻³"]);
}

#[test]
fn an_alloy_is_named_by_a_preset_or_by_its_cell() {
    let cell = "--parent 3.015 --cell 2.889;4.12;4.622;96.8 --c11 184.7 --c12 151.5 --c44 33.98";
    for alloy in ["--alloy ni-ti", "--material alloy", cell] {
        let answer = json(&format!("solve --json {alloy} --twin 4 {FIRST_ROW}"));
        assert_relative(&answer["energy"], 5.575_67e-3, 1e-3);
        assert_eq!(answer["material"], "alloy");
        assert_eq!(answer["alloy"]["chosen_twin"], 4);
        assert_eq!(answer["warnings"], Value::Array(vec![]));
    }
    let borrowed = json("solve --json --alloy ni-ti --twin 4 --material paper");
    assert_eq!((number(&borrowed["delta"]), number(&borrowed["c11"])), (0.1402, 200.0));
}

#[test]
fn a_period_gives_a_microscopists_numbers() {
    let flags = format!("solve --alloy fe7pd3 {FIRST_ROW} --period 1um --twin-energy 5");
    let real = &json(&format!("{flags} --json"))["real_units"];
    assert_relative(&real["energy_mj_per_m2"], 638.144, 1e-3);
    assert_relative(&real["taper_length_nm"], 10_959.0, 1e-3);

    // At the limit, the study's own threshold is this very period.
    let limit = number(&real["fork_pays_below_mj_per_m2"]);
    let study = format!("study fork --json --alloy fe7pd3 --theta 0.25 --twin-energy {limit}");
    assert_relative(&json(&study)["fit"]["least_period_nm"], 1000.0, 1e-6);
    let parts = ["Fe₇Pd₃, twin 1", "10.96 µm", "193 MPa", "a fork has less total energy"];
    assert_contains(&run(&flags).out, &parts);
}

#[test]
fn every_study_and_table_takes_an_alloy() {
    for study in ["delta", "theta", "map", "length", "rivals", "fork", "convergence"] {
        let answer = json(&format!(
            "study {study} --json --alloy fe7pd3 --points 2 --level 3 --theta-to 0.6"
        ));
        let points = answer["points"].as_array().unwrap();
        assert_eq!(points[0]["material"], "alloy", "{study}");
        assert!(points[0]["energy_relative_error"].is_number(), "{study}: {answer}");
        assert_eq!(answer["alloy"]["name"], "Fe₇Pd₃", "{study}");
    }
    for table in ["profiles", "history"] {
        assert!(run(&format!("data {table} --alloy fe7pd3")).out.contains(",Fe₇Pd₃,1,"));
    }
}

#[test]
fn what_only_the_papers_material_can_do_is_refused_with_a_reason() {
    for (command, words) in [
        ("solve --alloy ni-ti --element triangles", "--material, --element: an alloy's needle"),
        ("solve --alloy ni-ti --model linear", "linearises only its own material"),
        ("figure ladder --alloy ni-ti --out -", "takes only the paper's material"),
        ("solve --alloy steel", "needles are computed only from δ = 0.01 to 0.3"),
        ("solve --alloy fe7pd3 --twin 2", "there is no twin 2"),
    ] {
        run(command).assert_exit(2, words);
    }
    assert_eq!(json("solve --json --alloy steel --delta 0.3")["status"], "converged");
}

#[test]
fn example_constants_are_called_so_until_all_three_are_given() {
    let says_so = |text: &str| text.contains("Every energy and stress is only an example");
    for command in ["solve --json", "front --json", "study theta --points 2", "data profiles"] {
        let example = run(&format!("{command} --alloy cu-al-ni --c11 142.8"));
        assert!(says_so(&example.out), "{command}");
        assert!(says_so(&example.err), "{command}");
        assert!(example.out.contains("takes c₁₂ and c₄₄ from"), "{command}");
        let own = run(&format!("{command} --alloy cu-al-ni --c11 142.8 --c12 126.8 --c44 95.9"));
        assert!(!says_so(&own.out), "{command}");
        assert!(!says_so(&own.err), "{command}");
    }
    let figure = run("figure needle --alloy cu-al-ni --colour stress --out - --caption");
    assert!(figure.out.contains("MPa (example)"));
    assert!(says_so(figure.err.lines().last().unwrap()), "{}", figure.err);
}

#[test]
fn a_caption_says_when_delta_is_not_the_twins() {
    let caption = |more: &str| run(&format!("figure needle --twin 4 --out - --caption {more}")).err;
    assert!(caption("").contains("Ni-Ti, twin 4 (type II)."));
    assert!(caption("--delta 0.05").contains("twin 4 (type II), but not at its own δ = 0.1402."));
}

#[test]
fn the_constants_mean_the_same_as_flags_in_a_typed_file_and_in_a_saved_one() {
    let folder = Folder::new();
    let output = |command: &str| {
        let done = folder.run(command);
        assert_eq!(done.code, Some(0), "{command}: {}", done.err);
        done
    };
    for alloy in ["alloy = ni-ti\n", "alloy = ni-ti\ndelta = 0.1\ntheta = 0.25\n", ""] {
        let typed = format!("{alloy}c11 = 150\nc12 = 100\nc44 = 75\n");
        let flags: String =
            typed.lines().map(|line| format!(" --{}", line.replace(" = ", " "))).collect();
        folder.write("typed.toml", typed);
        output(&format!("settings --out saved.toml{flags}"));
        for command in ["front --json", "solve --json"] {
            let [by_flags, by_typed, by_saved] =
                [&*flags, "--settings typed.toml", "--settings saved.toml"]
                    .map(|source| output(&format!("{command} {source}")).json());
            for field in ["energy", "c11", "c12", "c44"] {
                assert_eq!(by_flags[field], by_typed[field], "{command}: {field}");
                assert_eq!(by_flags[field], by_saved[field], "{command}: {field}");
            }
            assert_eq!(number(&by_flags["c44"]), 75.0);
        }
    }
    let front = json("front --json --alloy ni-ti --c11 150 --c12 100 --c44 75");
    assert_relative(&front["energy"], 23.5, 3e-3);
    // Young's modulus along a cube axis is (c₁₁ − c₁₂)(c₁₁ + 2c₁₂)/(c₁₁ + c₁₂).
    let loops = run("figure loops --direction [001] --c11 250 --c12 50 --c44 75 --out - --caption");
    assert!(loops.err.contains("233"), "{}", loops.err);
}

#[test]
fn another_alloy_starts_with_its_own_values_and_a_nudged_one_keeps_them() {
    let folder = Folder::new();
    folder.run("settings --twin 4 --c44 40 --ms 10 --out a.toml").assert_success();
    let after = |flags: &str| folder.run(&format!("settings --settings a.toml {flags}")).out;
    let kept = ["twin = 4 ", "c44 = 40 ", "ms = 10 "];
    for other in ["--alloy fe7pd3", "--parent 3.756 --cell 3.822;3.63", "--stretch 1.02;1.02;0.96"]
    {
        let settings = after(other);
        assert_contains(&settings, &["twin = 1 "]);
        assert!(!kept.iter().any(|line| settings.contains(line)), "{settings}");
    }
    assert_contains(&after("--parent 3.015 --cell 2.889;4.2;4.622;96.8"), &kept);
}
