//! What a command warns of, it also writes into its JSON.

use std::fs;

use crate::binary::{run, run_in};

#[test]
fn every_warning_on_standard_error_is_in_the_json_too() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("empty.toml"), "# nothing").unwrap();
    fs::write(folder.path().join("t.csv"), "a0,a,Ms (°R)\n3.6,2.9,500").unwrap();
    let crystal = "transform --fineness 0.25 --at-step 10";
    for (arguments, words) in [
        (format!("{crystal} --specimen polycrystal --load 0.3"), "the load 0.3 is not used"),
        (format!("{crystal} --specimen plate --temperature -1 --delta 0.2"), "--delta is not used"),
        (format!("{crystal} --specimen interface"), "too coarse"),
        ("solve --level 2 --alloy ni-ti --twin 1".to_owned(), "sets δ but not θ"),
        ("study theta --level 2 --points 2 --settings empty.toml".to_owned(), "sets nothing"),
        ("front --level 2 --alloy steel".to_owned(), "only an example"),
        ("alloy --parent 3.756 --cell 3.822,3.8221,3.63".to_owned(), "taken as tetragonal"),
        ("alloy t.csv --ms 3".to_owned(), "the alloy of the flags is not used"),
    ] {
        let run = run_in(folder.path(), &format!("{arguments} --json"));
        assert!(run.err.contains(words), "{arguments}: {}", run.err);
        let json: serde_json::Value = serde_json::from_str(&run.out).unwrap();
        let written = json["warnings"].as_array().unwrap();
        for warning in run.err.lines().filter_map(|line| line.strip_prefix("warning: ")) {
            let is_of_rows = warning.contains("the column “warning”");
            assert!(
                is_of_rows || written.iter().any(|own| own == warning),
                "{arguments}: {warning}"
            );
        }
    }
}

#[test]
fn a_word_that_is_no_file_is_taken_for_a_mistyped_command() {
    assert!(run("slove").err.contains("the nearest command is “solve”"));
    assert!(run("gone.pdf").err.contains("there is no file gone.pdf"));
}
