//! The needles of the user's picture as they are traced, and their thickness beside the predicted one.

use base::notation::format;
use base::picture::Picture;
use figure::{Align, Axis, Figure, Ink, Mark, Panel, Pen, Span, Symbol, circle, shares};
use micrograph::{Line, Mask, PlacedNeedle, Survey, Trace};
use physics::model::{Units, Vec2};

use super::photo::{self, flipped};
use crate::subject::micrograph::words::{survey_lines, survey_sentences, survey_unit};
use crate::subject::micrograph::{MicrographOptions, MicrographResults, tables};
use crate::subject::needle::given;
use crate::subject::{Control, Need, Scene, View};

pub(crate) const VIEW: View = View {
    name: "trace",
    title: "Measure the needles",
    search_words: "measure picture image photo tem sem width taper",
    thumbnail: "picture = example\nlines = 90 257 681 174\npanels = 1",
    summary: "The faces of needles as traced in a micrograph, and their thickness along their length",
    sentence: |_| "Drag along a needle, from its tip into its thick part. Its faces are traced and measured without assuming a model.",
    needs: &[Need::Needle, Need::Micrograph],
    details,
    draw: figure,
    tables: &[tables::TRACES, tables::THICKNESS, tables::TRACES_JSON],
    ..super::USUAL
};

/// A legend with more needles than this would crowd out the chart, and their colours repeat.
const MAX_NAMED: usize = 4;

fn figure(scene: &Scene<'_>) -> Figure {
    let options = &scene.options.micrograph;
    let Some(found) = scene.results.micrograph() else { return photo::invitation(&options.source) };
    let micrograph = &found.micrograph;
    let survey = &found.survey;
    let pixel_size = options.pixel_size(micrograph);
    let values: Vec<_> = survey_lines(survey, pixel_size)
        .into_iter()
        .map(|(name, value)| format!("{name} = {value}").replace(' ', "\u{a0}"))
        .collect();
    let title = if values.is_empty() { "Traced faces".to_owned() } else { values.join(", ") };
    let picture = photo::panel(&title, micrograph, options, |picture| {
        draw_traces(picture, found, options, scene.format.is_on_screen);
    });
    let chart = thickness_chart(scene, survey, pixel_size);
    let is_tall = micrograph.picture.height > micrograph.picture.width;
    let figure = if is_tall && !scene.format.is_narrow {
        let chart = Panel { aspect: 0.8, ..chart };
        Figure::side_by_side([(1.0, vec![picture]), (1.0, vec![chart])])
    } else {
        let aspect = 0.33 * picture.aspect.max(0.6);
        Figure::stack(vec![picture, Panel { aspect, ..chart }])
    };
    let warnings = survey.warnings.iter().cloned().chain(micrograph.flaw());
    Figure { notice: photo::notice(warnings, scene.format.is_on_screen), ..figure }
}

fn draw_traces(
    panel: &mut Panel,
    found: &MicrographResults,
    options: &MicrographOptions,
    is_on_screen: bool,
) {
    let ends = |line: &Line| line.0.map(flipped).to_vec();
    for mask in &options.masks {
        panel.fill("masks", circle(mask.centre, mask.radius, 48).map(flipped).collect(), Ink::Tint);
    }
    let faces = photo::flipped_paths(found.survey.traces.iter().flat_map(Trace::faces));
    // A dark rim makes them show on any colour.
    panel.lines("faces", faces.clone(), Pen::new(Ink::OnFill, 1.5));
    panel.lines("faces", faces, Pen::new(Ink::OnPicture, 0.8));
    // A line would hide its needle, so it shows only until that is found.
    let is_traced = |line: &&Line| {
        found.survey.traces.iter().any(|trace| trace.line == **line && trace.width().is_some())
    };
    let open = options.lines.iter().filter(|line| !is_traced(line));
    panel.lines("lines", open.map(ends).collect(), Pen::new(Ink::Highlight, 1.0));
    if is_on_screen {
        add_handles(panel, &found.micrograph.picture, options);
        panel.add_pointer(
            "offered",
            Mark::Lines(found.offered.iter().map(ends).collect(), Pen::dashed(Ink::Highlight, 1.0)),
        );
        for Line([tip, end]) in &found.offered {
            panel.add_pointer(
                "offered",
                Mark::label(flipped(tip.lerp(end, 0.5)), "+", Align::Middle, 0.0),
            );
        }
    }
    for (index, &line) in options.lines.iter().enumerate() {
        panel.add("numbers", photo::number_label(index, line));
    }
}

