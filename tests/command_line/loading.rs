//! The strain and the slope of an alloy under load.

use std::fs;

use crate::binary::{json, run, run_in};

/// Ni-Ti's plates give 5.08 % along [011], and T₀ is 300 K.
const SLOPE: f64 = 130.0 / (300.0 * 0.0508);

fn slope(flags: &str) -> Option<f64> {
    json(&format!("alloy --json {flags}"))["slope_mpa_per_kelvin"].as_f64()
}

#[test]
fn the_json_has_signed_strains_and_a_slope_that_rests_on_no_example() {
    let strains = &json("alloy --direction [111] --json")["strains"];
    for (name, percent) in [("variant_tension", 9.79), ("plate_tension", 5.81)] {
        assert!((100.0 * strains[name].as_f64().unwrap() - percent).abs() < 0.005);
    }
    for name in ["variant_compression", "plate_compression"] {
        assert!(strains[name].as_f64().unwrap() < -0.03);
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
    let expected = 168.96 / (319.5 * own["strains"]["plate_tension"].as_f64().unwrap());
    assert!((own["slope_mpa_per_kelvin"].as_f64().unwrap() / expected - 1.0).abs() < 1e-9);
    assert_eq!(own["warnings"].to_string(), "[]");
    assert!(
        json("alloy --alloy measured-29 --ms 30 --json")["warnings"]
            .to_string()
            .contains("mixes specimens")
    );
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
        for refused in ["", "--json"].map(|form| run(&format!("alloy {flags} {form}"))) {
            assert!(refused.code == Some(2) && refused.err.contains(cause), "{}", refused.err);
        }
    }
}

#[test]
fn a_table_gets_the_same_numbers_from_any_units() {
    let folder = tempfile::tempdir().unwrap();
    let cell = "3.015,2.889,4.120,4.622,96.8";
    let table = format!(
        "a0,a,b,c,beta,Ms (K),A_f / °C,latent heat (J/g),density\n{cell},280,46.85,20,6.5\n{cell},6.85 °C,320 K,130 J/cm3,\n{cell},280,46.85,20,\n{cell},380,46.85,20,6.5\n"
    );
    fs::write(folder.path().join("mine.csv"), table).unwrap();
    let found: serde_json::Value =
        serde_json::from_str(&run_in(folder.path(), "alloy mine.csv --json").out).unwrap();
    for (row, doubt) in
        found["alloys"].as_array().unwrap().iter().zip(["", "", "needs a density", "lies above"])
    {
        let is_right =
            row["slope_mpa_per_kelvin"].as_f64().map(|slope| (slope / SLOPE - 1.0).abs() < 1e-3);
        assert_eq!(is_right, doubt.is_empty().then_some(true), "{row}");
        assert!(row["warning"].as_str().unwrap().contains(doubt));
        assert!((row["variant_tension"].as_f64().unwrap() - 0.0840).abs() < 5e-5);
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
        let refused = run(&format!("figure cycle --ms 10 --mf 20 --out {out}"));
        assert!(refused.code == Some(2) && refused.err.contains("lies above"), "{}", refused.err);
    }
}
