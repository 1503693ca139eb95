//! Needles laid over the user's picture, and their thickness as measured and as predicted.

use std::sync::Arc;

use super::scene::Scene;
use crate::figure::content::micrograph::Examined;
use crate::figure::content::sampling::shares;
use crate::figure::description::axis::{Axis, Scale, Span};
use crate::figure::description::mark::{Align, Mark, Pen, Symbol};
use crate::figure::description::micrograph::{Outlined, Source};
use crate::figure::description::palette::Ink;
use crate::figure::description::panel::{Figure, Panel};
use crate::micrograph::{Fit, Marks, Placed, Template};
use crate::model::{Twinning, Vec2};
use crate::notation::format;

/// Between the picture's pixels, whose y runs down, and the panel's units. It is its own inverse.
pub(crate) fn flipped(point: Vec2) -> Vec2 {
    Vec2::new(point.x, -point.y)
}

pub(super) fn figure(scene: &Scene<'_>) -> Figure {
    let view = &scene.view.micrograph;
    let Some(examined) = &scene.content.examined else { return invitation(&view.source) };
    let (micrograph, fit) =
        (&examined.micrograph, examined.fit().filter(|fit| fit.summary.is_some()));
    let (title, needles) = outlined(scene, examined, fit);
    let size = Vec2::new(micrograph.picture.width as f64, micrograph.picture.height as f64);
    let mut picture = Panel::picture(title, bare(Span(0.0, size.x)), bare(Span(-size.y, 0.0)), 1.0);
    picture.add("micrograph", Mark::Photo(Arc::clone(micrograph), view.tone(micrograph)));
    let faces = needles
        .iter()
        .flat_map(Placed::outline)
        .map(|face| face.into_iter().map(flipped).collect());
    picture.add("outlines", Mark::Lines(faces.collect(), Pen::new(Ink::Highlight, 0.9)));
    draw_marks(&mut picture, &view.marks);
    picture.add("scale-bar", Mark::ScaleBar(Arc::clone(micrograph), view.pixel_size(micrograph)));
    if micrograph.is_simulated {
        picture.title = format!("Simulated picture. {}", picture.title);
    }
    // On screen the chart keeps its room, so that the picture holds still when a fit comes and goes.
    let is_on_screen = scene.format.window.is_some();
    let chart = (fit.is_some() || is_on_screen).then(|| thickness(&needles, fit, picture.aspect));
    let refusal = examined.fit().and_then(|fit| fit.verdict.sentence()).filter(|_| !is_on_screen);
    Figure { notice: refusal, ..Figure::stack([picture].into_iter().chain(chart).collect()) }
}

fn bare(span: Span) -> Axis {
    Axis::new("", Scale::Bare).over(span)
}

fn invitation(source: &Source) -> Figure {
    let mut panel = Panel::picture("", bare(Span(-1.0, 1.0)), bare(Span(-0.5, 0.5)), 1.0);
    let lines = match source {
        Source::None => {
            ["Drop a micrograph here, or open one.", "PNG, JPEG, BMP, TIFF, DM3 or DM4"]
        }
        _ => ["The picture is not here yet.", ""],
    };
    for (text, lift) in lines.into_iter().zip([0.7, -0.7]) {
        panel.add("invitation", Mark::label(Vec2::zeros(), text, Align::Middle, lift));
    }
    Figure::stack(vec![panel])
}

/// The needles to draw, and a title that says whose they are.
fn outlined(scene: &Scene<'_>, examined: &Examined, fit: Option<&Fit>) -> (String, Vec<Placed>) {
    let view = &scene.view.micrograph;
    if !examined.iterate.is_empty() {
        return ("Fitting…".to_owned(), examined.iterate.clone());
    }
    let fitted = fit.iter().flat_map(|fit| &fit.needles).map(|needle| needle.placed.clone());
    if let Some(summary) =
        fit.and_then(|fit| fit.summary).filter(|_| view.outlined == Outlined::Fit)
    {
        let [delta, theta] = [("δ", summary.delta), ("θ", summary.theta)]
            .map(|(symbol, mean)| format!("{symbol} = {mean}").replace(' ', "\u{a0}"));
        return (format!("Fitted: {delta}, {theta}"), fitted.collect());
    }
    let (Some(specimen), Ok(row)) = (&scene.content.needle, view.marks.row()) else {
        return ("No needles are marked.".to_owned(), Vec::new());
    };
    let template = Arc::new(Template::of(&specimen.deformation));
    let Twinning { delta, theta } = template.twinning;
    // A fit of the same variant has placed the tips better than the clicks did.
    let alike = fitted.filter(|needle| needle.template.variant == template.variant);
    let mut needles: Vec<_> = alike
        .map(|needle| Placed {
            template: Arc::clone(&template),
            twinning: template.twinning,
            ..needle
        })
        .collect();
    if needles.is_empty() {
        needles = row.overlay(&template);
    }
    (format!("Computed for δ = {}, θ = {}", format::short(delta), format::short(theta)), needles)
}

fn draw_marks(panel: &mut Panel, marks: &Marks) {
    let points = marks.all().into_iter().map(|mark| flipped(mark.0)).collect();
    panel.add_pointer("marks", Mark::Points(points, Ink::OnPicture, Symbol::Ring));
    let Ok(row) = marks.row() else { return };
    let behind = -0.9 * row.spacing * row.chord.normalize();
    for (index, tip) in marks.tips.iter().enumerate() {
        panel.add_pointer(
            "marks",
            Mark::label(flipped(tip + behind), (index + 1).to_string(), Align::Middle, 0.0),
        );
    }
}

fn thickness(needles: &[Placed], fit: Option<&Fit>, picture_aspect: f32) -> Panel {
    let measured: Vec<_> = fit
        .iter()
        .flat_map(|fit| &fit.needles)
        .flat_map(|needle| needle.thickness.clone())
        .collect();
    let reach = Span::around(measured.iter().map(|point| point.x).chain([0.0]));
    let reach = reach
        .filter(|_| !measured.is_empty())
        .or(needles.first().map(|needle| Span(0.0, needle.reach() / needle.period)));
    let x = reach.map_or(Span(0.0, 12.0), |reach| reach.scaled(1.03, reach.at(0.5)));
    let highest = measured
        .iter()
        .map(|point| point.y)
        .chain(needles.iter().map(Placed::share))
        .fold(if needles.is_empty() { 0.25 } else { 0.1 }, f64::max);
    let title = match fit {
        Some(_) => "Thickness / H: measured dots, computed lines",
        None => "Thickness / H: a fit adds the measured dots",
    };
    let (x, y) = (
        Axis::linear("distance from the tip / H").over(x),
        Axis::linear("").over(Span(-0.12 * highest, 1.15 * highest)),
    );
    let mut chart = Panel { aspect: 0.27 * picture_aspect.max(0.6), ..Panel::chart(title, x, y) };
    for needle in needles {
        let point =
            |x: f64| Vec2::new(x, needle.geometry().thickness(x * needle.period) / needle.period);
        let curve = shares(120).map(|share| point(chart.x.span.at(share))).collect();
        chart.add("computed", Mark::line(curve, Pen::new(Ink::Highlight, 0.8)));
    }
    chart.add("measured", Mark::Points(measured, Ink::Series(0), Symbol::Dot));
    chart
}
