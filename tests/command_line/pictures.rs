//! Awkward pictures and notes, given to the `needles` binary.

use std::collections::HashMap;
use std::fs;
use std::path::Path;
use std::process::Command;

use base64::prelude::{BASE64_STANDARD, Engine};
use serde_json::Value;
use tempfile::TempDir;
use tiff::encoder::TiffEncoder;
use tiff::encoder::colortype::RGB8;

/// The exit code, the output and the messages.
fn run(folder: &TempDir, arguments: &[&str]) -> (Option<i32>, String, String) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_needles"));
    command.args(arguments).current_dir(folder).env("XDG_STATE_HOME", folder.path());
    let output = command.output().expect("the binary runs");
    let text = |bytes| String::from_utf8(bytes).expect("the output is text");
    (output.status.code(), text(output.stdout), text(output.stderr))
}

/// A temporary folder with one sample file in it, under a name of the test's choice.
fn folder_with(sample: &str, name: &str) -> TempDir {
    let folder = tempfile::tempdir().expect("there is a temporary folder");
    let samples = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/data/awkward");
    fs::copy(samples.join(sample), folder.path().join(name)).expect("the sample is there");
    folder
}

#[test]
fn a_microscopes_note_is_never_written_over() {
    let folder = folder_with("grey.png", "a.png");
    for name in ["a.txt", "a-png.hdr"] {
        let (path, note) = (folder.path().join(name), "[SemImageFile]\nPixelSize=2\n");
        fs::write(&path, note).unwrap();
        let fit =
            ["fit", "a.png", "--tips", "9 9; 9 30", "--toward", "50 9", "--json", "--out", name];
        let (code, _, message) = run(&folder, &fit);
        assert!(code == Some(2) && message.contains("never written to"), "{message}");
        assert_eq!(fs::read_to_string(path).unwrap(), note);
    }
}

#[test]
fn inspect_takes_several_files_and_names_the_formats_it_does_not_read() {
    let folder = folder_with("thermo_xml.tif", "a.tif");
    let mrc = [&[1; 208][..], b"MAP "].concat();
    let foreign: [(&str, &[u8], &str); 6] = [
        ("b.emd", b"\x89HDF\r\n", "EMD"),
        ("c", b"II\x97\x01", "SER"),
        ("d", &mrc, "MRC"),
        ("e", b"GWYP", "Gwyddion"),
        ("f.ibw", b"\x05\0", "Igor"),
        ("g.ctf", b"Channel Text File", "EBSD"),
    ];
    for (name, start, format) in foreign {
        fs::write(folder.path().join(name), start).unwrap();
        let (code, out, message) = run(&folder, &["inspect", name, "a.tif", "--json"]);
        assert!(
            code == Some(2) && message.contains(format) && message.contains("TIFF"),
            "{message}"
        );
        let both: Value = serde_json::from_str(&out).unwrap();
        assert!(
            both[0]["error"].is_string() && both[1]["file"] == "a.tif" && both[1]["width"] == 64
        );
    }
}

#[test]
fn any_name_of_a_picture_makes_a_valid_svg() {
    let name = "a\u{ffff}.png";
    let folder = folder_with("grey.png", name);
    let (code, _, message) =
        run(&folder, &["figure", "micrograph", "--picture", name, "--out", "a.svg"]);
    assert_eq!(code, Some(0), "{message}");
    let svg = fs::read_to_string(folder.path().join("a.svg")).unwrap();
    assert!(roxmltree::Document::parse(&svg).is_ok() && svg.contains(r"a\uFFFF.png"));
}

#[test]
fn a_picture_is_embedded_with_as_many_pixels_as_the_dpi_asks_for() {
    let folder = folder_with("lines_4096.png", "a.png");
    let figure = ["figure", "micrograph", "--picture", "a.png", "--dpi", "1200", "--out", "a.svg"];
    assert_eq!(run(&folder, &figure).0, Some(0));
    let svg = fs::read_to_string(folder.path().join("a.svg")).unwrap();
    let (_, data) = svg.split_once("data:image/png;base64,").unwrap();
    let start = BASE64_STANDARD.decode(&data[..32]).unwrap();
    assert_eq!(start[16..20], 4096_u32.to_be_bytes());
}

#[test]
fn a_figure_with_damaged_settings_says_so() {
    let folder = folder_with("grey.png", "a.png");
    let figure = ["figure", "micrograph", "--picture", "a.png", "--dpi", "36", "--out", "b.png"];
    assert_eq!(run(&folder, &figure).0, Some(0));
    let mut png = fs::read(folder.path().join("b.png")).unwrap();
    let place = png.array_windows().position(|word| word == b"format_version").unwrap();
    png[place] = b'g';
    fs::write(folder.path().join("b.png"), png).unwrap();
    for arguments in [&["inspect", "b.png"][..], &["solve", "--settings", "b.png"]] {
        let message = run(&folder, arguments).2;
        assert!(message.contains("damaged"), "{message}");
    }
}

#[test]
fn a_vast_key_is_refused_in_a_line() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("a.toml"), "k".repeat(1_900_000) + " = 1").unwrap();
    let (code, _, message) = run(&folder, &["solve", "--settings", "a.toml"]);
    assert!(code == Some(2) && message.len() < 300, "{message:.300}");
}

