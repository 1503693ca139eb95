//! The rules of `docs/architecture.md` that hold within a crate, where the compiler cannot keep them.

use std::fs;
use std::path::{Path, PathBuf};

/// Every file under `folder` that is not a test, with its code.
fn files(folder: impl AsRef<Path>) -> Vec<(PathBuf, String)> {
    let mut found = Vec::new();
    for entry in fs::read_dir(folder).expect("the folder exists") {
        let path = entry.expect("the folder can be read").path();
        if path.ends_with("tests") || path.ends_with("tests.rs") {
            continue;
        }
        if path.is_dir() {
            found.extend(files(path));
        } else if path.extension().is_some_and(|end| end == "rs") {
            found.push((path.clone(), fs::read_to_string(path).expect("the source is text")));
        }
    }
    found
}

fn assert_absent(folder: &str, words: &[&str], is_exempt: impl Fn(&Path) -> bool) {
    for (path, code) in files(folder) {
        let found = words.iter().find(|word| code.contains(*word));
        assert!(found.is_none() || is_exempt(&path), "{path:?} has {found:?}");
    }
}

#[test]
fn no_module_imports_one_above_it() {
    let program = "platform subject settings lesson export worker cli app";
    let physics = "alloy model fem transform solve study";
    for (source, floors) in [("src", program), ("crates/physics/src", physics)] {
        let floors: Vec<_> = floors.split(' ').collect();
        for (height, floor) in floors.iter().enumerate() {
            for above in &floors[height + 1..] {
                let import = format!("crate::{above}");
                assert_absent(&format!("{source}/{floor}"), &[&import], |_| false);
            }
        }
    }
}

#[test]
fn only_the_window_knows_the_toolkit() {
    assert_absent("src", &["egui"], |path| {
        path.starts_with("src/app") || path.ends_with("window.rs")
    });
}

/// They are given their results, so that they can be drawn on the window's own thread.
#[test]
fn views_and_exporters_compute_nothing() {
    let solvers = ["Solver", "solve(", "Plan::", "Crystal::new", ".seek("];
    let only_draws = ["export", "views", "parts"];
    assert_absent("src", &solvers, |path| {
        !path.iter().any(|step| only_draws.iter().any(|folder| step == *folder))
    });
}

/// The standard library's clock, threads and files compile for a browser, and fail once they run.
#[test]
fn only_the_platform_uses_what_a_browser_lacks() {
    let lacking = ["wasm", "std::time::Instant", "Duration, Instant", "thread::spawn", "std::fs"];
    let exempt = ["src/platform", "src/cli", "src/probes.rs", "src/app/headless.rs"];
    assert_absent("src", &lacking, |path| exempt.iter().any(|place| path.starts_with(place)));
    assert_absent("crates", &lacking[1..], |_| false);
}
