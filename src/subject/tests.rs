use base::notation::Choice;
use figure::{Figure, Item, Panel, Proportions, Ranges, Rect, Style, Theme, Viewport};
use physics::model::Vec2;
use physics::study::Study;

use super::{Format, FrameRule, Need, Restriction, Results, View};
use crate::settings::Settings;
use crate::testing::{Gathered, MARKED_EXAMPLE, gathered, recomputed, text_boxes, text_faults};

fn described(toml: &str, format: Format) -> Figure {
    let (settings, results) = gathered(toml);
    settings.view.describe(&settings.scene(&results, format))
}

fn solution(toml: &str) -> physics::solve::Solution {
    let (_, results) = gathered(toml);
    results.needle.optimum.unwrap().solution.unwrap()
}

fn figure(toml: &str) -> Figure {
    described(toml, Format::default())
}

#[test]
fn no_text_is_cut_off_or_touches_another_or_a_frame() {
    let cases = [
        "",
        "delta = 0.01\ntheta = 0.05\ncolour = energy",
        "delta = 0.3\ntheta = 0.9\ncolour = rotation",
        "needle = best\ndelta = 0.03\ntheta = 0.8\ncolour = rotation",
        "needle = forked\nperiod = 70 nm",
        "material = alloy\nalloy = cu-al-ni\ncolour = stress",
        "needle = blunt\ntheta = 0.5\ncolour = stress\ncolour_range = 0.1 to 0.10001",
    ];
    let mut faults = Vec::new();
    let mut results = Results::default();
    for (case, view) in
        cases.into_iter().flat_map(|case| View::ALL.iter().map(move |view| (case, view)))
    {
        let is_other_needle = case.starts_with("needle") && view.restriction.is_some();
        let needs_triangles = view.restriction == Some(Restriction::Triangles);
        if is_other_needle || (needs_triangles && case.starts_with("material")) {
            continue;
        }
        let range = if view.study() == Some(Study::Convergence) { "to = 4" } else { "points = 4" };
        let picture = if view.needs(Need::Micrograph) { MARKED_EXAMPLE } else { "" };
        let toml = format!(
            "view = {}\nlevel = 2\npinned.delta = 0.11\nfineness = 0.25\n{range}\n{picture}\n{case}",
            view.name
        );
        let settings = Settings::from_toml(&toml).unwrap();
        results = recomputed(&settings, &results).unwrap();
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
    let draw = |(settings, results): &Gathered| {
        settings.view.describe(&settings.scene(results, Format::default()))
    };
    let scales = |figure: Figure| {
        let spans: Vec<_> = figure.panels().map(|panel| (panel.x.span, panel.y.span)).collect();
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
        let bending = solution(&toml).bending_degrees;
        assert!(figure(&toml).colour_bar.unwrap().scale.min <= bending);
        for (lock, clipped, is_blank) in
            [("-0.5 to 20", [true, false], false), ("-900 to 900", [false; 2], true)]
        {
            let figure = figure(&format!("{toml}\ncolour_range = {lock}"));
            assert_eq!(figure.colour_bar.unwrap().clipped_ends(), clipped);
            assert!(figure.notice.is_some() || !is_blank, "no notice for {lock} at θ = {theta}");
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
        let length = solution(&toml).shape.needle_length;
        let layout =
            described(&toml, format).lay_out(1100.0, Some(600.0), &Style::new(Theme::Light, 13.0));
        let frame = &layout.frames[0];
        assert!(frame.x.span.contains(length));
        (frame.project(Vec2::new(length, 1.0)) - frame.project(Vec2::zeros())).abs()
    });
    for [shorter, longer] in sizes.array_windows() {
        assert!(longer.x > 1.12 * shorter.x, "the needle does not grow: {sizes:?}");
        assert!((longer.y / shorter.y - 1.0).abs() < 0.1, "the height changes: {sizes:?}");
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
        assert!(sentence.ends_with('.'), "{view:?}: {sentence}");
        assert!(!view.title.is_empty(), "{view:?} has no title");
        assert!(!view.summary.is_empty(), "{view:?} has no summary");
    }
}

#[test]
fn on_screen_every_kind_of_needle_has_its_whole_taper_in_view() {
    let format = Format { is_on_screen: true, framed: FrameRule::Needle, ..Format::default() };
    for needle in ["free", "reverse", "forked", "best"] {
        for (delta, theta) in [(0.05, 0.6), (0.01, 0.25), (0.02, 0.9), (0.2, 0.1)] {
            let (settings, results) =
                gathered(&format!("needle = {needle}\ndelta = {delta}\ntheta = {theta}"));
            let [_, end] =
                physics::model::taper_ends(results.needle.optimum.as_ref().unwrap().cell());
            let figure = settings.view.describe(&settings.scene(&results, format));
            assert!(
                figure.panels().all(|panel| panel.x.span.contains(end)),
                "{needle}, {delta}, {theta}"
            );
        }
    }
}

#[test]
fn reserved_room_keeps_the_panels_still_when_a_text_wraps() {
    let short = figure("level = 2");
    let style = Style::new(Theme::Light, 8.0);
    let mut long = Figure {
        heading: "many words ".repeat(12),
        footnote: "more words ".repeat(12),
        ..short.clone()
    };
    for panel in long.panels_mut() {
        panel.title = "a title that wraps ".repeat(5);
    }
    let room =
        short.measure(241.0, &style).text_room().union(long.measure(241.0, &style).text_room());
    let [short, long] = [short, long].map(|figure| {
        let layout =
            figure.measure(241.0, &style).reserving(&room).lay_out(figure::Height::Natural);
        layout.frames.iter().map(|frame| [frame.rect.min, frame.rect.max]).collect::<Vec<_>>()
    });
    assert_eq!(short, long);
}
