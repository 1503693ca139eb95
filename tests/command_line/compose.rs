//! `needles compose`.

use crate::binary::{Folder, assert_contains};

/// A folder with a settings file, an exported figure and another settings file, for three δ.
fn three_needles() -> Folder {
    let folder = Folder::new();
    folder.write("a.toml", "delta = 0.05\ncolour = stress\nlevel = 3");
    folder.run("figure needle --colour stress --level 3 --out b.svg").assert_success();
    folder.write("c.toml", "\u{feff}δ = 0,2\r\ncolour = stress\r\nlevel = 3\r\n");
    folder
}

fn count(folder: &Folder, file: &str, words: &str) -> usize {
    folder.read(file).matches(words).count()
}

#[test]
fn a_composed_figure_of_any_format_composes_to_the_same_figure_again() {
    let folder = three_needles();
    let flags = "--columns 3 --journal --dpi 50";
    let first =
        folder.run(&format!("compose a.toml b.svg c.toml {flags} --out first.svg --caption"));
    first.assert_success();
    assert_contains(
        &first.out,
        &["θ = 0.25", "(a), (b) δ = 0.05.", "(c), (d) δ = 0.1.", "(e), (f) δ = 0.2."],
    );
    assert_eq!(count(&folder, "first.svg", "colour-bar\""), 1);
    for format in ["svg", "pdf", "png", "tiff"] {
        folder
            .run(&format!("compose a.toml b.svg c.toml {flags} --out all.{format}"))
            .assert_success();
        folder.run(&format!("compose all.{format} --out again.svg")).assert_success();
        let [first, again] =
            ["first.svg", "again.svg"].map(|name| std::fs::read(folder.path().join(name)).unwrap());
        assert!(first == again, "{format}");
    }
}

#[test]
fn panels_that_share_no_scale_each_have_their_own_colour_bar() {
    let folder = three_needles();
    folder.run("compose a.toml c.toml --shared-scales false --out own.svg").assert_success();
    assert_eq!(count(&folder, "own.svg", "colour-bar\""), 4);
    folder.write("d.toml", "colour = rotation\nlevel = 3\npanels = 2");
    folder.run("compose a.toml d.toml --out mixed.svg").assert_success();
    assert_eq!(count(&folder, "mixed.svg", "colour-bar\""), 3);
}

#[test]
fn what_cannot_be_composed_is_named() {
    let folder = three_needles();
    folder.write("bad.toml", "delta = 7");
    folder.run("compose a.toml bad.toml --out x.pdf").assert_exit(2, "bad.toml, line 1");
    folder.run("compose a.toml --out x.gif").assert_exit(2, "a composed figure is");
    folder
        .run(&format!("compose {} --out x.pdf", "a.toml ".repeat(25)))
        .assert_exit(2, "at most 24 states");
    folder
        .run(&format!("compose {} --out x.pdf", "a.toml ".repeat(14)))
        .assert_exit(2, "at most 26 panels");
    folder
        .run("compose a.toml b.svg c.toml --columns 3 --size one-column --out x.pdf")
        .assert_exit(2, "too small");
    folder.write("tray.toml", "[[step]]\nlevel = 2\nfigure_panels = 3");
    folder.run("compose a.toml tray.toml --out x.pdf").assert_exit(2, "state 2 has no panel 3");
    assert!(!folder.path().join("x.pdf").exists());
}

#[test]
fn needles_of_different_periods_each_keep_their_own_axes() {
    let folder = Folder::new();
    folder.write("fine.toml", "period = 200 nm\nlevel = 2\npanels = 1");
    folder.write("coarse.toml", "period = 2 µm\nlevel = 2\npanels = 1");
    folder.run("compose fine.toml coarse.toml --out both.svg").assert_success();
    assert_eq!(count(&folder, "both.svg", " / µm"), 4);
}
