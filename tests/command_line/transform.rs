//! `needles transform`, and a run's exports.

use std::fs;

use crate::binary::{Folder, assert_absolute, assert_contains, json, number};

#[test]
fn transform_prints_its_legs_or_its_curve_and_refuses_a_bad_leg() {
    let folder = Folder::new();
    let transform = |programme: &str, flags: &str| {
        let usual = "transform --delta 0.2 --seed 4 --fineness 0.5";
        folder.run(&format!("{usual} {flags} --programme '{programme}'"))
    };
    let legs = "-1 0 3050; -1 0.3 4000";
    let [one, two] =
        [1, 2].map(|threads| transform(legs, &format!("--json --threads {threads}")).json());
    let last = &one["legs"][1];
    assert_eq!(one["status"], "finished");
    assert_eq!(last["steps"], 4000);
    assert_eq!(last["load"], 0.3);
    assert!(last["taper_length"].is_null(), "{last}");
    assert!(number(&last["variant_1"]) > 0.6, "{last}");
    for field in ["strain", "martensite", "elastic_energy"] {
        assert!(last[field].is_f64(), "{field}");
        assert_eq!(last[field], two["legs"][1][field], "{field}");
    }

    let table = transform(legs, "").out;
    assert!(table.starts_with("step,leg,temperature,load,martensite,variant_1,strain,elastic_energy,taper_length,plate_fraction,plate_angle_degrees,warning\n0,1,1.0,"));
    assert!(table.lines().last().unwrap().starts_with("7050,2,-1.0,0.3,"));
    assert_eq!(table.lines().count(), 74);
    transform("-1 0 100", "--out a.vtu").assert_success();
    assert!(folder.read("a.vtu").contains(r#"NumberOfCells="7680""#));

    for (programme, flags, expected) in [
        ("-1 0 10; -1 7 10", "", "the load of leg 2"),
        ("-1 0 10; -1 0.1 10", "--specimen grain", "leg 2 has a load"),
    ] {
        transform(programme, flags).assert_exit(2, expected);
    }
}

#[test]
fn a_run_is_written_as_a_gif() {
    let folder = Folder::new();
    for what in ["experiment --programme shape-memory", "crystal"] {
        folder
            .run(&format!("figure {what} --fineness 0.25 --frames 3 --out a.gif"))
            .assert_success();
        let decoder =
            gif::Decoder::new(fs::File::open(folder.path().join("a.gif")).unwrap()).unwrap();
        let frames: Vec<_> = decoder.into_iter().map(|frame| frame.unwrap().buffer).collect();
        assert_eq!(frames.len(), 3, "{what}");
        assert!(frames[0] != frames[1], "{what}");
    }
}

#[test]
fn a_plate_gives_its_angle_and_its_share_beside_the_theory() {
    let run = json(
        "transform --specimen plate --alloy ni-ti --twin 4 --habit 1 --programme plate-grows --at-step 11200 --json",
    );
    let legs = &run["legs"];
    assert!(legs[0]["plate_fraction"].is_null(), "{legs}");
    assert!(legs[2]["plate_remark"].is_null(), "{legs}");
    assert!(legs[0]["plate_remark"].as_str().unwrap().contains("No plate"));
    assert_absolute(&legs[2]["plate_angle_degrees"], number(&run["theory"]["angle_degrees"]), 6.0);
    assert_absolute(&legs[2]["plate_fraction"], 0.271, 0.1);
    assert!((-0.3..-0.1).contains(&number(&run["ms"])));
    assert!(run["mf"].is_null(), "{}", run["mf"]);
    assert!(run["warnings"][0].is_null(), "{}", run["warnings"]);
    crate::binary::run("transform --specimen plate --twin 1").assert_exit(2, "no habit plane");
}

#[test]
fn a_lag_is_named_in_every_output() {
    let folder = Folder::new();
    for (command, file) in
        [("transform", "a.json"), ("transform", "a.csv"), ("figure experiment", "a.svg")]
    {
        let run = folder
            .run(&format!("{command} --load 1 --temperature 0.6 --fineness 0.6 --out {file}"));
        let text = folder.read(file);
        assert!(run.err.contains("lags far behind"), "{file}: {}", run.err);
        assert!(text.contains("lags far behind"), "{file}");
    }
}

#[test]
fn a_series_lists_its_states_and_each_has_its_step_and_its_grains() {
    let folder = Folder::new();
    let grains = "--specimen polycrystal --fineness 0.25 --programme cooling";
    folder.run(&format!("transform {grains} --frames 3 --out a&b.pvd")).assert_success();
    let entry = r#"<DataSet timestep="12200" file="a&amp;b-001.vtu"/>"#;
    assert_contains(&folder.read("a&b.pvd"), &[entry]);
    let last_state = folder.read("a&b-002.vtu");
    assert_contains(&last_state, &[">24400<", "\"grain\"", "\"grain_angle_degrees\""]);
}

#[test]
fn a_pinned_run_takes_from_the_figure_what_it_does_not_name() {
    let folder = Folder::new();
    let figure = |version: u32, pins: &str| {
        let toml = format!(
            "format_version = {version}\nview = experiment\ndelta = 0.2\nfineness = 0.25\nprogramme = '0.3 0 100; 0.3 0.9 200; 1 0.9 100'\npinned_runs = '{pins}'"
        );
        folder.write("a.toml", toml);
        folder.run("figure --settings a.toml --out -")
    };
    let other = "programme=0.6 0 100; 0.6 0.9 200";
    assert_contains(&figure(6, other).out, &[" = 0.30<", " = 0.60<"]);
    let of_alloy = figure(6, "alloy=ni-ti & twin=4");
    assert!(of_alloy.out.contains(" = 0.1402<"));
    assert!(of_alloy.err.contains("Pinned run “δ = 0.1402”: The bar lags"), "{}", of_alloy.err);
    let flags =
        "--fineness 0.25 --temperature -1 --at-step 100 --alloy cu-al-ni --pinned-runs twin=1";
    folder.run(&format!("figure experiment {flags} --out b.svg")).assert_success();
    assert!(folder.run("figure --settings b.svg --out -").out.contains(" = 0.03723<"));
    assert!(figure(5, other).out.contains(" = 0.1, fineness 1<"));
}
