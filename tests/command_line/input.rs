//! Input that is refused, or taken with a warning that the JSON repeats.

use crate::binary::{Folder, assert_contains, run};

#[test]
fn bad_input_names_its_cause_and_exits_2() {
    for (arguments, expected) in [
        ("solve --delta 0.5", "--delta: “0.5” is out of range; expected a number from 0.01 to 0.3"),
        ("--theta -1", "--theta: “-1” is out of range"),
        ("solve --level 2.5", "--level: “2.5” is not a whole number"),
        ("solve --optimizer bfgs", "newton or cg"),
        ("solve --c12 250", "c11 > c12 must hold"),
        ("solve --detla 0.1", "--delta"),
        ("solve --settings nowhere.toml", "nowhere.toml: cannot be read"),
        ("study delta --from 0.001", "from 0.01 to 0.3"),
        ("study theta --from 0.9 --to 0.1", "less than to"),
        ("study map --points 100000", "from 2 to 200"),
        ("figure needle --out a.jpg", "svg, pdf, png, tiff or gif"),
        ("figure needle --out a.gif --frames 9999", "from 2 to 200"),
        ("figure map --out a.gif", "can be animated"),
        ("figure needle --out a.png --size slide --dpi 1201", "from 36 to 1200"),
        ("figure needle --animate delta --out a.png", "only a .gif can be animated"),
        ("data profiles --out a.vtu", "writes .csv, not .vtu"),
        (
            "solve --needle free --element triangles",
            "a free needle cannot be solved with triangles",
        ),
        (
            "solve --needle best --optimizer cg",
            "--needle, --optimizer: the best single needle cannot",
        ),
        ("solve --needle blunt --model linear", "linearised elasticity"),
        ("solve --needle forked --needle-length 5", "a held length"),
        ("study length --needle reverse", "only the paper's needle"),
        ("study rivals --element triangles", "cannot take triangles"),
        ("solve --period 50", "“50” has no unit"),
        ("transform --at-step 12.000", "could mean 12 or 12000"),
        ("--lesson 20", "from 1 to 19, or a file"),
    ] {
        let run = run(arguments);
        run.assert_exit(2, expected);
        assert_eq!(run.out, "", "{arguments}");
    }
}

#[test]
fn what_may_not_be_as_it_was_meant_gets_a_warning() {
    let folder = Folder::new();
    folder.write("empty.toml", "# nothing");
    folder.write("cell.toml", "cell = 2.9 4.1 4.6 97");
    folder.write("latin.toml", b"title = L\xfcthen");
    for (arguments, expected) in [
        ("solve --settings empty.toml", "empty.toml sets nothing"),
        ("solve --settings latin.toml", "was read as windows-1252"),
        ("figure needle --title 针 --dpi 40 --out a.tif", "The font has no “针”"),
        ("transform --specimen grain --load 0.3 --at-step 1", "the load 0.3 is not used"),
        (
            "transform --specimen interface --temperature 0 --at-step 1",
            "the temperature 0 is not used",
        ),
        ("alloy --settings cell.toml", "a₀ = 3.015 Å is taken from Ni-Ti"),
        ("data profiles --out a.xlsx", "a.xlsx will hold CSV"),
    ] {
        folder.run(arguments).assert_exit(0, expected);
    }
    assert_eq!(folder.run("settings --δ 0.2 --c₁₁ 0.2TPa --out a.toml").err, "");
}

#[test]
fn whole_numbers_may_have_their_thousands_marked() {
    let marked = run("settings --view crystal --at-step 12,000 --seed 1,000").out;
    assert_contains(&marked, &["at_step = 12000 ", "seed = 1000 "]);
}

#[test]
fn a_gif_that_is_too_high_for_its_format_is_refused() {
    let folder = Folder::new();
    folder.write("tall.toml", format!("title = {:?}", "W\n".repeat(250)));
    folder
        .run("figure --settings tall.toml --size 40mm --font-size 28 --frames 2 --out a.gif")
        .assert_exit(2, "the limit is 65,535");
}

#[test]
fn every_warning_on_standard_error_is_in_the_json_too() {
    let folder = Folder::new();
    folder.write("empty.toml", "# nothing");
    folder.write("t.csv", "a0,a,Ms (°R)\n3.6,2.9,500");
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
        let run = folder.run(&format!("{arguments} --json"));
        assert!(run.err.contains(words), "{arguments}: {}", run.err);
        let json = run.json();
        let written = json["warnings"].as_array().unwrap();
        for warning in run.err.lines().filter_map(|line| line.strip_prefix("warning: ")) {
            let is_of_rows = warning.contains("the column “warning”");
            let is_written = written.iter().any(|own| own == warning);
            assert!(is_of_rows || is_written, "{arguments}: {warning}");
        }
    }
}

#[test]
fn a_word_that_is_no_file_is_taken_for_a_mistyped_command() {
    assert!(run("slove").err.contains("the nearest command is “solve”"));
    assert!(run("gone.pdf").err.contains("there is no file gone.pdf"));
}
