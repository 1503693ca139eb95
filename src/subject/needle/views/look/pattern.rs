//! Many periods of the deformed crystal.

use base::notation::format;
use figure::{Figure, Mark, Panel, Repeat, Role, Span};

use crate::subject::needle::{Configuration, crystal};
use crate::subject::{Colouring, Control, Format, FrameRule, Need, Numbers, Scene, View};

pub(crate) const VIEW: View = View {
    name: "pattern",
    title: "Pattern",
    search_words: "stress microscope micrograph many rows scale bar",
    summary: "The periodic pattern of needles, deformed",
    sentence: |_| "Many needles side by side. The colour Microscope sketches how a micrograph would show them.",
    controls: &Control::MACROTWIN.after_problem(),
    tools: &[Control::COLOUR, Control::MESH, Control::LATTICE],
    numbers: Numbers::All,
    needs: &[Need::Needle, Need::Pinned],
    has_live_plots: true,
    details: |scene| crystal::details(scene, stretch(scene)),
    draw: figure,
    ..super::USUAL
};

/// The most periods that are shown, however far the picture is zoomed out. More would be too thin to
/// tell apart.
const MAX_PERIODS: f64 = 110.0;

/// The height of the picture on a page, as a share of its width.
const ASPECT: f64 = 0.55;

fn figure(scene: &Scene<'_>) -> Figure {
    let sampled = scene.optimum();
    let x = x_range(scene);
    let stretch = stretch(scene);
    let y = Span(-0.5, 0.5).map(|share| share * x.length() / stretch);
    let is_sketch = scene.options.colouring == Colouring::Microscope;
    let title = if is_sketch { "Sketch of a micrograph" } else { "Deformed" };
    let mut panel = Panel {
        role: Role::Deformed,
        aspect: ASPECT as f32,
        keeps_x: true,
        max_y_range: MAX_PERIODS,
        ..crystal::panel(scene.options, title, x, y, stretch)
    };
    if let Some(sampled) = sampled {
        let repeat = Repeat::Everywhere(sampled.period(Configuration::Deformed));
        crystal::paint(&mut panel, scene, sampled, Configuration::Deformed, repeat);
    }
    if let Some(period) = scene.options.units.period {
        panel.add("scale-bar", Mark::ScaleBar { photo_size: None, unit_length: Some(period) });
    }
    crystal::with_colours(Figure::stack(vec![panel]), scene, sampled)
}

/// The range of the close-up, with more of the block, since the row of tips leans.
fn x_range(scene: &Scene<'_>) -> Span {
    let framed = match scene.format.framed {
        FrameRule::Cell => FrameRule::Needle,
        other => other,
    };
    let close_up = Scene { format: Format { framed, ..scene.format }, ..*scene }.framing().x;
    Span(close_up.0 - 0.2 * close_up.length(), close_up.at(1.05))
}

/// True scale, unless the needles are so long that their layers could no longer be told apart.
fn stretch(scene: &Scene<'_>) -> f64 {
    const READABLE_PERIODS: f64 = 56.0;
    format::rounded(ASPECT * x_range(scene).length() / READABLE_PERIODS, 1).ceil()
}
