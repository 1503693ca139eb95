//! The map ψ in its three parts, and then φ, after the paper's Figure 5.

use figure::{Figure, Ink, Pen, Repeat, Span};
use physics::model::{Cell, Design, Vec2};

use crate::subject::needle::{Configuration, Framing, Outlines, SampledNeedle, crystal, overlay};
use crate::subject::{Control, Need, Scene, View};

pub(crate) const VIEW: View = View {
    name: "psi",
    title: "The map ψ",
    summary: "The mesh on its way from the computational domain to the deformed cell",
    sentence: |_| "One fixed mesh serves every needle: it is stretched, bent and sheared into shape.",
    controls: &Control::PSI_STAGE.and_problem(),
    tools: &[Control::VERTICAL_SCALE],
    needs: &[Need::Needle],
    draw: figure,
    ..super::USUAL
};

/// The paper's computational domain: the lengths of the left block, the needle and the laminate.
const DOMAIN: [f64; 3] = [2.5, 6.0, 6.0];

const STAGES: [&str; 5] = [
    "The computational domain",
    "1. Stretched to the needle's length",
    "2. Bent to the needle's faces",
    "3. Sheared: the reference cell",
    "4. Deformed by φ",
];

fn figure(scene: &Scene<'_>) -> Figure {
    let stage = scene.options.needle.psi_stage;
    let parameters = scene.drawn();
    let framing = Framing::of_cell(parameters);
    let x = framing.x.union(Span(-1.1 * DOMAIN[0], 1.03 * (DOMAIN[1] + DOMAIN[2])));
    // The window keeps room for the turned left block at every stage, so that it holds still.
    let drop = if stage > 3.0 || scene.format.is_on_screen {
        2.0 * parameters.delta * (1.0 - parameters.theta) * parameters.left()
    } else {
        0.0
    };
    let thickness = parameters.twinning().share_of(parameters.blueprint().variant);
    let y = Span(
        -(0.5 * thickness).max(drop) - framing.either(0.1, 1.8),
        framing.either(1.1, 1.7) + 0.45 * thickness,
    );
    let title = STAGES[stage.ceil() as usize];
    let stretch = framing.stretch(scene.options.needle.vertical_scale);
    let mut panel = crystal::panel(scene.options, title, x, y, stretch);
    if let Some(sampled) = scene.optimum() {
        let from = (stage.floor() as usize).min(3);
        let cells = stages(sampled);
        let position = |place| {
            let [before, after] = [from, from + 1].map(|stage| match cells.get(stage) {
                Some(cell) => cell.position(place),
                None => sampled.position(Configuration::Deformed, place),
            });
            before.lerp(&after, stage - from as f64)
        };
        let outlines = Outlines::new(sampled.cell(), position);
        crystal::fill_variants(&mut panel, &outlines, Repeat::Once);
        let pen = Pen::new(Ink::MeshLine, 0.55);
        overlay::mesh(&mut panel, &sampled.deformation, x, position, pen, Repeat::Once);
        crystal::draw_interfaces(&mut panel, &outlines, Repeat::Once, Pen::new(Ink::OnFill, 1.0));
    }
    Figure { notice: crystal::caveat(scene), ..Figure::stack(vec![panel]) }
}

/// The cell at each stage before φ.
fn stages(sampled: &SampledNeedle) -> [Cell; 4] {
    let cell = *sampled.cell();
    let parameters = &sampled.deformation.parameters;
    let upright = Cell { period: Vec2::y(), ..cell };
    let straight =
        Cell { curves: Cell::new(parameters, &Design::wedge(parameters)).curves, ..upright };
    let [left, needle, laminate] = DOMAIN;
    let edges = std::array::from_fn(|block| match block.checked_sub(1) {
        None => -left,
        Some(station) => {
            cell.blueprint.stations.get(station).map_or(needle + laminate, |s| needle * s.along)
        }
    });
    [Cell { edges, ..straight }, straight, upright, cell]
}
