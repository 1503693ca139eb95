//! Many periods of the deformed crystal.

use base::notation::format;
use figure::{Figure, Panel, Repeat, Role, Span};

use crate::subject::needle::{Configuration, crystal};
use crate::subject::{Control, Need, Numbers, Scene, View};

pub(crate) const VIEW: View = View {
    name: "pattern",
    title: "Pattern",
    summary: "The periodic pattern of needles, deformed",
    sentence: |_| "Many needles side by side, as a microscope would show them.",
    controls: Control::PROBLEM,
    tools: &[Control::COLOUR, Control::MESH, Control::LATTICE],
    numbers: Numbers::All,
    needs: &[Need::Needle, Need::Pinned],
    has_live_plots: true,
    details: |scene| crystal::details(scene, extent(scene).stretch),
    draw: figure,
    ..super::USUAL
};

/// The most periods that are drawn. More would be too thin to tell apart.
const MAX_PERIODS: f64 = 48.0;

fn figure(scene: &Scene<'_>) -> Figure {
    let sampled = scene.optimum();
    let framing = scene.framing();
    let Extent { periods, x, stretch } = extent(scene);
    let (below, above) = if framing.swings { (2.6, 1.0) } else { (0.9, 0.6) };
    let y = Span(-below, f64::from(periods) + above);
    let mut panel =
        Panel { role: Role::Deformed, ..crystal::panel(scene.options, "Deformed", x, y, stretch) };
    if let Some(sampled) = sampled {
        let repeat = Repeat::Times(periods, sampled.period(Configuration::Deformed));
        crystal::paint(&mut panel, scene, sampled, Configuration::Deformed, repeat);
    }
    crystal::with_colours(Figure::stack(vec![panel]), scene, sampled)
}

/// How much of the crystal is drawn.
struct Extent {
    periods: u32,
    x: Span,
    stretch: f64,
}

fn extent(scene: &Scene<'_>) -> Extent {
    let x = scene.framing().x;
    let periods = (x.length() / 2.6).round().clamp(5.0, MAX_PERIODS);
    // The stack leans to the left by δ(1 − θ) a period, and the left block hangs down.
    let x = Span(x.0 - 0.15 * periods, x.1);
    // Past some hundred periods of length, true scale would leave a strip.
    let stretch = format::rounded(x.length() / (3.0 * MAX_PERIODS), 1).floor().max(1.0);
    Extent { periods: periods as u32, x, stretch }
}
