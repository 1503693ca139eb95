//! The controls that choose an alloy, and its variant, twin and habit plane.

use base::notation::{Choice, format};
use egui::Ui;
use physics::alloy::{AlloyPreset, LIBRARY, LIBRARY_CREDIT, UnitCell};

use crate::app::widgets::{Field, aside, button, drop_down, entry, field, fold, is_in_drag, style};
use crate::app::{Action, Document, Shared};
use crate::settings::keys;
use crate::subject::alloy::Lattice;
use crate::subject::alloy::views::cells;
use crate::subject::alloy::views::trial_plane::{self, TrialPlane};
use crate::subject::{Control, Subject, Travel};

pub fn preset(ui: &mut Ui, document: &mut Document) {
    ui.horizontal_wrapped(|ui| {
        ui.spacing_mut().item_spacing.x = 3.0;
        for preset in AlloyPreset::all() {
            let is_chosen = document.options.alloy.lattice == Lattice::of(preset);
            // The rest of a name, such as “10M”, would cost another row of buttons.
            let name = preset.record().name.split(' ').next().unwrap_or_default();
            let button =
                egui::Button::new(name).selected(is_chosen).wrap_mode(egui::TextWrapMode::Extend);
            if ui.add(button).on_hover_text(&preset.lattice().source).clicked() {
                document.edit(|draft| draft.options.alloy.choose(Lattice::of(preset), ""));
            }
        }
        drop_down(ui, ("More", "Search the library of measured alloys."), |ui| {
            if let Some(preset) = library(ui, document) {
                document.edit(|draft| draft.options.alloy.choose(Lattice::of(preset), ""));
            }
        });
    });
}

/// A search of the measured alloys. Returns the one that was chosen.
pub fn library(ui: &mut Ui, document: &Document) -> Option<AlloyPreset> {
    let id = egui::Id::unique("library search");
    let mut query: String = ui.data(|data| data.get_temp(id)).unwrap_or_default();
    ui.set_width(style::dialog_width(ui, 21.0));
    let field = egui::TextEdit::singleline(&mut query)
        .hint_text("Composition, such as Ni Ti Hf20")
        .char_limit(60)
        .desired_width(f32::INFINITY);
    ui.add(field).accessible_name("Search by composition");
    let found = AlloyPreset::search(&query);
    let credit =
        format!("{} of {} measured alloys, from {LIBRARY_CREDIT}", found.len(), LIBRARY.rows.len());
    ui.vertical(|ui| ui.add(egui::Label::new(egui::RichText::new(credit).small().weak()).wrap()));
    let mut chosen = None;
    for preset in found {
        let lattice = preset.lattice();
        let is_chosen = document.options.alloy.lattice == Lattice::of(preset);
        let tip = format!(
            "a₀ = {} Å, {}. {}",
            lattice.parent,
            UnitCell::exact(lattice.cell).in_words().join(", "),
            lattice.source
        );
        if entry(ui, (&preset.name_with_row(), &tip), is_chosen) {
            chosen = Some(preset);
        }
    }
    ui.data_mut(|data| data.insert_temp(id, query));
    chosen
}

pub fn variant(ui: &mut Ui, shared: &mut Shared) {
    let count = shared.results.alloy().map_or(1, |alloy| alloy.variant_count());
    let field = Field::of(&keys::VARIANT);
    field.travel(Travel::Whole(count as u32)).show(ui, &mut shared.document);
}

pub fn twin(ui: &mut Ui, shared: &mut Shared) {
    let Some(alloy) = shared.results.alloy() else { return };
    let names: Vec<_> = alloy
        .twins()
        .iter()
        .zip(1..)
        .map(|(twin, number): (_, u32)| {
            let lack = if twin.fraction().is_some() { "" } else { ", no fit" };
            let kind = twin.kind().label();
            let delta = format::fixed(twin.delta(), 3);
            (number, format!("Twin {number}: {kind}, δ = {delta}{lack}"))
        })
        .collect();
    let current = shared.document.options.alloy.twin(alloy).map_or("", |(number, _)| {
        let (_, name) = &names[number as usize - 1];
        name
    });
    let about = (Control::TWIN.label(), Control::TWIN.tip());
    let offered = names.iter().map(|(number, name)| (*number, name.as_str()));
    let Some(chosen) = field::list(ui, about, current, ui.available_width(), offered) else {
        return;
    };
    let twin = &alloy.twins()[chosen as usize - 1];
    match shared.document.options.alloy.refusal_of_twin(chosen, twin) {
        Some(why) if shared.document.view.subject() == Subject::Needle => {
            shared.notices.tell(format::sentence(why));
        }
        _ => {
            shared.document.edit(|draft| draft.options.alloy.choose_twin(chosen));
        }
    }
}

