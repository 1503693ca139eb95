use std::fs;

use figure::Span;

use super::kind::ExportKind;
use super::page::{bitmap, lay_out};
use super::{icon, open};
use crate::settings::Settings;
use crate::subject::needle::tables;
use crate::subject::{Animation, Results};
use crate::testing::gathered;

const STATE: &str = "delta = 0.07\nelement = triangles\nlevel = 3\nview = pattern\ncolour = rotation\n\
    x_range = -1 to 9\ndpi = 60\npinned.theta = 0.4\ntitle = '<b>Lüthen & \"Co\"</b> \\ (δ) ]]>'";

fn made(kind: ExportKind, toml: &str) -> Vec<u8> {
    let settings = Settings::from_toml(toml).unwrap();
    let (bytes, _) = kind.make(&settings, None, Results::default(), &()).unwrap();
    bytes
}

fn svg(toml: &str) -> String {
    String::from_utf8(made(ExportKind::Svg, toml)).unwrap()
}

/// The SVG without the settings that it carries.
fn drawn(toml: &str) -> String {
    let svg = svg(toml);
    let (_, drawing) = svg.split_once("</metadata>").unwrap();
    drawing.to_owned()
}

fn opened(bytes: &[u8]) -> Result<Settings, String> {
    let file = tempfile::NamedTempFile::new().unwrap();
    fs::write(&file, bytes).unwrap();
    open(file.path())
        .and_then(|file| Settings::from_toml(&file.text))
        .map_err(|error| error.fault.to_string())
}

#[test]
fn every_format_gives_back_its_settings() {
    for kind in
        [ExportKind::Settings, ExportKind::Svg, ExportKind::Pdf, ExportKind::Png, ExportKind::Tiff]
    {
        assert_eq!(opened(&made(kind, STATE)), Ok(Settings::from_toml(STATE).unwrap()), "{kind:?}");
    }
}

#[test]
fn the_variants_are_a_few_paths_in_named_groups_and_text_stays_text() {
    let svg = svg("title = '<b>&amp;'");
    let document = roxmltree::Document::parse(&svg).unwrap();
    for (id, paths) in [("panel-1-variant-1", 1), ("panel-2-variant-2", 1)] {
        let group = document.descendants().find(|node| node.attribute("id") == Some(id)).unwrap();
        assert_eq!(group.children().filter(|node| node.has_tag_name("path")).count(), paths);
    }
    for text in ["<b>&amp;", "Reference, vertically ×4"] {
        let mut texts = document.descendants().filter(|node| node.has_tag_name("text"));
        assert!(texts.any(|node| node.text() == Some(text)));
    }
}

#[test]
fn markers_can_be_left_out() {
    for (view, marker) in
        [("theta", "current settings"), ("profile", "cursor"), ("shape", ">handle<")]
    {
        let drawn = |markers| drawn(&format!("view = {view}\nlevel = 2\nmarkers = {markers}"));
        assert!(drawn(true).contains(marker), "{view}");
        assert!(!drawn(false).contains(marker), "{view}");
    }
}

#[test]
fn each_unusable_file_has_its_own_message() {
    let plain_png = icon(16).unwrap().png(None).unwrap();
    for (bytes, expected) in [
        (&plain_png[..], "carries no settings"),
        (include_bytes!("../../assets/icon.svg"), "carries no settings"),
        (&plain_png[..40], "not a readable PNG"),
        (b"%PDF-1.7 and no more", "not a readable PDF"),
        (b"<svg><g>", "not a readable SVG"),
        (b"PK\x03\x04\0\0\x01\x02\x03\x04\x05", "neither text nor a figure"),
        (&vec![b' '; 3 << 20], "larger than the limit of 2 MB"),
    ] {
        let message = opened(bytes).unwrap_err();
        assert!(message.contains(expected), "{message}");
    }
}

#[test]
fn animations_have_their_frames() {
    for (animation, frames) in
        [(Animation::Replay, 3), (Animation::Delta, 2), (Animation::Theta, 2)]
    {
        let bytes = made(ExportKind::Gif(animation, frames), "level = 2");
        let decoder = gif::Decoder::new(&bytes[..]).unwrap();
        let decoded = decoder.into_iter().map(Result::unwrap).collect::<Vec<_>>();
        assert_eq!(decoded.len(), frames as usize);
        assert_ne!(decoded[0].buffer, decoded[1].buffer);
    }
}

