//! The run of a transforming crystal, as CSV and as JSON, and its last state for ParaView.

use base::notation::Choice;
use physics::model::Vec2;
use physics::transform::{Crystal, Readings};
use serde::Serialize;
use serde_json::{Value, json};

use super::log::LogEntry;
use super::warnings::plate_remark;
use super::{RunLog, run_warnings};
use crate::subject::alloy::tables::Identity;
use crate::subject::{Need, Table, WorkError, csv_bytes, json_bytes, ready, vtu};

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
    write: |scene| {
        let log = ready(scene.results.transform.log.as_deref())?;
        let mut object = json(log);
        if let Some((section, alloy)) =
            log.setup.section().zip(scene.options.alloy.lattice.analyse().ok())
        {
            object["theory"] =
                json!({ "fraction": section.fraction, "angle_degrees": section.angle_degrees() });
            object["alloy"] = json!(Identity::of(&scene.options.alloy, &alloy));
        }
        json_bytes(scene, object)
    },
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
    struct Place {
        step: u32,
        leg: usize,
    }
    #[derive(Serialize)]
    struct Warning {
        warning: String,
    }
    let row = |&LogEntry { step, leg, readings, plate, .. }| {
        let of_run = run_warnings(log.lag, plate, &log.setup).into_iter();
        let warnings: Vec<_> = of_run.chain(doubts.iter().map(String::as_str)).collect();
        (Place { step, leg }, readings, Warning { warning: warnings.join(" ") })
    };
    csv_bytes(log.entries.iter().map(row))
}

fn json(log: &RunLog) -> Value {
    let legs = log.entries.chunk_by(|a, b| a.leg == b.leg);
    let ends = legs.filter_map(<[LogEntry]>::last).filter(|end| end.step > 0);
    let legs = ends.scan((0, 0.0), |before, end| {
        let (step, seconds) = std::mem::replace(before, (end.step, end.seconds));
        let Readings {
            temperature,
            load,
            martensite,
            variant_1,
            strain,
            elastic_energy,
            taper_length,
            plate_fraction,
            plate_angle_degrees,
            ..
        } = end.readings;
        Some(json!({
            "temperature": temperature,
            "load": load,
            "steps": end.step - step,
            "seconds": end.seconds - seconds,
            "martensite": martensite,
            "variant_1": variant_1,
            "strain": strain,
            "elastic_energy": elastic_energy,
            "taper_length": taper_length,
            "plate_fraction": plate_fraction,
            "plate_angle_degrees": plate_angle_degrees,
            "plate_remark": end.plate.and_then(|plate| plate_remark(plate, &log.setup)),
        }))
    });
    json!({
        "status": log.ending.word(),
        "message": log.message,
        "specimen": log.setup.specimen.word(),
        "delta": log.setup.strain_scale(),
        "seed": log.setup.seed,
        "cells": log.setup.cell_count(),
        "legs": Value::from_iter(legs),
        "ms": log.temperatures.ms,
        "mf": log.temperatures.mf,
        "as": log.temperatures.r#as,
        "af": log.temperatures.af,
        "warnings": log.warnings(),
    })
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
    let (points, grains) = (
        Vec::from_iter(places(1).map(point)),
        Vec::from_iter(places(0).map(|(x, y)| crystal.grain(x, y))),
    );
    let quads = Vec::from_iter(places(0).map(|(x, y)| {
        [0, 1, columns + 2, columns + 1].map(|corner| y * (columns + 1) + x + corner)
    }));
    let share = |name, of: fn([f64; 2]) -> f64| {
        vtu::field(name, places(0).map(|(x, y)| of(crystal.variants(x, y))))
    };
    let fields = [
        share("martensite", |[one, two]| one + two),
        share("variant_1", |[one, _]| one),
        share("variant_2", |[_, two]| two),
        vtu::field("energy_density", crystal.cells().map(|cell| cell.energy)),
        vtu::field("rotation_degrees", crystal.cells().map(|cell| cell.rotation().to_degrees())),
        vtu::field("von_mises_stress", crystal.cells().map(|cell| cell.stress)),
        vtu::array("grain", "Int32", 1, grains.iter().map(|grain| (grain.0 as i32).to_le_bytes())),
        vtu::field("grain_angle_degrees", grains.iter().map(|grain| grain.1)),
    ];
    vtu::file(
        &points,
        &Vec::from_iter(quads.iter().map(|quad| &quad[..])),
        ("variant_1", &fields),
        Some(crystal.steps()),
    )
}
