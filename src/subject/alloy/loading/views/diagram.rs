//! Stress against temperature: where martensite and austenite start and finish.

use base::notation::format;
use figure::{Axis, Figure, Freedom, Ink, Panel, Pen, Span, Vec2};
use physics::alloy::{Temperatures, TestPoint, slope};

use super::common::{self, Axes, Drawn, on_diagram};
use crate::subject::alloy::loading::law::Chart;
use crate::subject::alloy::loading::words::slope_in_words;
use crate::subject::alloy::loading::{FittedLaw, Trials, tables};
use crate::subject::{Change, Control, EnergyGap, Scene, View};

pub(crate) const VIEW: View = View {
    name: "diagram",
    title: "Stress against temperature",
    search_words: "stress clausius clapeyron transformation temperatures",
    summary: "The stresses and temperatures at which martensite starts (Ms) and finishes (Mf), and austenite starts (As) and finishes (Af)",
    sentence: |_| "Stress favours martensite, so it raises all four temperatures. Between the two fields, the phase depends on the way there. Drag the red point to set the tests of the view Loops.",
    controls: &[Control::ALLOY, Control::DIRECTION, Control::LOADING, Control::MEASURED],
    tools: &[Control::WHY],
    details: |scene| common::details(scene, draw),
    draw: |scene| common::with_law(scene, draw),
    also_uses: &["test-temperature", "test-stress"],
    tables: &[tables::LINES],
    ..common::VIEW
};

fn draw(scene: &Scene<'_>, fitted: &FittedLaw, trials: &Trials<'_>) -> Drawn {
    let title = format!("Clausius–Clapeyron slope: {}", slope_in_words(fitted));
    let point = trials.point();
    let axes = Axes::new(trials, [point]);
    let law = fitted.law;
    let drag = Control::TEST_TEMPERATURE.drag(Freedom::WholePanel, move |motion| {
        Change::options(move |options| {
            let options = &mut options.alloy.load;
            let point =
                Trials { law: &law, options }.snapped(TestPoint::new(motion.to.x, motion.to.y));
            options.temperature = Some(point.temperature);
            options.stress = Some(point.stress);
        })
    });
    let mut panel = axes.diagram(title, trials, drag, on_diagram(point));
    panel.aspect = if scene.format.is_narrow { 0.85 } else { 0.5 };
    let reason = if scene.shows_why() { reason(trials, &axes) } else { None };
    let figure = match reason {
        None => Figure::stack(vec![panel]),
        Some(reason) if scene.format.is_narrow => Figure::stack(vec![panel, reason]),
        Some(reason) => Figure::side_by_side(
            [panel, reason].map(|panel| (1.0, vec![Panel { aspect: 0.9, ..panel }])),
        ),
    };
    (figure, fitted.caveats(Chart::Diagram, None))
}

/// The energies of the two phases, and the work that starts martensite at the test's temperature.
/// It is `None` if the load favours no martensite.
fn reason(trials: &Trials<'_>, axes: &Axes) -> Option<Panel> {
    let law = trials.law;
    let Temperatures { ms, af, .. } = law.temperatures;
    let entropy = law.strain * slope(law.kelvins_per_mpa)?;
    let excess = |temperature: f64| entropy * (temperature - ms.midpoint(af));
    let temperature = trials.point().temperature;
    let stress = law.stress_to_shift(ms, temperature);
    let load = format::quantity(stress, "MPa");
    let gap = EnergyGap { temperature, work: stress * law.strain, load };
    let across = axes.temperature.span;
    let energies = Span(excess(across.0), excess(across.1));
    let y = Axis::linear("energy / MJ/m³").over(energies);
    let mut panel = gap.chart(axes.temperature.clone(), y, excess);
    let start = [across.0, across.1].map(|end| Vec2::new(end, excess(ms)));
    panel
        .line("start", start.to_vec(), Pen::dashed(Ink::Series(0), 1.2))
        .named("a first plate pays off");
    Some(panel)
}
