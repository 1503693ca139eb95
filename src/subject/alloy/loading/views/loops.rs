//! Stress against strain at one temperature and at several, and strain against temperature.

use base::notation::format;
use figure::{Figure, Ink, Panel, Pen};
use physics::alloy::Response;

use super::common::{self, Axes, Drawn, add_curve, strain_by_temperature, stress_by_strain};
use crate::subject::alloy::loading::trials::curve_caveats;
use crate::subject::alloy::loading::words::celsius;
use crate::subject::alloy::loading::{FittedLaw, Trials, tables};
use crate::subject::{Control, Scene, View};

pub(crate) const VIEW: View = View {
    name: "loops",
    title: "Loops",
    search_words: "stress strain superelasticity hysteresis tensile test",
    thumbnail: "panels = 2",
    summary: "Stress against strain at one temperature and at several, and strain against temperature under a fixed stress",
    sentence: |_| "The warmer the alloy, the higher its plateau. Above Af the loop closes. Below Af some strain stays until the alloy is warmed.",
    controls: &[
        Control::TEST_TEMPERATURE,
        Control::TEST_STRESS,
        Control::LOOP_TEMPERATURES,
        Control::ALLOY,
        Control::DIRECTION,
        Control::LOADING,
        Control::MEASURED,
    ],
    details: |scene| common::details(scene, draw),
    draw: |scene| common::with_law(scene, draw),
    tables: &[tables::LOOPS],
    ..common::VIEW
};

fn draw(scene: &Scene<'_>, fitted: &FittedLaw, trials: &Trials<'_>) -> Drawn {
    let point = trials.point();
    let temperatures = trials.loop_temperatures();
    let own = trials.tensile_test(point.temperature);
    let thermal = trials.thermal_test();
    let others: Vec<_> =
        temperatures.iter().map(|&temperature| trials.tensile_test(temperature)).collect();
    let axes = |curve: &[Response]| Axes::new(trials, curve.iter().map(|point| point.at));

    let pen = Pen::new(Ink::Text, 1.6);
    let mut single = axes(&own).tensile(format!("At {}", celsius(point.temperature)));
    add_curve(&mut single, own.iter().map(stress_by_strain).collect(), pen);
    let mut several = axes(&others.concat()).tensile("At several temperatures".to_owned());
    // The series go blue, orange, green and purple. The warmest loop is the orange one.
    let inks = [0, 2, 3, 1].map(Ink::Series);
    for (index, (curve, &temperature)) in others.iter().zip(&temperatures).enumerate() {
        let is_warmest = index > 0 && index + 1 == others.len();
        let ink = if is_warmest { inks[3] } else { inks[index] };
        add_curve(&mut several, curve.iter().map(stress_by_strain).collect(), Pen::new(ink, 1.4))
            .named(celsius(temperature));
    }
    let mut cooled = axes(&thermal)
        .thermal(format!("Cooled and warmed under {} MPa", format::short(point.stress)));
    add_curve(&mut cooled, thermal.iter().map(strain_by_temperature).collect(), pen);

    let figure = if scene.format.is_narrow {
        Figure::stack(
            [single, several, cooled].map(|panel| Panel { aspect: 0.6, ..panel }).to_vec(),
        )
    } else {
        Figure::side_by_side([
            (1.0, vec![Panel { aspect: 1.1, ..single }]),
            (1.0, vec![several, cooled]),
        ])
    };
    (figure, curve_caveats(fitted, own.iter().chain(&thermal).chain(others.iter().flatten())))
}
