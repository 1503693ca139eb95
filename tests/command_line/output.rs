//! Writing to files, pipes and links, what is left when that fails, and reopening what was written.

use std::path::Path;
use std::process::Stdio;

use crate::binary::{Folder, command, data, run, run_in};

#[test]
fn a_missing_folder_is_named_and_a_closed_pipe_is_no_failure() {
    run("figure needle --out missing/needle.svg")
        .assert_exit(1, "the folder missing does not exist");

    let mut mesh = command(Path::new("."), "data mesh --level 6");
    let mut child = mesh.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    drop(child.stdout.take());
    let output = child.wait_with_output().unwrap();
    let errors = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.success(), "{errors}");
    assert!(!errors.contains("panic"), "{errors}");
}

#[test]
fn flags_override_an_exported_figure() {
    let folder = Folder::new();
    folder.run("figure pattern --out é.PDF --delta 0.2 --theta 0.4").assert_success();
    let reopened = folder.run("settings --settings é.PDF --theta 0.6").out;
    assert_eq!(reopened, run("settings --view pattern --delta 0.2 --theta 0.6").out);
}

#[test]
fn files_of_every_released_format_open_whole() {
    let first = "--delta 0.08 --theta 0.4 --element triangles --level 3 --diagonal up --optimizer cg --c44 100 --alloy-c44 auto \
        --cell-length 20 --view pattern --colour outline --mesh false --x-range -3..12 --size one-column --dpi 72 \
        --background transparent --title Lüthen";
    let second = "--delta 0.08 --needle forked --fork-length 4 --level 3 --period 1.5um --twin-energy 30 \
        --real-units false --view pattern --colour outline --size one-column --dpi 72 --title Lüthen";
    let third =
        "--view costs --shape-length 0.9 --earlier-length 0.4 --journal --size one-column --dpi 72";
    let fourth =
        "--view plots --plot-against theta --picture-id 1f0c93ab-2 --size one-column --dpi 72";
    let fifth = "--view path --loading compression --direction [123] --ms -10 --af 300K --latent-heat 20J/g --density 6.5 \
        --layer-length 2um --alloy-c44 40 --grip 1.2 --size one-column --dpi 72 \
        --pinned-runs specimen=bar&seed=1&friction=auto&fineness=1&programme=tensile-test&delta=0.2&theta=0.25";
    let sixth = "--alloy cu-al-ni --twin 3 --c11 142.8 --c12 126.8 --needle free --view profile --colour stress \
        --colour-range 0..900 --period 1um --size one-column --dpi 72";
    for (version, flags) in
        [(1, first), (2, second), (3, third), (4, fourth), (5, fifth), (6, sixth)]
    {
        for file in ["toml", "svg", "pdf", "png"].map(|kind| format!("format-{version}.{kind}")) {
            let stored = run_in(&data(), &format!("settings --settings {file}"));
            assert_eq!(stored.out, run(&format!("settings {flags}")).out, "{file}: {}", stored.err);
        }
    }
}
