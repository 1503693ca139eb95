//! Arrows and labels that name the needle's dimensions, on the reference picture.

use base::notation::format;
use figure::{Align, Ink, Mark, Panel, Pen};
use physics::model::{Cell, Variant, taper_ends};

use super::{crystal, grips};
use crate::subject::needle::SampledNeedle;
use crate::subject::needle::framing::PinnedOrGhost;
use crate::subject::{FrameRule, Part, Scene};

/// How far the arrow of the length lies from the needle, in periods.
pub(super) const GAP: f64 = 0.13;

pub(crate) fn draw(panel: &mut Panel, scene: &Scene<'_>, sampled: &SampledNeedle) {
    let cell = sampled.cell();
    let blueprint = cell.blueprint;
    let window = panel.x.span;
    let end = cell.section(cell.along(cell.shaped_length()));
    let gap = if scene.framing().swings { 0.25 } else { GAP };
    let (below, above) = (end.bottom() - gap, end.top() + gap);
    let length = |name: &str, value: f64| {
        if sampled.is_preview() {
            format!("{name} ≈ {}", written(scene, format::rounded(value, 2), 2))
        } else {
            format!("{name} = {}", written(scene, value, 3))
        }
    };
    let thickness_x = grips::thickness_x(panel, sampled);
    let mut ruler = Ruler { panel, cell, ink: crystal::line_ink(scene.options) };

    if blueprint.length_mode().is_some() {
        ruler.draw_guide((0.0, 0.0), (end.x, 0.0));
        ruler.draw_guide((end.x, below), (end.x, 0.0));
        ruler.draw_horizontal([0.0, end.x], below, length("Lⁿ", end.x), -0.75);
        if !scene.hides(Part::Offset) {
            ruler.draw_arrow((end.x, 0.0), (end.x, end.top()));
            ruler.draw_label((end.x, end.top()), "Δ".to_owned(), Align::Middle, 0.7);
        }
    } else if blueprint.tapers() {
        let [from, to] = taper_ends(cell);
        for x in [from, to] {
            ruler.draw_guide((x, below), (x, cell.section(cell.along(x)).bottom()));
        }
        ruler.draw_horizontal([from, to], below, length("taper", to - from), -0.75);
    }
    if let Some(station) = blueprint.crotch() {
        let crotch = cell.section(blueprint.stations[station].along);
        ruler.draw_guide((crotch.x, crotch.faces[1]), (crotch.x, above));
        ruler.draw_horizontal([0.0, crotch.x], above, length("Lᶠ", crotch.x), 0.75);
    }

    let in_laminate = |share: f64| end.x + share * (window.1.min(cell.right_end()) - end.x);
    let thickness = if blueprint.variant == Variant::One { "θ" } else { "1 − θ" };
    ruler.draw_vertical(thickness_x, [end.bottom(), end.top()], thickness, 0.5);
    // Beside a long needle, the left block is too narrow to hold the period's arrow.
    let block =
        if scene.format.framed == FrameRule::Needle { -window.0 } else { cell.left_length() };
    if block > 0.05 * window.length() {
        ruler.draw_vertical(-0.75 * block, [-0.5, 0.5], "H", 0.77);
    } else {
        let middle = end.bottom().midpoint(end.top());
        ruler.draw_vertical(in_laminate(0.25), [middle - 0.5, middle + 0.5], "H", 0.77);
    }
}

/// Marks the length of the pinned or the earlier needle, along the top of the picture.
pub(crate) fn mark_compared(panel: &mut Panel, scene: &Scene<'_>, compared: PinnedOrGhost<'_>) {
    let cell = compared.needle.cell();
    let (name, [from, to]) = match cell.blueprint.length_mode() {
        Some(_) => ("Lⁿ", [0.0, cell.shaped_length()]),
        None if cell.blueprint.tapers() => ("taper", taper_ends(cell)),
        None => return,
    };
    let which = if compared.is_ghost { "before:" } else { "pinned" };
    let y = panel.y.span.at(0.88);
    let text = format!("{which} {name} = {}", written(scene, to - from, 3));
    let mut ruler = Ruler { panel, cell, ink: Ink::Highlight };
    ruler.draw_guide((to, y), (to, cell.section(cell.along(to)).top()));
    ruler.draw_arrow((from, y), (to, y));
    let window = ruler.panel.x.span;
    if to < window.at(0.7) {
        ruler.draw_label((to, y), text, Align::Start, 0.0);
    } else {
        ruler.draw_label((from.midpoint(to.min(window.1)), y), text, Align::Middle, 0.0);
    }
}

/// A length on the picture. In periods it needs no unit, since H is drawn beside it.
fn written(scene: &Scene<'_>, length: f64, digits: usize) -> String {
    match scene.options.units.shown_period() {
        Some(_) => scene.options.units.length().write(length, digits),
        None => format::significant(length, digits),
    }
}

/// Draws in the coordinates of the cell before it is sheared.
struct Ruler<'a> {
    panel: &'a mut Panel,
    cell: &'a Cell,
    ink: Ink,
}

impl Ruler<'_> {
    fn draw_horizontal(&mut self, [from, to]: [f64; 2], y: f64, text: String, lift: f32) {
        self.draw_arrow((from, y), (to, y));
        self.draw_label((from.midpoint(to), y), text, Align::Middle, lift);
    }

    /// Draws an upright arrow. The label stands at the share `height` of the arrow.
    fn draw_vertical(&mut self, x: f64, [from, to]: [f64; 2], text: &str, height: f64) {
        self.draw_arrow((x, from), (x, to));
        self.draw_label((x, from + height * (to - from)), text.to_owned(), Align::Start, 0.0);
    }

    fn draw_guide(&mut self, from: (f64, f64), to: (f64, f64)) {
        let ends = [from, to].map(|(x, y)| self.cell.shear(x, y));
        self.panel.lines("labels", vec![ends.to_vec()], Pen::dashed(self.ink, 0.6));
    }

    fn draw_arrow(&mut self, from: (f64, f64), to: (f64, f64)) {
        let [from, to] = [from, to].map(|(x, y)| self.cell.shear(x, y));
        self.panel.add("labels", Mark::Arrow { from, to, ink: self.ink, has_two_heads: true });
    }

    fn draw_label(&mut self, (x, y): (f64, f64), text: String, align: Align, lift: f32) {
        self.panel.label("labels", self.cell.shear(x, y), text, align, lift);
    }
}
