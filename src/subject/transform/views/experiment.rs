//! The crystal together with its curves, as one figure.

use base::notation::format;
use figure::{Figure, Panel};

use super::{crystal, curves, reasons};
use crate::subject::transform::words;
use crate::subject::{Control, Scene, View};

pub(crate) const VIEW: View = View {
    name: "experiment",
    title: "Crystal and curves",
    search_words: "phase field cool load stress strain loop hysteresis shape memory superelasticity",
    thumbnail: "programme = shape-memory\nat_step = 30000\ndelta = 0.2\npanels = 1; 2",
    summary: "A crystal that forms its own microstructure, with the curves of its run",
    tools: &[Control::SHADING, Control::LATTICE, Control::WHY],
    draw: figure,
    ..crystal::VIEW
};

fn figure(scene: &Scene<'_>) -> Figure {
    let picture = crystal::figure(scene);
    let mut plots: Vec<_> = curves::plots(scene).into_iter().map(|(chart, _)| chart).collect();
    let reason = scene.snapshot().filter(|_| scene.shows_why()).and_then(reasons::chart);
    let has_reason = reason.is_some();
    if has_reason {
        plots.truncate(1);
        plots.extend(reason);
    }
    let count = plots.len();
    let charts = |aspect| plots.into_iter().map(move |chart| Panel { aspect, ..chart });
    let pictures = picture.panels().cloned();
    // Where only some panels are kept, they stand one above the other, so that the picture stays large.
    let is_stacked =
        scene.format.is_narrow || !scene.options.staging.panels.is_empty() || count < 2;
    let arranged = if is_stacked {
        Figure::stack(pictures.chain(charts(0.3)).collect())
    } else {
        let aspect = if count > 2 { 0.4 } else { 0.5 };
        let share = if has_reason { 1.1 } else { 2.2 };
        Figure::side_by_side([(share, pictures.collect()), (1.0, charts(aspect).collect())])
    };
    let of_pins = if scene.format.is_on_screen { Vec::new() } else { words::pin_warnings(scene) };
    let notice = format::paragraph(picture.notice.clone().into_iter().chain(of_pins));
    Figure { columns: arranged.columns, notice, ..picture }
}
