//! The curves of a run so far. The window draws them under the crystal.

use super::grown::{self, OPTIMISER};
use crate::figure::{Axis, ExplainedPanel, Ink, Mark, Panel, Pen, Span, Symbol};
use crate::model::Vec2;
use crate::subject::Scene;
use crate::subject::transform::Snapshot;
use crate::transform::{CurvePoint, Specimen};

/// Each plot, with a sentence on what it shows.
pub(crate) fn plots(scene: &Scene<'_>) -> Vec<ExplainedPanel> {
    let Some(snapshot) = scene.results.transform.snapshot.as_deref() else { return Vec::new() };
    match snapshot.request.setup.specimen {
        Specimen::Bar => vec![loading(snapshot), cooling(snapshot)],
        Specimen::Grain | Specimen::Polycrystal => vec![cooling(snapshot), sharing(snapshot)],
        Specimen::Interface => vec![thickness(scene, snapshot)],
    }
}

fn trace(panel: &mut Panel, snapshot: &Snapshot, point: impl Fn(&CurvePoint) -> Vec2) {
    panel.line("curve", snapshot.curve.iter().map(&point).collect(), Pen::new(Ink::Series(0), 1.6));
    panel.add_pointer(
        "current",
        Mark::Points(vec![point(&snapshot.now)], Ink::Highlight, Symbol::Dot),
    );
}

fn loading(snapshot: &Snapshot) -> ExplainedPanel {
    let full = 100.0 * snapshot.request.setup.full_strain();
    // Detwinning takes only a third of the slider, and gets a closer view while the load stays there.
    let is_light = snapshot.request.programme.0.iter().all(|leg| leg.load <= 0.4);
    let (most_strain, most_load) = if is_light { (1.3, 0.42) } else { (1.7, 1.05) };
    let x = Axis::linear("strain / %").over(Span(-0.3 * full, most_strain * full));
    let y = Axis::linear("").over(Span(-0.04 * most_load, most_load));
    let mut panel = Panel::chart("Load against strain", x, y);
    trace(&mut panel, snapshot, |moment| Vec2::new(100.0 * moment.strain, moment.load));
    (panel, "The load on the bar against how much longer it has become, over the whole run.")
}

fn in_per_cent(title: &str, x: Axis) -> Panel {
    Panel::chart(title, x, Axis::linear("").over(Span(-4.0, 104.0)))
}

fn cooling(snapshot: &Snapshot) -> ExplainedPanel {
    let mut panel =
        in_per_cent("Martensite / %", Axis::linear("temperature").over(Span(-1.08, 1.08)));
    trace(&mut panel, snapshot, |moment| Vec2::new(moment.temperature, 100.0 * moment.martensite));
    (
        panel,
        "The share of martensite against the temperature. Cooling and warming take different paths.",
    )
}

fn sharing(snapshot: &Snapshot) -> ExplainedPanel {
    let mut panel =
        in_per_cent("Variant 1 / %", Axis::linear("martensite / %").over(Span(-4.0, 104.0)));
    trace(&mut panel, snapshot, |moment| 100.0 * Vec2::new(moment.martensite, moment.variant_1));
    (
        panel,
        "The share of variant 1 against the share of martensite. The rigid frame keeps about half of the martensite in each variant.",
    )
}

fn thickness(scene: &Scene<'_>, snapshot: &Snapshot) -> ExplainedPanel {
    let length = snapshot.profile.last().map_or(1.0, |end| end.x);
    let y = Axis::linear("").over(Span(-0.04, 1.25).map(|end| end * snapshot.request.setup.theta));
    let x = Axis::linear("distance from the block's first edge / H").over(Span(0.0, length));
    let mut panel = Panel::chart("Thickness of green / H", x, y);
    panel.line("curve", snapshot.profile.clone(), Pen::new(Ink::Series(0), 1.6)).named("grown");
    if let Some(needle) = grown::optimum(scene, snapshot) {
        let cuts = needle.profile().iter().filter(|cut| (1e-9..length).contains(&cut.section.x));
        let points = cuts.map(|cut| Vec2::new(cut.section.x, cut.section.share())).collect();
        panel.line("optimiser", points, Pen::dashed(Ink::Highlight, 1.5)).named(OPTIMISER);
    }
    (
        panel,
        "How thick the green layer is along its length, in the grown needle and in the optimiser's.",
    )
}
