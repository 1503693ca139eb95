//! Tables and CIF files as people bring them.

use std::fs;

use crate::binary::{Folder, assert_absolute, assert_contains, data, run_in};

const NI_TI: [f64; 3] = [0.9321, 0.9663, 1.1065];

#[test]
fn every_table_gives_its_values_however_it_is_saved() {
    let folder = Folder::new();
    for (name, slope) in [
        ("angle-beta-m.csv", None),
        ("heat-superscript.csv", Some(11.15)),
        ("delta-h.csv", Some(11.15)),
        ("temperature-msk.csv", Some(11.14)),
        ("units-row.csv", Some(11.14)),
        ("table.xlsx", None),
        ("table.ods", Some(11.15)),
    ] {
        let mut forms = vec![fs::read(data().join("awkward-alloys").join(name)).unwrap()];
        if let Ok(text) = String::from_utf8(forms[0].clone()) {
            let utf16 = format!("\u{feff}{}", text.replace(',', "\t"));
            forms.extend([
                format!("Title, with a comma\n\n{text}").replace('\n', "\r").into_bytes(),
                text.replace(',', ";").replace('.', ",").replace('\n', "\r\n").into_bytes(),
                utf16.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            ]);
        }
        for bytes in forms {
            folder.write(name, bytes);
            let run = folder.run(&format!("alloy {name} --json"));
            let [row] = &run.json()["alloys"].as_array().unwrap().clone()[..] else {
                panic!("{name}")
            };
            for (key, stretch) in ["lambda_1", "lambda_2", "lambda_3"].into_iter().zip(NI_TI) {
                assert_absolute(&row[key], stretch, 6e-5);
            }
            let found =
                row["slope_mpa_per_kelvin"].as_f64().map(|slope| (100.0 * slope).round() / 100.0);
            assert_eq!(found, slope, "{name}");
            assert!(run.err.contains("is β in degrees"), "{}", run.err);
        }
    }
}

#[test]
fn every_cif_gives_its_values() {
    let samples = data().join("awkward-alloys");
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
            run_in(&samples, &format!("alloy --parent {parent} --cell {cell} --json")).json();
        for (index, stretch) in stretches.into_iter().enumerate() {
            assert_absolute(&found["stretches"][index], stretch, 6e-5);
        }
        assert_eq!(found["variants"], variants, "{cell}");
        assert_eq!(found["name"] == "NiTi B19'", cell == "prime-in-name.cif");
        assert!(cell != "bct-primitive.cif" || found["habit_plane_count"] == 24);
    }
    for (flags, cause) in [
        ("--parent 3.015 --cell unknown-beta.cif", "it is unknown"),
        (&format!("--parent {rietveld} --cell {rietveld}"), "3. Ti2Ni (cubic, a = 11.319"),
    ] {
        run_in(&samples, &format!("alloy {flags}")).assert_exit(2, cause);
    }
}

#[test]
fn the_results_keep_the_dialect_of_their_table_and_open_in_excel() {
    let folder = Folder::new();
    let table =
        b"a0 (\xc5);a;b;c;beta;Ms;Af;Enthalpy (J/g)\r\n3,015;2,889;4,12;4,622;96,8;-10;15;24,2\r\n";
    folder.write("t.csv", table);
    let run = folder.run("alloy t.csv --csv --density 6.45");
    assert!(run.out.starts_with("\u{feff}a0 (Å);a;"), "{}", run.out);
    assert!(!run.err.contains("not used"), "{}", run.err);
    assert_contains(&run.out, &[";24,2;0,932", ";11,14"]);
}