#[test]
fn the_facets_of_the_mesh_tile_the_cell() {
    let kinds =
        ["paper", "free", "reverse", "forked", "blunt"].map(|kind| format!("needle = {kind}"));
    let triangles = ["down", "up"].map(|way| format!("element = triangles\ndiagonal = {way}"));
    for toml in kinds.iter().chain(&triangles) {
        let (_, results) = gathered(toml);
        let needle = results.needle.optimum.unwrap();
        let facets = needle.deformation.facets();
        let area = |corners: &Vec<usize>| {
            let edges = corners.iter().zip(corners.iter().cycle().skip(1));
            edges.map(|(&a, &b)| facets.points[a].0.perp(&facets.points[b].0) / 2.0).sum::<f64>()
        };
        let areas: Vec<_> = facets.cells.iter().map(|facet| area(&facet.corners)).collect();
        assert!(areas.iter().all(|&area| area > 0.0));
        let whole = needle.deformation.parameters.length() * needle.cell().period.y;
        test_support::assert_close(areas.iter().sum(), whole, 1e-12);
    }
}

#[test]
fn a_vtu_reads_back_with_signed_indices_and_the_energy_of_the_solve() {
    // A cubic's facets are integrated more finely than the solver integrates the cubic itself.
    for (toml, tolerance) in [
        ("element = triangles\nlevel = 3", 1e-9),
        ("", 1e-4),
        ("alloy = ni-ti\ntwin = 4\nneedle = free", 1e-4),
        ("alloy = fe7pd3\nneedle = reverse", 1e-4),
        ("alloy = cu-al-ni\ntwin = 3\nneedle = forked", 1e-4),
        ("alloy = fe7pd3\nneedle = blunt", 1e-4),
    ] {
        let energy = physics::solve::solve(&Settings::from_toml(toml).unwrap().parameters).energy;
        let in_file = energy_of_vtu(made(ExportKind::Table(tables::MESH), toml));
        test_support::assert_close(in_file, energy, tolerance);
    }
}

/// The sum of each cell's energy density times its area.
fn energy_of_vtu(bytes: Vec<u8>) -> f64 {
    use base64::prelude::{BASE64_STANDARD, Engine};

    let text = String::from_utf8(bytes).unwrap();
    let document = roxmltree::Document::parse(&text).unwrap();
    let words = |name: &str, kind: &str| {
        let array =
            document.descendants().find(|node| node.attribute("Name") == Some(name)).unwrap();
        let bytes = BASE64_STANDARD.decode(array.text().unwrap()).unwrap();
        let (length, words) = bytes.as_chunks::<8>().0.split_first().unwrap();
        assert_eq!(array.attribute("type"), Some(kind));
        assert_eq!(u64::from_le_bytes(*length), 8 * words.len() as u64);
        Vec::from(words).into_iter()
    };
    let points: Vec<_> = words("points", "Float64").map(f64::from_le_bytes).collect();
    let corners: Vec<_> =
        words("connectivity", "Int64").map(|word| i64::from_le_bytes(word) as usize).collect();
    let ends = words("offsets", "Int64").map(|word| i64::from_le_bytes(word) as usize);
    let offsets: Vec<_> = [0].into_iter().chain(ends).collect();
    assert_eq!(offsets.last(), Some(&corners.len()));
    let point = |index: usize| physics::model::Vec2::new(points[3 * index], points[3 * index + 1]);
    let areas = offsets.array_windows().map(|&[start, end]| {
        let cell = &corners[start..end];
        let from_first = |corner| point(corner) - point(cell[0]);
        cell.array_windows().map(|&[a, b]| from_first(a).perp(&from_first(b)) / 2.0).sum::<f64>()
    });
    areas
        .zip(words("energy_density", "Float64"))
        .map(|(area, w)| area * f64::from_le_bytes(w))
        .sum()
}

