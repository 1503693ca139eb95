//! The crystal together with its curves, as one figure.

use base::notation::format;
use figure::{Figure, Panel};

use super::{crystal, curves};
use crate::subject::transform::words;
use crate::subject::{Scene, View};

pub(crate) const VIEW: View = View {
    name: "experiment",
    title: "Crystal and curves",
    search_words: "phase field cool load stress strain loop hysteresis shape memory superelasticity",
    thumbnail: "programme = shape-memory\nat_step = 30000\ndelta = 0.2\npanels = 1; 2",
    summary: "A crystal that forms its own microstructure, with the curves of its run",
    draw: figure,
    ..crystal::VIEW
};

fn figure(scene: &Scene<'_>) -> Figure {
    let picture = crystal::figure(scene);
    let plots = curves::plots(scene);
    let count = plots.len();
    let charts = |aspect| plots.into_iter().map(move |(chart, _)| Panel { aspect, ..chart });
    let pictures = picture.panels().cloned();
    // Where only some panels are kept, they stand one above the other, so that the picture stays large.
    let is_stacked =
        scene.format.is_narrow || !scene.options.staging.panels.is_empty() || count < 2;
    let arranged = if is_stacked {
        Figure::stack(pictures.chain(charts(0.3)).collect())
    } else {
        let aspect = if count > 2 { 0.4 } else { 0.5 };
        Figure::side_by_side([(2.2, pictures.collect()), (1.0, charts(aspect).collect())])
    };
    let of_pins = if scene.format.is_on_screen { Vec::new() } else { words::pin_warnings(scene) };
    let notice = format::paragraph(picture.notice.clone().into_iter().chain(of_pins));
    Figure { columns: arranged.columns, notice, ..picture }
}
