//! The error of the paper's triangles, level by level.

use figure::{Align, Figure, Ink, Panel, Span, Vec2};
use physics::model::{Element, Parameters};

use crate::subject::needle::{Bar, ComparedNeedle, Given, SampledNeedle, bars, given, picture};
use crate::subject::{Control, Need, Options, Restriction, Scene, View};

pub(crate) const VIEW: View = View {
    name: "ladder",
    title: "Error by mesh level",
    search_words: "mesh triangles accuracy",
    thumbnail: "panels = 1\nlevel = 3",
    summary: "The error of the triangles in the energy, level by level",
    sentence: |_| "These are the paper's triangles. The other views use curved cubic elements by default, which are far more accurate at the same level.",
    controls: &[Control::DELTA, Control::THETA, Control::LEVEL, Control::MATERIAL],
    needs: &[Need::Comparison(compared)],
    restriction: Some(Restriction::Triangles),
    given: |scene| given::all_but(scene, &[Given::Mesh]),
    draw: figure,
    also_uses: &["diagonal", "colour", "lattice"],
    ignored: &["element"],
    ..super::USUAL
};

/// The levels that are compared. Finer triangles would take seconds, and coarser ones are far from their rate.
const LEVELS: std::ops::RangeInclusive<u8> = 3..=6;
/// The level of the cubics that stand for the exact answer.
const EXACT_LEVEL: u8 = 6;

/// The needles to compare: the exact one, and then the triangles up to the chosen level.
fn compared(_: &Options, parameters: &Parameters) -> Vec<ComparedNeedle> {
    let finest = parameters.level.clamp(*LEVELS.start(), *LEVELS.end());
    let mut meshes = vec![(Element::Cubic, EXACT_LEVEL)];
    meshes.extend((*LEVELS.start()..=finest).map(|level| (Element::Triangles, level)));
    let problem = |mesh| parameters.with(|p| (p.element, p.level) = mesh).ok();
    meshes.into_iter().filter_map(problem).map(ComparedNeedle::Optimum).collect()
}

fn figure(scene: &Scene<'_>) -> Figure {
    let compared = scene.results.needle.comparison.needles();
    let [converged, rungs @ ..] = &compared[..] else { return Figure::default() };
    let Some(finest) = rungs.last() else { return Figure::default() };
    let mut meshed = scene.options.clone();
    meshed.needle.shows_mesh = true;
    let level = |sampled: &SampledNeedle| format!("level {}", sampled.deformation.parameters.level);
    let title = format!("The triangles at {}", level(finest));
    let mesh =
        picture(&title, &Scene { options: &meshed, ..*scene }, finest, Span(-0.3, 1.9), 0.35);
    let mesh = Panel { aspect: 0.42, ..mesh };
    let bar = |rung: &&SampledNeedle| {
        Bar::new(level(rung), rung.energy / converged.energy - 1.0, Ink::Series(1))
    };
    let rows: Vec<_> = rungs.iter().map(bar).collect();
    let mut chart =
        bars("Error of the triangles in the energy", &rows, LEVELS.len(), 1.1 * rows[0].length);
    chart.aspect = 0.14;
    if scene.format.is_on_screen {
        for (row, level) in LEVELS.enumerate().skip(rows.len()) {
            let start = Vec2::new(0.0, -(row as f64));
            chart.label("names", start, format!("level {level}"), Align::End, 0.0);
            chart.label("names", start, "Raise the mesh level to see.", Align::Start, 0.0);
        }
    }
    Figure::stack(vec![mesh, chart])
}
