use std::fs;

use super::*;
use crate::figure::Span;

const STATE: &str = "delta = 0.07\nelement = triangles\nlevel = 3\nview = pattern\ncolour = rotation\n\
    x_range = -1 to 9\ndpi = 60\npinned.theta = 0.4\ntitle = '<b>Lüthen & \"Co\"</b> \\ (δ) ]]>'";

fn made(product: Product, toml: &str) -> Vec<u8> {
    product.make(&Settings::from_toml(toml).unwrap(), &mut Content::default(), &()).unwrap()
}

fn opened(bytes: &[u8]) -> Result<Settings, String> {
    let file = tempfile::NamedTempFile::new().unwrap();
    fs::write(&file, bytes).unwrap();
    open(file.path()).and_then(|text| Settings::from_toml(&text)).map_err(|error| error.message)
}

#[test]
fn every_format_gives_back_its_settings() {
    for product in [Product::Settings, Product::Svg, Product::Pdf, Product::Png] {
        assert_eq!(
            opened(&made(product, STATE)),
            Ok(Settings::from_toml(STATE).unwrap()),
            "{product:?}"
        );
    }
}

#[test]
fn the_variants_are_a_few_paths_in_named_groups_and_text_stays_text() {
    let svg = String::from_utf8(made(Product::Svg, "title = '<b>&amp;'")).unwrap();
    let document = roxmltree::Document::parse(&svg).unwrap();
    for (id, paths) in [("panel-1-variant-1", 1), ("panel-2-variant-2", 1)] {
        let group = document.descendants().find(|node| node.attribute("id") == Some(id)).unwrap();
        assert_eq!(group.children().filter(|node| node.has_tag_name("path")).count(), paths);
    }
    for text in ["<b>&amp;", "Reference, vertically ×4"] {
        assert!(
            document
                .descendants()
                .any(|node| node.has_tag_name("text") && node.text() == Some(text))
        );
    }
}

#[test]
fn markers_can_be_left_out() {
    for (view, marker) in
        [("theta", "current settings"), ("profile", "cursor"), ("shape", ">handle<")]
    {
        let drawn = [true, false].map(|markers| {
            let svg = made(Product::Svg, &format!("view = {view}\nlevel = 2\nmarkers = {markers}"));
            String::from_utf8(svg).unwrap().split_once("</metadata>").unwrap().1.contains(marker)
        });
        assert_eq!(drawn, [true, false], "{view}");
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
        let bytes = made(Product::Gif(animation, frames), "level = 2");
        let decoded = gif::Decoder::new(&bytes[..])
            .unwrap()
            .into_iter()
            .map(Result::unwrap)
            .collect::<Vec<_>>();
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
        let needle = solved(&Settings::from_toml(toml).unwrap().parameters, None, &()).unwrap();
        let facets = needle.deformation.facets();
        let area = |corners: &Vec<usize>| {
            let edges = corners.iter().zip(corners.iter().cycle().skip(1));
            edges.map(|(&a, &b)| facets.points[a].0.perp(&facets.points[b].0) / 2.0).sum::<f64>()
        };
        let areas: Vec<_> = facets.cells.iter().map(|(corners, _)| area(corners)).collect();
        assert!(areas.iter().all(|&area| area > 0.0));
        let whole = needle.deformation.parameters.length() * needle.cell().period.y;
        crate::testing::assert_close(areas.iter().sum(), whole, 1e-12);
    }
}

#[test]
fn saving_replaces_a_file_and_leaves_nothing_beside_it() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a figure é.svg");
    for text in ["old", "new"] {
        save(&path, text.as_bytes()).unwrap();
    }
    assert_eq!(
        (fs::read_to_string(&path).unwrap().as_str(), fs::read_dir(&folder).unwrap().count()),
        ("new", 1)
    );
    assert!(save(folder.path(), b"").unwrap_err().to_string().ends_with("it is a folder"));
}

#[test]
fn a_locked_x_range_gives_a_series_one_size_and_scale() {
    let pages = [0.05, 0.2].map(|delta| {
        let settings = Settings::from_toml(&format!("delta = {delta}\nx_range = -1 to 3")).unwrap();
        let mut content = Content::default();
        gather(&settings, &mut content, &()).unwrap();
        page(&settings, &content)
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
        let svg = String::from_utf8(made(Product::Svg, &format!("pinned.{pin}"))).unwrap();
        assert!(svg.contains(name), "{pin}");
    }
}
