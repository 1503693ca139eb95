//! Needles laid over the user's picture, and their thickness as measured and as predicted.

use std::sync::Arc;

use base::notation::format;
use base::picture::Picture;
use figure::{Axis, Figure, Ink, Panel, Pen, Span, Symbol, shares};
use micrograph::{Fit, Line, Marks, PlacedNeedle};
use physics::model::{Twinning, Units, Vec2};

use super::photo;
use crate::subject::micrograph::words::{fit_sentence, fit_warning};
use crate::subject::micrograph::{FitState, MicrographResults, Outlined, tables};
use crate::subject::needle::{Given, HISTORY, MESH, PROFILES, given};
use crate::subject::{Control, Need, Scene, View};

pub(crate) const VIEW: View = View {
    name: "micrograph",
    title: "Fit δ to the needles",
    search_words: "measure picture image photo tem sem fit overlay",
    thumbnail: "picture = example\ntips = 73 175; 82 217; 90 257\ntoward = 664 92\ndelta = 0.08\npanels = 1",
    summary: "Computed needles laid over a micrograph",
    sentence: |_| "If neighbouring needles end on one boundary, the computed needles can be fitted to them. That gives δ.",
    needs: &[Need::Needle, Need::Micrograph, Need::Fit],
    // Its δ and θ may be fitted ones, and stand in its title.
    given: |scene| given::only(scene, &[Given::Material]),
    details,
    draw: figure,
    tables: &[tables::FIT, PROFILES, HISTORY, MESH],
    ..super::USUAL
};

fn figure(scene: &Scene<'_>) -> Figure {
    let options = &scene.options.micrograph;
    let Some(found) = scene.results.micrograph() else { return photo::invitation(&options.source) };
    let micrograph = &found.micrograph;
    let fit = found.fit().filter(|fit| fit.summary.is_some());
    let (title, needles) = outlined(scene, found, fit);
    let picture = photo::panel(&title, micrograph, options, |picture| {
        let faces = photo::flipped_paths(needles.iter().flat_map(PlacedNeedle::outline));
        picture.lines("outlines", faces, Pen::new(Ink::Highlight, 0.9));
        draw_marks(picture, &micrograph.picture, &options.marks);
    });
    // On screen the chart keeps its room, so that the picture holds still when a fit comes and goes.
    let is_on_screen = scene.format.is_on_screen;
    let aspect = picture.aspect;
    let mut panels = vec![picture];
    if fit.is_some() || is_on_screen {
        panels.push(thickness_chart(&needles, fit, aspect));
    }
    let warning = found.fit().and_then(|fit| fit.verdict.sentence().or_else(|| fit_warning(fit)));
    let notice = photo::notice(warning.into_iter().chain(micrograph.flaw()), is_on_screen);
    Figure { notice, ..Figure::stack(panels) }
}

/// The needles to draw, and a title that says whose they are.
fn outlined(
    scene: &Scene<'_>,
    found: &MicrographResults,
    fit: Option<&Fit>,
) -> (String, Vec<PlacedNeedle>) {
    let options = &scene.options.micrograph;
    if let Some(FitState::Running(needles)) = &found.fit {
        return ("Fitting…".to_owned(), needles.clone());
    }
    if fit.is_none() && found.fit().is_some() && options.outlined == Outlined::Fit {
        return ("No fit".to_owned(), Vec::new());
    }
    let fitted = fit.iter().flat_map(|fit| &fit.needles).map(|needle| needle.placed.clone());
    if options.outlined == Outlined::Fit
        && let Some(summary) = fit.and_then(|fit| fit.summary)
    {
        let [delta, theta] = [("δ", summary.delta), ("θ", summary.theta)]
            .map(|(symbol, mean)| format!("{symbol} = {mean}").replace(' ', "\u{a0}"));
        return (format!("Fitted: {delta}, {theta}"), fitted.collect());
    }
    // The template is slow to make, so it waits until there are marks.
    let marked = options.marks.row().ok().and_then(|row| Some((row, photo::template(scene)?)));
    let Some((row, template)) = marked else {
        return ("No needles are marked.".to_owned(), Vec::new());
    };
    let Twinning { delta, theta } = template.twinning;
    // A fit of the same variant has placed the tips better than the clicks did.
    let alike = fitted.filter(|needle| needle.template.variant == template.variant);
    let twinning = template.twinning;
    let placed = |needle| PlacedNeedle { template: Arc::clone(&template), twinning, ..needle };
    let mut needles: Vec<_> = alike.map(placed).collect();
    if needles.is_empty() {
        needles = row.overlay(&template);
    }
    (format!("Computed for δ = {}, θ = {}", format::short(delta), format::short(theta)), needles)
}

