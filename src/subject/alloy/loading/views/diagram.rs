//! Stress against temperature: where martensite and austenite start and finish.

use figure::{Figure, Freedom};
use physics::alloy::TestPoint;

use super::common::{self, Axes, Drawn, on_diagram};
use crate::subject::alloy::loading::law::Chart;
use crate::subject::alloy::loading::words::slope_in_words;
use crate::subject::alloy::loading::{FittedLaw, Trials, tables};
use crate::subject::{Change, Control, Scene, View};

pub(crate) const VIEW: View = View {
    name: "diagram",
    title: "Stress against temperature",
    search_words: "stress clausius clapeyron transformation temperatures",
    summary: "The stresses and temperatures at which martensite starts (Ms) and finishes (Mf), and austenite starts (As) and finishes (Af)",
    sentence: |_| "Stress favours martensite, so it raises all four temperatures. Between the two fields, the phase depends on the way there. Drag the red point to set the tests of the view Loops.",
    controls: &[Control::ALLOY, Control::DIRECTION, Control::LOADING, Control::MEASURED],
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
    (Figure::stack(vec![panel]), fitted.caveats(Chart::Diagram, None))
}