/// Rings on both ends of each line, and on the centre of each mask. An undo during a drag may take
/// the line or the mask away.
fn add_handles(panel: &mut Panel, picture: &Picture, options: &MicrographOptions) {
    for (index, Line(ends)) in options.lines.iter().enumerate() {
        for (end, &at) in ends.iter().enumerate() {
            photo::add_handle(
                panel,
                picture,
                (Control::LINES, Ink::Highlight),
                at,
                move |options, to| {
                    if let Some(Line(ends)) = options.lines.get_mut(index) {
                        ends[end] = to;
                    }
                },
            );
        }
    }
    for (index, &Mask { centre, .. }) in options.masks.iter().enumerate() {
        photo::add_handle(
            panel,
            picture,
            (Control::MASKS, Ink::Highlight),
            centre,
            move |options, to| {
                if let Some(mask) = options.masks.get_mut(index) {
                    mask.centre = to;
                }
            },
        );
    }
}

fn thickness_chart(scene: &Scene<'_>, survey: &Survey, pixel_size: Option<f64>) -> Panel {
    let (symbol, factor) = survey_unit(survey, pixel_size);
    let measured = |trace: &Trace| {
        let points = trace
            .stations
            .iter()
            .map(|at| factor * Vec2::new(at.along - trace.origin(), at.thickness));
        points.collect::<Vec<_>>()
    };
    let all: Vec<_> = survey.traces.iter().flat_map(measured).collect();
    let corner =
        all.iter().copied().reduce(|a, b| a.sup(&b)).unwrap_or(factor * Vec2::new(300.0, 10.0));
    let x = Axis::linear(format!("distance from the tip / {symbol}"))
        .over(Span(-0.05 * corner.x, 1.03 * corner.x));
    let y = Axis::linear("").over(Span(-0.08 * corner.y, 1.15 * corner.y));
    let [delta, theta] = [scene.parameters.delta, scene.parameters.theta].map(format::short);
    let mut title = format!("Thickness / {symbol}");
    if survey.traces.iter().any(|trace| trace.tapering().is_some()) {
        title += &format!(
            ": measured dots, and lines computed for δ\u{a0}=\u{a0}{delta}, θ\u{a0}=\u{a0}{theta}"
        );
    }
    let mut chart = Panel::chart(title, x, y);
    let template = photo::template(scene);
    for (index, trace) in
        survey.traces.iter().enumerate().filter(|(_, trace)| trace.width().is_some())
    {
        let ink = Ink::Series(index);
        if let Some((template, taper)) = template.as_ref().zip(trace.tapering()) {
            // It is as wide as the traced needle, and the two tapers start at the same place.
            let needle = PlacedNeedle::as_wide_as(template, taper.width.value);
            let lead = taper.end - taper.length.value - taper.tip - needle.taper()[0];
            let point =
                |x: f64| Vec2::new(x, factor * needle.geometry().thickness(x / factor - lead));
            let points = shares(120).map(|share| point(share * corner.x)).collect();
            chart.line("computed", points, Pen::new(ink, 0.7));
        }
        let dots = chart.points("measured", measured(trace), ink, Symbol::Dot);
        if (2..=MAX_NAMED).contains(&survey.traces.len()) {
            dots.named(format!("needle {}", index + 1));
        }
    }
    chart
}

fn details(scene: &Scene<'_>) -> Vec<String> {
    let Some(found) = scene.results.micrograph() else { return Vec::new() };
    let pixel_size = scene.options.micrograph.pixel_size(&found.micrograph);
    let computed = format!(
        "The lines are computed for {}, and scaled to each needle's width. They are not fitted.",
        given::point_line(scene.parameters, &Units::default())
    );
    let mut sentences = Vec::new();
    if found.micrograph.is_simulated {
        sentences.push("The picture is simulated.".to_owned());
    }
    sentences.extend(survey_sentences(&found.survey, pixel_size));
    sentences.push(computed);
    sentences
}
