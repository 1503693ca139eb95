//! The files of numbers that fronts give. Programs depend on the names of the fields and on their
//! order, so new ones go at the end.

use base::notation::Choice;
use physics::alloy::Alloy;
use physics::fem::FrontSample;
use physics::solve::Front;
use serde_json::{Map, Value, json};

use super::pattern::lengths;
use super::sampled::SampledShape;
use super::words::{constants_in_words, front_warnings};
use crate::subject::alloy::tables::{Identity, IdentityColumns};
use crate::subject::{
    Need, Scene, Table, WorkError, csv_of_objects, fields, json_bytes, ready, vtu,
};

const NEEDS: &[Need] = &[Need::Alloy, Need::Front];
const SURVEY: &[Need] = &[Need::Alloy, Need::Front, Need::FrontSurvey];

pub(crate) const JSON: Table = Table {
    name: "The front as JSON",
    extension: "json",
    needs: NEEDS,
    write: |scene| {
        let (alloy, mut object) = (ready(scene.results.alloy())?, whole(scene)?);
        let warnings = [shared_warnings(scene, alloy), front_warnings(scene, true)].concat();
        object.extend(fields(
            json!({ "alloy": Identity::of(&scene.options.alloy, alloy), "warnings": warnings }),
        ));
        json_bytes(scene, object.into())
    },
};

pub(crate) const CSV: Table = Table {
    name: "The front as CSV",
    extension: "csv",
    needs: NEEDS,
    write: |scene| csv(scene, [(whole(scene)?, front_warnings(scene, true))]),
};

pub(crate) const MESH: Table = Table {
    name: "The front's mesh as VTU",
    extension: "vtu",
    needs: &[Need::Alloy, Need::Front, Need::FrontShape],
    write: |scene| {
        let chosen = ready(scene.results.front.chosen.as_ref())?;
        let why = || {
            WorkError::bad_input(
                format!("there is no mesh to write. {}", chosen.front.warnings().join(" "))
                    .trim_end_matches('.'),
            )
        };
        Ok(mesh(chosen.shape.as_ref().ok_or_else(why)?))
    },
};

pub(crate) const SPACING: Table = Table {
    name: "The spacing against the length as CSV",
    extension: "csv",
    needs: NEEDS,
    write: |scene| {
        let front = ready(scene.results.front.front())?;
        let row = |length| {
            let mut options = scene.options.clone();
            options.alloy.front.layer_length = length;
            let scene = Scene { options: &options, ..*scene };
            (joined([spacing(&scene, front), constants(&scene)]), front_warnings(&scene, true))
        };
        csv(scene, lengths().map(row))
    },
};

pub(crate) const PLANES: Table = Table {
    name: "The front of each habit plane as CSV",
    extension: "csv",
    needs: SURVEY,
    write: |scene| {
        let rows = ready(scene.results.front.planes.as_ref())?.iter().map(|(name, front)| {
            let name = json!({ "twin": name.twin, "type": name.kind.word(), "habit": name.habit });
            (joined([name, numbers(front), constants(scene)]), front.warnings())
        });
        csv(scene, rows)
    },
};

pub(crate) const CURVE: Table = Table {
    name: "Γ against λ₂ as CSV",
    extension: "csv",
    needs: SURVEY,
    write: |scene| {
        let curve = ready(scene.results.front.curve.as_ref())?;
        let rows = curve.points.iter().map(|(point, front)| {
            let place = json!({ "lambda_2": point.middle_stretch, "varied": curve.parameter, "value": point.value });
            (joined([place, numbers(front), constants(scene)]), front.warnings())
        });
        csv(scene, rows)
    },
};

type Row = Map<String, Value>;

fn joined<const N: usize>(objects: [Value; N]) -> Row {
    objects.into_iter().flat_map(fields).collect()
}

