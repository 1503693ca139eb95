//! The map ψ in its three parts, and then φ, after the paper's Figure 5.

use figure::{Figure, Ink, Pen, Repeat, Span};
use physics::model::{Cell, Design, Vec2};

use crate::subject::needle::{Configuration, Framing, Outlines, SampledNeedle, crystal, overlay};
use crate::subject::{Control, Need, Scene, View};

pub(crate) const VIEW: View = View {
    name: "psi",
    title: "The map ψ",
    search_words: "psi mesh domain",
    summary: "The mesh on its way from the computational domain to the deformed cell",
    sentence: |_| "One fixed mesh serves every needle: it is stretched, bent and sheared into shape.",
    controls: &Control::PSI_STAGE.and_problem(),
    tools: &[Control::VERTICAL_SCALE],
    needs: &[Need::Needle],
    draw: figure,
    ..super::USUAL
};

// The lengths of the three parts of the paper's computational domain, in periods.
const LEFT_LENGTH: f64 = 2.5;
const NEEDLE_LENGTH: f64 = 6.0;
const LAMINATE_LENGTH: f64 = 6.0;

/// The stage at which ψ is complete. Beyond it, φ deforms the cell.
const REFERENCE_STAGE: usize = 3;

const STAGE_TITLES: [&str; 5] = [
    "The computational domain",
    "1. Stretched to the needle's length",
    "2. Bent to the needle's faces",
    "3. Sheared: the reference cell",
    "4. Deformed by φ",
];

fn figure(scene: &Scene<'_>) -> Figure {
    let stage = scene.options.needle.psi_stage;
    let parameters = scene.drawn_parameters();
    let framing = Framing::of_cell(parameters);
    let (x, y) = visible_ranges(scene, framing);
    let title = STAGE_TITLES[stage.ceil() as usize];
    let stretch = framing.stretch(scene.options.needle.vertical_scale);
    let mut panel = crystal::panel(scene.options, title, x, y, stretch);
    if let Some(sampled) = scene.optimum() {
        let cells = cells_of_stages(sampled);
        let position_at = |whole_stage: usize, place| match cells.get(whole_stage) {
            Some(cell) => cell.position(place),
            None => sampled.position(Configuration::Deformed, place),
        };
        let from = (stage.floor() as usize).min(REFERENCE_STAGE);
        let progress = stage - from as f64;
        let position =
            |place| position_at(from, place).lerp(&position_at(from + 1, place), progress);
        let outlines = Outlines::new(sampled.cell(), position);
        crystal::fill_variants(&mut panel, &outlines, Repeat::Once);
        let pen = Pen::new(Ink::MeshLine, 0.55);
        overlay::draw_mesh(&mut panel, &sampled.deformation, x, position, pen, Repeat::Once);
        crystal::draw_interfaces(&mut panel, &outlines, Repeat::Once, Pen::new(Ink::OnFill, 1.0));
    }
    Figure { notice: crystal::caveat(scene), ..Figure::stack(vec![panel]) }
}

/// The x and y ranges, which hold both the computational domain and the cell.
fn visible_ranges(scene: &Scene<'_>, framing: Framing) -> (Span, Span) {
    let parameters = scene.drawn_parameters();
    let domain_with_margins = Span(-1.1 * LEFT_LENGTH, 1.03 * (NEEDLE_LENGTH + LAMINATE_LENGTH));

    // φ turns the left block down. On screen every stage keeps room for that, so that the picture holds still.
    let is_deformed = scene.options.needle.psi_stage > REFERENCE_STAGE as f64;
    let block_drop = if is_deformed || scene.format.is_on_screen {
        2.0 * parameters.delta * (1.0 - parameters.theta) * parameters.left()
    } else {
        0.0
    };
    let thickness = parameters.twinning().share_of(parameters.blueprint().variant);
    let (room_below, room_above) = if framing.swings { (1.8, 1.7) } else { (0.1, 1.1) };
    let bottom = -(0.5 * thickness).max(block_drop) - room_below;
    let top = room_above + 0.45 * thickness;
    (framing.x.union(domain_with_margins), Span(bottom, top))
}

/// The cell at each stage before φ.
fn cells_of_stages(sampled: &SampledNeedle) -> [Cell; REFERENCE_STAGE + 1] {
    let cell = *sampled.cell();
    let parameters = &sampled.deformation.parameters;
    let upright = Cell { period: Vec2::y(), ..cell };
    let straight =
        Cell { curves: Cell::new(parameters, &Design::wedge(parameters)).curves, ..upright };

    // The edges are the left end, one for each station, and then the right end.
    let mut domain = straight;
    domain.edges.fill(NEEDLE_LENGTH + LAMINATE_LENGTH);
    domain.edges[0] = -LEFT_LENGTH;
    for (edge, station) in domain.edges[1..].iter_mut().zip(cell.blueprint.stations) {
        *edge = NEEDLE_LENGTH * station.along;
    }
    [domain, straight, upright, cell]
}
