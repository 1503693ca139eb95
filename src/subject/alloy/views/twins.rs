//! The table of an alloy's twins.

use figure::{Axis, Figure, Mark, Panel, Span};
use physics::alloy::{Alloy, barred};

use super::common;
use crate::subject::alloy::twin_tables;
use crate::subject::{Control, Part, Scene, View};

pub(crate) const VIEW: View = View {
    name: "twins",
    title: "Twins",
    search_words: "table type i type ii compound shear crystallography",
    summary: "Each kind of twin between two variants of the martensite",
    sentence: |_| "Each row is one kind of twin. Only some can be stacked so that they fit austenite. Click a row to choose it.",
    controls: &[Control::ALLOY, Control::TWIN, Control::CELL],
    draw: |scene| common::with_alloy(scene, |alloy| figure(scene, alloy)),
    ..common::VIEW
};

fn figure(scene: &Scene<'_>, alloy: &Alloy) -> Option<Figure> {
    let (number, _) = scene.options.alloy.twin(alloy)?;
    let chosen = if scene.hides(Part::Markers) { None } else { Some(number as usize) };
    let panel = |(title, rows): (&str, Vec<Vec<String>>)| {
        // On screen a short table keeps the spacing of a long one.
        let places = rows.len().max(if scene.format.is_on_screen { 9 } else { 0 }) as f64;
        let chart =
            Panel::chart(title, Axis::bare(Span(0.0, 1.0)), Axis::bare(Span(0.5 - places, 0.5)));
        let mut panel = Panel {
            aspect: places as f32 * if scene.format.is_narrow { 0.05 } else { 0.028 },
            ..chart
        };
        let rows = rows.iter().map(|row| row.iter().map(|cell| barred(cell)).collect()).collect();
        panel.add("table", Mark::Table(rows, chosen));
        panel
    };
    let titles =
        ["Shear, and the fraction that fits austenite", "Twin plane and direction of shear"];
    Some(Figure::stack(titles.into_iter().zip(twin_tables(alloy)).map(panel).collect()))
}
