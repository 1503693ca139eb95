//! The optimiser's iterates, from a straight wedge.

use figure::Figure;

use crate::subject::needle::{XAxes, crystal, iterates, tables};
use crate::subject::{Control, Need, Numbers, Scene, View};

pub(crate) const VIEW: View = View {
    name: "history",
    title: "Optimiser's history",
    search_words: "newton conjugate gradients steps iterations",
    thumbnail: "panels = 2",
    summary: "The optimiser's iterates, from a straight wedge to the optimal needle",
    sentence: |_| "The optimiser starts from a straight wedge and improves it step by step, on ever finer meshes.",
    controls: &Control::COMPARE.and_problem(),
    numbers: Numbers::Headlines,
    needs: &[Need::Needle, Need::Histories],
    draw: figure,
    tables: &[tables::HISTORY, tables::PROFILES, tables::MESH],
    ..super::USUAL
};

fn figure(scene: &Scene<'_>) -> Figure {
    let charts = iterates::separate(&scene.results.needle.histories, &scene.options.units);
    let panels = charts.into_iter().map(|(panel, _)| panel).collect();
    Figure { notice: crystal::caveat(scene), ..scene.two_columns(panels, XAxes::Shared) }
}
