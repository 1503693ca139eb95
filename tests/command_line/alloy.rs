//! `needles alloy`: its twins, its strain and slope under load, and the flags that set a needle.

use crate::binary::{Folder, assert_absolute, assert_contains, json, number, run};

#[test]
fn alloy_prints_its_twins_and_its_flags_set_the_needle() {
    let typed = json("alloy --parent 0.3015nm --cell 2.889(3),4.120,4.622,96.8 --json");
    let preset = json("alloy --alloy NiTi --json");
    for field in ["stretch", "stretches", "solutions"] {
        assert_eq!(typed[field], preset[field], "{field}");
    }
    let twin = &typed["twins"][3];
    assert_eq!(typed["variants"], 12);
    assert_eq!(typed["habit_plane_count"], 192);
    assert_eq!(twin["type"], "II");
    assert_absolute(&twin["habit_planes"][0]["normal"][0], 0.88888, 1e-4);
    assert!(typed["twins"][0]["fraction"].is_null());
    assert!(run("alloy --alloy fe7pd3").out.contains("3, tetragonal"));
    assert!(run("alloy --alloy cu-al-ni --csv").out.starts_with("twin,type,shear,delta,fraction,"));

    let needle = json("solve --json --alloy ni-ti --twin 4");
    assert_eq!(needle["delta"], 0.1402);
    assert_eq!(needle["theta"], 0.271);
    assert_eq!(json("solve --json --alloy ni-ti --twin 4 --theta 0.2")["theta"], 0.2);
    for (arguments, cause) in [
        ("alloy --parent 0.3015 --cell 2.889,4.120,4.622,96.8", "seems to be in nm"),
        ("alloy --cell 3.1,3.2,3.3", "go together"),
        ("solve --alloy fe7pd3 --twin 5", "there is no twin 5"),
        ("solve --stretch 1.002,1.002,0.996", "only from δ = 0.01"),
    ] {
        run(arguments).assert_exit(2, cause);
    }
}

#[test]
fn what_is_set_last_wins_and_a_twin_in_a_file_does_what_its_flag_does() {
    let folder = Folder::new();
    let stretch = "--stretch 1.05,1.05,0.91";
    let cell = "--parent 3.015 --cell 2.889,4.120,4.622,96.8";
    let answer = |file: &str, arguments: String| {
        folder.write("a.toml", file);
        folder.run(&format!("{arguments} --json --settings a.toml")).json()
    };
    assert_eq!(answer("stretch = 1.05 1.05 0.91", format!("alloy {cell}"))["variants"], 12);
    assert_eq!(answer("", format!("alloy {stretch} {cell}"))["variants"], 12);
    let overridden = answer("", format!("alloy {cell} {stretch}"));
    assert_eq!(overridden["variants"], 3);
    assert_contains(&overridden["warnings"].to_string(), &["not used"]);
    for (file, expected) in [("twin = 4", [0.1402, 0.271]), ("twin = 4\ndelta = 0.2", [0.2, 0.271])]
    {
        let needle = answer(file, "solve".to_owned());
        assert_eq!([&needle["delta"], &needle["theta"]], expected);
    }
}

#[test]
fn a_table_keeps_every_cell_and_hands_a_spreadsheet_no_formula() {
    let folder = Folder::new();
    let table = "name,a0,a,b,c,beta,note\n=cmd(),3.015,2.889,4.12,4.622,96.8,-3\nbad,3,x,4,4,90,@a\nturned,3.014,2.893,4.633,4.134,96.96,\n";
    folder.write("t.csv", table);
    let answer = folder.run("alloy t.csv --csv");
    let mut reader = csv::Reader::from_reader(answer.out.as_bytes());
    let rows: Vec<std::collections::HashMap<String, String>> =
        reader.deserialize().map(Result::unwrap).collect();
    assert_eq!(
        ["name", "note", "variants"].map(|column| &rows[0][column]),
        ["'=cmd()", "-3", "12"]
    );
    assert!(
        (rows[0]["lambda_2"].parse::<f64>().unwrap() - 4.12 / 3.015 / 2_f64.sqrt()).abs() < 1e-12
    );
    assert_eq!(["a", "note", "lambda_2"].map(|column| &rows[1][column]), ["x", "'@a", ""]);
    assert_contains(&rows[1]["warning"], &["not one number"]);
    assert_contains(&rows[2]["warning"], &["as γ"]);
    answer.assert_exit(0, "2 of 3 rows");

    folder.write("t.xlsx", b"PK\x03\x04");
    assert!(folder.run("alloy t.xlsx --csv").err.contains("cannot be read as a workbook"));
}

#[test]
fn each_column_of_a_habit_plane_holds_its_part_of_the_json() {
    let flags = "--surface [112] --alloy-name =x";
    let solution = &json(&format!("alloy {flags} --json"))["solutions"][0];
    let table = run(&format!("alloy {flags} --solutions")).out;
    let row: std::collections::HashMap<String, String> =
        csv::Reader::from_reader(table.as_bytes()).deserialize().next().unwrap().unwrap();
    for (column, value) in [
        ("variants_2", &solution["variants"][1]),
        ("m_3", &solution["m"][2]),
        ("rotation_23", &solution["rotation"][1][2]),
        ("twin_trace_degrees", &solution["twin_trace_degrees"]),
    ] {
        assert_absolute(value, row[column].parse().unwrap(), 1e-12);
    }
    assert_eq!(row["alloy"], "'=x");
}

