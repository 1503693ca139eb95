//! The curves along a path that the user drags through stress and temperature.

use base::notation::format;
use figure::{Drag, Figure, Freedom, Ink, Panel, Pen, Vec2};
use physics::alloy::{Law, Response, TestPoint};

use super::common::{
    self, Axes, Drawn, add_curve, on_diagram, strain_by_temperature, stress_by_strain,
};
use crate::subject::alloy::load_limits::MAX_PATH_POINTS;
use crate::subject::alloy::loading::trials::curve_caveats;
use crate::subject::alloy::loading::{FittedLaw, Trials, tables};
use crate::subject::alloy::views::common::mark_current;
use crate::subject::{Change, Control, Scene, View};

pub(crate) const VIEW: View = View {
    name: "path",
    title: "Loops along your own path",
    search_words: "stress strain actuator",
    thumbnail: "panels = 1",
    summary: "A path through stress and temperature, and the strain along it",
    sentence: |_| "Drag the red point through the diagram, and the curves follow its path. Martensite forms from Ms to Mf, and goes from As to Af.",
    controls: &[
        Control::LOAD_PATH,
        Control::ALLOY,
        Control::DIRECTION,
        Control::LOADING,
        Control::MEASURED,
    ],
    details: |scene| common::details(scene, draw),
    draw: |scene| common::with_law(scene, draw),
    tables: &[tables::PATH],
    ..common::VIEW
};

fn draw(scene: &Scene<'_>, fitted: &FittedLaw, trials: &Trials<'_>) -> Drawn {
    let curve = trials.law.follow(&trials.path());
    let axes = Axes::new(trials, trials.path());
    let last = curve.last().expect("a path has a point");
    let title = format!("At the end: {} martensite", format::percent(last.martensite));
    let mut diagram = axes.diagram(title, trials, extend_path(fitted.law), on_diagram(last.at));
    // The handle stays on top.
    let handle = diagram.layers.pop();
    let points = curve.iter().map(|point| on_diagram(point.at)).collect();
    add_curve(&mut diagram, points, Pen::new(Ink::Highlight, 1.4));
    diagram.layers.extend(handle);
    let traced = |mut panel: Panel, place: fn(&Response) -> Vec2| {
        add_curve(&mut panel, curve.iter().map(place).collect(), Pen::new(Ink::Text, 1.4));
        mark_current(&mut panel, Some(place(last)));
        panel
    };
    let tensile = traced(axes.tensile("Stress against strain".to_owned()), stress_by_strain);
    let thermal =
        traced(axes.thermal("Strain against temperature".to_owned()), strain_by_temperature);
    let figure = if scene.format.is_narrow {
        Figure::stack(vec![Panel { aspect: 0.8, ..diagram }, tensile, thermal])
    } else {
        Figure::side_by_side([
            (1.3, vec![Panel { aspect: 0.9, ..diagram }]),
            (1.0, vec![tensile, thermal]),
        ])
    };
    let mut caveats = curve_caveats(fitted, &curve);
    if scene.format.is_on_screen && trials.options.path.0.len() == MAX_PATH_POINTS {
        let full = "The path has as many points as it can hold. Clear it to draw another.";
        caveats.doubts.insert(0, full.to_owned());
    }
    (figure, caveats)
}

fn extend_path(law: Law) -> Drag {
    Control::LOAD_PATH.drag(Freedom::WholePanel, move |motion| {
        Change::options(move |options| {
            let options = &mut options.alloy.load;
            let trials = Trials { law: &law, options };
            if let Some(path) =
                trials.extended(trials.snapped(TestPoint::new(motion.to.x, motion.to.y)))
            {
                options.path.0 = path;
            }
        })
    })
}
