//! `needles fit` and `needles inspect`.

use std::path::Path;

use serde_json::Value;

use crate::binary::{run, run_in};

#[test]
fn a_stored_overlay_opens_without_its_picture_and_fits_as_before() {
    let data = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/data");
    for stored in ["overlay-format-2.pdf", "overlay-format-2.svg"] {
        let parsed = |arguments: String| -> Value {
            serde_json::from_str(&run_in(&data, &arguments).out).unwrap()
        };
        let picture = parsed(format!("inspect {stored} --json"));
        assert_eq!((&picture["width"], &picture["height"]), (&420.into(), &200.into()));
        let fit = parsed(format!("fit --settings {stored} --json"));
        assert_eq!((&fit["status"], &fit["pixel_size_nm"]), (&"converged".into(), &5.0.into()));
        // The picture is the built-in example at half its size.
        for (field, truth, slack) in
            [("delta", 0.08, 0.004), ("theta", 0.28, 0.01), ("period_pixels", 21.0, 1.0)]
        {
            assert!((fit[field].as_f64().unwrap() - truth).abs() < slack, "{field}: {fit}");
        }
        assert_eq!(fit["needles"].as_array().unwrap().len(), 3);
        let second = &fit["needles"][1];
        assert_eq!((&second["needle_number"], &second["needle"]), (&"2".into(), &fit["needle"]));
        assert_eq!(fit["measurements"]["needles"][1]["needle_number"], 2);
    }
}

#[test]
fn a_fit_that_does_not_hold_has_no_numbers() {
    let blank = run("fit --picture example --tips 10,200;40,200 --toward 25,480 --json");
    let answer: Value = serde_json::from_str(&blank.out).unwrap();
    assert!(blank.code == Some(1) && answer["status"] == "no-needles" && answer["delta"].is_null());
    let lone = run("fit --picture example --tips 20,100 --toward 90,90");
    assert!(lone.code == Some(2) && lone.err.contains("at least two"), "{}", lone.err);
    let missing = run("inspect nothing.tif");
    assert!(missing.code == Some(2) && missing.err.contains("nothing.tif cannot be read"));
}
