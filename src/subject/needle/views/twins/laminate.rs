//! A stack of twins, and how its edge leans.

use base::notation::format;
use figure::{Align, Figure, Freedom, Ink, Mark, Panel, Pen, Span};
use physics::model::Vec2;

use crate::subject::needle::{Given, LaminatePiece, given};
use crate::subject::{Control, Scene, View, add_grip};

pub(crate) const VIEW: View = View {
    name: "laminate",
    title: "A laminate's lean",
    search_words: "twins layers volume fraction theta",
    summary: "A stack of twins, and how its edge leans on average",
    sentence: |_| "Green layers lean right and blue ones left, so the volume fraction θ of green sets how the whole stack leans.",
    controls: &[Control::DELTA, Control::THETA],
    given: |scene| given::only(scene, &[Given::Delta, Given::Theta]),
    draw: figure,
    ..super::USUAL
};

fn figure(scene: &Scene<'_>) -> Figure {
    let twinning = scene.parameters.twinning();
    let piece = LaminatePiece::new(twinning, twinning.theta, Vec2::y(), 3.0);
    let lean = piece.top().x.atan2(piece.top().y);
    let title = if lean.abs() < 1e-9 {
        "On average the edge stands upright".to_owned()
    } else {
        let side = if lean < 0.0 { "left" } else { "right" };
        format!("On average the edge leans {} to the {side}", format::degrees(lean.abs(), 1))
    };
    let mut panel = Panel::sketch(title, Span(-1.2, 4.6), Span(-0.3, 3.4));
    piece.draw(&mut panel, "laminate");
    let upright = vec![-0.2 * Vec2::y(), 3.3 * Vec2::y()];
    panel.line("lean", upright, Pen::dashed(Ink::Text, 0.9)).named("upright");
    panel
        .line("lean", vec![piece.foot(), 1.1 * piece.top()], Pen::new(Ink::Highlight, 2.0))
        .named("average edge");
    let green = [0.5, 1.5].map(|middle| middle - twinning.theta / 2.0);
    for (x, [from, to], name) in
        [(4.1, green, "H"), (3.7, [green[0], green[0] + twinning.theta], "θ")]
    {
        let [from, to] = [from, to].map(|y| Vec2::new(x, y));
        panel.add("names", Mark::Arrow { from, to, ink: Ink::Text, has_two_heads: true });
        panel.label("names", (from + to) / 2.0, name, Align::Start, 0.0);
    }
    // The green layer grows on both sides.
    for side in [-0.5, 0.5] {
        let drag =
            Control::THETA.drag_to(Freedom::Upward, move |motion| (motion.to.y - 0.5) / side);
        let y = 0.5 + side * twinning.theta;
        let face = vec![Vec2::new(piece.edge_at(y), y), Vec2::new(3.7, y)];
        add_grip(&mut panel, Mark::GripLine(face), &drag);
        add_grip(&mut panel, Mark::Grip(Vec2::new(3.7, y)), &drag);
    }
    Figure::stack(vec![panel])
}
