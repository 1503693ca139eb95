use super::{Format, FrameRule, Need, View};
use crate::figure::{
    Figure, Item, Layout, PagePoint, Panel, Proportions, Ranges, Rect, Style, Theme, Viewport,
    missing_glyphs, text_width,
};
use crate::model::Vec2;
use crate::notation::Choice;
use crate::study::Study;
use crate::testing::{Gathered, gathered};

fn described(toml: &str, format: Format) -> Figure {
    let (settings, results) = gathered(toml);
    settings.view.describe(&settings.scene(&results, format))
}

fn figure(toml: &str) -> Figure {
    described(toml, Format::default())
}

/// A text, and the room that it takes on the page.
struct TextBox<'a> {
    text: &'a str,
    rect: Rect,
    /// The frame that cuts it off, if it is inside a panel.
    clip: Option<Rect>,
}

fn text_boxes(layout: &Layout) -> Vec<TextBox<'_>> {
    let mut boxes = Vec::new();
    for group in &layout.drawing.groups {
        for item in &group.items {
            let Item::Text(text) = item else { continue };
            assert_eq!(missing_glyphs(&text.text), None);
            let size = PagePoint::new(text_width(&text.text, text.size), 0.8 * text.size);
            let (size, share) = match text.is_upright {
                true => (size.yx(), PagePoint::repeat(0.5)),
                false => (size, PagePoint::new(text.align.share(), 0.5)),
            };
            let min = text.at - size.component_mul(&share);
            let rect = Rect { min, max: min + size };
            boxes.push(TextBox { text: &text.text, rect, clip: group.clip });
        }
    }
    boxes.retain(|found| !found.text.is_empty());
    boxes
}

/// Each text that is cut off, or that touches another text or a frame.
fn text_faults(layout: &Layout) -> Vec<String> {
    let (page, boxes) =
        (Rect { min: PagePoint::zeros(), max: layout.drawing.size }, text_boxes(layout));
    let fault = |(index, TextBox { text, rect, clip }): (usize, &TextBox<'_>)| {
        let frames = layout.frames.iter().filter(|_| clip.is_none());
        let others = boxes[..index].iter().map(|other| (other.text, other.rect));
        let touched = others
            .chain(frames.map(|frame| ("a frame", frame.rect)))
            .find(|(_, other)| other.overlaps(rect));
        let room = clip.unwrap_or(page);
        let is_cut = !(room.contains(rect.min) && room.contains(rect.max));
        let other = touched.map(|(other, _)| other).or(is_cut.then_some("the edge"))?;
        Some(format!("“{text}” and {other}"))
    };
    boxes.iter().enumerate().filter_map(fault).collect()
}

const MARKED_EXAMPLE: &str = "picture = example
lines = 82 217 673 134; 90 257 681 174; 99 300 690 217
tips = 73 175; 82 217; 90 257
toward = 664 92";

