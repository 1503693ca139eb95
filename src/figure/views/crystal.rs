//! The periodic crystal in one panel: the part that all pictures of it share.

use super::overlay;
use super::scene::Scene;
use crate::figure::content::outline::Outlines;
use crate::figure::content::specimen::{Configuration, Specimen};
use crate::figure::description::axis::{Axis, Span};
use crate::figure::description::mark::{Mark, Pen, Repeat};
use crate::figure::description::palette::{ColourScale, Ink, Ramp};
use crate::figure::description::panel::{ColourBar, Panel, Role};
use crate::figure::description::view::{Colouring, View};
use crate::figure::layout::ticks::round_up_to;
use crate::figure::words::caption::pinned_name;
use crate::model::{Cell, Variant};
use crate::notation::format;

/// The greatest height of a picture, as a share of its width. Two of them must fit on a page.
pub(super) const TALLEST: f32 = 0.45;

/// Empty axes for a piece of crystal.
pub(super) fn panel(view: &View, title: &str, x: Span, y: Span, stretch: f64) -> Panel {
    let scale = match stretch {
        1.0 => "true scale".to_owned(),
        _ => format!("vertically ×{}", format::short(format::rounded(stretch, 3))),
    };
    let axis = |name, span| Axis::linear(name).in_unit(view.units.length()).over(span);
    let mut panel =
        Panel::picture(format!("{title}, {scale}"), axis("x", x), axis("y", y), stretch);
    panel.fit_aspect(TALLEST);
    panel
}

/// One whole needle between its neighbours, with the chosen colours and overlays.
pub(super) fn close_up(
    scene: &Scene<'_>,
    specimen: Option<&Specimen>,
    configuration: Configuration,
) -> Panel {
    let (title, role) = match configuration {
        Configuration::Reference => ("Reference", Role::Reference),
        Configuration::Deformed => ("Deformed", Role::Deformed),
    };
    let (view, framing) = (scene.view, scene.framing());
    let (y, stretch) = (framing.y(scene.parameters.theta), framing.stretch(view.vertical_scale));
    let mut panel = Panel { role, ..panel(view, title, framing.x, y, stretch) };
    if let Some(specimen) = specimen {
        let repeat = Repeat::Endless(specimen.period(configuration));
        paint(&mut panel, scene, specimen, configuration, repeat);
        // The edge of the cell in the left block shows how far the block has turned.
        let edge = specimen.outlines(configuration).block_edge.clone();
        let pen = Pen::dashed(line_ink(scene.view), 0.7);
        panel.add("cell-edge", Mark::Lines(vec![edge], pen)).repeated(repeat);
    }
    panel
}

pub(super) fn paint(
    panel: &mut Panel,
    scene: &Scene<'_>,
    specimen: &Specimen,
    configuration: Configuration,
    repeat: Repeat,
) {
    let (view, outlines) = (scene.view, specimen.outlines(configuration));
    if let Some(scale) = colour_scale(view, specimen) {
        let sheet = specimen.sheet(configuration, view.colouring);
        panel.add("field", Mark::Field(sheet, scale)).repeated(repeat);
    } else if view.colouring == Colouring::Variant {
        fill_variants(panel, outlines, repeat);
    }
    let mut window = (panel.x.span, panel.y.span);
    window.0 = view.x_ranges.first().copied().flatten().unwrap_or(window.0);
    window.1 = view.y_ranges.first().copied().flatten().unwrap_or(window.1);
    if view.shows_mesh {
        let position = |place| specimen.position(configuration, place);
        overlay::mesh(panel, &specimen.deformation, window.0, position, mesh_pen(view), repeat);
    }
    if view.shows_lattice {
        overlay::lattice(panel, specimen, configuration, window, repeat, mesh_pen(view));
    }
    // Many periods need finer lines, or those would hide the layers.
    let crowding = if let Repeat::Times(count, _) = repeat {
        (count as f32 / 14.0).clamp(1.0, 4.0)
    } else {
        1.0
    };
    let width = if view.colouring == Colouring::Outline { 1.3 } else { 0.8 } / crowding;
    draw_interfaces(panel, outlines, repeat, Pen::new(line_ink(view), width));
    if view.shows_turns && configuration == Configuration::Deformed {
        overlay::turns(panel, specimen, line_ink(view));
    }
    if let Some(pinned) = scene.pinned() {
        let name = if view.staging.has_ghost {
            "before".to_owned()
        } else {
            pinned_name(pinned, scene.drawn())
        };
        let faces = pinned.outlines(configuration).faces.clone();
        panel.add("pinned", Mark::Lines(faces, Pen::dashed(Ink::Highlight, 1.5))).named(name);
    }
}

