//! The files of numbers that alloys give.

use base::notation::Choice;
use physics::alloy::{Alloy, Correspondence, HabitSolution, Mat3, Strains, Twin};
use serde::Serialize;
use serde_json::{Value, json};

use super::many;
use crate::subject::alloy::AlloyOptions;
use crate::subject::alloy::loading::slope_in_tension;
use crate::subject::alloy::words::{austenite_indices, martensite_indices};
use crate::subject::{
    Need, Scene, Table, Typed, WorkError, csv_bytes, escape_formula, json_bytes, json_warnings,
    ready,
};

pub(crate) const TWINS: Table = Table {
    name: "The twins as CSV",
    extension: "csv",
    needs: &[Need::Alloy],
    write: |scene| twins_csv(&scene.options.alloy, ready(scene.results.alloy())?),
};

pub(crate) const SOLUTIONS: Table = Table {
    name: "Every habit plane as CSV",
    extension: "csv",
    needs: &[Need::Alloy],
    write: |scene| solutions_csv(&scene.options.alloy, ready(scene.results.alloy())?),
};

pub(crate) const TWINS_JSON: Table = Table {
    name: "The whole geometry as JSON",
    extension: "json",
    needs: &[Need::Alloy],
    write: |scene| json_bytes(twins_json(scene, ready(scene.results.alloy())?)?),
};

pub(crate) const MANY: Table = Table {
    name: "The table of alloys as CSV",
    extension: "csv",
    needs: &[Need::AlloyTable],
    write: |scene| many::csv(ready(scene.results.alloy_table())?),
};

pub(crate) const MANY_JSON: Table = Table {
    name: "The table of alloys as JSON",
    extension: "json",
    needs: &[Need::AlloyTable],
    write: |scene| many::json(ready(scene.results.alloy_table())?, &scene.options.doubts),
};

/// Which alloy, twin and habit plane a file is about. The lattice parameters are null if a stretch
/// was given in their place.
#[derive(Serialize)]
pub(crate) struct Identity {
    pub name: Option<String>,
    pub parent: Option<f64>,
    pub cell: Option<[f64; 6]>,
    pub chosen_twin: Option<u32>,
    pub chosen_habit: Option<usize>,
}

/// An [`Identity`] as columns of a CSV file.
#[derive(Serialize)]
pub(crate) struct IdentityColumns {
    pub alloy: Option<String>,
    pub parent: Option<String>,
    pub cell: String,
    chosen_twin: Option<u32>,
    chosen_habit: Option<usize>,
    pub warnings: String,
}

impl Identity {
    pub fn of(options: &AlloyOptions, alloy: &Alloy) -> Self {
        let has_parameters = options.lattice.stretch.is_none();
        let (parent, cell) = options.lattice.parameters();
        let chosen = options.twin(alloy);
        let fitting = chosen.filter(|(_, twin)| twin.fraction().is_some());
        Self {
            name: options.own_name(),
            parent: has_parameters.then_some(parent.length),
            cell: has_parameters.then_some(cell.values),
            chosen_twin: chosen.map(|(number, _)| number),
            chosen_habit: fitting.map(|(_, twin)| options.habit_index(twin) + 1),
        }
    }
}

impl IdentityColumns {
    pub fn of(options: &AlloyOptions, alloy: &Alloy) -> Self {
        let Identity { name, chosen_twin, chosen_habit, .. } = Identity::of(options, alloy);
        let (parent, cell) = options.lattice.parameters();
        let (parent, cell) = match options.lattice.stretch {
            None => (Some(parent.to_string()), cell.to_string()),
            stretch => (None, format!("U = {}", stretch.text())),
        };
        Self {
            alloy: name.map(|name| escape_formula(&name)),
            parent,
            cell,
            chosen_twin,
            chosen_habit,
            warnings: alloy.warnings().join(" "),
        }
    }
}

#[derive(Serialize)]
struct TraceAngles {
    habit_trace_degrees: Option<f64>,
    twin_trace_degrees: Option<f64>,
    twin_trace_in_austenite_degrees: Option<f64>,
}

#[derive(Serialize)]
struct SolutionObject {
    #[serde(flatten)]
    solution: HabitSolution,
    #[serde(flatten)]
    traces: Option<TraceAngles>,
}

/// A [`SolutionObject`] for CSV, since the csv crate cannot write a struct that has `flatten`.
#[derive(Serialize)]
struct SolutionRow<'a> {
    solution: HabitSolution,
    #[serde(skip_serializing_if = "Option::is_none")]
    traces: Option<TraceAngles>,
    identity: &'a IdentityColumns,
}

fn traces(options: &AlloyOptions, solution: &HabitSolution) -> Option<TraceAngles> {
    let traces = solution.traces(&options.surface?.0);
    Some(TraceAngles {
        habit_trace_degrees: traces.habit,
        twin_trace_degrees: traces.twin,
        twin_trace_in_austenite_degrees: traces.twin_in_austenite,
    })
}

fn solutions_json(options: &AlloyOptions, alloy: &Alloy) -> Vec<SolutionObject> {
    let object = |solution| SolutionObject { solution, traces: traces(options, &solution) };
    alloy.solutions().into_iter().map(object).collect()
}

