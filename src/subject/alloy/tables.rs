//! An alloy's twins, as JSON and as CSV.

use serde::Serialize;
use serde_json::{Value, json};

use super::twin_tables;
use crate::alloy::{Alloy, Mat3, Twin};
use crate::notation::Choice;
use crate::subject::{Need, Table, WorkError, csv_bytes, json_bytes, ready};

pub(crate) const TWINS: Table = Table {
    name: "The twins as CSV",
    extension: "csv",
    needs: &[Need::Alloy],
    write: |scene| csv(ready(scene.results.alloy())?),
};

pub(crate) const TWINS_JSON: Table = Table {
    name: "The twins as JSON",
    extension: "json",
    needs: &[Need::Alloy],
    write: |scene| json_bytes(json(ready(scene.results.alloy())?)),
};

fn json(alloy: &Alloy) -> Value {
    let columns = |matrix: Mat3| <[[f64; 3]; 3]>::from(matrix);
    let twin = |twin: &Twin| {
        let planes = twin
            .habit_planes()
            .iter()
            .map(|plane| json!({ "normal": plane.normal(), "shape_strain": plane.shape_strain() }));
        json!({
            "type": twin.kind().word(),
            "shear": twin.shear(),
            "delta": twin.delta(),
            "plane": twin.plane(),
            "fraction": twin.fraction(),
            "habit_planes": Value::from_iter(planes),
            "cofactor_conditions": twin.cofactor_conditions(),
        })
    };
    json!({
        "stretches": alloy.stretches(),
        "variants": alloy.variant_count(),
        "habit_plane_count": alloy.habit_plane_count(),
        "stretch": columns(alloy.stretch),
        "correspondence": alloy.edges.map(columns),
        "warnings": alloy.warnings(),
        "twins": Value::from_iter(alloy.twins().iter().map(twin)),
    })
}

fn csv(alloy: &Alloy) -> Result<Vec<u8>, WorkError> {
    #[derive(Serialize)]
    struct Row {
        twin: usize,
        r#type: &'static str,
        shear: f64,
        delta: f64,
        fraction: Option<f64>,
        plane: Option<String>,
        direction: Option<String>,
        martensite_plane: Option<String>,
        martensite_direction: Option<String>,
        habit_normal_1: Option<String>,
        habit_normal_2: Option<String>,
        shape_strain: Option<f64>,
    }
    let [_, indices] = twin_tables(alloy);
    csv_bytes(alloy.twins().iter().enumerate().map(|(index, twin)| {
        let text =
            |column: usize| indices[index + 1].get(column).map(|text| text.replace('−', "-"));
        let normal = |k: usize| {
            let plane = twin.habit_planes().get(k);
            plane.map(|plane| plane.normal().map(|part| format!("{part:.6}")).join(" "))
        };
        Row {
            twin: index + 1,
            r#type: twin.kind().word(),
            shear: twin.shear(),
            delta: twin.delta(),
            fraction: twin.fraction(),
            plane: text(1),
            direction: text(2),
            martensite_plane: text(3),
            martensite_direction: text(4),
            habit_normal_1: normal(0),
            habit_normal_2: normal(1),
            shape_strain: twin.habit_planes().first().map(|plane| plane.shape_strain()),
        }
    }))
}