/// The reference cell with no legend, and with both its ends drawn out past the panel's.
pub(super) fn paint_endless(panel: &mut Panel, cell: &Cell) {
    let (mut cell, beyond) = (*cell, panel.x.span.scaled(1.2, panel.x.span.at(0.5)));
    cell.edges[0] = beyond.0 - 1.0;
    let right_end = beyond.1.max(cell.shaped_length()) + 1.0;
    cell.edges[cell.blueprint.blocks()..].fill(right_end);
    let (outlines, repeat) =
        (Outlines::new(&cell, |place| cell.position(place)), Repeat::Endless(cell.period));
    fill_variants(panel, &outlines, repeat);
    draw_interfaces(panel, &outlines, repeat, Pen::new(Ink::OnCrystal, 0.7));
    panel.layers.iter_mut().for_each(|layer| layer.legend = None);
}

/// Variant 2 lies on a sheet of variant 1, so that no seam shows where two parts of that meet.
pub(super) fn fill_variants(panel: &mut Panel, outlines: &Outlines, repeat: Repeat) {
    let sheet = Mark::Fill(outlines.period.polygon(), Ink::VariantOne);
    panel.add("variant-1", sheet).named("variant 1").repeated(repeat);
    for layer in outlines.layers_of(Variant::Two) {
        let fill = Mark::Fill(layer.polygon(), Ink::VariantTwo);
        panel.add("variant-2", fill).named("variant 2").repeated(repeat);
    }
}

/// The lines between the variants, and around the crystal.
pub(super) fn draw_interfaces(panel: &mut Panel, outlines: &Outlines, repeat: Repeat, pen: Pen) {
    let mut edges = outlines.interfaces();
    edges.extend([outlines.period.left.clone(), outlines.period.right.clone()]);
    panel.add("interfaces", Mark::Lines(edges, pen)).repeated(repeat);
    let to_last = match repeat {
        Repeat::Endless(_) => return,
        Repeat::Once => Default::default(),
        Repeat::Times(count, step) => f64::from(count - 1) * step,
    };
    let top = outlines.period.top.iter().map(|point| point + to_last).collect();
    panel.add("interfaces", Mark::Lines(vec![outlines.block_edge.clone(), top], pen));
}

/// Lines lie on the crystal, or with no fill on the paper.
pub(super) fn line_ink(view: &View) -> Ink {
    if view.colouring == Colouring::Outline { Ink::Text } else { Ink::OnCrystal }
}

fn mesh_pen(view: &View) -> Pen {
    Pen::new(if view.colouring == Colouring::Outline { Ink::Muted } else { Ink::MeshLine }, 0.55)
}

pub(super) fn colour_bar(view: &View, specimen: Option<&Specimen>) -> Option<ColourBar> {
    let (name, unit) = view.colouring.field()?;
    let scale = colour_scale(view, specimen?)?;
    Some(ColourBar {
        title: format!("{name} / {unit}"),
        scale,
        values: specimen?.whole_range(view.colouring),
    })
}

/// A warning, if the locked colour range would leave these values all in one colour.
pub(super) fn misfit_lock(view: &View, values: Span) -> Option<String> {
    let lock = view.colour_range?;
    let overlap = lock.1.min(values.1) - lock.0.max(values.0);
    let write = |span: Span| [span.0, span.1].map(|end| format::significant(end, 2)).join(" to ");
    (overlap < 0.04 * lock.length().max(values.length()) && values.length() > 0.0).then(|| {
        format!("The colour range is locked, and hides most of these values: {}.", write(values))
    })
}

/// The ends are round, so that the scale holds still over a short drag.
fn colour_scale(view: &View, specimen: &Specimen) -> Option<ColourScale> {
    view.colouring.field()?;
    let round =
        |value: f64| round_up_to(value.max(1e-9), &[1.0, 1.5, 2.0, 3.0, 4.0, 5.0, 6.0, 8.0, 9.0]);
    let bulk = specimen.bulk_range(view.colouring);
    let (ramp, fitted) = match view.colouring {
        Colouring::Rotation => (Ramp::Signed, Span(-round(-bulk.0), round(bulk.1))),
        _ => (Ramp::Intensity, Span(0.0, round(bulk.1))),
    };
    let Span(min, max) = view.colour_range.unwrap_or(fitted);
    Some(ColourScale { ramp, min, max })
}
