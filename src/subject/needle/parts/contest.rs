//! Needles side by side, each with a bar for its energy.

use base::notation::format;
use figure::{Align, Axis, Ink, Mark, Panel, Repeat, Span};
use physics::model::{Needle, Parameters, Vec2};

use super::crystal;
use crate::subject::needle::{Configuration, Framing, OwnNeedle, SampledNeedle};
use crate::subject::{Colouring, Format, FrameRule, Part, Results, Scene};

pub(crate) const SURFACE: Ink = Ink::Series(3);

/// The problem with another kind of needle, on a mesh that keeps up with a slider.
pub(crate) fn quick_problem(parameters: &Parameters, needle: Needle) -> Parameters {
    OwnNeedle::quick(&parameters.with_needle(needle))
}

/// One row of a bar chart. Its lengths are in per cent.
pub(crate) struct Bar {
    pub name: String,
    pub length: f64,
    /// A fork's surface energy, which is stacked on the rest.
    pub surface: f64,
    pub ink: Ink,
}

impl Bar {
    pub fn new(name: impl Into<String>, share: f64, ink: Ink) -> Self {
        Self { name: name.into(), length: 100.0 * share, surface: 0.0, ink }
    }
}

/// A needle before it deforms. It fills its frame, which reaches `half` below and above the tip.
pub(crate) fn picture(
    title: &str,
    scene: &Scene<'_>,
    sampled: &SampledNeedle,
    x: Span,
    half: f64,
) -> Panel {
    let mut panel = Panel::filling(title, Axis::bare(x), Span(-half, half), 0.27);
    let parameters = &sampled.deformation.parameters;
    let results = &Results::default();
    let options = scene.options;
    let framing = Framing { runs_on: true, ..Framing::of_cell(parameters) };
    let format = Format { framed: FrameRule::Fixed(framing), ..scene.format };
    let scene = Scene { options, parameters, results, format };
    let repeat = Repeat::Endless(sampled.period(Configuration::Reference));
    if options.colouring == Colouring::Variant && !options.needle.shows_mesh {
        // The flat laminate runs on to the frame's edges, however short its cell.
        crystal::paint_endless(&mut panel, sampled.cell());
    } else {
        crystal::paint(&mut panel, &scene, sampled, Configuration::Reference, repeat);
    }
    panel.clear_legend();
    panel
}

/// A chart with room for `places` bars, up to `longest` per cent.
pub(crate) fn bars(title: &str, rows: &[Bar], places: usize, longest: f64) -> Panel {
    let x = Axis::bare(Span(-0.42 * longest, 1.3 * longest));
    let y = Axis::bare(Span(0.4 - places as f64, 0.6));
    let mut panel = Panel { aspect: 0.085 * places as f32, ..Panel::chart(title, x, y) };
    for (index, bar) in rows.iter().enumerate() {
        let y = -(index as f64);
        let total = bar.length + bar.surface;
        let tile = |from: f64, to: f64, ink| {
            let corners = [Vec2::new(from, y - 0.33), Vec2::new(to.min(longest), y + 0.33)];
            Mark::Tiles(vec![(corners, ink)])
        };
        panel.add("bars", tile(0.0, bar.length, bar.ink)).tagged(Part::Bars);
        if bar.surface > 0.0 {
            let surface = panel.add("bars", tile(bar.length, total, SURFACE));
            surface.named("the fork's two extra interfaces").tagged(Part::Bars);
        }
        let digits = if total < 100.0 { 2 } else { 3 };
        let value = format!("{} %", format::short(format::rounded(total, digits)));
        let end = Vec2::new(total.min(longest), y);
        panel.label("bars", end, value, Align::Start, 0.0).tagged(Part::Bars);
        panel.label("names", Vec2::new(0.0, y), &bar.name, Align::End, 0.0);
    }
    panel
}

/// Marks the row that has the least energy.
pub(crate) fn mark_winner(chart: &mut Panel, scene: &Scene<'_>, row: usize) {
    for layer in chart.layers.iter_mut().filter(|_| !scene.hides(Part::Remarks)) {
        if let Mark::Label { at, text, align: Align::Start, .. } = &mut layer.mark
            && at.y == -(row as f64)
        {
            *text += "  ✓ wins";
        }
    }
}
