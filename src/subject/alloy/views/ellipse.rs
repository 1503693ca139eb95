//! A circle of austenite, and the ellipse that it becomes. Strains are drawn larger than they are.

use std::f64::consts::TAU;

use base::notation::format;
use figure::{Ink, Panel, Pen, Span, Vec2, circle, shares};
use physics::alloy::Alloy;

pub(crate) const REMARK: &str = "The strains are drawn larger than they are.";

/// A direction keeps its length if its strain is smaller than this.
const MIN_STRAIN: f64 = 5e-4;

const CORNERS: u32 = 120;

/// Draws the stretch λ at the radius 1/√(1 − k(λ² − 1)). That makes a true ellipse, which crosses the
/// circle exactly where the real one does.
#[derive(Clone, Copy)]
pub(crate) struct Magnifier {
    k: f64,
}

impl Magnifier {
    /// No variant or laminate of this alloy then reaches beyond a radius of 1.6.
    pub fn of(alloy: &Alloy) -> Self {
        let strains = alloy.stretches().map(|stretch| (stretch * stretch - 1.0).abs());
        Self { k: 0.6 / strains.into_iter().fold(1e-3, f64::max) }
    }

    /// Where a direction with this stretch ends. The angle is anticlockwise from the right.
    pub fn end(self, angle: f64, stretch: f64) -> Vec2 {
        unit(angle) / (1.0 - self.k * (stretch * stretch - 1.0)).max(0.1).sqrt()
    }

    /// The outline for these stretches, which are given by the angle.
    pub fn outline(self, stretch: impl Fn(f64) -> f64) -> Vec<Vec2> {
        shares(CORNERS).map(|share| self.end(TAU * share, stretch(TAU * share))).collect()
    }

    /// Draws a line through the centre. It is green if it keeps its length, and else red where it
    /// has gained or lost.
    pub fn add_direction(self, panel: &mut Panel, angle: f64, stretch: f64) {
        let own = unit(angle);
        let end = self.end(angle, stretch);
        if keeps_length(stretch) {
            panel.line("directions", vec![-own, own], Pen::new(Ink::Good, 3.0));
        } else {
            panel.line("directions", vec![-own, own], Pen::new(Ink::OnField, 1.2));
            let misfits = vec![vec![own, end], vec![-own, -end]];
            panel.lines("directions", misfits, Pen::new(Ink::Highlight, 4.5));
        }
    }
}

pub(crate) fn unit(angle: f64) -> Vec2 {
    Vec2::new(angle.cos(), angle.sin())
}

pub(crate) fn keeps_length(stretch: f64) -> bool {
    (stretch - 1.0).abs() < MIN_STRAIN
}

/// A stretch in words, such as “3.4 % too short”.
pub(crate) fn verdict(stretch: f64) -> String {
    if keeps_length(stretch) {
        return "✓ keeps its length".to_owned();
    }
    let size = format::fixed(100.0 * (stretch - 1.0).abs(), 1);
    format!("{size}\u{a0}% too {}", if stretch > 1.0 { "long" } else { "short" })
}

/// An empty panel with room for any of the ellipses.
pub(crate) fn panel(title: impl Into<String>) -> Panel {
    Panel::sketch(title, Span(-1.7, 1.7), Span(-1.65, 1.65))
}

/// Draws the ellipse with this outline, and the circle that it was.
pub(crate) fn add(panel: &mut Panel, outline: Vec<Vec2>, ink: Ink, name: &str) {
    panel.fill("ellipse", outline.clone(), ink).named(name);
    panel.line("ellipse", outline, Pen::new(Ink::OnField, 0.8));
    let before = circle(Vec2::zeros(), 1.0, CORNERS).collect();
    panel.line("circle", before, Pen::dashed(Ink::Text, 1.3)).named("austenite");
}