fn solutions_csv(options: &AlloyOptions, alloy: &Alloy) -> Result<Vec<u8>, WorkError> {
    let solutions = alloy.solutions();
    if solutions.is_empty() {
        return Err(WorkError::bad_input(format!("{} has no habit plane", options.name())));
    }
    let identity = &IdentityColumns::of(options, alloy);
    let row = |solution| SolutionRow { solution, traces: traces(options, &solution), identity };
    csv_bytes(solutions.into_iter().map(row))
}

fn twin_json(alloy: &Alloy, index: usize, twin: &Twin) -> Value {
    let errors = alloy.uncertainty.as_ref().map(|known| known.twins[index]);
    let planes = twin.habit_planes().iter().map(|plane| {
        json!({
            "normal": plane.normal_family(),
            "shape_strain": plane.shape_strain(),
        })
    });
    json!({
        "type": twin.kind().word(),
        "shear": twin.shear(),
        "delta": twin.delta(),
        "plane": twin.plane(),
        "fraction": twin.fraction(),
        "habit_planes": planes.collect::<Value>(),
        "cofactor_conditions": twin.cofactor_conditions(),
        "fits_at_every_fraction": twin.fits_at_every_fraction(),
        "delta_error": errors.map(|errors| errors.delta),
        "fraction_error": errors.and_then(|errors| errors.fraction),
        "fit_is_uncertain": errors.map(|errors| errors.decides_fit),
    })
}

fn twins_json(scene: &Scene<'_>, alloy: &Alloy) -> Result<Value, WorkError> {
    let options = &scene.options.alloy;
    let (slope, doubts) = slope_in_tension(options, alloy).map_err(WorkError::bad_input)?;
    let columns = |matrix: Mat3| <[[f64; 3]; 3]>::from(matrix);
    let twins = alloy.twins().iter().enumerate().map(|(index, twin)| twin_json(alloy, index, twin));
    let rival = |rival: &Correspondence| {
        json!({
            "name": rival.name(),
            // Adding zero turns −0 into 0.
            "correspondence": columns(rival.edges.add_scalar(0.0)),
            "stretches": rival.stretches,
        })
    };
    let identity = Identity::of(options, alloy);
    Ok(json!({
        "stretches": alloy.stretches(),
        "variants": alloy.variant_count(),
        "habit_plane_count": alloy.habit_plane_count(),
        "stretch": columns(alloy.stretch),
        "correspondence": alloy.edges().map(columns),
        "warnings": json_warnings(scene, [alloy.warnings(), &doubts].concat()),
        "twins": twins.collect::<Value>(),
        "name": identity.name,
        "parent": identity.parent,
        "cell": identity.cell,
        "chosen_twin": identity.chosen_twin,
        "chosen_habit": identity.chosen_habit,
        "correspondence_name": alloy.correspondence.map(|found| found.name()),
        "rival_correspondences": alloy.rivals.iter().map(rival).collect::<Value>(),
        "lambda_2_error": alloy.uncertainty.as_ref().map(|known| known.middle_stretch),
        "variant_stretches": alloy.variant_stretches(),
        "solutions": solutions_json(options, alloy),
        "direction": <[f64; 3]>::from(options.load.direction.0),
        "strains": Strains::of(alloy, &options.load.direction.0),
        "slope_mpa_per_kelvin": slope,
    }))
}

fn twins_csv(options: &AlloyOptions, alloy: &Alloy) -> Result<Vec<u8>, WorkError> {
    #[derive(Serialize)]
    struct Row {
        twin: usize,
        r#type: &'static str,
        shear: f64,
        delta: f64,
        fraction: Option<f64>,
        plane: String,
        direction: String,
        martensite_plane: Option<String>,
        martensite_direction: Option<String>,
        habit_normal_1: Option<String>,
        habit_normal_2: Option<String>,
        shape_strain: Option<f64>,
        fits_at_every_fraction: bool,
        delta_error: Option<f64>,
        fraction_error: Option<f64>,
    }
    let identity = &IdentityColumns::of(options, alloy);
    let ascii = |indices: [String; 2]| indices.map(|text| text.replace('−', "-"));
    csv_bytes(alloy.twins().iter().enumerate().map(|(index, twin)| {
        let [plane, direction] = ascii(austenite_indices(twin));
        let [martensite_plane, martensite_direction] =
            martensite_indices(alloy, twin).map_or([None, None], |both| ascii(both).map(Some));
        let normal = |k: usize| {
            let plane = twin.habit_planes().get(k);
            plane.map(|plane| plane.normal_family().map(|part| format!("{part:.6}")).join(" "))
        };
        let errors = alloy.uncertainty.as_ref().map(|known| known.twins[index]);
        let row = Row {
            twin: index + 1,
            r#type: twin.kind().word(),
            shear: twin.shear(),
            delta: twin.delta(),
            fraction: twin.fraction(),
            plane,
            direction,
            martensite_plane,
            martensite_direction,
            habit_normal_1: normal(0),
            habit_normal_2: normal(1),
            shape_strain: twin.habit_planes().first().map(|plane| plane.shape_strain()),
            fits_at_every_fraction: twin.fits_at_every_fraction(),
            delta_error: errors.map(|errors| errors.delta),
            fraction_error: errors.and_then(|errors| errors.fraction),
        };
        (row, identity)
    }))
}
