use std::sync::Arc;

use super::*;
use crate::figure::{
    Colouring, History, Item, Layout, OwnNeedle, Point, Rect, Specimen, Style, Theme, font,
};
use crate::model::{Needle, Units};
use crate::notation::Choice;
use crate::solve::{Solver, Unobserved};
use crate::study::{Findings, Plan, Study, Sweep};
use crate::testing::case;

fn content(view: &View, parameters: &Parameters) -> Content {
    let solver = &mut Solver::default();
    let needle = Some(Specimen::finished(solver.solve(parameters, &mut Unobserved).unwrap()));
    let findings = |study| {
        let to = (study == Study::Convergence).then_some(4.0);
        let plan = Plan::new(study, parameters, &Sweep { points: Some(4), to, ..Sweep::default() })
            .unwrap();
        Findings::gather(plan, &|| false, &|| ()).unwrap()
    };
    Content {
        pinned: needle.as_ref().map(Arc::clone),
        own: (view.kind == ViewKind::Shape).then(|| {
            let faces = view.own_shape.parabolas(parameters);
            OwnNeedle::solve(solver, parameters, faces, &mut Unobserved).unwrap()
        }),
        histories: vec![History::from_wedge(parameters, &mut Unobserved).unwrap()],
        findings: view.kind.study().map(findings),
        needle,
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
            assert!(text.text.chars().all(font::has_glyph), "{}", text.text);
            let size = Point::new(font::width(&text.text, text.size), 0.8 * text.size);
            let (size, share) = match text.is_upright {
                true => (size.yx(), Point::repeat(0.5)),
                false => (size, Point::new(text.align.share(), 0.5)),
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
        let view = View { kind, colouring, units, ..View::default() };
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
                (Rect { min: Point::zeros(), max: layout.drawing.size }, text_boxes(&layout));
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
