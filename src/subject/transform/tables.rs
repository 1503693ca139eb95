//! The run of a transforming crystal, as CSV and as JSON, and its last state for ParaView.

use base::notation::Choice;
use physics::model::Vec2;
use physics::transform::{Crystal, Readings};
use serde::Serialize;
use serde_json::{Value, json};

use super::results::LogEntry;
use super::words::plate_remark;
use super::{RunLog, run_warnings};
use crate::subject::alloy::tables::Identity;
use crate::subject::{
    Need, Scene, Table, WorkError, csv_bytes, json_bytes, json_warnings, ready, vtu,
};

pub(crate) const CURVE: Table = Table {
    name: "The run as CSV",
    extension: "csv",
    needs: &[Need::RunLog],
    write: |scene| csv(ready(scene.results.transform.log.as_deref())?, &scene.options.doubts),
};

pub(crate) const LEGS: Table = Table {
    name: "The legs as JSON",
    extension: "json",
    needs: &[Need::RunLog],
    write: |scene| json_bytes(json(scene, ready(scene.results.transform.log.as_deref())?)),
};

pub(crate) const FIELDS: Table = Table {
    name: "Fields as VTU",
    extension: "vtu",
    needs: &[Need::RunLog],
    write: |scene| {
        ready(ready(scene.results.transform.log.as_deref())?.crystal.as_ref()).map(crystal_vtu)
    },
};

fn csv(log: &RunLog, doubts: &[String]) -> Result<Vec<u8>, WorkError> {
    #[derive(Serialize)]
    struct Row {
        step: u32,
        leg: usize,
        readings: Readings,
        warning: String,
    }
    let row = |&LogEntry { step, leg, readings, plate, .. }| {
        let of_run = run_warnings(log.lag, plate, &log.setup).into_iter();
        let warnings: Vec<_> = of_run.chain(doubts.iter().map(String::as_str)).collect();
        Row { step, leg, readings, warning: warnings.join(" ") }
    };
    csv_bytes(log.entries.iter().map(row))
}

fn json(scene: &Scene<'_>, log: &RunLog) -> Value {
    #[derive(Serialize)]
    struct Leg {
        steps: u32,
        seconds: f64,
        #[serde(flatten)]
        readings: Readings,
        plate_remark: Option<&'static str>,
    }
    let mut legs = Vec::new();
    let mut steps_before = 0;
    let mut seconds_before = 0.0;
    let ends = log.entries.chunk_by(|a, b| a.leg == b.leg).filter_map(|leg| leg.last());
    for end in ends.filter(|end| end.step > 0) {
        legs.push(Leg {
            steps: end.step - steps_before,
            seconds: end.seconds - seconds_before,
            readings: end.readings,
            plate_remark: end.plate.and_then(|plate| plate_remark(plate, &log.setup)),
        });
        steps_before = end.step;
        seconds_before = end.seconds;
    }
    let warnings = log.warnings().into_iter().map(String::from).collect();
    let mut object = json!({
        "status": log.ending.word(),
        "message": log.message,
        "specimen": log.setup.specimen.word(),
        "delta": log.setup.strain_scale(),
        "seed": log.setup.seed,
        "cells": log.setup.cell_count(),
        "legs": legs,
        "ms": log.temperatures.ms,
        "mf": log.temperatures.mf,
        "as": log.temperatures.r#as,
        "af": log.temperatures.af,
        "warnings": json_warnings(scene, warnings),
    });
    if let Some(section) = log.setup.section()
        && let Ok(alloy) = scene.options.alloy.lattice.analyse()
    {
        object["theory"] =
            json!({ "fraction": section.fraction, "angle_degrees": section.angle_degrees() });
        object["alloy"] = json!(Identity::of(&scene.options.alloy, &alloy));
    }
    object
}

/// The grid of a transforming crystal, in cells and in model units.
pub(crate) fn crystal_vtu(crystal: &Crystal) -> Vec<u8> {
    let [columns, rows] = crystal.size();
    let places = |extra| {
        (0..rows + extra).flat_map(move |row| (0..columns + extra).map(move |column| (column, row)))
    };
    let point = |(x, y)| {
        let reference = Vec2::from(crystal.reference(x, y));
        (reference, (Vec2::from(crystal.position(x, y)) - reference).push(crystal.lift(x, y)))
    };
    let points: Vec<_> = places(1).map(point).collect();
    let grains: Vec<_> = places(0).map(|(x, y)| crystal.grain(x, y)).collect();
    let quad = |(x, y): (usize, usize)| {
        [0, 1, columns + 2, columns + 1].map(|corner| y * (columns + 1) + x + corner)
    };
    let quads: Vec<[usize; 4]> = places(0).map(quad).collect();
    let share = |name, value: fn([f64; 2]) -> f64| {
        vtu::field(name, places(0).map(|(x, y)| value(crystal.variants(x, y))))
    };
    let fields = [
        share("martensite", |[one, two]| one + two),
        share("variant_1", |[one, _]| one),
        share("variant_2", |[_, two]| two),
        vtu::field("energy_density", crystal.cells().map(|cell| cell.energy)),
        vtu::field("rotation_degrees", crystal.cells().map(|cell| cell.rotation().to_degrees())),
        vtu::field("von_mises_stress", crystal.cells().map(|cell| cell.stress)),
        vtu::labels("grain", grains.iter().map(|&(number, _)| number as i32)),
        vtu::field("grain_angle_degrees", grains.iter().map(|&(_, degrees)| degrees)),
    ];
    let cells: Vec<_> = quads.iter().map(|quad| &quad[..]).collect();
    vtu::file(&points, &cells, &fields, "variant_1", Some(crystal.steps()))
}
