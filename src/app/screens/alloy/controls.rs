//! The controls of a real alloy.

use eframe::egui::{self, Ui};

use crate::alloy::{AlloyPreset, Edge, UnitCell};
use crate::app::widgets::{Field, Slider, Spread, Travel, field, from_right, style};
use crate::app::{Document, Shared};

use crate::notation::{Choice, Limits, format};
use crate::settings::keys;
use crate::subject::Control;
use crate::subject::alloy::Lattice;

/// A slider reaches this share of an edge to either side, or this many degrees.
const EDGE_REACH: f64 = 0.08;
const ANGLE_REACH: f64 = 8.0;

pub fn preset(ui: &mut Ui, document: &mut Document) {
    ui.horizontal_wrapped(|ui| {
        ui.spacing_mut().item_spacing.x = 3.0;
        for preset in AlloyPreset::all() {
            let button = egui::Button::new(&preset.record().name)
                .selected(document.options.alloy.lattice == Lattice::of(preset));
            if ui.add(button).on_hover_text(&preset.lattice().source).clicked() {
                document.edit(|draft| {
                    let options = &mut draft.options.alloy;
                    (options.lattice, options.twin, options.variant, options.plate_theta) =
                        (Lattice::of(preset), None, 1.0, None);
                });
            }
        }
    });
}

pub fn variant(ui: &mut Ui, shared: &mut Shared) {
    let count = shared.results.alloy().map_or(1, |alloy| alloy.variant_count());
    let field = Field::of(&keys::VARIANT, Control::Variant).large();
    field.slider(ui, &mut shared.document, Travel::Whole(count as u32));
}

pub fn twin(ui: &mut Ui, shared: &mut Shared) {
    let Some(alloy) = shared.results.alloy() else { return };
    let options = shared.document.options.alloy;
    let names = Vec::from_iter(alloy.twins().iter().zip(1..).map(|(twin, number): (_, u32)| {
        let lack = if twin.fraction().is_some() { "" } else { ", no fit" };
        let (kind, delta) = (twin.kind().label(), format::fixed(twin.delta(), 3));
        (number, format!("Twin {number}: {kind}, δ = {delta}{lack}"))
    }));
    let current = options.twin(alloy).map_or("", |(number, _)| &names[number as usize - 1].1);
    let about = (Control::Twin.label(), Control::Twin.tip());
    let offered = names.iter().map(|(number, name)| (*number, name.as_str()));
    if let Some(chosen) = field::list(ui, about, current, ui.available_width(), offered) {
        shared.document.edit(|draft| draft.options.alloy.choose_twin(chosen));
    }
}

pub fn plate_theta(ui: &mut Ui, shared: &mut Shared) {
    let (alloy, options) = (shared.results.alloy(), shared.document.options.alloy);
    let twin = alloy.and_then(|alloy| options.twin(alloy)).map(|(_, twin)| twin);
    let field = Field::of(&keys::PLATE_THETA, Control::PlateTheta).large().decimals(3);
    let field = field.automatic(twin.map_or(0.5, |twin| options.plate_theta(twin)));
    field.slider(ui, &mut shared.document, Travel::Even(0.005));
    // The slider catches at the share that fits, which no hand could hit, and then follows it.
    let theta = shared.document.options.alloy.plate_theta;
    // The slider sets its value once more in the frame in which it is let go.
    let is_dragged = ui.ctx().dragged_id().or(ui.ctx().drag_stopped_id()).is_some();
    let fitting = twin
        .and_then(|twin| twin.fraction())
        .filter(|_| is_dragged && theta != options.plate_theta);
    if theta.zip(fitting).is_some_and(|(theta, fitting)| (theta - fitting).abs() < 0.012) {
        shared.document.edit(|draft| draft.options.alloy.plate_theta = None);
    }
}

/// A fine slider for each lattice parameter, and a fold in which to type them.
pub fn cell(ui: &mut Ui, shared: &mut Shared) {
    if shared.document.options.alloy.lattice.stretch.is_none() {
        shared.document.edit(|draft| sliders(ui, &mut draft.options.alloy.lattice));
    }
    if shared.is_in_lesson {
        return;
    }
    let cell = "The lattice parameters of the martensite, in any usual crystallographic setting.";
    let stretch =
        "The transformation stretch tensor. You can give it in place of the lattice parameters.";
    let fields = [
        Field::new(&keys::PARENT, "Cube a₀", "The edge of the cubic austenite."),
        Field::new(&keys::CELL, "Cell", cell),
        Field::new(&keys::STRETCH, "Stretch U", stretch),
    ];
    let about = ("Type your own alloy", Control::Cell.tip());
    field::folded(ui, about, fields.map(|field| field.wide(14.5)), &mut shared.document);
}

fn sliders(ui: &mut Ui, lattice: &mut Lattice) {
    let (Edge(parent), UnitCell([a, b, c, alpha, beta, gamma])) = lattice.parameters();
    let (before, id) = ([parent, a, b, c, alpha, beta, gamma], egui::Id::unique("lattice sliders"));
    // The sliders are centred on the last values that came from elsewhere.
    let remembered: Option<[[f64; 7]; 2]> = ui.data(|data| data.get_temp(id));
    let centres =
        remembered.filter(|[_, left]| *left == before).map_or(before, |[centres, _]| centres);
    let mut values = before;
    for index in 0..7 {
        // Equal edges or angles move together, which keeps the cell's symmetry. Right angles stay.
        let group =
            [0..1, 1..4, 4..7].into_iter().find(|group| group.contains(&index)).unwrap_or_default();
        let linked = Vec::from_iter(group.filter(|&other| centres[other] == centres[index]));
        if linked[0] == index && (index < 4 || centres[index] != 90.0) {
            let name =
                Vec::from_iter(linked.iter().map(|&k| ["a₀", "a", "b", "c", "α", "β", "γ"][k]))
                    .join("=");
            let moved = slider(ui, &name, values[index], centres[index], index >= 4);
            linked.iter().for_each(|&k| values[k] = moved);
        }
    }
    if values != before {
        let [parent, cell @ ..] = values;
        (lattice.parent, lattice.cell) = (Some(Edge(parent)), Some(UnitCell(cell)));
    }
    ui.data_mut(|data| data.insert_temp(id, [centres, values]));
}

fn slider(ui: &mut Ui, name: &str, value: f64, centre: f64, is_angle: bool) -> f64 {
    let (reach, unit, digits) =
        if is_angle { (ANGLE_REACH, "°", 4) } else { (EDGE_REACH * centre, " Å", 5) };
    let (em, mut moved) = (style::em(ui), value);
    ui.horizontal(|ui| {
        let left = ui.cursor().left();
        ui.label(name);
        ui.add_space((left + 2.2 * em - ui.cursor().left()).max(0.0));
        let (name, tip) = (&format!("Lattice parameter {name}"), Control::Cell.tip());
        let (limits, width) =
            (Limits::new(centre - reach, centre + reach), ui.available_width() - 5.6 * em);
        let slider = Slider { name, tip, limits, spread: Spread::Smooth, width };
        moved = slider.show(ui, value).map_or(value, |moved| format::rounded(moved, digits));
        from_right(ui, |ui| ui.label(format::significant(moved, digits) + unit));
    });
    moved
}
