//! `needles inspect`, `trace` and `fit`, on awkward pictures and notes too.

use std::collections::HashMap;
use std::fs;

use base64::prelude::{BASE64_STANDARD, Engine};
use tiff::encoder::TiffEncoder;
use tiff::encoder::colortype::RGB8;

use crate::binary::{Folder, assert_absolute, assert_contains, data, run, run_in};

/// A temporary folder with one sample file in it, under a name of the test's choice.
fn folder_with(sample: &str, name: &str) -> Folder {
    let folder = Folder::new();
    let samples = data().join("awkward");
    fs::copy(samples.join(sample), folder.path().join(name)).expect("the sample is there");
    folder
}

#[test]
fn a_microscopes_note_is_never_written_over() {
    let folder = folder_with("grey.png", "a.png");
    for name in ["a.txt", "a-png.hdr"] {
        let note = "[SemImageFile]\nPixelSize=2\n";
        folder.write(name, note);
        folder
            .run(&format!("fit a.png --tips '9 9; 9 30' --toward '50 9' --json --out '{name}'"))
            .assert_exit(2, "never written to");
        assert_eq!(folder.read(name), note);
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
        folder.write(name, start);
        let run = folder.run(&format!("inspect '{name}' a.tif --json"));
        run.assert_exit(2, format);
        run.assert_exit(2, "TIFF");
        let both = run.json();
        assert!(both[0]["error"].is_string(), "{both}");
        assert_eq!(both[1]["file"], "a.tif");
        assert_eq!(both[1]["width"], 64);
    }
}

#[test]
fn any_name_of_a_picture_makes_a_valid_svg() {
    let name = "a\u{ffff}.png";
    let folder = folder_with("grey.png", name);
    folder.run(&format!("figure micrograph --picture '{name}' --out a.svg")).assert_success();
    let svg = folder.read("a.svg");
    roxmltree::Document::parse(&svg).unwrap();
    assert!(svg.contains(r"a\uFFFF.png"));
}

#[test]
fn a_picture_is_embedded_with_as_many_pixels_as_the_dpi_asks_for() {
    let folder = folder_with("lines_4096.png", "a.png");
    folder.run("figure micrograph --picture a.png --dpi 1200 --out a.svg").assert_success();
    let svg = folder.read("a.svg");
    let (_, data) = svg.split_once("data:image/png;base64,").unwrap();
    let start = BASE64_STANDARD.decode(&data[..32]).unwrap();
    // The width follows the signature, and the length and the type of the first chunk.
    let width = &start[16..20];
    assert_eq!(width, 4096_u32.to_be_bytes());
}

#[test]
fn a_figure_with_damaged_settings_says_so() {
    let folder = folder_with("grey.png", "a.png");
    folder.run("figure micrograph --picture a.png --dpi 36 --out b.png").assert_success();
    let mut png = fs::read(folder.path().join("b.png")).unwrap();
    let place = png.array_windows().position(|word| word == b"format_version").unwrap();
    png[place] = b'g';
    folder.write("b.png", png);
    for arguments in ["inspect b.png", "solve --settings b.png"] {
        assert_contains(&folder.run(arguments).err, &["damaged"]);
    }
}

#[test]
fn a_vast_key_is_refused_in_a_line() {
    let folder = Folder::new();
    folder.write("a.toml", "k".repeat(1_900_000) + " = 1");
    let run = folder.run("solve --settings a.toml");
    assert_eq!(run.code, Some(2), "{:.300}", run.err);
    assert!(run.err.len() < 300, "{:.300}", run.err);
}

/// A red wedge on a green ground of the same brightness. It is 12 pixels wide from x = 150 on.
fn folder_with_wedge() -> Folder {
    let folder = Folder::new();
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
    let given = "--lines 30,50,280,50 --pixel-size '2 nm'";
    let answer = folder.run(&format!("trace a.png --json {given}")).json();
    let needle = &answer["needles"][0];
    assert!(answer["period_pixels"].is_null(), "{answer}");
    assert!(answer["theta"].is_null(), "{answer}");
    assert_absolute(&needle["width_pixels"], 12.0, 0.3);
    assert_absolute(&needle["taper_length_nm"], 192.0, 10.0);
    assert_eq!([&needle["status"], &needle["tip_shape"]], ["traced", "straight"]);
    assert_eq!(folder.run(&format!("trace a.tif --json {given}")).json(), answer);

    let profiles = folder.run(&format!("trace a.png --profiles {given}")).out;
    assert!(profiles.starts_with("needle_number,distance_pixels,thickness_pixels,"));
    assert!(profiles.lines().count() > 20);
    folder.run(&format!("figure --picture a.png --out b.pdf {given}")).assert_success();
    fs::remove_file(folder.path().join("a.png")).unwrap();
    assert_eq!(folder.run("trace --settings b.pdf --json").json(), answer);
}

