//! The periodic crystal in one panel: the part that all pictures of it share.

use std::borrow::Cow;

use base::notation::format;
use figure::{
    Axis, ColourBar, ColourScale, Figure, Ink, Mark, MarkLayer, Panel, Pen, Ramp, Repeat, Rgba,
    Role, Span, round_up_to,
};
use micrograph::Simulation;
use physics::model::{Cell, Variant, Vec2};

use super::overlay;
use crate::subject::needle::framing::PinnedOrGhost;
use crate::subject::needle::{
    Configuration, Outlines, SampledNeedle, pinned_name, result_sentences, variant_ink,
};
use crate::subject::{Colouring, Options, Part, Scene};

/// The greatest height of a picture, as a share of its width. Two of them must fit on a page.
pub(crate) const MAX_HEIGHT: f32 = 0.45;

/// How far the crystal is drawn past each end of its cell, in multiples of how far the view reaches. A low frame shows
/// more than the view asks for.
const RUN_ON: f64 = 3.0;

const SKETCH: &str =
    "A sketch of a micrograph: variant 1 is bright and variant 2 is dark. No imaging is simulated.";

/// Empty axes for a piece of crystal.
pub(crate) fn panel(options: &Options, title: &str, x: Span, y: Span, stretch: f64) -> Panel {
    let title = if stretch == 1.0 { format!("{title}, true scale") } else { title.to_owned() };
    let axis = |name, span| Axis::linear(name).in_unit(options.units.length()).over(span);
    let mut panel = Panel::picture(title, axis("x", x), axis("y", y), stretch);
    panel.fit_aspect(MAX_HEIGHT);
    panel
}

/// One whole needle between its neighbours, with the chosen colours and overlays.
pub(crate) fn close_up(
    scene: &Scene<'_>,
    sampled: Option<&SampledNeedle>,
    configuration: Configuration,
) -> Panel {
    let (title, role) = match configuration {
        Configuration::Reference => ("Reference", Role::Reference),
        Configuration::Deformed => ("Deformed", Role::Deformed),
    };
    let options = scene.options;
    let framing = scene.framing();
    let y = framing.y(scene.parameters.theta);
    let stretch = framing.stretch(options.needle.vertical_scale);
    let mut panel = Panel { role, ..panel(options, title, framing.x, y, stretch) };
    if let Some(sampled) = sampled {
        let repeat = Repeat::Endless(sampled.period(configuration));
        paint(&mut panel, scene, sampled, configuration, repeat);
        // The edge of the cell in the left block shows how far the block has turned.
        let edge = sampled.outlines(configuration).block_edge.clone();
        let pen = Pen::dashed(line_ink(scene.options), 0.7);
        panel.lines("cell-edge", vec![edge], pen).repeated(repeat);
    }
    panel
}

/// The close-ups before and after the crystal deforms, to stand one above the other.
pub(crate) fn close_ups(scene: &Scene<'_>, sampled: Option<&SampledNeedle>) -> [Panel; 2] {
    let deformed = Panel { shares_x: true, ..close_up(scene, sampled, Configuration::Deformed) };
    [close_up(scene, sampled, Configuration::Reference), deformed]
}

pub(crate) fn paint(
    panel: &mut Panel,
    scene: &Scene<'_>,
    sampled: &SampledNeedle,
    configuration: Configuration,
    repeat: Repeat,
) {
    let options = scene.options;
    let x = options.locks.x.first().copied().flatten().unwrap_or(panel.x.span);
    let y = options.locks.y.first().copied().flatten().unwrap_or(panel.y.span);
    // A mesh and a lattice exist only within the cell. Out of the plane, the crystal goes on rising.
    let ends_with_cell = options.needle.shows_mesh
        || options.needle.shows_lattice
        || options.colouring == Colouring::OutOfPlane;
    let runs_on = match repeat {
        Repeat::Everywhere(_) => true,
        _ => !ends_with_cell && scene.framing().runs_on,
    };
    let farthest =
        [x.0, x.1, y.0, y.1].map(f64::abs).into_iter().fold(panel.x.span.length(), f64::max);
    let run_on = if runs_on { RUN_ON * farthest } else { 0.0 };
    let mut outlines = Cow::Borrowed(sampled.outlines(configuration));
    if runs_on {
        outlines.to_mut().run_on(run_on);
    }
    let outlines = &*outlines;
    if let Some(scale) = colour_scale(scene, sampled) {
        if scale.glows {
            fill_in(panel, outlines, repeat, |variant| variant_ink(variant).ground());
        }
        let run_on = if options.colouring == Colouring::OutOfPlane { 0.0 } else { run_on };
        for sheet in sampled.sheets(configuration, options.colouring, run_on) {
            panel.add("field", Mark::Field(sheet.into(), scale)).repeated(repeat);
        }
    } else if options.colouring == Colouring::Variant {
        fill_variants(panel, outlines, repeat);
    } else if options.colouring == Colouring::Microscope {
        sketch_micrograph(panel, outlines, repeat);
    }
    if options.needle.shows_mesh {
        let position = |place| sampled.position(configuration, place);
        overlay::draw_mesh(panel, &sampled.deformation, x, position, mesh_pen(options), repeat);
    }
    if options.needle.shows_lattice {
        overlay::draw_lattice(panel, sampled, configuration, (x, y), repeat, mesh_pen(options));
    }
    let width = match (options.colouring, repeat) {
        (Colouring::Microscope, _) => None,
        (Colouring::Outline, _) => Some(1.3),
        // Many periods need finer lines, or those would hide the layers.
        (_, Repeat::Everywhere(_)) => Some(0.55),
        _ => Some(0.8),
    };
    if let Some(width) = width {
        draw_interfaces(panel, outlines, repeat, Pen::new(line_ink(options), width));
    }
    if options.needle.shows_turns && configuration == Configuration::Deformed {
        overlay::draw_turns(panel, sampled, line_ink(options));
    }
    for PinnedOrGhost { needle, is_ghost, name, pen } in scene.compared() {
        let name = if is_ghost {
            "before".to_owned()
        } else {
            pinned_name(name, needle, scene.drawn_parameters())
        };
        let faces = needle.outlines(configuration).faces.clone();
        panel.lines("pinned", faces, pen).named(name);
    }
}