fn whole(scene: &Scene<'_>) -> Result<Row, WorkError> {
    let front = ready(scene.results.front.front())?;
    let effort = json!({ "unknowns": front.unknowns, "seconds": front.seconds });
    Ok(joined([numbers(front), spacing(scene, front), effort, constants(scene)]))
}

fn numbers(front: &Front) -> Value {
    json!({
        "status": front.status.word(),
        "fraction": front.fraction,
        "angle_degrees": front.angle_degrees,
        "flat_energy": front.flat_energy,
        "flat_energy_error": front.flat_energy_error,
        "energy": front.energy,
        "energy_error": front.energy_error,
        "opening": front.opening,
        "tooth": front.tooth,
        "branching_stiffness": front.branching_stiffness,
    })
}

fn spacing(scene: &Scene<'_>, front: &Front) -> Value {
    let (units, length) = (&scene.options.units, scene.options.alloy.front.layer_length);
    let law = front.law(units.or_examples().1, length);
    let (best, plain) = law.map(|law| (law.best(), law.with_generations(0))).unzip();
    json!({
        "layer_length_nm": length,
        "period_nm": best.as_ref().map(|best| best.period_nm),
        "generations": best.as_ref().map(|best| best.generations()),
        "energy_per_area": best.as_ref().map(|best| best.energy_per_area),
        "finest_period_nm": best.as_ref().map(|best| best.finest_period_nm()),
        "unbranched_period_nm": plain.as_ref().map(|plain| plain.period_nm),
        "unbranched_energy_per_area": plain.as_ref().map(|plain| plain.energy_per_area),
        "twin_energy_mj_per_m2": units.or_examples().1,
        "twin_energy_is_example": units.twin_energy.is_none(),
    })
}

fn constants(scene: &Scene<'_>) -> Value {
    let material = scene.options.alloy.material();
    json!({
        "level": scene.parameters.level,
        "c11": material.c11,
        "c12": material.c12,
        "c44": material.c44,
        "constants": constants_in_words(scene),
    })
}

/// Those that hold for every front of the alloy.
fn shared_warnings(scene: &Scene<'_>, alloy: &Alloy) -> Vec<String> {
    alloy.warnings().iter().cloned().chain(scene.options.alloy.example_warning()).collect()
}

/// Each row ends in the alloy's name and numbers, and in its own warnings after the alloy's.
fn csv(
    scene: &Scene<'_>,
    rows: impl IntoIterator<Item = (Row, Vec<String>)>,
) -> Result<Vec<u8>, WorkError> {
    let alloy = ready(scene.results.alloy())?;
    let identity = fields(IdentityColumns::of(&scene.options.alloy, alloy));
    let mut rows = rows.into_iter().peekable();
    if rows.peek().is_none() {
        return Err(WorkError::bad_input(
            "there is no front to list, since the alloy or its twin has no habit plane",
        ));
    }
    csv_of_objects(rows.map(|(mut row, warnings)| {
        row.extend(identity.clone());
        row["warnings"] = [shared_warnings(scene, alloy), warnings].concat().join(" ").into();
        row
    }))
}

/// Austenite is phase 0, the minor variant 1 and the major one 2.
fn mesh(shape: &SampledShape) -> Vec<u8> {
    let facets = shape.field().facets();
    let samples = || facets.cells.iter().map(|facet| &facet.centre);
    let of = |name, value: fn(&FrontSample) -> f64| vtu::field(name, samples().map(value));
    let phases = samples().map(|sample| (sample.phase.index() as i32 + 1) % 3);
    let fields = [
        vtu::array("phase", "Int32", 1, phases.map(i32::to_le_bytes)),
        vtu::field("energy_density", facets.cells.iter().map(|facet| facet.energy_density)),
        of("rotation_degrees", |sample| sample.rotation.to_degrees()),
        of("von_mises_stress", |sample| sample.stress),
    ];
    let cells: Vec<_> = facets.cells.iter().map(|facet| &facet.corners[..]).collect();
    vtu::file(&facets.points, &cells, ("phase", &fields), None)
}
