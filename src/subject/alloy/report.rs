//! The whole geometry of an alloy, for a person at a terminal.

use base::notation::format;
use physics::alloy::{
    Alloy, AlloyError, AlloyPreset, HabitSolution, Indices, LIBRARY, LIBRARY_CREDIT, UnitCell,
    Vec3, direction_indices, reference_line,
};

use super::loading::{slope_in_tension, strain_readings};
use super::words::{Rows, headed};
use super::{AlloyOptions, alloy_readings, correspondence_in_words, rival_in_words, twin_tables};

pub(crate) fn report(options: &AlloyOptions, alloy: &Alloy) -> Result<String, AlloyError> {
    let (readings, meaning) = alloy_readings(alloy, None);
    let mut head =
        vec![("Alloy", options.name()), ("Lattice", options.lattice.in_words().join(", "))];
    head.extend(readings);
    head.extend(
        alloy.correspondence.map(|found| ("Correspondence", correspondence_in_words(&found))),
    );
    head.extend(alloy.rivals.iter().map(|rival| ("  its rival", rival_in_words(rival))));
    let head: String =
        head.into_iter().map(|(name, value)| format!("{name:<22}{value}\n")).collect();
    let mut sections = vec![format!("{}{meaning}\n", head.replace('\u{a0}', " "))];
    sections.extend(twin_tables(alloy).map(aligned));
    sections.push(section("The cofactor conditions. The first is λ₂ = 1.", cofactors(alloy)));
    if let Some(((_, solution), twin)) = options.solution(alloy).zip(options.twin_in_words(alloy)) {
        let title = "The habit planes of variant 1 and its twins, in the cube's axes.";
        sections.push(section(title, habit_planes(alloy)));
        let title = format!(
            "The orientation relationship of {twin} on its habit plane {}, which is {}.",
            solution.habit,
            vector(solution.m.into())
        );
        sections.push(section(&title, orientation(alloy, &solution)));
        sections.extend(options.surface.map(|surface| traces(alloy, solution.twin, surface)));
    }
    sections.push(under_load(options, alloy)?);
    Ok(sections.join("\n"))
}

fn under_load(options: &AlloyOptions, alloy: &Alloy) -> Result<String, AlloyError> {
    let (slope, doubts) = slope_in_tension(options, alloy)?;
    let mut rows = strain_readings(alloy, &options.load);
    rows.extend(slope.map(|slope| ("Slope in tension", format::quantity(slope, "MPa/K"))));
    let title =
        format!("The recoverable strain along {}.", direction_indices(&options.load.direction.0));
    let rows = rows.into_iter().map(|(name, value)| vec![name.to_owned(), value]);
    let mut text = section(&title, rows.collect());
    for doubt in doubts {
        text += &format!("{doubt}\n");
    }
    Ok(text)
}

/// The alloys of the library that a search has found.
pub(crate) fn library_report(found: &[AlloyPreset]) -> String {
    let rows = found.iter().map(|preset| {
        let record = preset.record();
        let lattice = preset.lattice();
        let reference = preset.library_row().map(|row| LIBRARY.rows[row].reference.clone());
        vec![
            record.id.clone(),
            record.name.clone(),
            lattice.parent.to_string(),
            UnitCell::exact(lattice.cell).to_string(),
            reference.unwrap_or_default(),
        ]
    });
    aligned(headed(&["--alloy", "composition", "a₀ / Å", "cell", "reference"], rows))
        + &format!("From {LIBRARY_CREDIT}.\n")
}

fn section(title: &str, rows: Rows) -> String {
    format!("{title}\n{}", aligned(rows))
}

fn aligned(rows: Rows) -> String {
    let width =
        |column: usize| rows.iter().map(|row| row[column].chars().count()).max().unwrap_or(0);
    let columns = rows.iter().map(Vec::len).max().unwrap_or(0);
    let widths: Vec<_> = (0..columns).map(|column| width(column) + 2).collect();
    let mut text = String::new();
    for row in &rows {
        let line: String =
            row.iter().zip(&widths).map(|(cell, &width)| format!("{cell:<width$}")).collect();
        text += line.trim_end();
        text.push('\n');
    }
    text
}

fn vector(vector: Vec3) -> String {
    format!("({})", vector.map(|part| format::fixed(part, 4)).as_slice().join(" "))
}

fn cofactors(alloy: &Alloy) -> Rows {
    let rows = (1..).zip(alloy.twins()).map(|(number, twin): (u32, _)| {
        let [second, third] = twin.cofactor_conditions().map(|value| format::fixed(value, 6));
        vec![number.to_string(), second, third]
    });
    headed(&["twin", "II, to be 0", "III, to be ≥ 0"], rows)
}

fn habit_planes(alloy: &Alloy) -> Rows {
    let rows = (1..).zip(alloy.twins()).flat_map(|(number, twin): (u32, _)| {
        (1..).zip(twin.habit_planes()).map(move |(habit, plane): (u32, _)| {
            vec![
                number.to_string(),
                habit.to_string(),
                vector(twin.n),
                vector(plane.m),
                vector(plane.b),
                format::fixed(plane.shape_strain(), 4),
            ]
        })
    });
    headed(&["twin", "habit", "twin plane n", "habit plane m", "shape strain b", "|b|"], rows)
}

fn orientation(alloy: &Alloy, solution: &HabitSolution) -> Rows {
    let rows = solution.parallels(alloy).into_iter().map(|parallel| {
        let mut row = vec![parallel.variant.to_string()];
        for pair in [parallel.plane, parallel.direction] {
            row.push(format!("{} ∥ {}", pair.austenite, pair.martensite));
            row.push(format!("{}°", format::fixed(pair.degrees, 2)));
        }
        row
    });
    let head = ["variant", "austenite ∥ martensite", "within", "austenite ∥ martensite", "within"];
    headed(&head, rows)
}

fn traces(alloy: &Alloy, twin: usize, surface: Indices) -> String {
    let rows = alloy.solutions_of(twin).into_iter().map(|solution| {
        let traces = solution.traces(&surface.0);
        let [i, j] = solution.variants;
        let [habit, twins] = [traces.habit, traces.twin].map(|angle| {
            angle.map_or("none".to_owned(), |angle| format!("{}°", format::fixed(angle, 1)))
        });
        let normal = vector(solution.m.into());
        vec![solution.habit.to_string(), format!("{i}, {j}"), normal, habit, twins]
    });
    let from = direction_indices(&reference_line(&surface.0));
    let title = format!(
        "The traces of twin {twin} on the surface ({surface}), anticlockwise from the projection of {from}."
    );
    let head = ["habit", "variants", "habit plane m", "its trace", "twins' trace"];
    section(&title, headed(&head, rows))
}