/// A red wedge on a green ground of the same brightness. It is 12 pixels wide from x = 150 on.
fn folder_with_wedge() -> TempDir {
    let folder = tempfile::tempdir().expect("there is a temporary folder");
    let colour = |x: u32, y: u32| {
        let half = 6.0 * ((f64::from(x) - 29.5) / 120.0).clamp(0.0, 1.0);
        let cover = (half + 0.5 - (f64::from(y) - 49.5).abs()).clamp(0.0, (2.0 * half).min(1.0));
        image::Rgb(
            [60.0 + 117.4 * cover, 160.0 - 59.8 * cover, 90.0].map(|part| part.round() as u8),
        )
    };
    let picture = image::RgbImage::from_fn(300, 100, colour);
    picture.save(folder.path().join("a.png")).expect("the PNG can be written");
    let file = fs::File::create(folder.path().join("a.tif")).expect("the folder takes a file");
    let written =
        TiffEncoder::new(file).and_then(|mut tiff| tiff.write_image::<RGB8>(300, 100, &picture));
    written.expect("the TIFF can be written");
    folder
}

#[test]
fn a_needle_that_differs_in_hue_alone_is_traced_and_its_figure_reopens_with_the_same_numbers() {
    let folder = folder_with_wedge();
    let given = ["--lines", "30,50,280,50", "--pixel-size", "2 nm"];
    let traced =
        |arguments: &[&str]| serde_json::from_str::<Value>(&run(&folder, arguments).1).unwrap();
    let answer = traced(&[&["trace", "a.png", "--json"], &given[..]].concat());
    let number = |name: &str| answer["needles"][0][name].as_f64().unwrap();
    assert!(answer["period_pixels"].is_null() && answer["theta"].is_null(), "{answer}");
    assert!(
        (number("width_pixels") - 12.0).abs() < 0.3
            && (number("taper_length_nm") - 192.0).abs() < 10.0,
        "{answer}"
    );
    assert_eq!(
        [&answer["needles"][0]["status"], &answer["needles"][0]["tip_shape"]],
        ["traced", "straight"]
    );
    assert_eq!(traced(&[&["trace", "a.tif", "--json"], &given[..]].concat()), answer);

    let profiles = run(&folder, &[&["trace", "a.png", "--profiles"], &given[..]].concat()).1;
    assert!(
        profiles.starts_with("needle_number,distance_pixels,thickness_pixels,")
            && profiles.lines().count() > 20
    );
    run(&folder, &[&["figure", "--picture", "a.png", "--out", "b.pdf"], &given[..]].concat());
    fs::remove_file(folder.path().join("a.png")).unwrap();
    assert_eq!(traced(&["trace", "--settings", "b.pdf", "--json"]), answer);
}

#[test]
fn a_bad_line_is_named_and_one_that_finds_nothing_fails() {
    let folder = folder_with_wedge();
    for (lines, code, cause) in [
        ("1 2 3", 2, "“1 2 3” is not a line"),
        ("30 15 280 15", 1, "Line 1 has no layer"),
        ("900 5 990 5", 1, "outside the picture"),
    ] {
        let (found, _, message) = run(&folder, &["trace", "a.png", "--lines", lines]);
        assert!(found == Some(code) && message.contains(cause), "{message}");
    }
}

#[test]
fn a_stored_figure_of_a_colour_picture_keeps_its_hues_its_line_and_its_mask() {
    let stored = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/data/trace-format-3.pdf");
    let folder = tempfile::tempdir().unwrap();
    let answer: Value =
        serde_json::from_str(&run(&folder, &["trace", "--settings", stored, "--json"]).1).unwrap();
    assert!((answer["needles"][0]["width_nm"].as_f64().unwrap() - 24.0).abs() < 0.6, "{answer}");
    assert!(run(&folder, &["settings", "--settings", stored]).1.contains("masks = \"200 50 12\""));
}

#[test]
fn each_row_of_a_table_names_its_picture_its_scale_and_its_warnings() {
    let folder = folder_with_wedge();
    let given =
        ["trace", "a.png", "--lines", "30,50,140,50", "--pixel-size", "2 nm", "--out", "a.csv"];
    for (flags, first) in [
        (&[][..], "needle_number,status,width_pixels,"),
        (&["--profiles"], "needle_number,distance_pixels,"),
    ] {
        run(&folder, &[&given[..], flags].concat());
        let table = fs::read_to_string(folder.path().join("a.csv")).unwrap();
        let (header, rows) = table.split_once('\n').unwrap();
        assert!(
            header.starts_with(first) && header.ends_with(",pixel_size_nm,picture,page,warnings")
        );
        assert!(
            rows.contains("still widen")
                && rows.lines().all(|row| row.contains(",2.0,a.png,1,\"Line 1 ends")),
            "{rows}"
        );
    }
    run(
        &folder,
        &[
            "trace",
            "--picture",
            "example",
            "--lines",
            "82 217 673 134; 90 257 681 174",
            "--out",
            "a.csv",
        ],
    );
    let mut table = csv::Reader::from_path(folder.path().join("a.csv")).unwrap();
    let row: HashMap<String, String> = table.deserialize().next().unwrap().unwrap();
    for (column, truth) in [("period_nm", 105.0), ("theta", 0.28)] {
        assert!((row[column].parse::<f64>().unwrap() / truth - 1.0).abs() < 0.1, "{row:?}");
    }
}

#[test]
fn a_figures_marks_are_refused_for_another_picture_unless_they_are_untied() {
    let folder = folder_with_wedge();
    run(&folder, &["figure", "--picture", "a.png", "--lines", "30,50,280,50", "--out", "b.svg"]);
    fs::copy(folder.path().join("a.png"), folder.path().join("same.png")).unwrap();
    let trace = |flags: &[&str]| run(&folder, &[&["trace", "--settings", "b.svg"], flags].concat());
    let (code, _, message) = trace(&["a.tif"]);
    assert!(code == Some(2) && message.contains("another picture"), "{message}");
    assert_eq!([trace(&["same.png"]).0, trace(&["a.tif", "--picture-id", "none"]).0], [Some(0); 2]);
}
