//! The needle against the volume fraction.

use super::chart;
use super::chart::{Quantity, THETA};
use super::scene::Scene;
use crate::figure::description::axis::Axis;
use crate::figure::description::mark::Pen;
use crate::figure::description::palette::Ink;
use crate::figure::description::panel::Figure;
use crate::model::{Needle, Unit, Vec2};
use crate::solve::Solution;

pub(super) fn figure(scene: &Scene<'_>) -> Figure {
    let panel = |quantity: Quantity| {
        let mut panel = quantity.against(Axis::linear(THETA));
        let plot = |point: &Solution| Vec2::new(point.parameters.theta, (quantity.of)(point));
        chart::error_bars(&mut panel, scene.chain(0), &plot, quantity.error);
        chart::series(
            &mut panel,
            Some("computed"),
            Pen::new(Ink::Series(0), 1.3),
            scene.chain(0),
            &plot,
        );
        chart::marker(&mut panel, scene.current().map(plot));
        chart::finish(&mut panel, scene, &|case| Some(case.theta));
        panel
    };
    let length = scene.length().map(|length| match scene.parameters.needle {
        Needle::Paper => Quantity { name: "Length Lⁿ", ..length },
        _ => Quantity { name: "Taper length", ..length },
    });
    let place = match scene.parameters.needle {
        Needle::Blunt => None,
        Needle::Paper => Some(scene.in_periods("Tip above centre line, (θ/2 − Δ)", |point| {
            point.parameters.theta / 2.0 - point.shape.tip_offset
        })),
        Needle::Forked => {
            Some(scene.in_periods("Tip gap", |point| point.measures.tip_gap.unwrap_or(f64::NAN)))
        }
        _ => Some(scene.in_periods("Halfway", |point| point.measures.halfway.unwrap_or(f64::NAN))),
    };
    let energy = Quantity { name: "Energy E", ..scene.energy() };
    let bending = Quantity {
        name: "Bending at the tip",
        unit: Unit::plain("°"),
        of: |s| s.bending_degrees,
        error: |_| None,
    };
    let quantities = [length, Some(energy), place, Some(bending)].into_iter().flatten();
    scene.two_columns(quantities.map(panel).collect(), true)
}
