//! An alloy's twins, as JSON and as CSV.

use base::notation::Choice;
use physics::alloy::{Alloy, Correspondence, Mat3, Strains, Twin};
use serde::Serialize;
use serde_json::{Value, json};

use super::identity::{Identity, IdentityColumns};
use super::solutions;
use crate::subject::alloy::AlloyOptions;
use crate::subject::alloy::loading::slope_in_tension;
use crate::subject::alloy::words::{austenite_indices, martensite_indices};
use crate::subject::{Scene, WorkError, csv_bytes, json_warnings};

pub(super) fn json(scene: &Scene<'_>, alloy: &Alloy) -> Result<Value, WorkError> {
    let options = &scene.options.alloy;
    let (slope, doubts) = slope_in_tension(options, alloy).map_err(WorkError::bad_input)?;
    let columns = |matrix: Mat3| <[[f64; 3]; 3]>::from(matrix);
    let twin = |(index, twin): (usize, &Twin)| {
        let errors = alloy.uncertainty.as_ref().map(|known| known.twins[index]);
        let planes = twin
            .habit_planes()
            .iter()
            .map(|plane| json!({ "normal": plane.normal_family(), "shape_strain": plane.shape_strain() }));
        json!({
            "type": twin.kind().word(),
            "shear": twin.shear(),
            "delta": twin.delta(),
            "plane": twin.plane(),
            "fraction": twin.fraction(),
            "habit_planes": Value::from_iter(planes),
            "cofactor_conditions": twin.cofactor_conditions(),
            "fits_at_every_fraction": twin.fits_at_every_fraction(),
            "delta_error": errors.map(|errors| errors.delta),
            "fraction_error": errors.and_then(|errors| errors.fraction),
            "fit_is_uncertain": errors.map(|errors| errors.decides_fit),
        })
    };
    let rival = |rival: &Correspondence| json!({ "name": rival.name(), "correspondence": columns(rival.edges.add_scalar(0.0)), "stretches": rival.stretches });
    let identity = Identity::of(options, alloy);
    Ok(json!({
        "stretches": alloy.stretches(),
        "variants": alloy.variant_count(),
        "habit_plane_count": alloy.habit_plane_count(),
        "stretch": columns(alloy.stretch),
        "correspondence": alloy.edges().map(columns),
        "warnings": json_warnings(scene, [alloy.warnings(), &doubts].concat()),
        "twins": Value::from_iter(alloy.twins().iter().enumerate().map(twin)),
        "name": identity.name,
        "parent": identity.parent,
        "cell": identity.cell,
        "chosen_twin": identity.chosen_twin,
        "chosen_habit": identity.chosen_habit,
        "correspondence_name": alloy.correspondence.map(|found| found.name()),
        "rival_correspondences": Value::from_iter(alloy.rivals.iter().map(rival)),
        "lambda_2_error": alloy.uncertainty.as_ref().map(|known| known.middle_stretch),
        "variant_stretches": alloy.variant_stretches(),
        "solutions": solutions::json(options, alloy),
        "direction": <[f64; 3]>::from(options.load.direction.0),
        "strains": Strains::of(alloy, &options.load.direction.0),
        "slope_mpa_per_kelvin": slope,
    }))
}

pub(super) fn csv(options: &AlloyOptions, alloy: &Alloy) -> Result<Vec<u8>, WorkError> {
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
