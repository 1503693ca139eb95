//! What only Unix has: signals, limits of the shell, and descriptors.

use std::fs;
use std::io::{BufRead, BufReader};
use std::process::{Command, Stdio};

use crate::binary::{Folder, command, run};

/// Sends `signal` once the command has written its first remark, which must start with `progress`.
/// Returns the exit code and the last remark.
fn interrupt(mut command: Command, progress: &str, signal: &str) -> (Option<i32>, String) {
    let mut child = command.stderr(Stdio::piped()).spawn().expect("the binary runs");
    let errors = BufReader::new(child.stderr.take().expect("its errors are piped"));
    let mut remarks = errors.lines().map(|line| line.expect("the output is text"));
    assert!(remarks.next().is_some_and(|remark| remark.starts_with(progress)));
    let kill = format!("kill {signal} {}", child.id());
    assert!(Command::new("sh").args(["-c", &kill]).status().expect("sh runs").success());
    let last_remark = remarks.last().expect("it says what it kept");
    (child.wait().expect("the binary ends").code(), last_remark)
}

/// The address space is capped, as on a small machine.
#[cfg(target_os = "linux")]
#[test]
fn the_largest_table_runs_within_a_gigabyte_and_a_line_of_commas_is_refused_within_a_third() {
    let folder = Folder::new();
    let capped = |kilobytes: u32, arguments: &str| {
        folder.shell(&format!("ulimit -v {kilobytes}; exec \"$0\" {arguments}")).code
    };
    // A row with no lattice takes the most room for its bytes, and no time to analyse.
    let row = format!("3{}\n", ",".repeat(499));
    folder.write("t.csv", format!("a0,a\n{}", row.repeat(100_000)));
    for out in ["r.csv", "r.json"] {
        assert_eq!(capped(1_000_000, &format!("alloy t.csv --out {out}")), Some(0));
    }
    folder.write("t.csv", ",".repeat(49 << 20));
    assert_eq!(capped(330_000, "alloy t.csv"), Some(2));
}

#[cfg(target_os = "linux")]
#[test]
fn with_no_display_it_points_to_solve() {
    let run = run("");
    run.assert_exit(1, "needles solve");
    assert_eq!(run.err.lines().count(), 1, "{}", run.err);
}

#[test]
fn a_signal_keeps_the_finished_points_and_the_older_file() {
    for (signal, code) in [("-INT", 130), ("-TERM", 143)] {
        let folder = Folder::new();
        folder.write("map.csv", "old");
        let study = command(folder.path(), "study map --points 200 --out map.csv");
        let (exit_code, remark) = interrupt(study, "point ", signal);
        assert_eq!(exit_code, Some(code));
        let rows = folder.read("map-partial.csv").lines().count() - 1;
        assert_eq!(remark, format!("interrupted: kept {rows} of 40000 points, in map-partial.csv"));
        assert!(rows > 0);
        assert_eq!(folder.read("map.csv"), "old");
    }
}

/// A limit on the size of files makes a write fail halfway, as a full disk does.
#[test]
fn a_write_that_fails_leaves_the_older_file_whole() {
    let folder = Folder::new();
    folder.write("old.svg", "old");
    let script = r#"trap "" XFSZ; ulimit -f 4; exec "$0" figure needle --out old.svg"#;
    let run = folder.shell(script);
    assert_eq!(run.code, Some(1), "{}", run.err);
    assert!(run.err.starts_with("error: cannot write old.svg"), "{}", run.err);
    assert_eq!(folder.read("old.svg"), "old");
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
}

#[cfg(target_os = "linux")]
#[test]
fn a_link_to_a_descriptor_is_written_through() {
    let folder = Folder::new();
    let script = r#"set -e; ln -s /proc/self/fd/1 one; ln -s /proc/self/fd/5 five; echo kept > log
        "$0" settings --out one >> log; "$0" settings --out five 5>> log; "$0" settings --out - >> log"#;
    folder.shell(script).assert_success();
    assert!(folder.path().join("one").is_symlink());
    let log = folder.read("log");
    assert_eq!(log, format!("kept\n{}", run("settings").out.repeat(3)));
    assert!(run("figure needle --out -").out.ends_with("</svg>\n"));
}

#[test]
fn a_signal_keeps_the_rows_of_a_run() {
    let folder = Folder::new();
    let arguments = "transform --threads 1 --out run.csv --programme '-1 0 2000000'";
    let (code, remark) = interrupt(command(folder.path(), arguments), "step ", "-INT");
    assert!(remark.starts_with("interrupted: kept the run"));
    assert_eq!(code, Some(130));
    assert!(folder.read("run.csv").lines().count() > 2);
}

#[test]
fn an_interrupted_series_leaves_the_older_one_whole_and_a_finished_one_replaces_it() {
    let folder = Folder::new();
    let contents = || {
        let entries = fs::read_dir(folder.path()).unwrap().map(|entry| entry.unwrap().path());
        let named = entries.map(|path| {
            (path.file_name().unwrap().to_str().unwrap().to_owned(), std::fs::read(path).unwrap())
        });
        named
            .filter(|(name, _)| !name.contains("partial"))
            .collect::<std::collections::BTreeMap<_, _>>()
    };
    let series = "transform --fineness 0.25 --temperature -1 --at-step 100 --out a.pvd";
    folder.run(&format!("{series} --frames 4")).assert_success();
    let older = contents();
    let slow = "transform --seed 2 --fineness 3 --programme shape-memory --frames 2 --out a.pvd";
    let (_, remark) = interrupt(command(folder.path(), slow), "", "-INT");
    assert!(remark.ends_with("kept 1 of 2 states, in a-partial.pvd"), "{remark}");
    assert!(contents() == older);
    folder.run(&format!("{series} --frames 2")).assert_success();
    assert!(contents().keys().eq(["a-000.vtu", "a-001.vtu", "a.pvd"]));
}