fn draw_marks(panel: &mut Panel, picture: &Picture, marks: &Marks) {
    for (at, id) in marks.all() {
        photo::add_handle(
            panel,
            picture,
            (Control::TIPS, Ink::OnPicture),
            at,
            move |options, to| {
                let mut marks = options.marks.clone();
                marks.move_to(id, to);
                options.set_marks(marks);
            },
        );
    }
    let Ok(row) = marks.row() else { return };
    for (index, &tip) in marks.tips.iter().enumerate() {
        panel.add_pointer("marks", photo::number_label(index, Line([tip, tip + row.chord])));
    }
}

fn thickness_chart(needles: &[PlacedNeedle], fit: Option<&Fit>, picture_aspect: f32) -> Panel {
    let fitted = fit.iter().flat_map(|fit| &fit.needles);
    let measured: Vec<_> = fitted.flat_map(|needle| needle.thickness.clone()).collect();
    let needle_reach = needles.first().map(|needle| Span(0.0, needle.reach() / needle.period));
    let reach = if measured.is_empty() {
        needle_reach
    } else {
        Span::around(measured.iter().map(|point| point.x).chain([0.0])).or(needle_reach)
    };
    let x = reach.map_or(Span(0.0, 12.0), |reach| reach.scaled(1.03, reach.at(0.5)));
    let all = measured.iter().map(|point| point.y).chain(needles.iter().map(PlacedNeedle::share));
    let highest = all.fold(if needles.is_empty() { 0.25 } else { 0.1 }, f64::max);
    let title = match fit {
        Some(_) => "Thickness / H: measured dots, computed lines",
        None => "Thickness / H: a fit adds the measured dots",
    };
    let x = Axis::linear("distance from the tip / H").over(x);
    let y = Axis::linear("").over(Span(-0.12 * highest, 1.15 * highest));
    let mut chart = Panel { aspect: 0.27 * picture_aspect.max(0.6), ..Panel::chart(title, x, y) };
    for needle in needles {
        let point =
            |x: f64| Vec2::new(x, needle.geometry().thickness(x * needle.period) / needle.period);
        let curve = shares(120).map(|share| point(chart.x.span.at(share))).collect();
        chart.line("computed", curve, Pen::new(Ink::Highlight, 0.8));
    }
    chart.points("measured", measured, Ink::Series(0), Symbol::Dot);
    chart
}

fn details(scene: &Scene<'_>) -> Vec<String> {
    let Some(found) = scene.results.micrograph() else { return Vec::new() };
    let options = &scene.options.micrograph;
    let mut sentences = Vec::new();
    if found.micrograph.is_simulated {
        sentences.push("The picture is simulated.".to_owned());
    }
    if let Some(fit) = found.fit() {
        sentences.extend(fit_sentence(fit, options.pixel_size(&found.micrograph)));
    }
    if found.fit().is_none() || options.outlined == Outlined::Sliders {
        let point = given::point_line(scene.parameters, &Units::default());
        sentences.push(format!("The outlines are for {point}."));
    }
    sentences
}