/// Paints the reference cell with no legend, and with both its ends drawn out past the panel's.
pub(crate) fn paint_endless(panel: &mut Panel, cell: &Cell) {
    let mut cell = *cell;
    let beyond = panel.x.span.scaled(1.2, panel.x.span.at(0.5));
    cell.edges[0] = beyond.0 - 1.0;
    let right_end = beyond.1.max(cell.shaped_length()) + 1.0;
    cell.edges[cell.blueprint.blocks()..].fill(right_end);
    let outlines = Outlines::new(&cell, |place| cell.position(place));
    let repeat = Repeat::Endless(cell.period);
    fill_variants(panel, &outlines, repeat);
    draw_interfaces(panel, &outlines, repeat, Pen::new(Ink::OnFill, 0.7));
    panel.clear_legend();
}

/// Fills a region in its variant's colour, which the legend names.
pub(crate) fn fill(panel: &mut Panel, variant: Variant, outline: Vec<Vec2>) -> &mut MarkLayer {
    fill_with(panel, variant, outline, variant_ink(variant))
}

fn fill_with(panel: &mut Panel, variant: Variant, outline: Vec<Vec2>, ink: Ink) -> &mut MarkLayer {
    let (name, legend) = match variant {
        Variant::One => ("variant-1", "variant 1"),
        Variant::Two => ("variant-2", "variant 2"),
    };
    panel.fill(name, outline, ink).named(legend)
}

pub(crate) fn fill_variants(panel: &mut Panel, outlines: &Outlines, repeat: Repeat) {
    fill_in(panel, outlines, repeat, variant_ink);
}

/// Fills both variants. Variant 2 lies on a sheet of variant 1, so that no seam shows where two
/// parts of that meet.
fn fill_in(panel: &mut Panel, outlines: &Outlines, repeat: Repeat, ink: impl Fn(Variant) -> Ink) {
    fill_with(panel, Variant::One, outlines.period.polygon(), ink(Variant::One)).repeated(repeat);
    for layer in outlines.layers_of(Variant::Two) {
        fill_with(panel, Variant::Two, layer.polygon(), ink(Variant::Two)).repeated(repeat);
    }
}

/// The variants in the greys of the example micrograph, with soft edges and noise.
fn sketch_micrograph(panel: &mut Panel, outlines: &Outlines, repeat: Repeat) {
    let [bright, dark] = Simulation::example().greys;
    let grey = |share: f64| {
        let level = (255.0 * share).round() as u8;
        Rgba([level, level, level, u8::MAX])
    };
    let ink = |variant| Ink::Fixed(grey(if variant == Variant::One { bright } else { dark }));
    fill_in(panel, outlines, repeat, ink);
    let edge = grey(bright.midpoint(dark));
    for (width, opacity) in [(2.6, 0.4), (1.0, 0.6)] {
        let pen = Pen::new(Ink::Fixed(edge.faded(opacity)), width);
        panel.lines("blur", outlines.interfaces(), pen).repeated(repeat);
    }
    panel.add("grain", Mark::Grain);
}

/// Draws the lines between the variants, and around the crystal.
pub(crate) fn draw_interfaces(panel: &mut Panel, outlines: &Outlines, repeat: Repeat, pen: Pen) {
    let mut edges = outlines.interfaces();
    edges.extend([outlines.period.left.clone(), outlines.period.right.clone()]);
    panel.lines("interfaces", edges, pen).repeated(repeat);
    let to_last = match repeat {
        Repeat::Endless(_) | Repeat::Everywhere(_) => return,
        Repeat::Once => Vec2::zeros(),
        Repeat::Times(count, step) => f64::from(count - 1) * step,
    };
    let top = outlines.period.top.iter().map(|point| point + to_last).collect();
    panel.lines("interfaces", vec![outlines.block_edge.clone(), top], pen);
}

