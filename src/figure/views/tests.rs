use std::sync::Arc;

use super::*;
use crate::figure::content::iterates::History;
use crate::figure::content::results::OwnNeedle;
use crate::figure::content::specimen::Specimen;
use crate::figure::description::axis::Span;
use crate::figure::description::palette::Theme;
use crate::figure::description::view::Colouring;
use crate::figure::layout::drawing::{Item, PagePoint, Rect};
use crate::figure::layout::font;
use crate::figure::layout::page::Layout;
use crate::figure::layout::style::Style;
use crate::figure::{Exhibit, Exhibits};
use crate::model::{Element, Needle, Units};
use crate::notation::Choice;
use crate::solve::{Solver, Unobserved};
use crate::study::{Plan, Study, Sweep};
use crate::testing::case;

fn content(view: &View, parameters: &Parameters) -> Content {
    let solver = &mut Solver::default();
    let needle = Some(Specimen::finished(solver.solve(parameters, &mut Unobserved).unwrap()));
    let findings = |study| {
        let to = (study == Study::Convergence).then_some(4.0);
        let plan = Plan::new(study, parameters, &Sweep { points: Some(4), to, ..Sweep::default() })
            .unwrap();
        Arc::new(plan.gather(&|| false, &|| ()))
    };
    Content {
        pinned: needle.as_ref().map(Arc::clone),
        own: (view.kind == ViewKind::Shape).then(|| {
            let faces = view.own_shape.parabolas(parameters);
            OwnNeedle::solve(solver, parameters, faces, &mut Unobserved).unwrap()
        }),
        histories: vec![History::from_wedge(parameters, &mut Unobserved).unwrap()],
        findings: view.kind.study().map(findings),
        exhibits: Exhibits::default()
            .renewed(view.kind, &Exhibit::all(view, parameters), &mut Unobserved)
            .unwrap(),
        needle,
        ..Content::default()
    }
}

/// The box around each text outside the frames.
fn text_boxes(layout: &Layout) -> Vec<(&str, Rect)> {
    let groups = layout.drawing.groups.iter().filter(|group| group.clip.is_none());
    let texts = groups.flat_map(|group| &group.items).filter_map(|item| match item {
        Item::Text(text) if !text.text.is_empty() => Some(text),
        _ => None,
    });
    texts
        .map(|text| {
            assert_eq!(font::missing_glyphs(&text.text), None);
            let size = PagePoint::new(font::width(&text.text, text.size), 0.8 * text.size);
            let (size, share) = match text.is_upright {
                true => (size.yx(), PagePoint::repeat(0.5)),
                false => (size, PagePoint::new(text.align.share(), 0.5)),
            };
            let min = text.at - size.component_mul(&share);
            (text.text.as_str(), Rect { min, max: min + size })
        })
        .collect()
}