#[test]
fn a_bad_line_is_named_and_one_that_finds_nothing_fails() {
    let folder = folder_with_wedge();
    for (lines, code, cause) in [
        ("1 2 3", 2, "“1 2 3” is not a line"),
        ("30 15 280 15", 1, "Line 1 has no layer"),
        ("900 5 990 5", 1, "outside the picture"),
    ] {
        folder.run(&format!("trace a.png --lines '{lines}'")).assert_exit(code, cause);
    }
}

#[test]
fn a_stored_figure_of_a_colour_picture_keeps_its_hues_its_line_and_its_mask() {
    let answer = run_in(&data(), "trace --settings trace-format-3.pdf --json").json();
    assert_absolute(&answer["needles"][0]["width_nm"], 24.0, 0.6);
    let settings = run_in(&data(), "settings --settings trace-format-3.pdf").out;
    assert!(settings.contains("masks = \"200 50 12\""));
}

#[test]
fn each_row_of_a_table_names_its_picture_its_scale_and_its_warnings() {
    let folder = folder_with_wedge();
    let given = "trace a.png --lines 30,50,140,50 --pixel-size '2 nm' --out a.csv";
    for (flags, first) in [
        ("", "needle_number,status,width_pixels,"),
        ("--profiles", "needle_number,distance_pixels,"),
    ] {
        folder.run(&format!("{given} {flags}")).assert_success();
        let table = folder.read("a.csv");
        let (header, rows) = table.split_once('\n').unwrap();
        assert!(header.starts_with(first));
        assert!(header.ends_with(",pixel_size_nm,picture,page,warnings"));
        assert_contains(rows, &["still widen"]);
        assert!(rows.lines().all(|row| row.contains(",2.0,a.png,1,\"Line 1 ends")), "{rows}");
    }
    folder
        .run("trace --picture example --lines '82 217 673 134; 90 257 681 174' --out a.csv")
        .assert_success();
    let mut table = csv::Reader::from_path(folder.path().join("a.csv")).unwrap();
    let row: HashMap<String, String> = table.deserialize().next().unwrap().unwrap();
    for (column, truth) in [("period_nm", 105.0), ("theta", 0.28)] {
        assert!((row[column].parse::<f64>().unwrap() / truth - 1.0).abs() < 0.1, "{row:?}");
    }
}

#[test]
fn a_figures_marks_are_refused_for_another_picture_unless_they_are_untied() {
    let folder = folder_with_wedge();
    folder.run("figure --picture a.png --lines 30,50,280,50 --out b.svg").assert_success();
    fs::copy(folder.path().join("a.png"), folder.path().join("same.png")).unwrap();
    let trace = |flags: &str| folder.run(&format!("trace --settings b.svg {flags}"));
    trace("a.tif").assert_exit(2, "another picture");
    assert_eq!([trace("same.png").code, trace("a.tif --picture-id none").code], [Some(0); 2]);
}

#[test]
fn a_stored_overlay_opens_without_its_picture_and_fits_as_before() {
    for stored in ["overlay-format-2.pdf", "overlay-format-2.svg"] {
        let parsed = |arguments: String| run_in(&data(), &arguments).json();
        let picture = parsed(format!("inspect {stored} --json"));
        assert_eq!(picture["width"], 420);
        assert_eq!(picture["height"], 200);
        let fit = parsed(format!("fit --settings {stored} --json"));
        assert_eq!(fit["status"], "converged");
        assert_eq!(fit["pixel_size_nm"], 5.0);
        // The picture is the built-in example at half its size.
        for (field, truth, slack) in
            [("delta", 0.08, 0.004), ("theta", 0.28, 0.01), ("period_pixels", 21.0, 1.0)]
        {
            assert_absolute(&fit[field], truth, slack);
        }
        assert_eq!(fit["needles"].as_array().unwrap().len(), 3);
        let second = &fit["needles"][1];
        assert_eq!(second["needle_number"], 2);
        assert_eq!(second["needle"], fit["needle"]);
        assert_eq!(fit["measurements"]["needles"][1]["needle_number"], 2);
    }
}

#[test]
fn a_fit_that_does_not_hold_has_no_numbers() {
    let blank = run("fit --picture example --tips 10,200;40,200 --toward 25,480 --json");
    let answer = blank.json();
    assert_eq!(blank.code, Some(1), "{}", blank.err);
    assert_eq!(answer["status"], "no-needles");
    assert!(answer["delta"].is_null(), "{answer}");
    run("fit --picture example --tips 20,100 --toward 90,90").assert_exit(2, "at least two");
    run("inspect nothing.tif").assert_exit(2, "nothing.tif cannot be read");
}
