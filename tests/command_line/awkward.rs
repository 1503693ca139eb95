//! Tables and CIF files as people bring them.

use std::fs;
use std::path::Path;

use serde_json::Value;

use crate::binary::{Run, run_in};

const NI_TI: [f64; 3] = [0.9321, 0.9663, 1.1065];

fn folder() -> std::path::PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/data/awkward-alloys")
}

fn parsed(run: &Run) -> Value {
    serde_json::from_str(&run.out).unwrap_or_else(|_| panic!("{}", run.err))
}

fn is_near(values: [&Value; 3], expected: [f64; 3]) -> bool {
    values.iter().zip(expected).all(|(value, expected)| {
        value.as_f64().is_some_and(|value| (value - expected).abs() < 6e-5)
    })
}

#[test]
fn every_table_gives_its_values_however_it_is_saved() {
    let scratch = tempfile::tempdir().unwrap();
    for (name, slope) in [
        ("angle-beta-m.csv", None),
        ("heat-superscript.csv", Some(11.15)),
        ("delta-h.csv", Some(11.15)),
        ("temperature-msk.csv", Some(11.14)),
        ("units-row.csv", Some(11.14)),
        ("table.xlsx", None),
        ("table.ods", Some(11.15)),
    ] {
        let mut forms = vec![fs::read(folder().join(name)).unwrap()];
        if let Ok(text) = String::from_utf8(forms[0].clone()) {
            let utf16 = format!("\u{feff}{}", text.replace(',', "\t"));
            forms.extend([
                format!("Title, with a comma\n\n{text}").replace('\n', "\r").into_bytes(),
                text.replace(',', ";").replace('.', ",").replace('\n', "\r\n").into_bytes(),
                utf16.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            ]);
        }
        for bytes in forms {
            fs::write(scratch.path().join(name), bytes).unwrap();
            let run = run_in(scratch.path(), &format!("alloy {name} --json"));
            let [row] = &parsed(&run)["alloys"].as_array().unwrap().clone()[..] else {
                panic!("{name}")
            };
            assert!(
                is_near(["lambda_1", "lambda_2", "lambda_3"].map(|key| &row[key]), NI_TI),
                "{row}"
            );
            let found =
                row["slope_mpa_per_kelvin"].as_f64().map(|slope| (100.0 * slope).round() / 100.0);
            assert_eq!(found, slope, "{name}");
            assert!(run.err.contains("is β in degrees"), "{}", run.err);
        }
    }
}

#[test]
fn every_cif_gives_its_values() {
    let rietveld = "rietveld-with-ti2ni.cif";
    for (parent, cell, stretches, variants) in [
        ("3.015", "cell-in-loop.cif", NI_TI, 12),
        ("b2-relaxed.cif", "prime-in-name.cif", NI_TI, 12),
        (&format!("{rietveld}#austenite"), rietveld, NI_TI, 12),
        ("3.015", "three-settings-b19p.cif", [0.9285, 0.9634, 1.1176], 12),
        ("5.825", "bct-primitive.cif", [0.9420, 0.9420, 1.1124], 3),
        ("bcc-other-primitive.cif", "2.951,4.684,120", [0.8989, 1.0089, 1.1009], 6),
        ("3.548", "hcp-cobalt.cif", [0.8351, 0.9993, 1.1885], 12),
        ("3.286", "alpha2-primitive.cif", [0.9513, 0.9995, 1.0480], 6),
    ] {
        let found =
            parsed(&run_in(&folder(), &format!("alloy --parent {parent} --cell {cell} --json")));
        assert!(
            is_near([0, 1, 2].map(|k| &found["stretches"][k]), stretches),
            "{cell}: {}",
            found["stretches"]
        );
        assert_eq!(found["variants"], variants, "{cell}");
        assert_eq!(found["name"] == "NiTi B19'", cell == "prime-in-name.cif");
        assert!(cell != "bct-primitive.cif" || found["habit_plane_count"] == 24);
    }
    for (flags, cause) in [
        ("--parent 3.015 --cell unknown-beta.cif", "it is unknown"),
        (&format!("--parent {rietveld} --cell {rietveld}"), "3. Ti2Ni (cubic, a = 11.319"),
    ] {
        let refused = run_in(&folder(), &format!("alloy {flags}"));
        assert!(refused.code == Some(2) && refused.err.contains(cause), "{}", refused.err);
    }
}

#[test]
fn the_results_keep_the_dialect_of_their_table_and_open_in_excel() {
    let scratch = tempfile::tempdir().unwrap();
    let table =
        b"a0 (\xc5);a;b;c;beta;Ms;Af;Enthalpy (J/g)\r\n3,015;2,889;4,12;4,622;96,8;-10;15;24,2\r\n";
    fs::write(scratch.path().join("t.csv"), table).unwrap();
    let run = run_in(scratch.path(), "alloy t.csv --csv --density 6.45");
    assert!(
        run.out.starts_with("\u{feff}a0 (Å);a;") && !run.err.contains("not used"),
        "{}",
        run.out
    );
    assert!(run.out.contains(";24,2;0,932") && run.out.contains(";11,14"), "{}", run.out);
}

/// The address space is capped, as on a small machine.
#[cfg(target_os = "linux")]
#[test]
fn the_largest_table_runs_within_a_gigabyte_and_a_line_of_commas_is_refused_within_a_third() {
    let scratch = tempfile::tempdir().unwrap();
    let capped = |kilobytes: u32, arguments: &str| {
        let line = format!("ulimit -v {kilobytes}; exec \"$0\" {arguments}");
        let mut shell = std::process::Command::new("sh");
        shell.args(["-c", &line, env!("CARGO_BIN_EXE_needles")]).current_dir(&scratch);
        shell.output().unwrap().status.code()
    };
    // A row with no lattice takes the most room for its bytes, and no time to analyse.
    let row = format!("3{}\n", ",".repeat(499));
    fs::write(scratch.path().join("t.csv"), format!("a0,a\n{}", row.repeat(100_000))).unwrap();
    for out in ["r.csv", "r.json"] {
        assert_eq!(capped(1_000_000, &format!("alloy t.csv --out {out}")), Some(0));
    }
    fs::write(scratch.path().join("t.csv"), ",".repeat(49 << 20)).unwrap();
    assert_eq!(capped(330_000, "alloy t.csv"), Some(2));
}