#[test]
fn no_text_leaves_the_page_or_touches_another_or_a_frame() {
    let cases = [
        (Needle::Paper, 0.1, 0.25, Colouring::Variant),
        (Needle::Paper, 0.01, 0.05, Colouring::Energy),
        (Needle::Paper, 0.3, 0.9, Colouring::Rotation),
        (Needle::Best, 0.03, 0.8, Colouring::Rotation),
        (Needle::Forked, 0.1, 0.25, Colouring::Variant),
        (Needle::Blunt, 0.1, 0.5, Colouring::Stress),
    ];
    let mut faults = Vec::new();
    for (&kind, (needle, delta, theta, colouring)) in
        ViewKind::ALL.iter().flat_map(|kind| cases.map(|case| (kind, case)))
    {
        if needle != Needle::Paper && kind.demand().is_some() {
            continue;
        }
        let parameters =
            case(|p| (p.needle, p.delta, p.theta, p.level) = (needle, delta, theta, 2));
        let units =
            Units { period: (needle == Needle::Forked).then_some(70.0), ..Units::default() };
        let colour_range = (needle == Needle::Blunt).then_some(Span(0.1, 0.10001));
        let view = View { kind, colouring, units, colour_range, ..View::default() };
        let content = content(&view, &parameters);
        // One column, two columns, a slide, and the canvas of the smallest window.
        for (width, height, font_size) in [
            (241.0, None, 8.0),
            (496.0, None, 8.0),
            (960.0, Some(540.0), 17.0),
            (728.0, Some(480.0), 12.5),
        ] {
            let figure = describe(
                &view,
                &parameters,
                &content,
                Format { is_narrow: width < 300.0, ..Format::default() },
            );
            let layout = figure.lay_out(width, height, &Style::new(Theme::Light, font_size));
            let (page, boxes) =
                (Rect { min: PagePoint::zeros(), max: layout.drawing.size }, text_boxes(&layout));
            for (index, (text, rect)) in boxes.iter().enumerate() {
                let others = boxes[..index]
                    .iter()
                    .copied()
                    .chain(layout.frames.iter().map(|frame| ("a frame", frame.rect)));
                let mut touched = others
                    .filter(|(_, other)| other.min < rect.max && rect.min < other.max)
                    .map(|other| other.0);
                let is_inside = page.contains(rect.min) && page.contains(rect.max);
                let fault = touched.next().or((!is_inside).then_some("the edge"));
                faults.extend(fault.map(|fault| {
                    format!(
                        "{kind:?}, {needle:?}, δ = {delta}, width {width}: “{text}” and {fault}"
                    )
                }));
            }
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn the_singular_tip_does_not_set_the_colour_scale() {
    let view = View { colouring: Colouring::Energy, ..View::default() };
    let [coarse, fine] = [3, 7].map(|level| {
        let parameters = case(|p| p.level = level);
        describe(&view, &parameters, &content(&view, &parameters), Format::default())
            .colour_bar
            .unwrap()
            .scale
    });
    assert_eq!(coarse, fine);
}

#[test]
fn locked_ranges_hold_over_a_series() {
    let (first, second) = (Parameters::default(), case(|p| p.delta = 0.03));
    let mut view = View { colouring: Colouring::Stress, ..View::default() };
    let figure = |view: &View, parameters| {
        describe(view, parameters, &content(view, parameters), Format::default())
    };
    let scales = |figure: Figure| {
        (
            figure.panels().map(|p| (p.x.span, p.y.span)).collect::<Vec<_>>(),
            figure.colour_bar.unwrap().scale,
        )
    };
    assert_ne!(scales(figure(&view, &first)), scales(figure(&view, &second)));
    ranges::Ranges::of(&figure(&view, &first)).lock(&mut view);
    assert_eq!(scales(figure(&view, &first)), scales(figure(&view, &second)));
}

#[test]
fn the_rotation_scale_covers_the_bending_and_marks_each_end_that_it_clips() {
    for theta in [0.1, 0.5, 0.9] {
        let (parameters, mut view) =
            (case(|p| p.theta = theta), View { colouring: Colouring::Rotation, ..View::default() });
        let content = content(&view, &parameters);
        let bending = content.needle.as_ref().unwrap().solution.unwrap().bending_degrees;
        let figure = |view: &View| describe(view, &parameters, &content, Format::default());
        assert!(figure(&view).colour_bar.unwrap().scale.min <= bending);
        for (lock, clipped, is_blank) in
            [(Span(-0.5, 20.0), [true, false], false), (Span(-900.0, 900.0), [false; 2], true)]
        {
            view.colour_range = Some(lock);
            assert_eq!(figure(&view).colour_bar.unwrap().clipped_ends(), clipped);
            assert!(figure(&view).notice.is_some() || !is_blank);
        }
    }
}

#[test]
fn no_label_covers_the_tip_on_a_narrow_page_with_large_type() {
    for needle in [Needle::Paper, Needle::Free, Needle::Reverse] {
        let (view, parameters) = (View::default(), case(|p| p.needle = needle));
        let figure = describe(&view, &parameters, &content(&view, &parameters), Format::default());
        let layout = figure.lay_out(241.0, None, &Style::new(Theme::Light, 12.0));
        let near_tip =
            [0.0, 1.0, 2.0].map(|x| layout.frames[0].project(crate::model::Vec2::new(x, 0.0)));
        let labels = layout.drawing.groups.iter().filter(|group| group.name == "panel-1-labels");
        for item in labels.flat_map(|group| &group.items) {
            if let Item::Fill { outline, .. } = item {
                let plate = Rect { min: outline[0], max: outline[2] };
                assert!(!near_tip.iter().any(|&point| plate.contains(point)), "{needle:?}");
            }
        }
    }
}

#[test]
fn a_study_on_too_coarse_a_mesh_says_so_on_its_chart() {
    let view = View { kind: ViewKind::Delta, ..View::default() };
    for (element, is_coarse) in [(Element::Cubic, false), (Element::Triangles, true)] {
        let parameters = case(|p| (p.element, p.level) = (element, 3));
        let figure = describe(&view, &parameters, &content(&view, &parameters), Format::default());
        let has_rings =
            figure.panels().flat_map(|panel| &panel.layers).any(|layer| layer.name == "doubtful");
        assert_eq!((figure.notice.is_some(), has_rings), (is_coarse, is_coarse));
    }
}
