//! The cube, and the cell that it becomes in each variant.

use super::common;
use super::solid::{self, Camera};
use crate::alloy::{Alloy, Mat3, Vec3};
use crate::figure::{Align, Figure, Ink, Panel, Pen};
use crate::notation::format;
use crate::subject::{Control, Scene, View};

pub(crate) const VIEW: View = View {
    name: "cells",
    title: "Variants",
    summary: "The cubic austenite, and the cell that it becomes in one variant of the martensite",
    sentence: |_| "The grey block of austenite becomes the green cell. Each way to choose that block in the cube is one variant. Drag to turn them.",
    controls: &[Control::Alloy, Control::Variant, Control::Cell],
    draw: |scene| common::with_alloy(scene, |alloy| Some(figure(scene, alloy))),
    ..common::VIEW
};

fn figure(scene: &Scene<'_>, alloy: &Alloy) -> Figure {
    let (camera, count) = (Camera::new(&scene.options.alloy), alloy.variant_count());
    let number = (scene.options.alloy.variant as usize).min(count);
    let (turn, first) = (alloy.variants[number - 1], alloy.edges.unwrap_or_else(Mat3::identity));
    let (before, after) = (turn * first, turn * alloy.stretch * first);
    // Where the cell stands on face diagonals, it fills half of a block of four cubes.
    let block = before.abs().column_sum().map(f64::ceil);
    let radius = 0.56 * block.norm();

    let mut austenite = Camera::panel(format!("Austenite: {}", correspondence(&before)), radius);
    let corners = (0..block.product() as usize).map(|k| k as f64).map(|k| {
        Vec3::new(k % block.x, (k / block.x).floor() % block.y, (k / (block.x * block.y)).floor())
    });
    let cubes =
        Vec::from_iter(corners.flat_map(|corner| {
            solid::cell(&Mat3::identity(), corner.add_scalar(0.5) - block / 2.0)
        }));
    draw_cell(&mut austenite, &camera, &before, Ink::Grey);
    austenite.add("cubes", camera.edges(&cubes, true, Pen::new(Ink::Muted, 0.6))).named("cubes");

    let mut martensite = Camera::panel(
        format!("Martensite, {}: variant {number} of {count}", alloy.symmetry()),
        radius,
    );
    draw_cell(&mut martensite, &camera, &after, Ink::Green);
    let pen = Pen::dashed(Ink::Highlight, 1.1);
    let edges = camera.edges(&solid::cell(&before, Vec3::zeros()), false, pen);
    martensite.add("before", edges).named("as austenite");
    name_edges(&mut austenite, &camera, &before);
    name_edges(&mut martensite, &camera, &after);
    match scene.format.is_narrow {
        true => Figure::stack(vec![austenite, martensite]),
        false => Figure::side_by_side([(1.0, vec![austenite]), (1.0, vec![martensite])]),
    }
}

/// Such as “a = [1 0 0], b = ½[0 1 1]”.
fn correspondence(edges: &Mat3) -> String {
    let edge = |(name, edge): (&str, Vec3)| {
        let is_halved = edge.iter().any(|part| part.fract() != 0.0);
        let (half, whole) = if is_halved { ("½", 2.0 * edge) } else { ("", edge) };
        format!(
            "{name}\u{a0}=\u{a0}{half}[{}]",
            whole.map(|part| format::fixed(part, 0)).as_slice().join("\u{a0}")
        )
    };
    Vec::from_iter(["a", "b", "c"].into_iter().zip(edges.column_iter().map(Vec3::from)).map(edge))
        .join(", ")
}

fn draw_cell(panel: &mut Panel, camera: &Camera, edges: &Mat3, ink: Ink) {
    let facets = solid::cell(edges, Vec3::zeros());
    camera.fill(panel, &facets, ink);
    panel.add("edges", camera.edges(&facets, false, Pen::new(Ink::OnFill, 1.3)));
}

/// The names stand on the three edges at the nearest corner.
fn name_edges(panel: &mut Panel, camera: &Camera, edges: &Mat3) {
    let halves = [0, 1, 2]
        .map(|k| Vec3::from(edges.column(k)) / 2.0)
        .map(|half| camera.nearness(&half).signum() * half);
    for (name, half) in ["a", "b", "c"].into_iter().zip(halves) {
        let at = camera.project(&(halves.iter().sum::<Vec3>() - half));
        panel.label("labels", at, name, Align::Middle, 0.0);
    }
}
