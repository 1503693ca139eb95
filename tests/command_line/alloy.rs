//! `needles alloy`, and the flags that take a needle from an alloy.

use crate::binary::{json, run, run_in};

#[test]
fn alloy_prints_its_twins_and_its_flags_set_the_needle() {
    let typed = json("alloy --parent 0.3015nm --cell 2.889(3),4.120,4.622,96.8 --json");
    let preset = json("alloy --alloy NiTi --json");
    assert!(
        ["stretch", "stretches", "solutions"].iter().all(|field| typed[field] == preset[field])
    );
    let twin = &typed["twins"][3];
    assert_eq!(
        (&typed["variants"], &typed["habit_plane_count"], &twin["type"]),
        (&12.into(), &192.into(), &"II".into())
    );
    assert!(
        (twin["habit_planes"][0]["normal"][0].as_f64().unwrap() - 0.88888).abs() < 1e-4
            && typed["twins"][0]["fraction"].is_null()
    );
    assert!(run("alloy --alloy fe7pd3").out.contains("3, tetragonal"));
    assert!(run("alloy --alloy cu-al-ni --csv").out.starts_with("twin,type,shear,delta,fraction,"));

    let needle = json("solve --json --alloy ni-ti --twin 4");
    assert_eq!((&needle["delta"], &needle["theta"]), (&0.1402.into(), &0.271.into()));
    assert_eq!(json("solve --json --alloy ni-ti --twin 4 --theta 0.2")["theta"], 0.2);
    for (arguments, cause) in [
        ("alloy --parent 0.3015 --cell 2.889,4.120,4.622,96.8", "seems to be in nm"),
        ("alloy --cell 3.1,3.2,3.3", "go together"),
        ("solve --alloy fe7pd3 --twin 5", "there is no twin 5"),
        ("solve --stretch 1.002,1.002,0.996", "only from δ = 0.01"),
    ] {
        let refused = run(arguments);
        assert!(refused.code == Some(2) && refused.err.contains(cause), "{}", refused.err);
    }
}

#[test]
fn what_is_set_last_wins_and_a_twin_in_a_file_does_what_its_flag_does() {
    let folder = tempfile::tempdir().unwrap();
    let (stretch, cell) =
        ("--stretch 1.05,1.05,0.91", "--parent 3.015 --cell 2.889,4.120,4.622,96.8");
    let answer = |file: &str, arguments: String| {
        std::fs::write(folder.path().join("a.toml"), file).unwrap();
        let out = run_in(folder.path(), &format!("{arguments} --json --settings a.toml")).out;
        serde_json::from_str::<serde_json::Value>(&out).unwrap()
    };
    assert_eq!(answer("stretch = 1.05 1.05 0.91", format!("alloy {cell}"))["variants"], 12);
    assert_eq!(answer("", format!("alloy {stretch} {cell}"))["variants"], 12);
    let overridden = answer("", format!("alloy {cell} {stretch}"));
    assert!(overridden["variants"] == 3 && overridden["warnings"].to_string().contains("not used"));
    for (file, expected) in [("twin = 4", [0.1402, 0.271]), ("twin = 4\ndelta = 0.2", [0.2, 0.271])]
    {
        let needle = answer(file, "solve".to_owned());
        assert_eq!([&needle["delta"], &needle["theta"]], expected);
    }
}

#[test]
fn a_table_keeps_every_cell_and_hands_a_spreadsheet_no_formula() {
    let folder = tempfile::tempdir().unwrap();
    let table = "name,a0,a,b,c,beta,note\n=cmd(),3.015,2.889,4.12,4.622,96.8,-3\nbad,3,x,4,4,90,@a\nturned,3.014,2.893,4.633,4.134,96.96,\n";
    std::fs::write(folder.path().join("t.csv"), table).unwrap();
    let answer = run_in(folder.path(), "alloy t.csv --csv");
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
    assert!(rows[1]["warning"].contains("not one number") && rows[2]["warning"].contains("as γ"));
    assert!(answer.code == Some(0) && answer.err.contains("2 of 3 rows"));

    std::fs::write(folder.path().join("t.xlsx"), b"PK\x03\x04").unwrap();
    assert!(
        run_in(folder.path(), "alloy t.xlsx --csv").err.contains("cannot be read as a workbook")
    );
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
        let difference = row[column].parse::<f64>().unwrap() - value.as_f64().unwrap();
        assert!(difference.abs() < 1e-12, "{column}");
    }
    assert_eq!(row["alloy"], "'=x");
}

#[test]
fn cif_files_give_the_cells_and_the_name() {
    let folder = tempfile::tempdir().unwrap();
    for (name, [a, b, c, beta]) in
        [("B2", [3.015, 3.015, 3.015, 90.0]), ("B19p", [2.889, 4.12, 4.622, 96.8])]
    {
        let text = format!(
            "data_x\n_chemical_name_common {name}\n_cell_length_a {a}\n_cell_length_b {b}\n_cell_length_c {c}\n_cell_angle_beta {beta}\n"
        );
        std::fs::write(folder.path().join(format!("{name}.cif")), text).unwrap();
    }
    let out = run_in(folder.path(), "alloy --parent B2.cif --cell B19p.cif --json").out;
    let (read, niti) =
        (serde_json::from_str::<serde_json::Value>(&out).unwrap(), json("alloy --json"));
    assert!(read["name"] == "B19p" && read["solutions"] == niti["solutions"]);
    assert_eq!(read["solutions"].as_array().unwrap().len(), 192);
    assert!(
        run_in(folder.path(), "alloy --parent B19p.cif --cell B2.cif")
            .err
            .contains("must be cubic")
    );
}
