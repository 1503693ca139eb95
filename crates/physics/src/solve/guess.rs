//! The part of the displacement that follows from the shape by geometry alone.

use nalgebra::DVector;

use super::problem::Problem;
use crate::model::{
    Cell, Design, MOST_FACES, Mat2, Model, Place, Section, Variant, Vec2, rotation,
};

/// How deep blunt layers dent the left block, in periods. A load of period one dies away over about 1/π.
const DENT_DEPTH: f64 = 0.3;

/// The displacement in which variant 1 is unstrained: turned by Q in the left block, and by the
/// law of bending along the needle. Variant 2 spans what is left of the period.
pub(super) fn rigid(problem: &Problem, design: &Design) -> DVector<f64> {
    let cell = Cell::new(&problem.parameters, design);
    let (twinning, model, blueprint) =
        (problem.parameters.twinning(), problem.parameters.model, cell.blueprint);
    let stretch = twinning.stretch(Variant::One);
    // F − V for variant 1, turned by an angle.
    let excess = |angle: f64| match model {
        Model::Finite => rotation(angle) * stretch,
        Model::Linear => stretch + Mat2::new(0.0, -angle, angle, 0.0),
    } - twinning.average();
    let left_turn = match model {
        Model::Finite => twinning.left_rotation(),
        Model::Linear => twinning.bending(1.0),
    };
    let left = excess(left_turn);
    // The law of bending is of first order in δ, and variant 2 takes up its error. At a cusp that
    // layer is too thin to do so, so there the law is scaled to meet the block's exact turn.
    let correction = if blueprint.swings() { left_turn / twinning.bending(1.0) } else { 1.0 };
    let bending = |share: f64| correction * twinning.bending(share);

    // March from the tip along the bottom face, which always borders on variant 1.
    let bottom_of = |section: &Section| cell.shear(section.x, section.bottom());
    let (mut last, mut on_bottom) = (cell.section(0.0), Vec2::zeros());
    // What each face moves by, beyond the bottom one.
    let sawtooth = |section: &Section| {
        let (share, rest) = (section.share(), section.share_of(Variant::Two));
        let across_one = excess(bending(share)) * cell.period;
        let mut faces = [Vec2::zeros(); MOST_FACES + 1];
        for layer in 0..blueprint.layers.len() - 1 {
            let thickness = section.layer_thickness(layer);
            let weight = match blueprint.variant_in(section.block, layer) {
                Some(Variant::One) => thickness,
                Some(Variant::Two) | None => -share * thickness / rest.max(f64::MIN_POSITIVE),
            };
            faces[layer + 1] = faces[layer] + weight * across_one;
        }
        faces
    };
    let at_end = sawtooth(&last);
    let faces: Vec<[Vec2; MOST_FACES + 1]> = (problem.mesh.placement(&cell).sections.into_iter())
        .map(|section| {
            if section.block == 0 {
                // Layers that end bluntly dent the block, and the dents fade.
                let (middle, dent) = (at_end[1] / 2.0, (section.x / DENT_DEPTH).exp());
                return at_end.map(|tooth| left.column(0) * section.x + middle.lerp(&tooth, dent));
            }
            let bend = bending((last.share() + section.share()) / 2.0);
            on_bottom += excess(bend) * (bottom_of(&section) - bottom_of(&last));
            last = section;
            sawtooth(&section).map(|tooth| on_bottom + tooth)
        })
        .collect();
    let in_plane = |column: usize, Place { across, .. }| {
        let (layer, share) = blueprint.layer_at(across);
        faces[column][layer].lerp(&faces[column][layer + 1], share)
    };
    if problem.parameters.is_alloy() {
        problem.mesh.tabulate(|column, place| in_plane(column, place).push(0.0))
    } else {
        problem.mesh.tabulate(in_plane)
    }
}
