//! `needles solve`, `study` and `data`: their fields, tables and warnings, and stopping a study.

use crate::binary::{assert_contains, assert_relative, json, number, run};

#[test]
fn solve_prints_the_released_fields() {
    let answer = json("--theta 1/2 solve --json --delta 20% --element CUBIC");
    let fields: Vec<_> = answer.as_object().unwrap().keys().map(String::as_str).collect();
    let released = "delta theta status energy tip_offset needle_length curvature_bottom curvature_top \
        bending_degrees model element level diagonal optimizer c11 c12 c44 cell_length left_length \
        fixed_length unknowns seconds energy_relative_error needle_length_relative_error \
        sufficient_cell_length message";
    assert!(released.split_whitespace().all(|field| fields.contains(&field)), "{fields:?}");
    assert_relative(&answer["needle_length"], 2.934_961, 1e-3);
    assert_eq!(json("solve --json --model linear")["needle_length"], 6.0);
    assert_eq!(json("solve --json --delta 0.3 --theta 0.9")["status"], "collapsed");
    assert_eq!(json("solve --json --cell-length 8")["sufficient_cell_length"], 12.0);
}

#[test]
fn each_kind_has_its_own_numbers_and_null_for_the_rest() {
    let names = "tip_offset needle_length curvature_top taper_length halfway fork_length tip_gap";
    for (needle, kind, expected) in [
        ("paper", "paper", "tip_offset needle_length curvature_top taper_length halfway"),
        ("best", "reverse", "tip_offset taper_length halfway"),
        ("forked", "forked", "taper_length halfway fork_length tip_gap"),
        ("blunt", "blunt", ""),
    ] {
        let answer = json(&format!("solve --json --theta 0.6 --needle {needle}"));
        let present: Vec<_> = names.split(' ').filter(|name| answer[name].is_number()).collect();
        assert_eq!((answer["needle"].as_str(), present.join(" ").as_str()), (Some(kind), expected));
        assert_eq!(
            answer["better_needle"]["needle"].as_str(),
            (needle != "best").then_some("reverse")
        );
    }
    let report = run("solve --theta 0.9").out;
    assert_contains(&report, &["A reverse needle stores 1,400 times less energy."]);
    let table = run("study theta --points 2 --needle blunt").out;
    assert!(table.contains(",unknowns,seconds,needle,taper_length,halfway,fork_length,tip_gap,"));
    assert_contains(&table, &[",blunt,,,,,"]);
    assert!(!table.contains("NaN"), "{table}");
}

#[test]
fn a_period_gives_real_units() {
    for period in ["2um", "2µm", "2000nm", "0,002mm", "2e-6m"] {
        let real = &json(&format!("solve --json --period {period}"))["real_units"];
        assert_eq!(real["period_nm"], 2000.0);
        // 2 × 1.4388 MPa × (2 µm)².
        assert_relative(&real["energy_j_per_m"], 1.151_05e-5, 1e-3);
    }
    assert!(run("solve --period 50nm").out.contains("335.6 nm"));
}

#[test]
fn a_needle_that_only_a_coarse_mesh_finds_comes_with_a_warning() {
    let answer = json("solve --json --delta 0.3 --theta 0.9 --element triangles --level 2");
    assert_eq!(answer["status"], "converged");
    assert!(answer["message"].as_str().unwrap().contains("artefact of its mesh"));
}

#[test]
fn studies_and_data_print_tables() {
    for (arguments, header, rows) in [
        (
            "study delta --from 0,1 --to 0,2 --points 3",
            "delta,theta,status,energy,tip_offset,needle_length",
            3,
        ),
        ("study length --points 2", "delta,", 4),
        ("study convergence --to 3", "delta,", 10),
        ("study theta --points 4", "delta,", 4),
        ("study map --points 2", "delta,", 4),
        ("study rivals --points 2 --to 0.5", "delta,", 10),
        ("study fork --points 2", "delta,", 3),
        ("study convergence --needle blunt", "delta,", 6),
        ("data profiles", "x,bottom,top,thickness,rotation_degrees,energy_per_length,status", 74),
    ] {
        let run = run(arguments);
        assert!(run.out.starts_with(header), "{arguments}: {}", run.err);
        assert_eq!(run.out.lines().count(), rows + 1, "{arguments}");
    }
    assert!(run("data history --compare").out.contains("\ncg,5,"));
    assert!((json("study delta --json")["fit"]["exponent"].as_f64().unwrap() + 1.0).abs() < 0.05);
    assert!(run("completions bash").out.contains("--needle-length"));
}

#[test]
fn a_study_has_the_estimate_the_warning_and_the_exit_code_of_solve() {
    let coarse = "--element triangles --level 3";
    let study = run(&format!("study delta --json --from 0.02 --to 0.05 --points 2 {coarse}"));
    let point = &study.json()["points"][0];
    let alone = json(&format!("solve --json --delta 0.02 {coarse}"));
    assert!(point["message"].is_string(), "{point}");
    assert_eq!(point["message"], alone["message"]);
    assert!(number(&point["needle_length_relative_error"]) > 0.5);
    assert!(study.err.contains("too coarse for 2 of 2 points"), "{}", study.err);

    let stalled = run("study theta --needle reverse --delta 0.01 --from 0.5 --points 2");
    assert_eq!((stalled.code, stalled.out.lines().count()), (Some(1), 3));
    assert!(stalled.err.contains("stalled at 1 of 2 points"));
}
