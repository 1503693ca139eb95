//! `needles transform`, and a run's exports.

use std::fs;

use serde_json::Value;

use crate::binary::{command, json, run_in};

#[test]
fn transform_prints_its_legs_or_its_curve_and_refuses_a_bad_leg() {
    let folder = tempfile::tempdir().unwrap();
    let transform = |programme: &str, flags: &str| {
        let arguments = format!("transform --delta 0.2 --seed 4 --fineness 0.5 {flags}");
        command(folder.path(), &arguments).args(["--programme", programme]).output().unwrap()
    };
    let legs = "-1 0 3050; -1 0.3 4000";
    let [one, two] = [1, 2].map(|threads| {
        let run = transform(legs, &format!("--json --threads {threads}"));
        serde_json::from_slice::<Value>(&run.stdout).unwrap()
    });
    let last = &one["legs"][1];
    assert_eq!(
        (&one["status"], &last["steps"], &last["load"]),
        (&"finished".into(), &4000.into(), &0.3.into())
    );
    assert!(last["taper_length"].is_null() && last["variant_1"].as_f64().unwrap() > 0.6);
    assert!(
        ["strain", "martensite", "elastic_energy"]
            .iter()
            .all(|field| last[field].is_f64() && last[field] == two["legs"][1][field])
    );

    let table = String::from_utf8(transform(legs, "").stdout).unwrap();
    assert!(table.starts_with("step,leg,temperature,load,martensite,variant_1,strain,elastic_energy,taper_length,plate_fraction,plate_angle_degrees,warning\n0,1,1.0,"));
    assert!(
        table.lines().last().unwrap().starts_with("7050,2,-1.0,0.3,")
            && table.lines().count() == 74
    );
    assert!(transform("-1 0 100", "--out a.vtu").status.success());
    assert!(
        fs::read_to_string(folder.path().join("a.vtu"))
            .unwrap()
            .contains(r#"NumberOfCells="7680""#)
    );

    for (programme, flags, expected) in [
        ("-1 0 10; -1 7 10", "", "the load of leg 2"),
        ("-1 0 10; -1 0.1 10", "--specimen grain", "leg 2 has a load"),
    ] {
        let refused = transform(programme, flags);
        assert!(
            refused.status.code() == Some(2)
                && String::from_utf8_lossy(&refused.stderr).contains(expected)
        );
    }
}

#[test]
fn a_run_is_written_as_a_gif() {
    let folder = tempfile::tempdir().unwrap();
    for what in ["experiment --programme shape-memory", "crystal"] {
        run_in(folder.path(), &format!("figure {what} --fineness 0.25 --frames 3 --out a.gif"));
        let decoder =
            gif::Decoder::new(fs::File::open(folder.path().join("a.gif")).unwrap()).unwrap();
        let frames = Vec::from_iter(decoder.into_iter().map(|frame| frame.unwrap().buffer));
        assert!(frames.len() == 3 && frames[0] != frames[1]);
    }
}

#[cfg(unix)]
#[test]
fn a_signal_keeps_the_rows_of_a_run() {
    let folder = tempfile::tempdir().unwrap();
    let mut transform = command(folder.path(), "transform --threads 1 --out run.csv");
    transform.args(["--programme", "-1 0 2000000"]);
    let stopped = crate::binary::interrupt(&mut transform, "step ", "-INT");
    assert!(stopped.last_remark.starts_with("interrupted: kept the run"));
    assert_eq!(stopped.code, Some(130));
    assert!(fs::read_to_string(folder.path().join("run.csv")).unwrap().lines().count() > 2);
}

#[test]
fn a_plate_gives_its_angle_and_its_share_beside_the_theory() {
    let run = json(
        "transform --specimen plate --alloy ni-ti --twin 4 --habit 1 --programme plate-grows --at-step 11200 --json",
    );
    let (legs, number) = (&run["legs"], |value: &serde_json::Value| value.as_f64().unwrap());
    assert!(
        legs[0]["plate_fraction"].is_null()
            && legs[0]["plate_remark"].as_str().unwrap().contains("No plate")
    );
    assert!(
        (number(&legs[2]["plate_angle_degrees"]) - number(&run["theory"]["angle_degrees"])).abs()
            < 6.0
    );
    assert!(
        (number(&legs[2]["plate_fraction"]) - 0.271).abs() < 0.1
            && legs[2]["plate_remark"].is_null()
    );
    assert!(
        (-0.3..-0.1).contains(&number(&run["ms"]))
            && run["mf"].is_null()
            && run["warnings"][0].is_null()
    );
    let refused = crate::binary::run("transform --specimen plate --twin 1");
    assert!(refused.code == Some(2) && refused.err.contains("no habit plane"), "{}", refused.err);
}

#[test]
fn a_lag_is_named_in_every_output() {
    let folder = tempfile::tempdir().unwrap();
    for (command, file) in
        [("transform", "a.json"), ("transform", "a.csv"), ("figure experiment", "a.svg")]
    {
        let run = run_in(
            folder.path(),
            &format!("{command} --load 1 --temperature 0.6 --fineness 0.6 --out {file}"),
        );
        let text = std::fs::read_to_string(folder.path().join(file)).unwrap();
        assert!(run.err.contains("lags far behind") && text.contains("lags far behind"), "{file}");
    }
}

#[test]
fn a_series_lists_its_states_and_each_has_its_step_and_its_grains() {
    let folder = tempfile::tempdir().unwrap();
    let run = run_in(
        folder.path(),
        "transform --specimen polycrystal --fineness 0.25 --programme cooling --frames 3 --out a&b.pvd",
    );
    let read = |name: &str| std::fs::read_to_string(folder.path().join(name)).unwrap();
    assert_eq!(run.code, Some(0), "{}", run.err);
    assert!(read("a&b.pvd").contains(r#"<DataSet timestep="12200" file="a&amp;b-001.vtu"/>"#));
    assert!(
        [">24400<", "\"grain\"", "\"grain_angle_degrees\""]
            .iter()
            .all(|part| read("a&b-002.vtu").contains(part))
    );
}

#[cfg(unix)]
#[test]
fn an_interrupted_series_leaves_the_older_one_whole_and_a_finished_one_replaces_it() {
    let folder = tempfile::tempdir().unwrap();
    let contents = || {
        let entries = std::fs::read_dir(&folder).unwrap().map(|entry| entry.unwrap().path());
        let named = entries.map(|path| {
            (path.file_name().unwrap().to_str().unwrap().to_owned(), std::fs::read(path).unwrap())
        });
        named
            .filter(|(name, _)| !name.contains("partial"))
            .collect::<std::collections::BTreeMap<_, _>>()
    };
    let series = "transform --fineness 0.25 --temperature -1 --at-step 100 --out a.pvd";
    assert_eq!(run_in(folder.path(), &format!("{series} --frames 4")).code, Some(0));
    let older = contents();
    let mut slow = crate::binary::command(
        folder.path(),
        "transform --seed 2 --fineness 3 --programme shape-memory --frames 2 --out a.pvd",
    );
    let stopped = crate::binary::interrupt(&mut slow, "", "-INT");
    assert!(
        stopped.last_remark.ends_with("kept 1 of 2 states, in a-partial.pvd"),
        "{}",
        stopped.last_remark
    );
    assert!(contents() == older);
    assert_eq!(run_in(folder.path(), &format!("{series} --frames 2")).code, Some(0));
    assert!(contents().keys().eq(["a-000.vtu", "a-001.vtu", "a.pvd"]));
}

#[test]
fn a_pinned_run_takes_from_the_figure_what_it_does_not_name() {
    let folder = tempfile::tempdir().unwrap();
    let figure = |version: u32, pins: &str| {
        let toml = format!(
            "format_version = {version}\nview = experiment\ndelta = 0.2\nfineness = 0.25\nprogramme = '0.3 0 100; 0.3 0.9 200; 1 0.9 100'\npinned_runs = '{pins}'"
        );
        std::fs::write(folder.path().join("a.toml"), toml).unwrap();
        run_in(folder.path(), "figure --settings a.toml --out -")
    };
    let other = "programme=0.6 0 100; 0.6 0.9 200";
    let inherited = figure(6, other);
    assert!([" = 0.30<", " = 0.60<"].iter().all(|name| inherited.out.contains(name)));
    let of_alloy = figure(6, "alloy=ni-ti & twin=4");
    assert!(of_alloy.out.contains(" = 0.1402<"));
    assert!(of_alloy.err.contains("Pinned run “δ = 0.1402”: The bar lags"), "{}", of_alloy.err);
    let flags =
        "--fineness 0.25 --temperature -1 --at-step 100 --alloy cu-al-ni --pinned-runs twin=1";
    run_in(folder.path(), &format!("figure experiment {flags} --out b.svg"));
    assert!(run_in(folder.path(), "figure --settings b.svg --out -").out.contains(" = 0.03723<"));
    assert!(figure(5, other).out.contains(" = 0.1, fineness 1<"));
}
