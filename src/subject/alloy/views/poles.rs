//! The pole figure of all habit planes.

use std::f64::consts::TAU;

use crate::alloy::{Alloy, Twin, Vec3, turns};
use crate::figure::{Align, Ink, Panel, Pen, Span, Symbol};
use crate::model::Vec2;

/// The stereographic projection of the upper half of the sphere.
fn project(pole: Vec3) -> Vec2 {
    let pole = if pole.z < -1e-9 { -pole } else { pole };
    pole.xy() / (1.0 + pole.z)
}

fn poles(twin: &Twin) -> impl Iterator<Item = Vec2> {
    twin.habit_planes().iter().flat_map(|plane| turns().iter().map(|turn| project(turn * plane.m)))
}

pub(crate) fn panel(alloy: &Alloy, chosen: &Twin) -> Panel {
    let title = format!("Poles of all {} habit planes", alloy.habit_plane_count());
    let mut panel = Panel::sketch(title, Span(-1.15, 1.15), Span(-1.15, 1.15));
    let arc = |from: Vec3, to: Vec3, share: f64| {
        let angles = (0..=72).map(|k| share * TAU * f64::from(k) / 72.0);
        Vec::from_iter(angles.map(|angle| project(angle.cos() * from + angle.sin() * to)))
    };
    // The traces of the cube's mirror planes.
    let (x, y, z) = (Vec3::x(), Vec3::y(), Vec3::z());
    let mirrors =
        [(x, z), (y, z), (x + y, z), (x - y, z), (x, z + y), (x, z - y), (y, z + x), (y, z - x)];
    let traces = mirrors.map(|(from, to)| arc(from.normalize(), to.normalize(), 0.5));
    panel.lines("net", traces.to_vec(), Pen::new(Ink::Control, 0.8));
    panel.lines("net", vec![arc(x, y, 1.0)], Pen::new(Ink::Muted, 1.0));
    let others =
        Vec::from_iter(alloy.twins().iter().filter(|twin| *twin != chosen).flat_map(poles));
    for (points, ink, name) in [
        (others, Ink::Muted, "other twins"),
        (poles(chosen).collect(), Ink::Series(1), "this twin"),
    ] {
        if !points.is_empty() {
            panel.points("poles", points, ink, Symbol::Dot).named(name);
        }
    }
    for (pole, name) in [(x, "100"), (y, "010"), (z, "001")] {
        panel.label("labels", project(pole), name, Align::Middle, 0.0);
    }
    panel
}
