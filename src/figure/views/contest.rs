//! Needles side by side, each with a bar for its energy.

use super::crystal;
use super::scene::Scene;
use crate::figure::content::results::Content;
use crate::figure::content::specimen::{Configuration, Specimen};
use crate::figure::description::axis::{Axis, Scale, Span};
use crate::figure::description::mark::{Align, Mark, Pen, Repeat};
use crate::figure::description::palette::Ink;
use crate::figure::description::panel::{Figure, Panel};
use crate::figure::description::staging::Part;
use crate::figure::description::view::{Colouring, View};
use crate::model::Vec2;
use crate::notation::format;
use crate::notation::unit::length_text;

const SURFACE: Ink = Ink::Series(3);

/// One row of a bar chart. Its lengths are in per cent.
struct Bar {
    name: String,
    length: f64,
    /// A fork's surface energy, which is stacked on the rest.
    surface: f64,
    ink: Ink,
}

impl Bar {
    fn new(name: impl Into<String>, share: f64, ink: Ink) -> Self {
        Self { name: name.into(), length: 100.0 * share, surface: 0.0, ink }
    }
}

pub(super) fn narrowing(scene: &Scene<'_>) -> Figure {
    let exhibits = scene.content.exhibits.of(scene.view.kind);
    let [flat, narrowed] = exhibits[..] else { return Figure::default() };
    let x = Span(-0.15, 0.65).map(|share| share / scene.parameters.delta);
    let layers = picture("The layers", scene.view, narrowed, x, 1.1);
    // The scale is that of the flat layers, so that the glow is seen to fade.
    let colour_range = scene.view.colour_range.or(Some(Span(0.0, 600.0 * flat.energy)));
    let glowing = View { colouring: Colouring::Energy, colour_range, ..scene.view.clone() };
    let glow = picture("Their strain energy: darker is more", &glowing, narrowed, x, 1.1);
    let rows = [
        Bar::new("flat layers", 1.0, Ink::Control),
        Bar::new("your layers", narrowed.energy / flat.energy, Ink::Series(1)),
    ];
    Figure::stack(vec![layers, glow, bars("Total strain energy", &rows, 2, 105.0)])
}

pub(super) fn variants(scene: &Scene<'_>) -> Figure {
    let exhibits = scene.content.exhibits.of(scene.view.kind);
    let [one, two] = exhibits[..] else { return Figure::default() };
    let names = ["green tapers", "blue tapers"];
    let reach = two.cell().shaped_length();
    let mut panels = Vec::from([(one, names[0]), (two, names[1])].map(|(specimen, name)| {
        picture(&format::capitalised(name), scene.view, specimen, Span(-0.12 * reach, reach), 1.0)
    }));
    let most = one.energy.max(two.energy);
    let rows = [
        Bar::new(names[0], one.energy / most, Ink::VariantOne),
        Bar::new(names[1], two.energy / most, Ink::VariantTwo),
    ];
    let mut chart = bars("Strain energy, against the higher of the two", &rows, 2, 105.0);
    crown(&mut chart, usize::from(two.energy < one.energy));
    panels.push(chart);
    Figure { notice: one.caveat().or(two.caveat()), ..Figure::stack(panels) }
}

pub(super) fn branching(scene: &Scene<'_>) -> Figure {
    let (view, exhibits) = (scene.view, &scene.content.exhibits);
    let [single, forked] = exhibits.of(view.kind)[..] else { return Figure::default() };
    let x = Span(-0.15, 1.6).map(|share| share / scene.parameters.delta);
    let mut panels =
        vec![picture("Single", view, single, x, 0.55), picture("Forked", view, forked, x, 0.55)];
    let counts_surface = !view.staging.hidden.contains(&Part::Surface);
    let rows: Vec<_> =
        (["single", "forked"].into_iter().zip(exhibits.shares(view.kind, &view.units)))
            .map(|(name, (elastic, surface))| Bar {
                surface: if counts_surface { 100.0 * surface } else { 0.0 },
                ..Bar::new(name, elastic, Ink::Series(1))
            })
            .collect();
    let (period, twin_energy) = view.units.or_examples();
    let title = match counts_surface {
        true => format!(
            "Energy, with a period of {} and {} mJ/m² of interface",
            length_text(period),
            format::short(twin_energy)
        ),
        false => "Strain energy".to_owned(),
    };
    let mut chart = bars(&title, &rows, 2, 175.0);
    crown(&mut chart, usize::from(rows[1].length + rows[1].surface < rows[0].length));
    if counts_surface {
        let inner = forked.outlines(Configuration::Reference).faces[1..3].to_vec();
        let pen = Pen::new(SURFACE, 2.6);
        panels[1].add("extra", Mark::Lines(inner, pen));
        mark_size(&mut panels[0], period);
        chart
            .layers
            .iter_mut()
            .take(1)
            .for_each(|layer| layer.legend = Some("strain energy".to_owned()));
    }
    panels.push(chart);
    Figure { notice: forked.caveat(), ..Figure::stack(panels) }
}