#[test]
fn no_text_is_cut_off_or_touches_another_or_a_frame() {
    let cases = [
        "",
        "delta = 0.01\ntheta = 0.05\ncolour = energy",
        "delta = 0.3\ntheta = 0.9\ncolour = rotation",
        "needle = best\ndelta = 0.03\ntheta = 0.8\ncolour = rotation",
        "needle = forked\nperiod = 70 nm",
        "needle = blunt\ntheta = 0.5\ncolour = stress\ncolour_range = 0.1 to 0.10001",
    ];
    let mut faults = Vec::new();
    for (view, case) in View::ALL.iter().flat_map(|view| cases.map(|case| (view, case))) {
        if case.starts_with("needle") && view.restriction.is_some() {
            continue;
        }
        let range = if view.study() == Some(Study::Convergence) { "to = 4" } else { "points = 4" };
        let picture = if view.needs(Need::Micrograph) { MARKED_EXAMPLE } else { "" };
        let (settings, results) = gathered(&format!(
            "view = {}\nlevel = 2\npinned.delta = 0.11\nfineness = 0.25\n{range}\n{picture}\n{case}",
            view.name
        ));
        // One column, two columns, a slide, and the canvas of the smallest window.
        for (width, height, font_size) in [
            (241.0, None, 8.0),
            (496.0, None, 8.0),
            (960.0, Some(540.0), 17.0),
            (728.0, Some(480.0), 12.5),
        ] {
            let format = Format { is_narrow: width < 300.0, ..Format::default() };
            let figure = view.describe(&settings.scene(&results, format));
            let layout = figure.lay_out(width, height, &Style::new(Theme::Light, font_size));
            let place = |fault| format!("{view:?}, {case:?}, width {width}: {fault}");
            faults.extend(text_faults(&layout).into_iter().map(place));
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn the_singular_tip_does_not_set_the_colour_scale() {
    let [coarse, fine] = [3, 7].map(|level| {
        figure(&format!("colour = energy\nlevel = {level}")).colour_bar.unwrap().scale
    });
    assert_eq!(coarse, fine);
}

#[test]
fn locked_ranges_hold_over_a_series() {
    let mut series = ["colour = stress", "colour = stress\ndelta = 0.03"].map(gathered);
    let draw =
        |scene: &Gathered| scene.0.view.describe(&scene.0.scene(&scene.1, Format::default()));
    let scales = |figure: Figure| {
        let spans = Vec::from_iter(figure.panels().map(|p| (p.x.span, p.y.span)));
        (spans, figure.colour_bar.unwrap().scale)
    };
    assert_ne!(scales(draw(&series[0])), scales(draw(&series[1])));
    let ranges = Ranges::of(&draw(&series[0]));
    for (settings, _) in &mut series {
        *settings = settings.with(|draft| ranges.lock(&mut draft.options.locks)).unwrap();
    }
    assert_eq!(scales(draw(&series[0])), scales(draw(&series[1])));
}

#[test]
fn the_rotation_scale_covers_the_bending_and_marks_each_end_that_it_clips() {
    for theta in [0.1, 0.5, 0.9] {
        let toml = format!("colour = rotation\ntheta = {theta}");
        let bending = gathered(&toml).1.needle.optimum.unwrap().solution.unwrap().bending_degrees;
        assert!(figure(&toml).colour_bar.unwrap().scale.min <= bending);
        for (lock, clipped, is_blank) in
            [("-0.5 to 20", [true, false], false), ("-900 to 900", [false; 2], true)]
        {
            let figure = figure(&format!("{toml}\ncolour_range = {lock}"));
            assert_eq!(figure.colour_bar.unwrap().clipped_ends(), clipped);
            assert!(figure.notice.is_some() || !is_blank);
        }
    }
}

#[test]
fn no_label_covers_the_tip_on_a_narrow_page_with_large_type() {
    for needle in ["paper", "free", "reverse"] {
        let style = Style::new(Theme::Light, 12.0);
        let layout = figure(&format!("needle = {needle}")).lay_out(241.0, None, &style);
        let near_tip = [0.0, 1.0, 2.0].map(|x| layout.frames[0].project(Vec2::new(x, 0.0)));
        let labels = layout.drawing.groups.iter().filter(|group| group.name == "panel-1-labels");
        let plate = |item: &Item| match item {
            Item::Fill { outline, .. } => Some(Rect { min: outline[0], max: outline[2] }),
            _ => None,
        };
        let plates: Vec<_> = labels.flat_map(|group| &group.items).filter_map(plate).collect();
        assert!(!plates.is_empty(), "{needle} has no labels");
        assert!(
            !plates.iter().any(|plate| near_tip.iter().any(|&point| plate.contains(point))),
            "{needle}"
        );
    }
}

#[test]
fn a_study_on_too_coarse_a_mesh_says_so_on_its_chart() {
    for (element, is_coarse) in [("cubic", false), ("triangles", true)] {
        let figure = figure(&format!("view = delta\npoints = 4\nlevel = 3\nelement = {element}"));
        let has_rings =
            figure.panels().flat_map(|panel| &panel.layers).any(|layer| layer.name == "doubtful");
        assert_eq!((figure.notice.is_some(), has_rings), (is_coarse, is_coarse));
    }
}

#[test]
fn on_screen_the_needle_grows_as_delta_falls_and_its_layers_keep_their_height() {
    let format = Format { is_on_screen: true, framed: FrameRule::Needle, ..Format::default() };
    let sizes = [0.3, 0.1, 0.03, 0.02, 0.01].map(|delta| {
        let toml = format!("delta = {delta}");
        let length =
            gathered(&toml).1.needle.optimum.unwrap().solution.unwrap().shape.needle_length;
        let layout =
            described(&toml, format).lay_out(1100.0, Some(600.0), &Style::new(Theme::Light, 13.0));
        let frame = &layout.frames[0];
        assert!(frame.x.span.contains(length));
        (frame.project(Vec2::new(length, 1.0)) - frame.project(Vec2::zeros())).abs()
    });
    for [shorter, longer] in sizes.array_windows() {
        assert!(
            longer.x > 1.12 * shorter.x && (longer.y / shorter.y - 1.0).abs() < 0.1,
            "{sizes:?}"
        );
    }
}

#[test]
fn every_picture_that_is_stretched_says_by_how_much() {
    for view in
        View::ALL.iter().filter(|view| !view.needs(Need::Micrograph) && view.study().is_none())
    {
        let figure = figure(&format!("view = {}\nlevel = 2", view.name));
        let layout = figure.lay_out(960.0, Some(540.0), &Style::new(Theme::Light, 12.0));
        let is_stretched = |(panel, frame): &(&Panel, &Viewport)| {
            let unit = (frame.project(Vec2::repeat(1.0)) - frame.project(Vec2::zeros())).abs();
            panel.proportions != Proportions::Free && (unit.y / unit.x - 1.0).abs() > 0.05
        };
        let stated =
            text_boxes(&layout).iter().filter(|found| found.text.contains("vertically ×")).count();
        let stretched = figure.panels().zip(&layout.frames).filter(is_stretched).count();
        assert_eq!(stated, stretched, "{view:?}");
    }
}

#[test]
fn every_view_has_its_own_name_and_words_for_a_newcomer() {
    let (settings, results) = gathered("level = 2");
    for (index, view) in View::ALL.iter().enumerate() {
        assert!(!View::ALL[..index].contains(view));
        let sentence = (view.sentence)(&settings.scene(&results, Format::default()));
        assert!(
            sentence.ends_with('.') && !view.title.is_empty() && !view.summary.is_empty(),
            "{view:?}"
        );
    }
}
