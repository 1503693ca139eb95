//! The controls of the lattice parameters: a fine slider for each, and a fold in which to type them.

use base::notation::{Limits, format};
use egui::Ui;
use physics::alloy::{Alloy, Correspondence, CorrespondenceChoice, Edge, UnitCell, barred};

use crate::app::widgets::{Field, Slider, Spread, aside, fold, from_right, style};
use crate::app::{Document, Shared};
use crate::settings::keys;
use crate::subject::Control;
use crate::subject::alloy::lattice::{Moved, is_angle, name_of, reach_of, value_of, with_value};
use crate::subject::alloy::{Lattice, rival_in_words};

pub fn show(ui: &mut Ui, shared: &mut Shared) {
    let alloy = shared.results.alloy();
    let document = &mut shared.document;
    if document.options.alloy.lattice.stretch.is_none() {
        let found = alloy.and_then(|alloy| alloy.correspondence);
        let mut lattice = document.options.alloy.lattice;
        sliders(ui, &mut lattice, found.as_ref());
        if lattice != document.options.alloy.lattice {
            document.edit(|draft| draft.options.alloy.nudge(lattice));
        }
    }
    if !shared.is_in_lesson {
        fold(ui, "Type your own alloy", Control::CELL.tip(), |ui| typed(ui, document, alloy));
    }
}

fn typed(ui: &mut Ui, document: &mut Document, alloy: Option<&Alloy>) {
    let cell = "The lattice parameters of the martensite, in any usual crystallographic setting. You can paste the lines of a CIF file.";
    let fields = [
        Field::of(&keys::ALLOY_NAME),
        Field::of(&keys::PARENT),
        Field::new(&keys::CELL, "Cell", cell).prepared_by(|draft| {
            draft.options.alloy.lattice.correspondence = CorrespondenceChoice::LeastStrain;
        }),
        Field::of(&keys::STRETCH),
        Field::of(&keys::CORRESPONDENCE),
    ];
    for field in fields {
        field.wide(14.5).row(ui, document);
    }
    aside(ui, "Or open the CIF files of both phases.");
    let rivals = alloy.map_or(&[][..], |alloy| &alloy.rivals);
    if !rivals.is_empty() {
        aside(ui, "Other correspondences, from the least strain:");
    }
    for rival in rivals {
        let name = barred(&rival_in_words(rival));
        let button = egui::Button::new(egui::RichText::new(name).small()).wrap();
        if ui.add(button).on_hover_text("Take this correspondence.").clicked() {
            document.edit(|draft| {
                draft.options.alloy.lattice.correspondence =
                    CorrespondenceChoice::Edges(rival.edges);
            });
        }
    }
}

fn sliders(ui: &mut Ui, lattice: &mut Lattice, found: Option<&Correspondence>) {
    let before = lattice.parameters();
    let id = egui::Id::unique("lattice sliders");
    // The sliders are centred on the last values that came from elsewhere.
    let remembered: Option<[(Edge, UnitCell); 2]> = ui.data(|data| data.get_temp(id));
    let centres =
        remembered.filter(|[_, left]| *left == before).map_or(before, |[centres, _]| centres);
    let (_, centre_cell) = centres;
    let groups = centre_cell.free_groups();
    let mut now = before;
    for moved in [None].into_iter().chain(groups.iter().map(|group| Some(&group[..]))) {
        let misfit = |value| {
            let (parent, cell) = with_value(now, moved, value);
            found?.for_cell(parent.length, &cell).map(|found| found.stretches[1] - 1.0)
        };
        if let Some(value) =
            slider(ui, moved, value_of(now, moved), value_of(centres, moved), misfit)
        {
            now = with_value(now, moved, value);
            let (parent, cell) = now;
            lattice.parent = Some(parent);
            lattice.cell = Some(cell);
        }
    }
    ui.data_mut(|data| data.insert_temp(id, [centres, now]));
}

/// The slider of one lattice parameter. It catches where the `misfit` λ₂ − 1 is zero.
fn slider(
    ui: &mut Ui,
    moved: Moved<'_>,
    value: f64,
    centre: f64,
    misfit: impl Fn(f64) -> Option<f64>,
) -> Option<f64> {
    let name = name_of(moved);
    let reach = reach_of(moved, centre);
    let (unit, digits) = if is_angle(moved) { ("°", 4) } else { (" Å", 5) };
    let em = style::em(ui);
    let limits = Limits::new(centre - reach, centre + reach);
    ui.horizontal(|ui| {
        let left = ui.cursor().left();
        ui.label(&name);
        ui.add_space((left + 2.2 * em - ui.cursor().left()).max(0.0));
        let name = &format!("Lattice parameter {name}");
        let notch = zero_within(limits, misfit);
        let tip =
            "Changes the lattice. At a red mark the middle stretch λ₂ is 1, and the twins vanish.";
        let slider = Slider {
            name,
            tip,
            limits,
            spread: Spread::Smooth,
            width: ui.available_width() - 5.6 * em,
        };
        let moved = slider
            .show_with_notch(ui, value, notch)
            .map(|moved| if Some(moved) == notch { moved } else { format::rounded(moved, digits) });
        from_right(ui, |ui| ui.label(format::significant(moved.unwrap_or(value), digits) + unit));
        moved
    })
    .inner
}

/// A zero of `function`, to the twelve digits that a typed length keeps. The function is nearly
/// straight, so its chords find that in a few steps (the Illinois method).
fn zero_within(
    Limits { min, max, .. }: Limits,
    function: impl Fn(f64) -> Option<f64>,
) -> Option<f64> {
    let (mut older, mut at_older) = (min, function(min)?);
    let (mut newer, mut at_newer) = (max, function(max)?);
    // Where another edge has made λ₂ equal 1 already, this one may have no say in it.
    if at_older * at_newer > 0.0 || at_older.abs() < 1e-9 || at_newer.abs() < 1e-9 {
        return None;
    }
    for _ in 0..44 {
        if at_newer.abs() < 1e-14 {
            break;
        }
        let next = newer - at_newer * (newer - older) / (at_newer - at_older);
        let at_next = function(next)?;
        if at_next * at_newer < 0.0 {
            (older, at_older) = (newer, at_newer);
        } else {
            at_older /= 2.0;
        }
        (newer, at_newer) = (next, at_next);
    }
    Some(format::rounded(newer, 12))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_notch_is_found_beside_a_kink() {
        let kinked = |x: f64| Some((x * x - 2.0).min(0.01 * x));
        let zero = zero_within(Limits::new(1.0, 3.0), kinked);
        assert_eq!(zero, Some(format::rounded(2_f64.sqrt(), 12)));
        assert_eq!(zero_within(Limits::new(2.0, 3.0), kinked), None);
    }
}
