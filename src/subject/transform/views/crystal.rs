//! The crystal as it now is, with what holds it.

use std::sync::Arc;

use base::notation::format;
use figure::{
    ColourBar, ColourScale, Figure, Ink, Mark, Panel, Pen, Ramp, Repeat, Shading, Span,
    TexturedGrid, Vec2, shares,
};
use physics::transform::{Lag, Specimen};

use super::{grown, holder, plate};
use crate::subject::transform::{Snapshot, run_warnings, tables, words};
use crate::subject::{Colouring, Control, Need, Numbers, Scene, Subject, Topic, View};

pub(crate) const VIEW: View = View {
    name: "crystal",
    title: "The crystal",
    topic: Topic { subject: Subject::Transform, question: "Where do twins come from?" },
    summary: "A crystal that forms its own microstructure",
    sentence: words::sentence,
    controls: &[
        Control::TEMPERATURE,
        Control::LOAD,
        Control::GRIP,
        Control::SPECIMEN,
        Control::ALLOY,
        Control::TWIN,
        Control::HABIT,
        Control::DELTA,
        Control::THETA,
        Control::GRID,
    ],
    tools: &[Control::SHADING, Control::LATTICE],
    numbers: Numbers::Headlines,
    needs: &[Need::Crystal, Need::Comparison(grown::compared)],
    given: words::given,
    details: words::details,

    draw: figure,
    tables: &[tables::CURVE, tables::FIELDS, tables::LEGS],
    ..View::PLAIN
};

pub(crate) fn figure(scene: &Scene<'_>) -> Figure {
    let Some(snapshot) = &scene.results.transform.snapshot else {
        let notice = scene.results.transform.refusal.as_ref().map(format::sentence);
        let title = if notice.is_some() { "" } else { "Making the crystal…" };
        let blank = Panel::sketch(title, Span(0.0, 2.0), Span(0.0, 1.0));
        return Figure { notice, remark: words::remark(scene), ..Figure::stack(vec![blank]) };
    };
    let colour_bar = colour_bar(snapshot, scene.options.locks.colour);
    let paint = |panel: &mut Panel, repeat: Repeat| {
        let scale = colour_bar.as_ref().map(|bar| bar.scale);
        let grid = Mark::TexturedGrid(Arc::clone(&snapshot.grid), scale);
        panel.add("crystal", grid).repeated(repeat);
        if scene.options.needle.shows_lattice {
            let pen = Pen::new(Ink::OnFill, 0.5);
            panel.lines("lattice", grid_lines(&snapshot.grid), pen).repeated(repeat);
        }
        let phases =
            [(Ink::Green, "variant 1"), (Ink::Blue, "variant 2"), (Ink::Grey, "austenite")];
        let count = if snapshot.request.setup.specimen.takes_temperature() { 3 } else { 2 };
        for (ink, name) in phases.into_iter().take(count).filter(|_| colour_bar.is_none()) {
            panel.fill("crystal", Vec::new(), ink).named(name);
        }
    };
    let mut panel = match snapshot.request.setup.specimen {
        Specimen::Bar => holder::grips(title(snapshot), snapshot, paint),
        Specimen::Grain | Specimen::Polycrystal => holder::frame(title(snapshot), snapshot, paint),
        Specimen::Plate => plate::picture(title(snapshot), snapshot, paint),
        Specimen::Interface => grown::picture(scene, snapshot, paint),
    };
    if snapshot.now.step + 2000 < snapshot.request.step && snapshot.failure.is_none() {
        panel.title += ", still on its way…";
    }
    let is_plate = snapshot.request.setup.specimen == Specimen::Plate;
    let of_alloy =
        scene.results.alloy().filter(|_| is_plate).map_or(&[][..], |alloy| alloy.warnings());
    // On screen, the sentence above the picture says what is wrong with the plate.
    let of_plate = run_warnings(
        Lag::default(),
        snapshot.plate.filter(|_| !scene.format.is_on_screen),
        &snapshot.request.setup,
    );
    // On screen, the pinned runs' curves stand under the crystal.
    let of_pins = if scene.format.is_on_screen { words::pin_warnings(scene) } else { Vec::new() };
    let sentences =
        snapshot.failure.iter().chain(of_alloy).chain(&of_pins).map(String::as_str).chain(of_plate);
    let notice = Some(Vec::from_iter(sentences).join(" ")).filter(|notice| !notice.is_empty());
    Figure { colour_bar, notice, remark: words::remark(scene), ..Figure::stack(vec![panel]) }
}

/// Lines that were straight in the austenite, and made squares.
fn grid_lines(grid: &TexturedGrid) -> Vec<Vec<Vec2>> {
    const SQUARES_UP: f64 = 8.0;
    let size = Vec2::from(grid.size.map(|count| count as f64));
    let side = size.y / SQUARES_UP;
    let lines_along = |axis: usize| {
        let places = (0..(size[1 - axis] / side).ceil() as u32).map(move |k| f64::from(k) * side);
        places.map(move |across| {
            let point = |share: f64| {
                let mut cell = Vec2::repeat(across);
                cell[axis] = share * size[axis];
                grid.position(cell)
            };
            shares(160).map(point).collect()
        })
    };
    lines_along(0).chain(lines_along(1)).collect()
}

fn title(snapshot: &Snapshot) -> String {
    let temperature = format::fixed(snapshot.now.temperature, 2);
    let martensite = format::fixed(100.0 * snapshot.now.martensite, 0);
    format!("Temperature {temperature}: {martensite} % martensite")
}

fn colour_bar(snapshot: &Snapshot, locked: Option<Span>) -> Option<ColourBar> {
    let Shading::Field(_, values) = snapshot.grid.shading else { return None };
    let (title, ramp) = match snapshot.request.colouring {
        Colouring::Stress => ("stress, in model units", Ramp::Intensity),
        Colouring::Energy => ("elastic energy, in model units", Ramp::Intensity),
        Colouring::Rotation => ("lattice rotation / °", Ramp::Signed),
        Colouring::Variant | Colouring::Outline | Colouring::OutOfPlane => return None,
    };
    let Span(min, max) = locked.unwrap_or(values);
    Some(ColourBar { title: title.to_owned(), scale: ColourScale { ramp, min, max }, values })
}
