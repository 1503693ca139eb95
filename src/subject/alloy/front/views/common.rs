//! What the views of the front share.

use base::notation::format;
use figure::{Align, Axis, Figure, Ink, Mark, MarkLayer, Panel, Span, Vec2, round_up_to};

use crate::subject::alloy::front::words::{constants_in_words, constants_owner};
use crate::subject::alloy::views::common as alloy;
use crate::subject::{Need, Scene, Subject, Topic, View};

pub(super) const VIEW: View = View {
    topic: Topic { subject: Subject::Alloy, question: "Where do its twins meet austenite?" },
    needs: &[Need::Alloy, Need::Front],
    given,
    ..View::PLAIN
};

/// How one phase is drawn.
#[derive(Clone, Copy)]
pub(super) struct PhaseStyle {
    layer_name: &'static str,
    legend: &'static str,
    pub ink: Ink,
}

pub(super) const MINOR: PhaseStyle =
    PhaseStyle { layer_name: "minor", legend: "minor variant", ink: Ink::Green };
pub(super) const MAJOR: PhaseStyle =
    PhaseStyle { layer_name: "major", legend: "major variant", ink: Ink::Blue };
pub(super) const AUSTENITE: PhaseStyle =
    PhaseStyle { layer_name: "austenite", legend: "austenite", ink: Ink::Grey };

impl PhaseStyle {
    /// The style under a glow.
    pub fn on_ground(self) -> Self {
        Self { ink: self.ink.ground(), ..self }
    }

    pub fn fill<'a>(&self, panel: &'a mut Panel, outline: Vec<Vec2>) -> &'a mut MarkLayer {
        panel.fill(self.layer_name, outline, self.ink).named(self.legend)
    }
}

pub(super) fn given(scene: &Scene<'_>) -> Vec<String> {
    let material = scene.options.alloy.material();
    let [c11, c12, c44] = [material.c11, material.c12, material.c44].map(format::short);
    let mut parts = alloy::given(scene);
    parts.push(format!("c₁₁, c₁₂, c₄₄ = {c11}, {c12}, {c44} GPa in all phases"));
    if scene.options.alloy.has_example_constants() {
        parts.push("example constants".to_owned());
    } else {
        parts.extend(constants_owner(scene).map(|owner| format!("constants of {owner}")));
    }
    parts.push(format!("mesh level {}", scene.parameters.level));
    parts
}

/// The sentences of a caption: the view's `own`, the sources, and the warnings.
pub(super) fn details(
    scene: &Scene<'_>,
    own: Option<String>,
    warnings: Vec<String>,
) -> Vec<String> {
    let mut sentences: Vec<_> = own.into_iter().collect();
    sentences.push(constants_in_words(scene));
    sentences.extend(alloy::source(scene));
    sentences.extend(warnings);
    sentences
}

/// The figure with these warnings, and those of the alloy.
pub(super) fn with_warnings(
    scene: &Scene<'_>,
    warnings: Vec<String>,
    draw: fn(&Scene<'_>) -> Figure,
) -> Figure {
    alloy::with_alloy(scene, |found| {
        scene.options.alloy.twin(found)?;
        Some(Figure { notice: format::paragraph(warnings), ..draw(scene) })
    })
}

/// An empty chart for so many rows of Γ, with room for the `longest` bar.
pub(super) fn bar_chart(title: &str, longest: f64, rows: usize) -> Panel {
    let end = round_up_to(if longest > 0.0 { longest } else { 1.0 }, &[1.0, 1.5, 2.0, 3.0, 5.0]);
    let x = Axis::linear("Γ / MJ/m³").over(Span(-0.02 * end, 1.02 * end));
    Panel::chart(title, x, Axis::bare(Span(0.4 - rows as f64, 0.6)))
}

/// Draws one row of a bar chart, at y = −`row`: its words, and under them bars that lie on each other.
pub(super) fn add_row(panel: &mut Panel, row: usize, words: String, bars: &[(Option<f64>, Ink)]) {
    let y = -(row as f64);
    for (length, ink) in bars.iter().filter_map(|(length, ink)| Some(((*length)?, *ink))) {
        let corners = [(0.0, -0.38), (length, -0.38), (length, -0.08), (0.0, -0.08)];
        panel.fill("bars", corners.map(|(x, up)| Vec2::new(x, y + up)).to_vec(), ink);
    }
    panel.add("labels", Mark::label(Vec2::new(0.0, y - 0.08), words, Align::Start, 0.65));
}
