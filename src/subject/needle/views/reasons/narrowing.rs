//! The strain at the block, as flat layers narrow to needles.

use figure::{Figure, Freedom, Ink, Mark, Panel, Span, Symbol, Vec2};
use physics::model::{Needle, Parameters};

use crate::subject::needle::{Bar, ComparedNeedle, bars, picture, quick_problem};
use crate::subject::{Colouring, Control, Need, Options, Scene, View, add_grip};

pub(crate) const VIEW: View = View {
    name: "narrowing",
    title: "Why needles exist",
    search_words: "stress energy blunt taper",
    thumbnail: "panels = 2\ntip_width = 0.7",
    summary: "The strain at the block, as flat layers narrow to needles",
    sentence: |_| "Flat layers strain the crystal where they meet the block. Drag a red dot to narrow the green layers to needles, and the strain fades.",
    controls: &[Control::DELTA, Control::THETA, Control::TIP_WIDTH, Control::MATERIAL],
    needs: &[Need::Comparison(compared)],
    draw: figure,
    also_uses: &["colour", "mesh", "lattice", "colour-range"],
    ..super::CONTEST
};

fn compared(options: &Options, parameters: &Parameters) -> Vec<ComparedNeedle> {
    [1.0, options.needle.tip_width]
        .map(|width| ComparedNeedle::Narrowed(quick_problem(parameters, Needle::Free), width))
        .to_vec()
}

fn figure(scene: &Scene<'_>) -> Figure {
    let compared = scene.results.needle.comparison.needles();
    let [flat, narrowed] = compared[..] else { return Figure::default() };
    let x = Span(-0.15, 0.65).map(|share| share / scene.parameters.delta);
    let mut layers = picture("The layers", scene, narrowed, x, 1.1);
    if scene.format.is_on_screen {
        add_corner_grips(&mut layers, scene);
    }
    // The scale is that of the flat layers, so that the glow is seen to fade.
    let mut glowing = Options { colouring: Colouring::Energy, ..scene.options.clone() };
    glowing.locks.colour.get_or_insert(Span(0.0, 3000.0 * flat.energy));
    let glow = picture(
        "The stronger the glow, the more strain energy",
        &Scene { options: &glowing, ..*scene },
        narrowed,
        x,
        1.1,
    );
    let rows = [
        Bar::new("flat layers", 1.0, Ink::Control),
        Bar::new("your layers", narrowed.energy / flat.energy, Ink::Series(1)),
    ];
    Figure::stack(vec![layers, glow, bars("Total strain energy", &rows, 2, 105.0)])
}

/// Grips on the two corners at which the middle layer meets the block.
fn add_corner_grips(panel: &mut Panel, scene: &Scene<'_>) {
    let theta = scene.parameters.theta;
    for side in [-0.5, 0.5] {
        let drag =
            Control::TIP_WIDTH.drag_to(Freedom::Upward, move |motion| motion.to.y / (side * theta));
        let corner = Vec2::new(0.0, side * theta * scene.options.needle.tip_width);
        add_grip(panel, Mark::Points(vec![corner], Ink::Highlight, Symbol::Handle), &drag);
    }
}