#[test]
fn a_page_has_the_width_version_lines_and_footer_that_were_asked_for() {
    assert!(made(ExportKind::Pdf, "").starts_with(b"%PDF-1.5"));
    let page = svg("size = 2in\nfooter = false\ntitle = \"One\\nTwo\"");
    assert!([r#"width="144pt""#, ">One<", ">Two<"].iter().all(|part| page.contains(part)));
    assert!(!page.contains(r#"id="parameters""#));
    assert!(svg("").contains(r#"id="parameters""#));
}

#[test]
fn a_gif_lasts_as_long_as_was_asked() {
    let bytes = made(ExportKind::Gif(Animation::Theta, 3), "level = 2\nduration = 2.5");
    let frames = gif::Decoder::new(&bytes[..]).unwrap().into_iter();
    assert_eq!(frames.map(|frame| frame.unwrap().delay).sum::<u16>(), 250);
}

#[test]
fn no_seam_crosses_the_map() {
    let (settings, results) =
        gathered("view = map\npoints = 7\nto = 0.1\nlevel = 3\nmarkers = false\nhide = results");
    let picture = bitmap(&settings, &results, 300.0).unwrap();
    let inside = lay_out(&settings, &results).frames[0].rect;
    let pixels = |from: f32, to: f32| {
        ((from + 2.0) * 300.0 / 72.0) as usize..((to - 2.0) * 300.0 / 72.0) as usize
    };
    for y in pixels(inside.min.y, inside.max.y) {
        for x in pixels(inside.min.x, inside.max.x) {
            // No colour of the scale has this much blue.
            assert!(picture.pixels[4 * (y * picture.width as usize + x) + 2] < 160, "at {x}, {y}");
        }
    }
}

#[test]
fn a_locked_x_range_gives_a_series_one_size_and_scale() {
    let pages = [0.05, 0.2].map(|delta| {
        let (settings, results) = gathered(&format!("delta = {delta}\nx_range = -1 to 3"));
        lay_out(&settings, &results)
    });
    assert_eq!(pages[0].drawing.size, pages[1].drawing.size);
    assert!(
        pages.iter().flat_map(|page| &page.frames).all(|frame| frame.x.span == Span(-1.0, 3.0))
    );
}

#[test]
fn a_pin_is_named_by_what_sets_it_apart() {
    for (pin, name) in [
        ("model = linear", "0.25, linearised"),
        ("delta = 0.3\npinned.theta = 0.9", "0.9, collapsed"),
    ] {
        assert!(svg(&format!("pinned.{pin}")).contains(name), "{pin}");
    }
}

#[test]
fn a_figure_for_a_journal_has_letters_and_italics_and_no_footer_rings_or_remarks() {
    let drawn = |view, journal| {
        drawn(&format!("view = {view}\nlevel = 2\npoints = 5\njournal = {journal}"))
    };
    let usual = drawn("rivals", false);
    let journal = drawn("rivals", true);
    assert!(drawn("variants", false).contains("wins"));
    assert!(!drawn("variants", true).contains("wins"));
    for extra in [r#"id="parameters""#, "current settings"] {
        assert!(usual.contains(extra), "{extra}");
        assert!(!journal.contains(extra), "{extra}");
    }
    assert!(journal.contains(">(a) "));
    assert!(journal.contains(">(b) "));
    assert!(!usual.contains(">(a) "));
    assert!(journal.contains(">θ</tspan>"));
}

#[test]
fn no_text_or_attribute_of_an_svg_passes_the_limit_of_libxml2() {
    let folder = tempfile::tempdir().unwrap();
    let picture = folder.path().join("noise.bmp");
    let figure = folder.path().join("a.svg");
    let mut random = fastrand::Rng::with_seed(1);
    let noise =
        image::RgbImage::from_fn(2000, 1600, |_, _| image::Rgb([(); 3].map(|()| random.u8(..))));
    noise.save(&picture).unwrap();
    let svg = svg(&format!("view = trace\nlevel = 2\npicture = '{}'", picture.display()));
    let document = roxmltree::Document::parse(&svg).unwrap();
    let texts = document
        .descendants()
        .flat_map(|node| node.attributes().map(|own| own.value()).chain(node.text()));
    assert!(svg.len() > 25_000_000, "{}", svg.len());
    assert!(texts.map(str::len).max() < Some(5_000_000));
    fs::write(&figure, &svg).unwrap();
    let copy =
        micrograph::copy::read(&crate::enclosure::carried_picture(&figure).unwrap()).unwrap();
    assert_eq!((copy.picture.width, copy.picture.height), (2000, 1600));
}
