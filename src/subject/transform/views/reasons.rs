//! Why the crystal transforms when it does.

use base::notation::format;
use figure::{Align, Axis, Ink, Panel, Pen, Rgba, Span, Symbol, Vec2, circle, shares};
use physics::transform::Specimen;

use crate::subject::EnergyGap;
use crate::subject::transform::Snapshot;

const LOSS: Ink = Ink::Fixed(Rgba([224, 32, 76, 50]));

/// Whether there is a chart of the reason for this specimen.
pub(crate) fn has_chart(specimen: Specimen) -> bool {
    matches!(specimen, Specimen::Bar | Specimen::Grain | Specimen::Polycrystal)
}

pub(super) fn chart(snapshot: &Snapshot) -> Option<Panel> {
    match snapshot.request.setup.specimen {
        Specimen::Bar => Some(energy_gap(snapshot)),
        specimen => has_chart(specimen).then(|| first_plate(snapshot)),
    }
}

fn energy_gap(snapshot: &Snapshot) -> Panel {
    let setup = &snapshot.request.setup;
    let now = snapshot.now;
    let gap = EnergyGap {
        temperature: now.temperature,
        work: setup.work_of_load(now.load),
        load: format!("a load of {}", format::fixed(now.load, 2)),
    };
    let coldest =
        if snapshot.curve.iter().all(|moment| moment.temperature >= 0.0) { -0.1 } else { -1.08 };
    let temperatures = Span(coldest, 1.08);
    let energies = Span(setup.martensite_excess(coldest) - 0.1, setup.martensite_excess(1.1));
    let x = Axis::linear("temperature").over(temperatures);
    gap.chart(x, Axis::linear("energy").over(energies), |temperature| {
        setup.martensite_excess(temperature)
    })
}

/// What a plate costs and gains, up to the width of the crystal.
fn first_plate(snapshot: &Snapshot) -> Panel {
    let plate = snapshot.request.setup.first_plate(snapshot.now.temperature);
    let [width, _] = snapshot.grid.size.map(|count| count as f64);
    let paying = plate.paying_length().filter(|&length| length < width);
    let title = match paying {
        Some(length) => {
            format!("A first plate pays off from a length of {}", format::fixed(length, 0))
        }
        None => "A first plate costs more than it gains".to_owned(),
    };
    let x = Axis::linear("the plate's length, in cells").over(Span(0.0, width));
    let top = 1.05 * plate.cost(width);
    let mut panel = Panel::chart(title, x, Axis::linear("energy").over(Span(-0.03 * top, top)));
    panel.about = "an estimate of what a first plate costs and gains";
    let gains =
        |end: f64| shares(60).map(move |share| Vec2::new(share * end, plate.gain(share * end)));
    let cost = |length: f64| Vec2::new(length, plate.cost(length));
    let end_of_loss = paying.unwrap_or(width);
    panel.fill("loss", gains(end_of_loss).chain([cost(end_of_loss)]).collect(), LOSS).named("loss");
    let costs = vec![Vec2::zeros(), cost(width)];
    panel.line("cost", costs, Pen::new(Ink::Series(1), 1.8)).named("cost of its boundaries");
    let within_frame = width.min(width * (top / plate.gain(width)).sqrt());
    panel
        .line("gain", gains(within_frame).collect(), Pen::new(Ink::Series(0), 1.8))
        .named("gain from cooling");
    // Plates at their lengths on the axis, in the room above the cost.
    for (length, height) in [(0.15 * width, 0.35), (0.3 * width, 0.58), (0.6 * width, 0.85)] {
        let half_axes = Vec2::new(length, top * (plate.thickness(length) / 40.0).min(0.25)) / 2.0;
        let centre = Vec2::new(length / 2.0, height * top);
        let outline: Vec<_> = circle(Vec2::zeros(), 1.0, 48)
            .map(|at| centre + at.component_mul(&half_axes))
            .collect();
        panel.fill("plates", outline.clone(), Ink::Series(0));
        panel.line("plates", outline, Pen::new(Ink::Series(1), 1.4));
    }
    panel.label("plates", Vec2::new(0.61 * width, 0.85 * top), "a plate", Align::Start, 0.0);
    if let Some(length) = paying {
        panel.points("crossing", vec![cost(length)], Ink::Text, Symbol::Dot);
        panel.label("crossing", cost(length), "pays off from here", Align::Start, -0.8);
    }
    panel
}
