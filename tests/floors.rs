//! Imports run one way, only the window knows the toolkit, and only `platform` the browser.

use std::fs;
use std::path::{Path, PathBuf};

/// From the ground up. Modules on one floor do not know each other.
const FLOORS: [&[&str]; 12] = [
    &["notation", "picture", "platform"],
    &["alloy"],
    &["model"],
    &["fem"],
    &["solve", "transform"],
    &["study", "micrograph"],
    &["figure"],
    &["subject"],
    &["settings"],
    &["export"],
    &["worker", "lesson"],
    &["app", "cli"],
];

fn source() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("src")
}

/// Every file under `folder`, with its code.
fn files(folder: &Path) -> Vec<(PathBuf, String)> {
    let entries = fs::read_dir(folder).expect("the module has a folder").flatten();
    let read = |path: PathBuf| match path.is_dir() {
        true => files(&path),
        false => vec![(path.clone(), fs::read_to_string(path).expect("the source is text"))],
    };
    entries.flat_map(|entry| read(entry.path())).collect()
}

/// Fails if any file of `module` names a module of this crate that is not `allowed`.
fn assert_uses_only(module: &str, allowed: &[&str]) {
    for (path, code) in files(&source().join(module)) {
        for rest in code.split("crate::").skip(1) {
            let used = rest.split(|c: char| !c.is_ascii_lowercase()).next().unwrap_or_default();
            let is_allowed = allowed.contains(&used) || used == module || used == "testing";
            assert!(is_allowed, "{} uses crate::{used}", path.display());
        }
    }
}

#[test]
fn every_import_runs_down_the_floors() {
    for (height, floor) in FLOORS.iter().enumerate() {
        floor.iter().for_each(|module| assert_uses_only(module, &FLOORS[..height].concat()));
    }
    let folders = fs::read_dir(source()).unwrap().flatten().filter(|entry| entry.path().is_dir());
    assert_eq!(folders.count(), FLOORS.concat().len(), "every folder needs a floor");
}

#[test]
fn figure_imports_no_physics() {
    assert_uses_only("figure", FLOORS[0]);
}

#[test]
fn only_the_window_knows_the_toolkit() {
    for (path, code) in files(&source()) {
        let is_window = path.starts_with(source().join("app")) || path.ends_with("window.rs");
        assert!(is_window || !code.contains("egui"), "{} uses egui", path.display());
    }
}

/// They are given their results, so that they can be drawn on the window's own thread.
#[test]
fn views_and_exporters_compute_nothing() {
    for (path, code) in files(&source()) {
        let is_in = |folder: &&str| path.iter().any(|step| step == *folder);
        if ["figure", "export", "views", "parts"].iter().any(is_in) && !path.ends_with("tests.rs") {
            let telltales = ["Solver", "solve(", "Plan::", "Follower", "Crystal::new", ".seek("];
            let found = telltales.into_iter().find(|word| code.contains(word));
            assert_eq!(found, None, "{}", path.display());
        }
    }
}

/// The standard library's clock, threads and files compile for a browser, and fail once they run.
#[test]
fn only_the_platform_knows_where_the_program_runs() {
    let exempt = ["platform", "cli", "tests", "tests.rs", "probes.rs", "headless.rs"];
    for (path, code) in files(&source()) {
        let telltales = ["wasm", "time::Instant", "Duration, Instant", "thread::spawn", "std::fs"];
        let found = telltales.into_iter().find(|word| code.contains(word));
        let place = path.strip_prefix(source()).unwrap();
        let is_exempt = place.iter().any(|step| exempt.iter().any(|name| step == *name));
        assert!(found.is_none() || is_exempt, "{place:?} has {found:?}");
    }
}

/// Each name that a statement with this `keyword` brings into `code`, with the module that it comes
/// from. `module` is the code's own.
fn uses<'a>(code: &'a str, keyword: &str, module: &Path) -> Vec<(PathBuf, &'a str)> {
    let mut found = Vec::new();
    for statement in code.split(keyword).skip(1).filter_map(|rest| rest.split(';').next()) {
        let (steps, names) =
            statement.split_once("::{").or(statement.rsplit_once("::")).unwrap_or_default();
        let from = steps.split("::").fold(module.to_owned(), |from, step| match step {
            "crate" => source(),
            "super" => from.parent().unwrap_or(&from).to_owned(),
            _ => from.join(step),
        });
        let names = names.split([',', '}']).filter_map(|name| name.split_whitespace().next());
        found.extend(names.map(|name| (from.clone(), name)));
    }
    found
}

/// The file that defines `name`, found by following the re-exports of `module`. A folder's `mod.rs`
/// lists its files, and so is left out.
fn home(module: &Path, name: &str) -> Option<PathBuf> {
    if module.with_extension("rs").is_file() {
        return Some(module.with_extension("rs"));
    }
    let code = fs::read_to_string(module.join("mod.rs")).ok()?;
    match uses(&code, " use ", module).into_iter().find(|(_, offered)| *offered == name) {
        Some((from, _)) => home(&from, name),
        None => Some(module.join(name).with_extension("rs")).filter(|file| file.is_file()),
    }
}

#[test]
fn no_files_import_each_other_in_a_circle() {
    let imports = |(path, code): (PathBuf, String)| {
        let used = uses(&code, "\nuse ", &path.with_extension(""));
        (Vec::from_iter(used.iter().filter_map(|(from, name)| home(from, name))), path)
    };
    let mut left = Vec::from_iter(files(&source()).into_iter().map(imports));
    assert!(left.iter().filter(|(imports, _)| imports.len() > 3).count() > 50);
    // A file that imports none of those that are left, or that none of them imports, is in no circle.
    while let Some(index) = left.iter().position(|(imports, path)| {
        let others = || left.iter().filter(|(_, other)| other != path);
        !others().any(|(_, other)| imports.contains(other))
            || !others().any(|(theirs, _)| theirs.contains(path))
    }) {
        left.swap_remove(index);
    }
    assert!(left.is_empty(), "{:#?}", Vec::from_iter(left.iter().map(|(_, path)| path)));
}