/// The ink of lines, which must stand out from the fill, or from the page if there is no fill.
pub(crate) fn line_ink(options: &Options) -> Ink {
    match options.colouring {
        Colouring::Outline => Ink::Text,
        colouring if colouring.field().is_some() => Ink::OnField,
        _ => Ink::OnFill,
    }
}

fn mesh_pen(options: &Options) -> Pen {
    let lies_on_fill = line_ink(options) == Ink::OnFill;
    Pen::new(if lies_on_fill { Ink::MeshLine } else { Ink::Muted }, 0.55)
}

/// A figure with the colour bar of `sampled`, and with any warning about it.
pub(crate) fn with_colours(
    figure: Figure,
    scene: &Scene<'_>,
    sampled: Option<&SampledNeedle>,
) -> Figure {
    let options = scene.options;
    let colour_bar = colour_bar(scene, sampled);
    let mut notice = figure.notice.or_else(|| caveat(scene));
    if notice.is_none()
        && colour_bar.is_some()
        && let Some(sampled) = sampled
    {
        notice = misfit_lock(options, sampled.bulk_range(options.colouring));
    }
    let remark = if options.colouring == Colouring::Microscope { SKETCH } else { figure.remark };
    Figure { notice, colour_bar, remark, ..figure }
}

/// Why the needle of the settings is no optimum, if it is none.
pub(crate) fn caveat(scene: &Scene<'_>) -> Option<String> {
    scene.optimum()?.caveat()
}

/// What a caption says of the colours, the stretch and the result.
pub(crate) fn details(scene: &Scene<'_>, stretch: f64) -> Vec<String> {
    let colouring = scene.options.colouring;
    let mut sentences = Vec::new();
    const VARIANTS: &str = "Variant 1 is green and variant 2 is blue.";
    match colouring.field() {
        Some((name, _)) if scene.hides(Part::Variants) => {
            sentences.push(format!("Colour shows the {name}."));
        }
        Some((name, _)) => sentences.push(format!("{VARIANTS} The glow shows the {name}.")),
        None if colouring == Colouring::Variant => sentences.push(VARIANTS.to_owned()),
        None if colouring == Colouring::Microscope => sentences.push(SKETCH.to_owned()),
        None => {}
    }
    if stretch != 1.0 {
        let factor = format::short(stretch);
        sentences.push(format!("The picture is stretched vertically by a factor of {factor}."));
    }
    sentences.extend(
        scene.current().into_iter().flat_map(|found| result_sentences(found, &scene.options.units)),
    );
    sentences.extend(scene.optimum().and_then(|needle| needle.solution?.caveat()));
    sentences
}

/// The [`details`] of a view that is drawn with [`close_up`].
pub(crate) fn close_up_details(scene: &Scene<'_>) -> Vec<String> {
    details(scene, scene.framing().stretch(scene.options.needle.vertical_scale))
}

pub(crate) fn colour_bar(scene: &Scene<'_>, sampled: Option<&SampledNeedle>) -> Option<ColourBar> {
    let options = scene.options;
    let (name, unit) = options.colouring.field()?;
    let scale = colour_scale(scene, sampled?)?;
    let values = sampled?.whole_range(options.colouring);
    let example = options.example_mark(options.colouring);
    Some(ColourBar { title: format!("{name} / {unit}{example}"), scale, values })
}

/// A warning, if the locked colour range would leave these values all in one colour.
pub(crate) fn misfit_lock(options: &Options, values: Span) -> Option<String> {
    let lock = options.locks.colour?;
    let overlap = lock.1.min(values.1) - lock.0.max(values.0);
    let write = |span: Span| [span.0, span.1].map(|end| format::significant(end, 2)).join(" to ");
    let hides_most = overlap < 0.04 * lock.length().max(values.length()) && values.length() > 0.0;
    hides_most.then(|| {
        format!("The colour range is locked, and hides most of these values: {}.", write(values))
    })
}

/// The scale of the field's colours. Its ends are round, so that the scale holds still over a short drag.
pub(crate) fn colour_scale(scene: &Scene<'_>, sampled: &SampledNeedle) -> Option<ColourScale> {
    let options = scene.options;
    options.colouring.field()?;
    let round =
        |value: f64| round_up_to(value.max(1e-9), &[1.0, 1.5, 2.0, 3.0, 4.0, 5.0, 6.0, 8.0, 9.0]);
    let bulk = sampled.bulk_range(options.colouring);
    let (ramp, fitted) = match options.colouring {
        Colouring::Rotation => (Ramp::Signed, Span(-round(-bulk.0), round(bulk.1))),
        Colouring::OutOfPlane => {
            let most = round(bulk.1.max(-bulk.0));
            (Ramp::Signed, Span(-most, most))
        }
        _ => (Ramp::Intensity, Span(0.0, round(bulk.1))),
    };
    Some(scene.field_scale(ramp, fitted))
}