pub fn habit(ui: &mut Ui, Shared { document, results, .. }: &mut Shared) {
    let twin = results.alloy().and_then(|alloy| document.options.alloy.twin(alloy));
    let count = twin.map_or(0, |(_, twin)| twin.habit_planes().len());
    ui.horizontal(|ui| {
        ui.label(Control::HABIT.label()).on_hover_text(Control::HABIT.tip());
        ui.spacing_mut().item_spacing.x = 3.0;
        for number in [1, 2] {
            let is_chosen =
                usize::from(document.options.alloy.habit).min(count) == usize::from(number);
            let button = ui.add_enabled(
                usize::from(number) <= count,
                egui::Button::new(number.to_string()).selected(is_chosen),
            );
            if button
                .accessible_name(format!("Habit plane {number}"))
                .on_hover_text(Control::HABIT.tip())
                .clicked()
            {
                document.edit(|draft| draft.options.alloy.habit = number);
            }
        }
    });
}

pub fn solution(ui: &mut Ui, Shared { document, results, .. }: &mut Shared) {
    let count = results.alloy().map_or(0, |alloy| document.options.alloy.solutions(alloy).len());
    let field = Field::of(&keys::SOLUTION);
    ui.add_enabled_ui(count > 1, |ui| {
        field.travel(Travel::Whole(count.max(2) as u32)).show(ui, document);
    });
}

pub fn plate_theta(ui: &mut Ui, shared: &mut Shared) {
    const CATCH: f64 = 0.012;
    let alloy = shared.results.alloy();
    let options = shared.document.options.alloy.clone();
    let twin = alloy.and_then(|alloy| options.twin(alloy)).map(|(_, twin)| twin);
    let field = Field::of(&keys::PLATE_THETA);
    let field = field.automatic(twin.map_or(0.5, |twin| options.plate_theta(twin)));
    field.show(ui, &mut shared.document);
    // The slider catches at the share that fits, which no hand could hit, and then follows it.
    if let Some(theta) = shared.document.options.alloy.plate_theta
        && let Some(fitting) = twin.and_then(|twin| twin.fraction())
        && is_in_drag(ui)
        && options.plate_theta != Some(theta)
        && (theta - fitting).abs() < CATCH
    {
        shared.document.edit(|draft| draft.options.alloy.plate_theta = None);
    }
}

pub fn plane_angle(ui: &mut Ui, shared: &mut Shared) {
    let options = shared.document.options.alloy.clone();
    let Some((_, twin)) = shared.results.alloy().and_then(|alloy| options.twin(alloy)) else {
        return;
    };
    let best = TrialPlane::new(&options, twin).best_angle();
    Field::of(&keys::PLANE_ANGLE).automatic(best).show(ui, &mut shared.document);
    let moved = shared
        .document
        .options
        .alloy
        .plane_angle
        .filter(|&angle| options.plane_angle != Some(angle));
    if is_in_drag(ui) && moved.is_some_and(|angle| (angle - best).abs() < trial_plane::CATCH) {
        shared.document.edit(|draft| draft.options.alloy.plane_angle = None);
    }
}

pub fn solids(ui: &mut Ui, Shared { document, results, .. }: &mut Shared) {
    fold(ui, Control::SOLIDS.label(), Control::SOLIDS.tip(), |ui| {
        let tip = "The structure of the austenite. Auto guesses it from the size of the cube.";
        if let Some(atoms) = field::buttons(ui, "", tip, document.options.alloy.atoms) {
            document.edit(|draft| draft.options.alloy.atoms = atoms);
        }
        let usual = results
            .alloy()
            .map_or(1.0, |alloy| cells::exaggeration(&document.options.alloy, alloy));
        let field = Field::of(&keys::EXAGGERATION);
        field.automatic(usual).show(ui, document);
    });
}

pub fn table(ui: &mut Ui, shared: &mut Shared) {
    let path = shared.document.options.alloy.table.clone();
    let name = path.as_ref().and_then(|path| path.file_name()).map(|name| name.to_string_lossy());
    aside(ui, format!("The points are from {}.", name.unwrap_or(LIBRARY_CREDIT.into())));
    ui.horizontal_wrapped(|ui| {
        let tip = "A CSV, XLSX or ODS file with the columns a0, a, b, c, beta and hysteresis.";
        if button(ui, "Open your table…", tip) {
            shared.actions.push(Action::Open);
        }
        if path.is_some() && button(ui, "Library", "Show the library's alloys again.") {
            shared.document.edit(|draft| draft.options.alloy.table = None);
        }
    });
    if path.is_some() {
        Field::of(&keys::COLUMNS).row(ui, &mut shared.document);
        let tip = "It serves the rows that give a latent heat per mass and no density.";
        Field::new(&keys::DENSITY, "Density / g/cm³", tip).row(ui, &mut shared.document);
        if let Some(table) = shared.results.alloy_table() {
            aside(ui, table.sheet.column_sentences().join("\n"));
        }
    }
}