#[test]
fn cif_files_give_the_cells_and_the_name() {
    let folder = Folder::new();
    for (name, [a, b, c, beta]) in
        [("B2", [3.015, 3.015, 3.015, 90.0]), ("B19p", [2.889, 4.12, 4.622, 96.8])]
    {
        let text = format!(
            "data_x\n_chemical_name_common {name}\n_cell_length_a {a}\n_cell_length_b {b}\n_cell_length_c {c}\n_cell_angle_beta {beta}\n"
        );
        folder.write(&format!("{name}.cif"), text);
    }
    let read = folder.run("alloy --parent B2.cif --cell B19p.cif --json").json();
    let niti = json("alloy --json");
    assert_eq!(read["name"], "B19p");
    assert_eq!(read["solutions"], niti["solutions"]);
    assert_eq!(read["solutions"].as_array().unwrap().len(), 192);
    assert!(folder.run("alloy --parent B19p.cif --cell B2.cif").err.contains("must be cubic"));
}

/// Ni-Ti's plates give 5.08 % along [011], and T₀ is 300 K.
const SLOPE: f64 = 130.0 / (300.0 * 0.0508);

fn slope(flags: &str) -> Option<f64> {
    json(&format!("alloy --json {flags}"))["slope_mpa_per_kelvin"].as_f64()
}

#[test]
fn the_json_has_signed_strains_and_a_slope_that_rests_on_no_example() {
    let strains = &json("alloy --direction [111] --json")["strains"];
    for (name, percent) in [("variant_tension", 9.79), ("plate_tension", 5.81)] {
        assert!((100.0 * number(&strains[name]) - percent).abs() < 0.005);
    }
    for name in ["variant_compression", "plate_compression"] {
        assert!(number(&strains[name]) < -0.03);
    }
    for flags in [
        "--ms 280K --af 320K --latent-heat 130",
        "--ms 6.85 --af 46.85 --latent-heat 20J/g --density 6.5 --loading compression",
    ] {
        assert!((slope(flags).unwrap() / SLOPE - 1.0).abs() < 1e-3);
    }
    assert_eq!(["", "--ms 20 --latent-heat 130", "--alloy fe7pd3"].map(slope), [None; 3]);
    assert_eq!(slope("--measured-slope 8"), Some(8.0));
}

#[test]
fn a_library_alloy_brings_its_numbers_and_a_mixture_says_so() {
    let own = json("alloy --alloy measured-29 --json");
    let expected = 168.96 / (319.5 * number(&own["strains"]["plate_tension"]));
    assert!((number(&own["slope_mpa_per_kelvin"]) / expected - 1.0).abs() < 1e-9);
    assert_eq!(own["warnings"].to_string(), "[]");
    let mixture = json("alloy --alloy measured-29 --ms 30 --json");
    assert_contains(&mixture["warnings"].to_string(), &["mixes specimens"]);
}

#[test]
fn impossible_numbers_are_refused_with_their_cause() {
    for (flags, cause) in [
        ("--ms 20 --mf 30", "Mf = 30 °C lies above Ms = 20 °C"),
        ("--ms 60 --af 50", "Ms = 60 °C lies above Af = 50 °C"),
        ("--latent-heat 20J/g", "needs a density"),
        ("--direction 000", "has no direction"),
        ("--ms 70R", "the unknown unit “R”"),
    ] {
        run(&format!("alloy {flags}")).assert_exit(2, cause);
        run(&format!("alloy {flags} --json")).assert_exit(2, cause);
    }
}

#[test]
fn a_table_gets_the_same_numbers_from_any_units() {
    let folder = Folder::new();
    let cell = "3.015,2.889,4.120,4.622,96.8";
    let table = format!(
        "a0,a,b,c,beta,Ms (K),A_f / °C,latent heat (J/g),density\n{cell},280,46.85,20,6.5\n{cell},6.85 °C,320 K,130 J/cm3,\n{cell},280,46.85,20,\n{cell},380,46.85,20,6.5\n"
    );
    folder.write("mine.csv", table);
    let found = folder.run("alloy mine.csv --json").json();
    for (row, doubt) in
        found["alloys"].as_array().unwrap().iter().zip(["", "", "needs a density", "lies above"])
    {
        let is_right =
            row["slope_mpa_per_kelvin"].as_f64().map(|slope| (slope / SLOPE - 1.0).abs() < 1e-3);
        assert_eq!(is_right, doubt.is_empty().then_some(true), "{row}");
        assert!(row["warning"].as_str().unwrap().contains(doubt));
        assert!((number(&row["variant_tension"]) - 0.0840).abs() < 5e-5);
    }
}

#[test]
fn the_curves_of_a_view_are_written_and_a_small_stress_gives_a_small_strain() {
    let gain = |flags: &str| {
        let out = run(&format!("data curves --view loops --measured-strain 5 {flags}")).out;
        let thermal = out.lines().filter(|line| line.starts_with("thermal-test"));
        let strains: Vec<f64> =
            thermal.map(|line| line.split(',').nth(3).unwrap().parse().unwrap()).collect();
        strains.iter().copied().fold(0.0, f64::max) - strains[0]
    };
    assert!(gain("--test-stress 0.01") < 1e-5);
    assert!((gain("--test-stress 60 --orienting-stress 60") - 0.031_606).abs() < 1e-6);
    assert!(run("data curves --view loops").out.contains("the orienting stress"));
    for out in ["a.svg", "a.gif"] {
        run(&format!("figure cycle --ms 10 --mf 20 --out {out}")).assert_exit(2, "lies above");
    }
}