/// The picture is the same for every period, so a bar of fixed real length shows how large it is.
fn mark_size(panel: &mut Panel, period: f64) {
    const MICROMETRE: f64 = 1000.0;
    let (x, ink) = (panel.x.span, Ink::OnCrystal);
    let [from, to] = [-0.5, 0.5].map(|y| Vec2::new(x.at(0.97), y));
    panel.add("size", Mark::Arrow { from, to, ink, has_two_heads: true });
    let text = format!("H = {}", length_text(period));
    panel.add("size", Mark::label(Vec2::new(from.x, 0.33), text, Align::End, 0.0));
    let (start, length) = (Vec2::new(x.at(0.3), -0.38), MICROMETRE / period);
    if (0.002..0.6).contains(&(length / x.length())) {
        panel.add("size", Mark::line(vec![start, start + length * Vec2::x()], Pen::new(ink, 3.5)));
        panel.add("size", Mark::label(start, length_text(MICROMETRE), Align::End, 0.0));
    }
}

pub(super) fn ladder(scene: &Scene<'_>) -> Figure {
    let exhibits = scene.content.exhibits.of(scene.view.kind);
    let [converged, rungs @ ..] = &exhibits[..] else { return Figure::default() };
    let Some(finest) = rungs.last() else { return Figure::default() };
    let meshed = View { shows_mesh: true, ..scene.view.clone() };
    let level = |specimen: &Specimen| format!("level {}", specimen.deformation.parameters.level);
    let mesh = picture(
        &format!("The triangles at {}", level(finest)),
        &meshed,
        finest,
        Span(-0.3, 1.9),
        0.35,
    );
    let bar = |rung: &&Specimen| {
        Bar::new(level(rung), rung.energy / converged.energy - 1.0, Ink::Series(1))
    };
    let rows: Vec<_> = rungs.iter().map(bar).collect();
    Figure::stack(vec![mesh, bars("Error in the energy", &rows, 4, 1.1 * rows[0].length)])
}

/// A needle before it deforms, from `half` a height below its tip to as far above, filling its frame.
fn picture(title: &str, view: &View, specimen: &Specimen, x: Span, half: f64) -> Panel {
    let axis = |span| Axis::new("", Scale::Bare).over(span);
    let mut panel = Panel { aspect: 0.27, ..Panel::chart(title, axis(x), axis(Span(-half, half))) };
    let scene = Scene {
        view,
        parameters: &specimen.deformation.parameters,
        content: &Content::default(),
        format: Default::default(),
    };
    let repeat = Repeat::Endless(specimen.period(Configuration::Reference));
    if view.colouring == Colouring::Variant && !view.shows_mesh {
        // The flat laminate runs on to the frame's edges, however short its cell.
        crystal::paint_endless(&mut panel, specimen.cell());
    } else {
        crystal::paint(&mut panel, &scene, specimen, Configuration::Reference, repeat);
    }
    panel.layers.iter_mut().for_each(|layer| layer.legend = None);
    panel
}

/// A chart with room for `places` bars, up to `longest` per cent.
fn bars(title: &str, rows: &[Bar], places: usize, longest: f64) -> Panel {
    let x = Axis::new("", Scale::Bare).over(Span(-0.26 * longest, 1.3 * longest));
    let y = Axis::new("", Scale::Bare).over(Span(0.4 - places as f64, 0.6));
    let mut panel = Panel { aspect: 0.085 * places as f32, ..Panel::chart(title, x, y) };
    for (index, bar) in rows.iter().enumerate() {
        let (y, total) = (-(index as f64), bar.length + bar.surface);
        let tile = |from: f64, to: f64, ink| {
            Mark::Tiles(vec![(
                [Vec2::new(from, y - 0.33), Vec2::new(to.min(longest), y + 0.33)],
                ink,
            )])
        };
        panel.add("bars", tile(0.0, bar.length, bar.ink)).part_of(Part::Bars);
        if bar.surface > 0.0 {
            panel
                .add("bars", tile(bar.length, total, SURFACE))
                .named("the fork's two extra interfaces")
                .part_of(Part::Bars);
        }
        let value = format!(
            "{} %",
            format::short(format::rounded(total, if total < 100.0 { 2 } else { 3 }))
        );
        panel
            .add("bars", Mark::label(Vec2::new(total.min(longest), y), value, Align::Start, 0.0))
            .part_of(Part::Bars);
        panel.add("names", Mark::label(Vec2::new(0.0, y), &bar.name, Align::End, 0.0));
    }
    panel
}

/// Marks the row that has the least energy.
fn crown(chart: &mut Panel, row: usize) {
    let at = Vec2::new(chart.x.span.at(0.995), -(row as f64));
    chart.add("bars", Mark::label(at, "✓ wins", Align::End, 0.0)).part_of(Part::Bars);
}
